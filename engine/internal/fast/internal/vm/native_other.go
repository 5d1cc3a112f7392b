//go:build !amd64 || !unix || noasm

package vm

func (r *Routine) assemble() {}

func (t *Thread) runNative() {}

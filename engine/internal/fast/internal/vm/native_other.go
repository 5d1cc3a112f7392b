//go:build !amd64 || !unix || noasm || race

package vm

func (r *Routine) assemble() {}

func (t *Thread) runNative() {}

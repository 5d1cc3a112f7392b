//go:build amd64 && unix && !noasm && !race

package vm

// The machine's twin in amd64 code. Each instruction becomes a few of the processor's, which do
// what Thread.step does and stop where it stops. The code never calls Go, and uses no stack.
// It writes pointers without barriers, so it is not entered while the collector is marking;
// marking cannot begin while it runs, since that needs every goroutine to pause in Go code.
// The race detector cannot see its atomic load of a cached callee, and would report false races.

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// enter runs the machine code at t.pc until it stops, unless the collector is marking.
//
//go:noescape
func enter(t *Thread)

func (t *Thread) runNative() {
	if t.pc.native != 0 {
		enter(t)
	}
}

// assemble gives the routine machine code, if the system lets a process make some.
func (r *Routine) assemble() {
	tr := translate(r)
	if tr.outOfReach {
		return
	}
	code, err := unix.Mmap(-1, 0, len(tr.code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		return
	}
	runtime.AddCleanup(r, func(code []byte) { _ = unix.Munmap(code) }, code)
	copy(code, tr.code)
	if unix.Mprotect(code, unix.PROT_READ|unix.PROT_EXEC) != nil {
		return
	}
	for address, offset := range tr.entries {
		*address = addressOf(&code[offset])
	}
}

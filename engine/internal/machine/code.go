package machine

import (
	"go/token"
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/alfven-go/alfven/engine/internal/fast"
	"github.com/alfven-go/alfven/engine/internal/ir"
)

// Code is a lowered function, with the bodies that run it.
type Code struct {
	*ir.Function
	// Interpreted is yaegi's, if the function starts there. It takes a *Frame, the Free and the Params.
	Interpreted reflect.Value

	m       *Machine
	calls   atomic.Int32 // that yaegi has run
	routine func() *fast.Routine
}

// NewCode returns the code of a function. It may be closed, but not called, before the function is complete.
func (m *Machine) NewCode(f *ir.Function) *Code {
	return &Code{Function: f, m: m, routine: sync.OnceValue(func() *fast.Routine { return fast.Compile(f) })}
}

// Position returns where the function is declared.
func (c *Code) Position() token.Position { return c.m.Fset.Position(c.Pos) }

// A Tier is a way to run functions.
type Tier int

// Tests force one tier or the other, to compare each with the compiler.
const (
	EitherTier Tier = iota
	FastTier
	InterpretedTier
)

// hot is the number of calls after which a function moves from yaegi to the fast path.
const hot = 100

// StartsInterpreted reports whether the function needs an Interpreted body. Loops and numerical code do not.
func (c *Code) StartsInterpreted() bool {
	switch {
	case !fast.Available || c.m.Tier == InterpretedTier:
		return true
	case c.m.Tier == FastTier:
		return false
	}
	return !c.Loops() && !c.Numerical()
}

// isFast reports whether the next call takes the fast path.
func (c *Code) isFast() bool {
	return !c.Interpreted.IsValid() || c.calls.Load() >= hot && fast.Available && c.m.Tier == EitherTier
}

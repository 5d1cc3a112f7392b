// Package solve names the solvers for the linear system of an implicit step,
//
//	(I − Δt A) x = b,
//
// and offers that step by itself, for time loops of one's own. A solve that
// does not converge is an error, never a result.
package solve

import (
	"context"
	"errors"
	"fmt"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// A Solver is a way to solve the system.
type Solver int

const (
	// Auto picks the solver that should take least time and fits in memory, and
	// changes its mind if iterations prove dearer than expected.
	Auto = Solver(linear.Auto)
	// Krylov is GMRES without a stored matrix, preconditioned by banded LU along
	// grid lines or, on a box where diffusion is stiff, by the inverse of that. It is
	// the fastest while a step crosses a few cells or diffusion outweighs the flow, and its
	// memory grows linearly. A solve that passes 300 iterations goes on as
	// Dissection, if that fits in memory.
	Krylov = Solver(linear.Krylov)
	// Dissection is GMRES preconditioned by a nested dissection of the grid. It
	// takes a few iterations at any step, and is the choice for large steps in 2-D.
	Dissection = Solver(linear.Dissection)
	// Band is LU of the whole grid as one band matrix, with partial pivoting,
	// kept as long as A and Δt stay the same. It suits 1-D, small and thin grids.
	Band = Solver(linear.Band)
)

// String returns the name of the constant.
func (s Solver) String() string {
	if s < Auto || s > Band {
		return fmt.Sprintf("Solver(%d)", int(s))
	}
	return [...]string{Auto: "Auto", Krylov: "Krylov", Dissection: "Dissection", Band: "Band"}[s]
}

// Settings steer a [System]. The zero value is a good default.
type Settings struct {
	Solver Solver
	// Tolerance is the residual of a solve relative to its right-hand side.
	// The default is 1e-10, or what rounding allows if the system is so stiff
	// that this is more.
	Tolerance float64
	// MaxIterations bounds each solve. The default is 20,000.
	MaxIterations int
	// Context, if not nil, interrupts steps once it is cancelled. If it carries a
	// host, that is the one that is asked whether the user has interrupted them.
	Context context.Context
}

// A System takes implicit steps with one operator, and keeps its factors from
// one to the next.
type System struct {
	operator *form.Operator
	settings linear.Settings
	context  context.Context

	// The matrix and its solver are for fields of so many components.
	components int
	matrix     *canon.Matrix
	solver     *linear.Solver
	task       *task.Task // of the step in progress
}

// New returns the system of an operator.
func New(a *operator.Operator, settings Settings) *System {
	s := linear.Settings{
		Kind:          linear.Kind(settings.Solver),
		Tolerance:     settings.Tolerance,
		MaxIterations: settings.MaxIterations,
	}
	if err := s.Check(); err != nil {
		panic(host.Misusef("%w", err))
	}
	a.Grid() // It panics if the operator is missing.
	return &System{operator: (*form.Operator)(a), settings: s, context: settings.Context}
}

// Step returns the x with x = b + dt·(A(t) x + f(t)): a step of backward Euler
// from b that ends at time t.
//
// If the user interrupts it, or the Context of the settings is cancelled, the
// error wraps [host.ErrInterrupted], and the cause of a cancellation.
func (s *System) Step(b *field.Field, t, dt float64) (*field.Field, error) {
	if b == nil {
		panic(host.Misusef("the field is missing"))
	}
	if !float.Finite(t) || !float.Finite(dt) || dt <= 0 {
		panic(host.Misusef("a step needs a finite time and a positive, finite size; got t = %g, dt = %g", t, dt))
	}
	form.SameGrid(s.operator.Grid(), b.Grid())
	s.task = task.Begin(s.context, "solving")
	defer s.task.End()
	// A direct solve never asks whether it is interrupted, so ask before and after it.
	if s.task.Interrupted() {
		return nil, s.task.Cause(host.ErrInterrupted)
	}
	x, err := s.solve(b, t, dt)
	if s.task.Interrupted() || errors.Is(err, host.ErrInterrupted) {
		return nil, s.task.Cause(host.ErrInterrupted)
	}
	return x, err
}

// solve returns the x with (I − dt·A(t)) x = b + dt·f(t).
func (s *System) solve(b *field.Field, t, dt float64) (*field.Field, error) {
	if err := s.prepare(b.Components(), t); err != nil {
		return nil, err
	}
	x := b.Clone()
	rhs := b.Clone().Local()
	s.matrix.AddForcing(rhs, dt)
	s.solver.Begin(1, true)
	if err := s.solver.Solve(x.Local(), rhs, dt); err != nil {
		s.solver = nil // Its factors may be half made.
		return nil, err
	}
	return x, nil
}

// prepare brings the matrix to time t, and makes it and its solver anew if it must.
func (s *System) prepare(components int, t float64) (err error) {
	if s.solver != nil && s.components == components {
		return s.matrix.SetTime(t)
	}
	s.solver = nil
	s.components = components
	s.matrix, err = canon.New(s.operator, components, t, s.task.Host())
	if err != nil {
		return err
	}
	// The solver outlives this step, so it must ask whichever task is current.
	interrupted := func() bool { return s.task.Interrupted() }
	s.solver, err = linear.New(s.matrix, s.settings, interrupted)
	return err
}

// Used returns the solver that took the last step, and the iterations of all steps so far.
func (s *System) Used() (solver Solver, iterations int) {
	if s.solver == nil {
		return Auto, 0
	}
	return Solver(s.solver.Choice.Kind), s.solver.Iterations
}

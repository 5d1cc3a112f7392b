package step

import (
	"errors"
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/checkpoint"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// A survival tells how much of a step's error outlives diffusion.
//
// Where wall data depends on time, the stages of an implicit method lose their order in a thin layer. The estimate e
// is then mostly of an error that the stiff part S removes within a few steps, and that never adds up. Over a
// time τ, errors of e in each step add up only as if each were (I − τS)⁻¹e. It is τ that must be long, and not Δt.
type survival struct {
	stepper *stepper
	// matrix holds S without its data. It is made, with the rest, when first needed.
	stiff       *operator.Operator
	domain      domain
	interrupted func() bool
	matrix      *canon.Matrix
	solver      *linear.Solver
	filtered    []float64

	// last is the latest measurement. Its slices are replaced, and never changed.
	last checkpoint.Survival
}

const (
	// The solve for (I − τS)⁻¹e has this tolerance, which is added to the result. If it takes more than
	// survivalIterations, all of the error is taken to survive.
	survivalTolerance, survivalIterations = 1e-4, 400
	// A measurement holds for the time τ, and while no estimate has changed by more than this factor.
	survivalDrift = 2
)

// applies reports whether the stepper is implicit in a diffusion, with data on a face that depends on time.
func (v *survival) applies() bool {
	p := v.stepper.implicit
	if v.stiff == nil || p == nil || p.matrix.Nonlinear() {
		return false
	}
	for _, in := range p.matrix.Inputs() {
		if in.OnFace {
			return true
		}
	}
	return false
}

// holds reports whether the last measurement stands for an attempt with these estimates.
func (v *survival) holds(estimates []float64) bool {
	if len(v.last.Estimates) != len(estimates) || len(v.last.Shares) != len(estimates) {
		return false
	}
	for c, now := range estimates {
		then := v.last.Estimates[c]
		drifted := now > survivalDrift*then || then > survivalDrift*now
		if drifted && v.last.Shares[c] < 1 {
			return false
		}
	}
	return v.stepper.now().time < v.last.Until
}

// shares returns, for each component, the share that survives for the time tau of its
// estimate in the last attempt, a step of dt.
func (v *survival) shares(estimates []float64, dt, tau float64) ([]float64, error) {
	if v.holds(estimates) {
		return v.last.Shares, nil
	}
	s := v.stepper
	solved, err := v.filter(dt, tau)
	if err != nil {
		return nil, err
	}
	uncertainty := survivalTolerance * s.work.Norm(s.scratch)
	v.last = checkpoint.Survival{Until: s.now().time + tau}
	for c, estimate := range estimates {
		share := 1.0
		if solved && estimate > 0 {
			share = math.Min(1, (s.work.Norm(s.component(v.filtered, c))+uncertainty)/estimate)
		}
		v.last.Estimates = append(v.last.Estimates, estimate)
		v.last.Shares = append(v.last.Shares, share)
	}
	return v.last.Shares, nil
}

// filter puts e in the stepper's scratch vector and (I − τS)⁻¹e in v.filtered. It reports whether it could.
func (v *survival) filter(dt, tau float64) (solved bool, err error) {
	s := v.stepper
	if err := v.prepare(); err != nil {
		return false, err
	}
	if err := v.matrix.SetTime(s.result.time); err != nil {
		return false, err
	}
	for c := range s.components {
		s.embeddedError(c, dt)
	}
	if rates := v.matrix.Rates(); rates.TotalDamping() <= rates.TotalTransport() { // It carries waves, whose errors last.
		return false, nil
	}
	clear(v.filtered)
	v.solver.Choice = linear.Choice{} // No checkpoint holds it, so it must not matter.
	v.solver.Begin(1, false)
	err = v.solver.Solve(v.filtered, s.scratch, tau)
	if errors.Is(err, host.ErrInterrupted) {
		return false, err
	}
	return err == nil, nil
}

func (v *survival) prepare() (err error) {
	if v.solver != nil {
		return nil
	}
	v.matrix, err = v.domain.matrix(v.stiff.Linear(), v.stepper.result.time)
	if err != nil {
		return err
	}
	v.filtered = memory.Make[float64](v.matrix.Len())
	settings := linear.Settings{Tolerance: survivalTolerance, MaxIterations: survivalIterations}
	v.solver, err = linear.New(v.matrix, settings, v.interrupted)
	return err
}

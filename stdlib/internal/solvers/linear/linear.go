// Package linear solves the system of an implicit step, (I − γA) x = b.
package linear

import (
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/alfven-go/alfven/internal/cost"
	"github.com/alfven-go/alfven/stdlib/band"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/diffusion"
)

// A Kind is a solver. Each can solve what the one before cannot.
type Kind int

// The kinds, as package solve describes them.
const (
	Auto Kind = iota
	Krylov
	Dissection
	Band
)

// Defaults for the zero values in [Settings].
const (
	DefaultTolerance = 1e-10
	defaultLimit     = 20000
)

// ErrOverflow is the error of a solve whose right-hand side is not finite.
var ErrOverflow = errors.New("the solution has overflowed")

// Settings are the user's wishes. Zero values stand for the defaults.
type Settings struct {
	Kind          Kind
	Tolerance     float64
	MaxIterations int
}

// Check returns an error for settings that make no sense.
func (s Settings) Check() error {
	switch {
	case s.Kind < Auto || s.Kind > Band:
		return fmt.Errorf("there is no solver %d: use solve.Auto, Krylov, Dissection or Band", s.Kind)
	case !(s.Tolerance >= 0 && s.Tolerance < 1):
		return fmt.Errorf("the Tolerance is a relative residual between 0 and 1, got %g", s.Tolerance)
	case s.MaxIterations < 0:
		return fmt.Errorf("MaxIterations must not be negative, got %d", s.MaxIterations)
	}
	return nil
}

// A Solver solves with one matrix, at whatever time that is at.
type Solver struct {
	Choice Choice
	// Iterations counts those of all solves so far.
	Iterations int

	m        *canon.Matrix
	settings Settings
	model    *model
	gmres    gmres
	band     *bandSolver
	scaled   []float64
	// factorLimit is the memory that factors may take, once that has been asked.
	factorLimit float64
	// isDiagonalisable finds out once whether the diffusion is.
	isDiagonalisable func() bool
	// settingUp is the time that the solve in progress has spent on factors. Only a trial reads it.
	settingUp time.Duration

	preconditioners [Band + 1]prepared
	step, solves    int
	repeats         bool
}

// prepared is a preconditioner, with what it was last factored for.
type prepared struct {
	preconditioner
	gamma         float64
	version, step int
}

const useKrylov = "use solve.Krylov, or leave the choice to the default"

// New returns a solver, or an error if the one asked for cannot fit in memory.
// Solves end early once interrupted returns true.
func New(m *canon.Matrix, settings Settings, interrupted func() bool) (*Solver, error) {
	what := map[Kind]string{Band: "band LU", Dissection: "nested dissection"}[settings.Kind]
	if agree.Shared() && what != "" {
		return nil, fmt.Errorf("%s of the whole grid cannot be shared among ranks: %s", what, useKrylov)
	}
	s := newSolver(m, settings)
	s.gmres.interrupted = interrupted
	if what != "" {
		if err := memory.Check(what+" of the whole grid", s.estimate(settings.Kind, 0).bytes); err != nil {
			return nil, fmt.Errorf("%w: %s", err, useKrylov)
		}
	}
	return s, nil
}

func newSolver(m *canon.Matrix, settings Settings) *Solver {
	if agree.Shared() {
		settings.Kind = Krylov
	}
	return &Solver{
		m: m, settings: settings, model: newModel(m), gmres: gmres{m: m}, solves: 1,
		isDiagonalisable: sync.OnceValue(func() bool { return diffusion.Suits(m) }),
	}
}

// Begin announces a step with so many solves, all with one γ, and whether more
// steps like it will follow. Preconditioners are factored at most once a step.
func (s *Solver) Begin(solves int, repeats bool) {
	s.step, s.solves, s.repeats = s.step+1, solves, repeats
}

// Direct reports whether a solve with γ will ignore its guess.
func (s *Solver) Direct(gamma float64) bool {
	s.choose(gamma)
	return s.Choice.Kind == Band
}

func (s *Solver) choose(gamma float64) {
	if s.Choice.Gamma == gamma {
		return
	}
	s.Choice = Choice{Gamma: gamma, Kind: s.settings.Kind}
	if s.Choice.Kind == Auto {
		s.Choice.Kind = s.first(gamma)
	}
}

// Solve solves for x, which holds a guess.
func (s *Solver) Solve(x, b []float64, gamma float64) error {
	s.choose(gamma)
	work := &s.gmres.work
	size := work.Norm(b)
	switch {
	case size == 0:
		clear(x)
		return nil
	case math.IsNaN(size) || math.IsInf(size, 0):
		return ErrOverflow
	case size < 1e-100 || size > 1e100:
		// A power of two changes no digit, and keeps squares and residuals in range.
		if s.scaled == nil {
			s.scaled = make([]float64, len(b))
		}
		unit := math.Exp2(max(-1000, min(1000, math.Logb(size))))
		work.Combine(s.scaled, vector.Times(1/unit, b))
		work.Combine(x, vector.Times(1/unit, x))
		defer work.Combine(x, vector.Times(unit, x))
		b, size = s.scaled, work.Norm(s.scaled)
	}
	if cost.Running != nil && cost.Running.Note != nil {
		defer s.noteSample(gamma, time.Now(), s.Iterations)
	}
	if s.Choice.Kind == Band {
		return s.solveBand(x, b, gamma)
	}
	return s.iterate(x, b, size, gamma)
}

// noteSample tells the running trial of a solve that began at a time, and after so many iterations.
func (s *Solver) noteSample(gamma float64, began time.Time, iterations int) {
	sample := cost.Sample{SetUp: s.settingUp, Solve: time.Since(began) - s.settingUp, Iterations: s.Iterations - iterations}
	sample.Solver = s.solverOf(s.Choice.Kind, gamma)
	sample.System = s.model.system(sample.Solver, gamma)
	s.settingUp = 0
	cost.Running.Note(sample)
}

func (s *Solver) solveBand(x, b []float64, gamma float64) error {
	began := time.Now()
	if s.band == nil {
		s.band = newBandSolver(s.m, s.model.ordering)
	}
	err := s.band.factor(gamma)
	s.settingUp += time.Since(began)
	if errors.Is(err, band.ErrSingular) {
		return fmt.Errorf("%w: the step is as long as the time in which a mode grows; shorten it", err)
	}
	if err != nil {
		return err
	}
	s.band.solve(x, b)
	return nil
}

// iterate runs GMRES, and passes to a stronger solver if that takes too long.
func (s *Solver) iterate(x, b []float64, size, gamma float64) error {
	want := goal{tolerance: s.settings.Tolerance, lenient: s.settings.Tolerance == 0}
	if want.lenient {
		want.tolerance = DefaultTolerance
	}
	limit := s.settings.MaxIterations
	if limit == 0 {
		limit = defaultLimit
	}
	for used, last := 0, agree.Shared(); ; {
		want.limit = limit - used
		if !last {
			want.limit = min(want.limit, s.iterationLimit(gamma))
		}
		o := s.gmres.solve(x, b, size, gamma, s.preconditioner(gamma), want)
		used += o.iterations
		s.Iterations += o.iterations
		switch {
		case s.gmres.interrupted():
			return host.ErrInterrupted
		case o.converged:
			s.reconsider(gamma, used)
			return nil
		case used >= limit || last || o.atNoise:
			return notConverged(o, used, want.tolerance)
		}
		next := s.cheapest(s.Choice.Kind, gamma)
		last = next == Auto
		if !last {
			s.Choice.Kind = next
		}
		if next == Band {
			return s.solveBand(x, b, gamma)
		}
	}
}

func notConverged(o outcome, iterations int, tolerance float64) error {
	cure := "shorten the step, allow more iterations, or use solve.Band"
	if o.atNoise {
		cure = "rounding allows no better at this step size, so raise the Tolerance or shorten the step"
	}
	return fmt.Errorf("the Krylov solve did not converge: "+
		"the relative residual is %.3g after %d iterations, and the tolerance %.3g; %s", o.residual, iterations, tolerance, cure)
}

func (s *Solver) preconditioner(gamma float64) preconditioner {
	p := &s.preconditioners[s.Choice.Kind]
	switch {
	case p.preconditioner != nil:
	case s.Choice.Kind == Krylov:
		p.preconditioner = &iterative{solver: s}
	default:
		p.preconditioner = &dissection{solver: s}
	}
	if p.gamma != gamma || p.version != s.m.Version && p.step != s.step {
		began := time.Now()
		p.Factor(gamma)
		s.settingUp += time.Since(began)
		p.gamma, p.version, p.step = gamma, s.m.Version, s.step
	}
	return p.preconditioner
}

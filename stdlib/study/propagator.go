package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A propagator advances a field by a fixed time, in fixed steps.
type propagator struct {
	d          *sbp.Operators
	system     step.System
	options    step.Options
	matrix     *canon.Matrix
	components int
	steady     bool
	length     float64 // of the longest axis
	// What the walls conserve, and the search therefore leaves out.
	solenoidal, meanFree bool
	closed               []grid.Face
}

func newPropagator(p induction.Problem, o GrowthOptions, search *task.Task) (*propagator, error) {
	system, err := p.System()
	if err != nil {
		return nil, err
	}
	a := operator.Sum(system.Rate, system.Stiff).Linear()
	components, _ := (*form.Operator)(a).Components()
	e := &propagator{
		d: sbp.New(p.Grid, cmp.Or(p.Order, 4)), system: step.System{Rate: a},
		components: components, steady: o.Period == 0,
		solenoidal: true, meanFree: !p.Grid.IsCurvilinear() || len(p.Grid.Faces()) == 0,
	}
	for _, face := range p.Grid.Faces() {
		wall := p.Walls[face]
		e.solenoidal = e.solenoidal && (wall == induction.Conducting || wall == induction.NormalField)
		e.meanFree = e.meanFree && wall == induction.Conducting
		if wall == induction.Conducting {
			e.closed = append(e.closed, face)
		}
	}
	if err := checkPeriod(p, o.Period); err != nil {
		return nil, err
	}
	if e.matrix, err = canon.New((*form.Operator)(a), e.components, 0, search.Host()); err != nil {
		return nil, err
	}
	e.options.Until, e.options.Context = o.Period, search.Context()
	if horizon := e.horizon(); e.steady {
		e.options.Until = horizon
	}
	if math.IsInf(e.options.Until, 0) {
		return nil, errors.New("with neither flow nor resistivity, every field is a neutral mode")
	}
	return e, e.chooseSteps(o.Steps, search)
}

func checkPeriod(p induction.Problem, period float64) error {
	return cmp.Or(
		checkRepeats("the velocity", p.Velocity, p.Grid, period),
		checkRepeats("the ResistivityField", p.ResistivityField, p.Grid, period),
		checkRepeats("the Alpha", p.Alpha, p.Grid, period))
}

func checkRepeats(name string, source field.Source, g *grid.Grid, period float64) error {
	if source == nil || source.Signature().Steady {
		return nil
	}
	if period == 0 {
		return fmt.Errorf("%s depends on time: give its Period, or write it without t", name)
	}
	change, size := 0.0, 0.0
	for _, t := range []float64{0.1459 * period, 0.382 * period, 0.618 * period, 0.8541 * period} {
		now, later := field.Sample(g, source, t), field.Sample(g, source, t+period)
		change = max(change, field.Max(field.Difference(later, now)))
		size = max(size, field.Max(now))
	}
	if change > 1e-6*size {
		return fmt.Errorf("%s does not repeat after the Period %g: it changes by %.2g of its size", name, period, change/size)
	}
	return nil
}

// horizon returns a time in which the leading modes part from the rest: that
// for the flow to cross the domain, or for the longest wave to diffuse.
func (e *propagator) horizon() float64 {
	g, rates := e.d.Grid(), e.matrix.Rates()
	crossings, diffusion := 0.0, math.Inf(1)
	for k, n := range g.Shape() {
		lo, hi := g.Axis(k).Bounds()
		e.length = max(e.length, hi-lo)
		crossings = max(crossings, rates.Transport[k]/float64(n))
		// The damping is about 5η/h², so this is about 40η/L².
		diffusion = min(diffusion, 8*rates.Damping[k]/float64(n*n))
	}
	return 1 / max(crossings, rates.Pointwise/20, diffusion)
}

// chooseSteps takes RK4 unless stiffness makes an implicit method cheaper.
func (e *propagator) chooseSteps(least int, search *task.Task) error {
	const (
		samples      = 32
		implicitCost = 40 // in steps of RK4
	)
	span := e.options.Until
	growth, err := canon.NewGrowth(e.matrix, search.Interrupted)
	if err != nil {
		return err
	}
	explicit, implicit := 0.0, 0.0
	for i := 0; i < samples && (i == 0 || !e.matrix.Steady()); i++ {
		if err := e.matrix.SetTime(span * float64(i) / samples); err != nil {
			return err
		}
		c, err := growth.Constant()
		if err != nil {
			return err
		}
		rates := e.matrix.Rates()
		implicit = max(implicit, float64(least), 1.25*span*c, span*rates.TotalTransport()/8)
		explicit = max(explicit, implicit, span*rates.Bound/2.2)
	}
	e.options.Method, e.options.Steps = step.RK4, int(math.Ceil(explicit))
	if explicit > implicitCost*implicit {
		e.options.Method, e.options.Steps = step.DIRK4, int(math.Ceil(implicit))
	}
	return nil
}

// field returns the values, times a factor, as a field.
func (e *propagator) field(values []float64, factor float64) *field.Field {
	b := field.New(e.d.Grid(), e.components)
	new(vector.Work).Combine(b.Local(), vector.Times(factor, values))
	return b
}

func (e *propagator) advance(b *field.Field) (*field.Field, error) {
	run, err := step.Solve(e.system, b, e.options)
	if err != nil {
		return nil, err
	}
	return run.B, nil
}

// restrict removes from b what the walls conserve. It may change b.
func (e *propagator) restrict(b *field.Field) (*field.Field, error) {
	g := e.d.Grid()
	for c, mean := range e.d.Mean(b) {
		if e.meanFree && (c >= g.Dims() || g.Axis(c).IsPeriodic()) {
			n := e.matrix.Slab.Len()
			values := b.Local()[c*n : (c+1)*n]
			for p := range values {
				values[p] -= mean
			}
		}
	}
	if !e.solenoidal {
		return b, nil
	}
	return e.d.Project(b, e.closed...)
}

func (e *propagator) apply(x []float64) ([]float64, error) {
	b, err := e.advance(e.field(x, 1))
	if err == nil {
		b, err = e.restrict(b)
	}
	if err != nil {
		return nil, err
	}
	return b.Local(), nil
}

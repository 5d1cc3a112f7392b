package study

import (
	"cmp"
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/propagate"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

// problemEquation makes the equation of a problem, restricted to the fields that its walls allow.
func problemEquation(p induction.Problem) equationMaker {
	return func(o GrowthOptions, t *task.Task) (*equation, error) {
		p, err := forWeakFields(p)
		if err != nil {
			return nil, err
		}
		system, err := p.System()
		if err != nil {
			return nil, err
		}
		if err := checkPeriod(p, o.Period); err != nil {
			return nil, err
		}
		e, err := newPeriodicEquation(system, o, t)
		if err != nil {
			return nil, err
		}

		// The form depends on whether the flow crosses a face at any time in the period.
		seen := p
		if p.Velocity != nil && e.period > 0 && len(p.Grid.Faces()) > 0 {
			seen.Velocity = retimed{p.Velocity, e.mesh}
			e, err = inFormOf(seen, p, system.Form, e, o)
			if err != nil {
				return nil, err
			}
		}
		e.magnetic, err = magneticOf(seen, e.matrix.Components)
		if err != nil {
			return nil, err
		}
		e.restrict, err = e.magnetic.restriction(e)
		e.restrictToOneWave()
		return e, err
	}
}

// forWeakFields returns the problem without its terms that depend on B, and with the same components.
func forWeakFields(p induction.Problem) (induction.Problem, error) {
	if p.Quenching == 0 && p.Hall == 0 && p.Ambipolar == 0 {
		return p, nil
	}
	b, err := p.InitialField(0)
	p.Initial, p.Potential, p.MeanField = b, nil, nil
	p.Quenching, p.Hall, p.Ambipolar = 0, 0, 0
	return p, err
}

// newPeriodicEquation returns the equation of a problem's system, with the steps for its period, if it has one.
func newPeriodicEquation(system step.System, o GrowthOptions, t *task.Task) (*equation, error) {
	a, err := rightHandSide(system)
	if err != nil {
		return nil, err
	}
	components, _ := a.Components()
	e, err := newEquation(system, components, t)
	if err != nil {
		return nil, err
	}
	return e, e.followPeriod(o)
}

// inFormOf returns the equation of p in the form that the problem seen takes. That is e, if it is the given form.
func inFormOf(seen, p induction.Problem, form induction.Form, e *equation, o GrowthOptions) (*equation, error) {
	chosen, err := seen.System()
	if err != nil || chosen.Form == form {
		return e, err
	}
	p.Form = chosen.Form
	system, err := p.System()
	if err != nil {
		return nil, err
	}
	return newPeriodicEquation(system, o, e.task)
}

// retimed is a source that goes through a mesh between t = 0 and 1, which is where a problem
// examines it. Each piece gets the same share of that time, so that short events are seen.
type retimed struct {
	field.Source
	mesh propagate.Mesh
}

func (r retimed) Eval(dst [][]float64, at field.Points, t float64) error {
	index, share := math.Modf(t * float64(len(r.mesh)))
	piece := r.mesh[int(index)%len(r.mesh)]
	return r.Source.Eval(dst, at, piece.Start+share*piece.Length)
}

// magneticOf returns what a problem's walls and flow mean for its field.
func magneticOf(p induction.Problem, components int) (*magnetic, error) {
	m := newMagnetic(sbp.New(p.Grid, cmp.Or(p.Order, 4)), components)
	m.walls = map[grid.Face]induction.Wall{}
	m.closed = true
	m.ideal = p.Resistivity == 0 && p.ResistivityField == nil
	for _, face := range p.Grid.Faces() {
		wall := p.Walls[face]
		if m.ideal {
			wall = induction.Open
		}
		if wall == induction.Insulating { // On the divergence and on a uniform field, they act alike.
			wall = induction.NormalField
		}
		m.walls[face] = wall
		m.closed = m.closed && wall != induction.Dirichlet && wall != induction.Open
	}
	if !m.closed || len(m.walls) == 0 {
		return m, nil
	}
	// A problem keeps this form only if no flow crosses a face.
	p.Form = induction.Conservative
	system, err := p.System()
	m.closed = system.Form == induction.Conservative
	return m, err
}

func checkPeriod(p induction.Problem, period float64) error {
	return cmp.Or(
		checkRepeats("the velocity", p.Velocity, p.Grid, period),
		checkRepeats("the ResistivityField", p.ResistivityField, p.Grid, period),
		checkRepeats("the Alpha", p.Alpha, p.Grid, period))
}

// checkRepeats names the source that plainly lacks the period. What it misses, [equation.checkRepeats] finds.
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
		return fmt.Errorf("%s does not repeat after the Period %g: it changes by %.2g of its size",
			name, period, change/max(size, change))
	}
	return nil
}

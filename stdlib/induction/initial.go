package induction

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/step"
)

const initialName = "the initial field"

// A start is the initial field of a run. It samples that at most once, since it may be random.
type start struct {
	equation *equation
	time     float64
	host     host.Host
	field    *field.Field
	err      error
}

func (e *equation) newStart(o step.Options) (*start, error) {
	if e.Initial == nil && e.Potential == nil && e.MeanField == nil {
		return nil, errors.New("the Initial field is missing")
	}
	s := &start{equation: e, time: o.Start, host: host.From(o.Context)}
	if e.Potential == nil && e.MeanField == nil {
		return s, nil
	}
	_, err := s.sample()
	return s, err
}

func (s *start) sample() (*field.Field, error) {
	if s.field != nil || s.err != nil {
		return s.field, s.err
	}
	e := s.equation
	s.field, s.err = e.initialField(s.time)
	if s.err != nil || e.Initial == nil {
		return s.field, s.err
	}
	if e.holdsMeanTwice(s.field) {
		s.host.Warn("the Initial field seems to hold the MeanField already, which has been added to it again. " +
			"To go on from the result of a run, set MeanField to nil")
	}
	// The run sees the samples alone, in which only a large jump shows.
	seam := field.CheckPeriodic(initialName, e.Initial, e.Grid, s.time)
	if seam != nil && field.CheckPeriodic(initialName, s.field, e.Grid, s.time) == nil {
		s.host.Warn(seam.Error())
	}
	return s.field, nil
}

// source returns the samples if there are any, and otherwise leaves the sampling to the run.
func (s *start) source() field.Source {
	if s.field != nil {
		return s.field
	}
	return s.equation.Initial
}

// initialField returns B at time t, which is zero if the problem gives none.
func (e *equation) initialField(t float64) (b *field.Field, err error) {
	switch {
	case e.Initial != nil:
		b, err = sample(initialName, e.Grid, e.Initial, t)
	case e.Potential != nil:
		b, err = e.curlOfPotential(t)
	default:
		b = field.New(e.Grid, e.components)
	}
	if err != nil {
		return nil, err
	}
	if e.MeanField == nil {
		return b, nil
	}
	mean, err := e.sampleMeanField(b.Components())
	if err != nil {
		return nil, err
	}
	floats.Add(b.Local(), mean.Local())
	return b, nil
}

func (e *equation) sampleMeanField(components int) (*field.Field, error) {
	const name = "the MeanField"
	uniform := uniformField{e.Grid, components, [3]float64(slices.Concat(e.MeanField, []float64{0, 0, 0}))}
	if err := field.CheckPeriodic(name, uniform, e.Grid, 0); err != nil {
		return nil, err
	}
	return sample(name, e.Grid, uniform, 0)
}

// holdsMeanTwice reports whether Initial is a field on a grid, as a run's result is, and b has nearer twice the MeanField than once.
func (e *equation) holdsMeanTwice(b *field.Field) bool {
	if _, onGrid := e.Initial.(*field.Field); !onGrid || e.MeanField == nil {
		return false
	}
	mean, err := e.sampleMeanField(b.Components())
	return err == nil && e.d.Inner(b, mean) > 1.5*e.d.Inner(mean, mean)
}

// A uniformField is a constant vector, in the components of a grid.
type uniformField struct {
	grid       *grid.Grid
	components int
	cartesian  [3]float64
}

func (u uniformField) Signature() field.Signature {
	return field.Signature{Dims: u.grid.Dims(), Components: u.components, Steady: true}
}

func (u uniformField) Eval(dst [][]float64, at field.Points, _ float64) error {
	for p := range at.Len() {
		units := u.grid.UnitVectors(at.Position(p))
		for c := range dst {
			dst[c][p] = floats.Dot(units[c][:], u.cartesian[:])
		}
	}
	return nil
}

func (e *equation) curlOfPotential(t float64) (*field.Field, error) {
	const name = "the Potential"
	a, err := sample(name, e.Grid, e.Potential, t)
	if err != nil {
		return nil, err
	}
	if err := field.CheckPeriodic(name, e.Potential, e.Grid, t); err != nil {
		if e.holdsMode() {
			return nil, err
		}
		return nil, fmt.Errorf("%w. Leave the uniform part of B out of it, and give that as MeanField", err)
	}
	curl := e.d.Curl(a)
	if curl.Components() == e.components {
		return curl, nil
	}
	b := field.New(e.Grid, e.components)
	copy(b.Local(), curl.Local())
	return b, nil
}

func (p Problem) holdsMode() bool {
	for k := range p.Grid.Dims() {
		if p.Grid.Axis(k).IsMode() {
			return true
		}
	}
	return false
}

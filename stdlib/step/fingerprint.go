package step

import (
	"errors"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/checkpoint"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A fingerprinter records a problem in a few numbers, by which a checkpoint of another is known.
// It overwrites the stepper's scratch vector and its last attempt.
type fingerprinter struct {
	domain  domain
	stepper *stepper
	// parts are those that the stepper begins with, so that the record is the same after Auto has changed them.
	parts []*part
}

// vector returns the fingerprint of x.
func (f fingerprinter) vector(x []float64) (fingerprint checkpoint.Fingerprint) {
	work, noise := &f.stepper.work, f.stepper.scratch[:len(x)]
	fingerprint[0] = work.Norm(x)
	for i := 1; i < len(fingerprint); i++ {
		f.domain.noise(noise, uint64(i))
		fingerprint[i] = work.Dot(x, noise)
	}
	return fingerprint
}

// problem records all but the equation. The stepper must be at the initial state.
func (f fingerprinter) problem(o *Options, filterEvery int) checkpoint.Problem {
	g := f.domain.grid
	p := checkpoint.Problem{
		Shape:       g.Shape(),
		Components:  f.domain.components,
		Order:       f.domain.order(),
		Method:      o.Method.String(),
		Start:       o.Start,
		Dt:          o.fixedStep(),
		Accuracy:    o.Accuracy,
		Tolerance:   o.tolerance(),
		FilterEvery: filterEvery,
		Initial:     f.vector(f.stepper.now().values()),
	}
	points := field.LocalPoints(g)
	coordinate := make([]float64, points.Len())
	for k := range g.Dims() {
		for i := range coordinate {
			x, y, z := points.Position(i)
			coordinate[i] = [...]float64{x, y, z}[k]
		}
		p.Points = append(p.Points, f.vector(coordinate))
		p.Periodic = append(p.Periodic, g.Axis(k).IsPeriodic())
	}
	return p
}

// equation records A and f at time t, which is reached after so many steps.
// Coefficients that read the state see noise whose norm is size.
func (f fingerprinter) equation(t float64, steps int, size float64) (checkpoint.Sample, error) {
	sample := checkpoint.Sample{Time: t, Steps: steps, Size: size}
	noise, out := f.stepper.scratch, f.stepper.result.values()
	for _, p := range f.parts {
		f.domain.noise(noise, 0)
		if p.matrix.Nonlinear() {
			f.stepper.work.Combine(out, vector.Times(size/f.stepper.work.Norm(noise), noise))
		}
		err := p.matrix.SetState(t, out)
		if errors.Is(err, canon.ErrLaw) { // A law need not hold for noise.
			continue
		}
		if err != nil {
			return sample, err
		}
		p.matrix.Apply(out, noise)
		sample.Operator = append(sample.Operator, f.vector(out))

		clear(out)
		p.matrix.AddForcing(out, 1)
		sample.Forcing = append(sample.Forcing, f.vector(out))
	}
	return sample, nil
}

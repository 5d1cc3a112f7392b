// Package measure takes integrals, averages, fluxes, currents, potentials and spectra of a field, in any geometry.
// Units are those in which μ₀ = 1.
//
// Its functions work at order 4, or at order 2 on a grid with too few points for that. For another see [Order].
// Under MPI all ranks make each call together, and all get the answer for the whole grid.
package measure

import (
	"sync"
	"sync/atomic"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// An Order is that of the differences and the quadrature: 2, 4, 6 or 8, or 0 for the default.
// It has the package's functions as methods, as in measure.Order(6).Energy(b).
type Order int

// A scheme is the operators of one order on one grid, with their weights and metric.
type scheme struct {
	*sbp.Operators
	space *form.Space
	asked Order
	// volumes returns the weights for the integral of a single component.
	volumes func() []float64
}

// latest spares a run that measures at every step from making its scheme again.
var latest atomic.Pointer[scheme]

// on returns the scheme for the grid of f.
func (o Order) on(f *field.Field) *scheme {
	if f == nil {
		panic(host.Misusef("the field is missing"))
	}
	g := f.Grid()
	s := latest.Load()
	if s != nil && s.Grid() == g && s.asked == o {
		return s
	}
	if g.Geometry() == grid.Box && g.ComponentName(0) == "r" {
		panic(host.Misusef("this slice or average of a cylinder or a sphere is a flat picture, " +
			"which has lost the true volumes: measure the whole field"))
	}
	d := o.operators(g)
	s = &scheme{Operators: d, space: (*form.Operator)(d.D(0)).Space(), asked: o}
	s.volumes = sync.OnceValue(s.findVolumes)
	latest.Store(s)
	return s
}

func (o Order) operators(g *grid.Grid) *sbp.Operators {
	if o != 0 {
		return sbp.New(g, int(o))
	}
	d, err := fourthOrder(g)
	if err != nil {
		return sbp.New(g, 2)
	}
	return d
}

func fourthOrder(g *grid.Grid) (d *sbp.Operators, err error) {
	defer host.Catch(&err)
	return sbp.New(g, 4), nil
}

// needWave panics for the magnitude of a wave, which is known at the two points of its mode alone.
// Such a field refuses a probe between those.
func needWave(f *field.Field) {
	g := f.Grid()
	for _, k := range geometry.Waves(g) {
		if probeBetween(f, k) != nil {
			panic(host.Misusef("the magnitude of a wave is no wave, so axis %s (%v) cannot hold it: "+
				"measure the vector itself, as with measure.Energy", g.AxisName(k), g.Axis(k)))
		}
	}
}

// probeBetween probes f midway between the two points of a mode.
func probeBetween(f *field.Field, axis int) (err error) {
	defer host.Catch(&err)
	g := f.Grid()
	x, y, z := g.Position(0)
	place := []float64{x, y, z}
	place[axis] = g.Axis(axis).At(1) / 2
	f.Probe(place[:g.Dims()]...)
	return nil
}

// needAligned panics unless the components of a vector lie along the axes, as they do not on most slices.
func (s *scheme) needAligned(what string) {
	g := s.Grid()
	for k := range g.Dims() {
		if g.AxisName(k) != g.ComponentName(k) {
			panic(host.Misusef("axis %d of this slice or average is %s, but component %[1]d is along %[3]s: "+
				"take %s of the whole field", k, g.AxisName(k), g.ComponentName(k), what))
		}
	}
}

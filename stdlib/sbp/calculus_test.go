package sbp_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// eachGeometry calls f with operators of every order, in a box and on a warped square.
func eachGeometry(f func(d *sbp.Operators)) {
	for _, order := range []int{2, 4, 6, 8} {
		line := grid.Interval(0, 1, 2*order+1)
		f(sbp.New(grid.New(line, grid.Periodic(0, 1, order+2), grid.Stretched(0, 1, 2*order, math.Exp)), order))
		f(sbp.New(grid.Mapped(line, line, func(r, s float64) (float64, float64) {
			return r + 0.2*math.Sin(2*s+r), 2*s + 0.3*r*r
		}), order))
	}
}

func randomField(g *grid.Grid, components int, seed uint64) *field.Field {
	b := field.New(g, components)
	slab.Of(g).Noise(b.Local(), seed)
	return b
}

func applied(o *operator.Operator, v *field.Field) *field.Field { return hosttest.Must(o.Apply(v, 0)) }

func TestCurlDivAndGradOfLinearFields(t *testing.T) {
	axis := grid.Interval(0, 1, 8)
	g := grid.New(axis, axis, axis)
	d := sbp.New(g, 4)
	sample := func(f func(x, y, z float64) (float64, float64, float64)) *field.Field {
		return field.Sample(g, field.XYZ(f), 0)
	}
	v := sample(func(x, y, z float64) (float64, float64, float64) {
		return x + 2*y + 3*z, 5*x + 7*y + 11*z, 13*x + 17*y + 19*z
	})
	curl := sample(func(_, _, _ float64) (float64, float64, float64) { return 17 - 11, 3 - 13, 5 - 2 })
	gradient := sample(func(_, _, _ float64) (float64, float64, float64) { return 1, 2, 3 })
	for name, e := range map[string]float64{
		"Curl":           field.RelativeError(applied(sbp.Curl(d), v), curl),
		"Operators.Curl": field.RelativeError(d.Curl(v), curl),
		"Grad":           field.RelativeError(applied(sbp.Grad(d), v.Component(0)), gradient),
		"Div":            math.Abs(d.Mean(applied(sbp.Div(d), v))[0] - 27),
		"DivergenceNorm": math.Abs(d.DivergenceNorm(v) - 27),
		"GradientNorm":   math.Abs(d.GradientNorm(v) - math.Sqrt(1+4+9+25+49+121+169+289+361)),
	} {
		if !(e < 1e-12) {
			t.Errorf("%s: error %g", name, e)
		}
	}
}

func TestTheIdentitiesOfVectorCalculus(t *testing.T) {
	eachGeometry(func(d *sbp.Operators) {
		g := d.Grid()
		some, others := g.Faces()[:3], g.Faces()[3:]
		v, w, phi := randomField(g, 3, 1), randomField(g, 3, 2), randomField(g, 1, 3)
		for name, e := range map[string]float64{
			"div curl":  d.Norm(applied(sbp.Div(d, some...), applied(sbp.Curl(d, some...), v))),
			"curl grad": d.Norm(applied(sbp.Curl(d, some...), applied(sbp.Grad(d, some...), phi))),
			"curl*":     d.Inner(w, applied(sbp.Curl(d, some...), v)) - d.Inner(v, applied(sbp.Curl(d, others...), w)),
			"grad*":     d.Inner(v, applied(sbp.Grad(d, some...), phi)) + d.Inner(phi, applied(sbp.Div(d, others...), v)),
		} {
			if !(math.Abs(e) < 1e-10) {
				t.Errorf("%v: %s is off by %g", d, name, e)
			}
		}
	})
}

func TestThePiecesOfABoundaryTermSumByParts(t *testing.T) {
	eachGeometry(func(d *sbp.Operators) {
		g := d.Grid()
		v, phi := randomField(g, 3, 1), randomField(g, 1, 3)
		volume := d.Inner(v, applied(sbp.Grad(d), phi)) + d.Inner(phi, applied(sbp.Div(d), v))
		surface := 0.0
		for _, f := range g.Faces() {
			for k, n := range d.Normal(f) {
				surface += d.Inner(phi, applied(sat.Lift(d, f).Times(n), v.Component(k)))
			}
		}
		if math.Abs(volume-surface) > 1e-12 {
			t.Errorf("%v: the volume gives %v, and the faces %v", d, volume, surface)
		}
		if one := applied(d.InverseNorm(), d.Weights()); math.Abs(field.Max(one)-1)+math.Abs(d.Mean(one)[0]-1) > 1e-14 {
			t.Errorf("%v: P⁻¹P is not 1", d)
		}
	})
}

func TestDampingKeepsTheMeanAndLowersTheNorm(t *testing.T) {
	eachGeometry(func(d *sbp.Operators) {
		g := d.Grid()
		eta := operator.Coefficients("η", g, randomField(g, 1, 4).Magnitude())[0]
		v, w := randomField(g, 1, 1), randomField(g, 1, 2)
		hosttest.Use(t)
		for name, o := range map[string]*operator.Operator{
			"Remainder": d.Remainder(eta), "Dissipation": d.Dissipation(1), "ClosureDissipation": d.ClosureDissipation(0),
		} {
			ov := applied(o, v)
			asymmetry := d.Inner(w, ov) - d.Inner(v, applied(o, w))
			if !(d.Inner(v, ov) < 0) || math.Abs(d.Mean(ov)[0])+math.Abs(asymmetry) > 1e-12*d.Norm(ov) {
				t.Errorf("%v: %s has the energy %g, the mean %g and the asymmetry %g", d, name, d.Inner(v, ov), d.Mean(ov), asymmetry)
			}
		}
	})
}

// A map that only scales the axes must change nothing.
func TestDampingOnAMappedGridIsInUnitsOfLength(t *testing.T) {
	unit := grid.Interval(0, 1, 9)
	mapped := sbp.New(grid.Mapped(unit, unit, func(r, s float64) (float64, float64) { return 3 * r, s / 2 }), 4)
	plain := sbp.New(grid.New(grid.Interval(0, 3, 9), grid.Interval(0, 0.5, 9)), 4)
	damping := func(d *sbp.Operators) *mat.Dense {
		return hosttest.Must(operator.Sum(d.Dissipation(1), d.Remainder(operator.Constant(d.Grid(), 0.01))).Dense(1, 0))
	}
	if !mat.EqualApprox(damping(mapped), damping(plain), 1e-12) {
		t.Error("the matrices differ")
	}
}

func TestBadStencils(t *testing.T) {
	d := sbp.New(grid.New(grid.Interval(0, 1, 9)), 2)
	hosttest.WantMisuse(t, func() { d.Stencil(0, nil) }, "is nil")
	hosttest.WantMisuse(t, func() { d.Stencil(0, func(i int) (int, []float64) { return i, []float64{-1, 1} }) }, "row 8", "beyond")
	hosttest.WantMisuse(t, func() { d.Stencil(0, func(i int) (int, []float64) { return i, []float64{math.NaN()} }) }, "not finite")
}

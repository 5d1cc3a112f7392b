package sbp_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// A helix is the scalar f = (x + iy)^m exp(iz − (x² + y²)/2 + tilt·z), whose derivatives are known.
type helix struct {
	m    int
	tilt float64
}

func (h helix) with(x, y, z float64) (f complex128, gradient [3]complex128) {
	w, envelope := complex(x, y), cmplx.Exp(complex(h.tilt*z-(x*x+y*y)/2, z))
	f = envelope
	var slope complex128
	for range h.m {
		f, slope = f*w, slope*w+f
	}
	return f, [3]complex128{slope - complex(x, 0)*f, 1i*slope - complex(y, 0)*f, complex(h.tilt, 1) * f}
}

// vector returns v = f·(x − 2y, 2x + y, 1), which has the same azimuthal number, and ∂v_i/∂x_k.
func (h helix) vector(x, y, z float64) (v [3]float64, gradient [3][3]float64) {
	f, slopes := h.with(x, y, z)
	factor, factorSlopes := [3]float64{x - 2*y, 2*x + y, 1}, [3][3]float64{{1, -2}, {2, 1}}
	if h.m > 0 { // Add the gradient of (x + iy)^m, which for m = 1 crosses the axis.
		lower, lowerSlopes := helix{h.m - 1, h.tilt}.with(x, y, z)
		for i, unit := range []complex128{1, 1i} {
			v[i] = real(unit * lower)
			for k := range 3 {
				gradient[i][k] = real(unit * lowerSlopes[k])
			}
		}
	}
	for i := range 3 {
		v[i] += real(f) * factor[i]
		for k := range 3 {
			gradient[i][k] += real(slopes[k])*factor[i] + real(f)*factorSlopes[i][k]
		}
	}
	return v, gradient
}

// inComponents samples a Cartesian vector along a grid's unit vectors, which it is also given.
func inComponents(g *grid.Grid, f func(x, y, z float64, units [3][3]float64) [3]float64) *field.Field {
	return field.Sample(g, field.XYZ(func(a, b, c float64) (float64, float64, float64) {
		x, y, z := g.Cartesian(a, b, c)
		units := g.UnitVectors(a, b, c)
		v := f(x, y, z, units)
		return dot(units[0], v), dot(units[1], v), dot(units[2], v)
	}), 0)
}

func dot(a, b [3]float64) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// clearOfFaces sets b to zero in the third of each axis that lies next to a face.
func clearOfFaces(b *field.Field) *field.Field {
	g := b.Grid()
	for _, face := range g.Faces() {
		n, stride := g.Axis(face.Axis()).Len(), 1
		for _, later := range g.Shape()[face.Axis()+1:] {
			stride *= later
		}
		for p := range b.Local() {
			if i := p / stride % n; face.IsHigh() && i >= n-n/3 || !face.IsHigh() && i < n/3 {
				b.Local()[p] = 0
			}
		}
	}
	return b
}

// calculusErrors returns the relative errors, clear of the faces, of curl, div, grad and each directional derivative.
func calculusErrors(d *sbp.Operators, h helix) map[string]float64 {
	g := d.Grid()
	scalar := func(f func(x, y, z float64) float64) *field.Field {
		return field.Sample(g, field.ScalarXYZ(func(a, b, c float64) float64 { return f(g.Cartesian(a, b, c)) }), 0)
	}
	relative := func(got, want *field.Field) float64 {
		return d.Norm(clearOfFaces(field.Difference(got, want))) / d.Norm(want)
	}
	v := inComponents(g, func(x, y, z float64, _ [3][3]float64) [3]float64 { v, _ := h.vector(x, y, z); return v })
	f := scalar(func(x, y, z float64) float64 { f, _ := h.with(x, y, z); return real(f) })
	errors := map[string]float64{
		"curl": relative(d.Curl(v), inComponents(g, func(x, y, z float64, _ [3][3]float64) [3]float64 {
			_, j := h.vector(x, y, z)
			return [3]float64{j[2][1] - j[1][2], j[0][2] - j[2][0], j[1][0] - j[0][1]}
		})),
		"div": relative(d.Divergence(v), scalar(func(x, y, z float64) float64 {
			_, j := h.vector(x, y, z)
			return j[0][0] + j[1][1] + j[2][2]
		})),
		"grad": relative(applied(sbp.Grad(d), f), inComponents(g, func(x, y, z float64, _ [3][3]float64) [3]float64 {
			_, s := h.with(x, y, z)
			return [3]float64{real(s[0]), real(s[1]), real(s[2])}
		})),
	}
	for k := range 3 {
		errors[fmt.Sprint("D", k)] = relative(applied(d.D(k), v), inComponents(g, func(x, y, z float64, units [3][3]float64) [3]float64 {
			_, j := h.vector(x, y, z)
			return [3]float64{dot(j[0], units[k]), dot(j[1], units[k]), dot(j[2], units[k])}
		}))
	}
	return errors
}

func crowded(s float64) float64 { return s + 0.1*math.Sin(2*s) }

// curvedGrids returns grids of about n points along each axis that hold the helix of number m.
func curvedGrids(n, m int) map[string]*grid.Grid {
	wave, shell := grid.Mode(float64(m)), grid.Stretched(0, 0.6, n, math.Exp)
	stretched := grid.Radius(math.Pi/2, n).Stretched(crowded)
	grids := map[string]*grid.Grid{
		"rod":            grid.Cylindrical(grid.Radius(2, n), wave, grid.Interval(0, 1, n)),
		"stretched rod":  grid.Cylindrical(stretched, wave, grid.Mode(1)),
		"shell":          grid.Spherical(shell, grid.Colatitude(2*n), wave),
		"ball":           grid.Spherical(grid.Radius(1.5, n), grid.Colatitude(2*n), wave),
		"stretched ball": grid.Spherical(stretched, grid.Colatitude(2*n).Stretched(crowded), wave),
	}
	if m == 1 {
		grids["annulus"] = grid.Cylindrical(shell, grid.Periodic(0, 2*math.Pi, n), grid.Periodic(0, 2*math.Pi, n))
		grids["wedge"] = grid.Spherical(shell, grid.Interval(0.5, 1.5, n), grid.Interval(0, 1, n))
	}
	return grids
}

// The axis, the poles and the centre cost no order. Where errors are divided by r, at the centre, the norm loses half of one.
func TestCalculusInCylindersAndSpheres(t *testing.T) {
	testenv.Long(t)
	for m := range 3 {
		coarse, fine := curvedGrids(24, m), curvedGrids(48, m)
		for name, g := range coarse {
			h := helix{m, 0.3}
			if g.Axis(2).IsPeriodic() && g.Geometry() == grid.Cylinder {
				h.tilt = 0
			}
			for order := 2; order <= 8; order += 2 {
				before, after := calculusErrors(sbp.New(g, order), h), calculusErrors(sbp.New(fine[name], order), h)
				for what, e := range after {
					if rate := math.Log2(before[what] / e); !(e < 1e-12 || rate > float64(order)-0.6 && e < 0.02) {
						t.Errorf("%s, m = %d, order %d: %s has the error %.2g, falling at the rate %.2f", name, m, order, what, e, rate)
					}
				}
			}
		}
	}
}

func TestACurlHasNoDivergenceInAnyGeometry(t *testing.T) {
	for m := range 3 {
		for name, g := range curvedGrids(16, m) {
			for order := 2; order <= 8; order += 2 {
				d := sbp.New(g, order)
				curl := d.Curl(randomField(g, 3, 1))
				if ratio := d.DivergenceNorm(curl) / d.GradientNorm(curl); !(ratio < 1e-14) {
					t.Errorf("%s, m = %d, order %d: ‖div curl‖/‖∇curl‖ = %g", name, m, order, ratio)
				}
			}
		}
	}
}

// Clear of the axis, the sums by parts are exact.
func TestAdjointsInAWedge(t *testing.T) {
	for _, name := range []string{"wedge", "annulus"} {
		g := curvedGrids(9, 1)[name]
		d, v, w, f := sbp.New(g, 4), randomField(g, 3, 1), randomField(g, 3, 2), randomField(g, 1, 3)
		remainder := d.Remainder(operator.Coefficients("η", g, randomField(g, 1, 4))[0])
		for what, pair := range map[string][2]float64{
			"curl":      {d.Inner(v, applied(sbp.Curl(d), w)), d.Inner(applied(sbp.Curl(d, g.Faces()...), v), w)},
			"div":       {d.Inner(f, applied(sbp.Div(d), v)), -d.Inner(applied(sbp.Grad(d, g.Faces()...), f), v)},
			"remainder": {d.Inner(v, applied(remainder, w)), d.Inner(applied(remainder, v), w)},
		} {
			if math.Abs(pair[0]/pair[1]-1) > 1e-12 {
				t.Errorf("%s in the %s: %v", what, name, pair)
			}
		}
	}
}

// integralErrors returns the relative errors of some integrals, with n points along r and θ.
func integralErrors(n, order int) map[string]float64 {
	scalar := field.ScalarXYZ
	z := scalar(func(r, theta, _ float64) float64 { return r * math.Cos(theta) })
	x := scalar(func(r, phi, _ float64) float64 { return r * math.Cos(phi) })
	ball := grid.Spherical(grid.Radius(2, n), grid.Colatitude(n), grid.Mode(0))
	rod := grid.Cylindrical(grid.Radius(2, n), grid.Mode(1), grid.Mode(0))
	surface := grid.Spherical(grid.Surface(2), grid.Colatitude(n), grid.Periodic(0, 2*math.Pi, 12))
	square := func(g *grid.Grid, f field.Source) float64 {
		b := field.Sample(g, f, 0)
		return sbp.New(g, order).Inner(b, b)
	}
	d, area := sbp.New(ball, order), 0.0
	for _, v := range applied(d.FaceNorm(grid.HighX), field.Sample(ball, scalar(func(_, _, _ float64) float64 { return 1 }), 0)).Values(0) {
		area += v
	}
	return map[string]float64{
		"volume":          d.Volume()/(32*math.Pi/3) - 1,
		"area":            area/(16*math.Pi) - 1,
		"z² in a ball":    square(ball, z)/(128*math.Pi/15) - 1,
		"x² in a rod":     square(rod, x)/(4*math.Pi) - 1,
		"z² on a surface": square(surface, z)/(64*math.Pi/3) - 1,
		"mean r²":         d.Mean(field.Sample(ball, scalar(func(r, _, _ float64) float64 { return r * r }), 0))[0]/2.4 - 1,
	}
}

func TestIntegralsKnowTheGeometry(t *testing.T) {
	for order := 2; order <= 8; order += 2 {
		coarse := integralErrors(24, order)
		for name, e := range integralErrors(48, order) {
			if rate := math.Log2(math.Abs(coarse[name] / e)); !(math.Abs(e) < 1e-13 || rate > float64(order)-0.5) {
				t.Errorf("order %d: %s is off by %.2g, falling at the rate %.2f", order, name, e, rate)
			}
		}
	}
	rod := grid.Cylindrical(grid.Radius(2, 9), grid.Mode(1), grid.Mode(0))
	if mean := sbp.New(rod, 4).Mean(randomField(rod, 1, 1))[0]; mean != 0 {
		t.Errorf("a wave has the mean %g", mean)
	}
}

// No flux leaks through the axis, however rough the field.
func TestTheAxisIsSealed(t *testing.T) {
	for name, c := range map[string]struct {
		grid      *grid.Grid
		component int
	}{
		"rod":     {grid.Cylindrical(grid.Radius(math.Pi/2, 17).Stretched(crowded), grid.Mode(0), grid.Periodic(0, 1, 9)), 2},
		"surface": {grid.Spherical(grid.Surface(1), grid.Colatitude(17).Stretched(crowded), grid.Periodic(0, 2*math.Pi, 10)), 0},
	} {
		for order := 2; order <= 8; order += 2 {
			d, v := sbp.New(c.grid, order), randomField(c.grid, 3, 1)
			for what, o := range map[string]*operator.Operator{
				"curl":      sbp.Curl(d, c.grid.Faces()...),
				"remainder": d.Remainder(operator.Coefficients("η", c.grid, randomField(c.grid, 1, 2))[0]),
			} {
				change := applied(o, v)
				if leak := d.Mean(change)[c.component] / field.Max(change); math.Abs(leak) > 1e-14 {
					t.Errorf("%s, order %d: the %s leaks %g", name, order, what, leak)
				}
			}
		}
	}
}

// The Bessel functions at 1 are from Abramowitz and Stegun, table 9.8.
func TestVacuumPotential(t *testing.T) {
	const k0, k1, i0, i1 = 0.4210244382, 0.6019072302, 1.2660658778, 0.5651591040
	around, across := grid.Periodic(0, 2*math.Pi, 10), grid.Interval(1, 2, 9)
	helical := func(_, phi, z float64) float64 { return math.Cos(phi - z) }
	harmonic := func(_, theta, phi float64) float64 { return math.Sin(2*theta) * math.Sin(phi) } // l = 2, m = 1
	shell := grid.Spherical(across, grid.Colatitude(12).Stretched(crowded), grid.Mode(1))
	for name, c := range map[string]struct {
		grid  *grid.Grid
		face  grid.Face
		shape func(a, b, c float64) float64
		kappa float64
	}{
		"plane":          {grid.New(around, across, around), grid.LowY, func(x, _, z float64) float64 { return math.Sin(3*x + 4*z + 1) }, 5},
		"plane, a mode":  {grid.New(grid.Mode(-4), around, across), grid.HighZ, func(x, y, _ float64) float64 { return math.Sin(4*x + 3*y) }, 5},
		"outside a rod":  {grid.Cylindrical(grid.Radius(1, 9), grid.Mode(1), grid.Mode(-1)), grid.HighX, helical, k0/k1 + 1},
		"m = 2":          {grid.Cylindrical(grid.Radius(1, 9), grid.Mode(2), around), grid.HighX, func(_, phi, z float64) float64 { return math.Cos(2*phi - z) }, k1/(k0+2*k1) + 2},
		"inside a pipe":  {grid.Cylindrical(across, around, around), grid.LowX, helical, i0/i1 - 1},
		"k = 0":          {grid.Cylindrical(across, around, grid.Mode(0)), grid.HighX, func(_, phi, _ float64) float64 { return math.Sin(3 * phi) }, 1.5},
		"outside":        {shell, grid.HighX, harmonic, 1.5},
		"inside a shell": {shell, grid.LowX, harmonic, 2},
	} {
		d, b := sbp.New(c.grid, 4), field.Sample(c.grid, field.ScalarXYZ(c.shape), 0)
		got, want := applied(d.VacuumPotential(c.face), b), applied(d.Restriction(c.face).Scale(1/c.kappa), b)
		if e := field.RelativeError(got, want); !(e < 1e-9) {
			t.Errorf("%s: the potential is off by %g", name, e)
		}
	}
}

// A field that is uniform, plus a gradient that vanishes on the face, leaves the uniform field.
func TestProjectionInABall(t *testing.T) {
	for m := range 2 {
		g := grid.Spherical(grid.Radius(1, 24), grid.Colatitude(24), grid.Mode(float64(m)))
		direction := [3]float64{float64(m), 0, float64(1 - m)}
		uniform := inComponents(g, func(_, _, _ float64, _ [3][3]float64) [3]float64 { return direction })
		b := inComponents(g, func(x, y, z float64, _ [3][3]float64) (v [3]float64) {
			at := [3]float64{x, y, z}
			offset := float64(1-m) + dot(direction, at)
			for c := range v { // the gradient of offset·(1 − r²)
				v[c] = direction[c] + direction[c]*(1-dot(at, at)) - 2*offset*at[c]
			}
			return v
		})
		d := sbp.New(g, 4)
		clean := hosttest.Must(d.Project(b))
		if e := d.Norm(field.Difference(clean, uniform)); !(e < 2e-3 && d.DivergenceNorm(clean) < 1e-10) {
			t.Errorf("m = %d: it is off by %g, with the divergence %g", m, e, d.DivergenceNorm(clean))
		}
	}
}

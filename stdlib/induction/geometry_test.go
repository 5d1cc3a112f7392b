package induction_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/step"
)

var (
	axialFlows    = flag.Int("axial-flows", 1, "random axisymmetric flows for each geometry, wall and order")
	axialReynolds = flag.Float64("axial-reynolds", 10, "|u|h/η for those flows")
)

// A motion is a Cartesian vector field.
type motion func(x, y, z, t float64) [3]float64

// along returns it in the components of a grid.
func (f motion) along(g *grid.Grid) field.Source {
	return field.XYZT(func(a, b, c, t float64) (float64, float64, float64) {
		x, y, z := g.Cartesian(a, b, c)
		v, units := f(x, y, z, t), g.UnitVectors(a, b, c)
		part := func(k int) float64 { return units[k][0]*v[0] + units[k][1]*v[1] + units[k][2]*v[2] }
		return part(0), part(1), part(2)
	})
}

func steadily(s field.Source) field.Source { return steadySource{s} }

type steadySource struct{ field.Source }

func (steadySource) Signature() field.Signature {
	return field.Signature{Dims: 3, Components: 3, Steady: true}
}

// A hump of azimuthal number 1, B = curl(ψ x̂), spreads while it spins and rises through the centre.
func risingHump(eta float64) (u, b motion) {
	u = func(x, y, _, _ float64) [3]float64 { return [3]float64{-2 * y, 2 * x, 1} }
	b = func(x, y, z, t float64) [3]float64 {
		width := 0.3 + 4*eta*t
		z -= t - 0.1
		slope := -2 / width * math.Pow(width, -1.5) * math.Exp(-(x*x+y*y+z*z)/width)
		sin, cos := math.Sincos(2 * t)
		return [3]float64{-slope * z * sin, slope * z * cos, slope * (x*sin - y*cos)}
	}
	return u, b
}

// Without resistivity, a flow that draws out z takes B to F B₀(F⁻¹x), with F its deformation.
func strainedHump() (u, b motion) {
	_, first := risingHump(0)
	u = func(x, y, z, _ float64) [3]float64 { return [3]float64{-x / 2, -y / 2, z} }
	b = func(x, y, z, t float64) [3]float64 {
		thin, long := math.Exp(-t/2), math.Exp(t)
		v := first(x/thin, y/thin, z/long, 0)
		return [3]float64{thin * v[0], thin * v[1], long * v[2]}
	}
	return u, b
}

func TestFlowsThroughCylindersAndSpheres(t *testing.T) {
	testenv.Long(t)
	grids := map[string]func(n int) *grid.Grid{
		"ball": func(n int) *grid.Grid { return grid.Spherical(grid.Radius(1, n), grid.Colatitude(n), grid.Mode(1)) },
		"rod": func(n int) *grid.Grid {
			return grid.Cylindrical(grid.Radius(1, n), grid.Mode(1), grid.Interval(-1, 1, n))
		},
		"wedge": func(n int) *grid.Grid {
			return grid.Spherical(grid.Interval(0.3, 0.8, n*2/3), grid.Interval(1, 1.6, n*2/3), grid.Interval(0, 0.6, n*2/3))
		},
	}
	for name, gridOf := range grids {
		for _, eta := range []float64{0, 0.05} {
			u, b := risingHump(eta)
			if eta == 0 {
				u, b = strainedHump()
			}
			var errors [2]float64
			for i, n := range []int{15, 30} {
				g := gridOf(n)
				p := induction.Problem{Grid: g, Velocity: steadily(u.along(g)), Resistivity: eta, Initial: b.along(g), Boundary: b.along(g)}
				run, d := hosttest.Must(p.Solve(step.Options{Until: 0.1, Steps: 5})), sbp.New(g, 4)
				errors[i] = d.Norm(field.Difference(run.B, field.Sample(g, p.Initial, run.Time))) / d.Norm(run.B)
			}
			if rate := math.Log2(errors[0] / errors[1]); !(rate > 2.7 && errors[1] < 1e-3) {
				t.Errorf("%s, η = %g: the errors %.2g fall at the rate %.2f", name, eta, errors, rate)
			}
		}
	}
}

// A dipole and a quadrupole on a surface turn with a rigid rotation about x, and so pass over the poles.
func TestFluxCrossesThePoles(t *testing.T) {
	h := hosttest.Use(t)
	var errors, drifts [2]float64
	for i, n := range []int{16, 32} {
		g := grid.Spherical(grid.Surface(1), grid.Colatitude(n), grid.Periodic(0, 2*math.Pi, 2*n))
		exact := field.ScalarXYZT(func(r, theta, phi, t float64) float64 {
			_, y, z := g.Cartesian(r, theta, phi)
			height := y*math.Cos(t) + z*math.Sin(t)
			return 0.5 + height*math.Exp(-0.2*t) + (3*height*height-1)*math.Exp(-0.6*t)
		})
		roll := motion(func(_, y, z, _ float64) [3]float64 { return [3]float64{0, -z, y} })
		p := induction.Problem{Grid: g, Velocity: steadily(roll.along(g)), Resistivity: 0.1, Initial: exact}
		first := sbp.New(g, 4).Mean(field.Sample(g, exact, 0))[0]
		run := hosttest.Must(p.Solve(step.Options{Until: 2}))
		errors[i], drifts[i] = field.RelativeError(run.B, field.Sample(g, exact, 2)), math.Abs(sbp.New(g, 4).Mean(run.B)[0]-first)
	}
	if !(errors[1] < errors[0]/12 && errors[1] < 1e-3 && max(drifts[0], drifts[1]) < 1e-9) || len(h.Warnings) > 0 {
		t.Errorf("errors %g, drifts %g, warnings %q", errors, drifts, h.Warnings)
	}
}

// meridionalFlow returns a random axisymmetric flow without divergence, curl(ψ ∇φ) plus a swirl, that crosses no face.
func meridionalFlow(r *rand.Rand, g *grid.Grid) field.Source {
	inner, _ := g.Axis(0).Bounds()
	a := [5]float64{r.NormFloat64(), r.NormFloat64(), r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}
	potential := func(x, y, z float64) float64 { // ψ/ϖ²
		rr := x*x + y*y + z*z
		if g.Geometry() == grid.Cylinder {
			rr, z = x*x+y*y, math.Sin(math.Pi*z)
		}
		return (1 - rr) * (1 - inner*inner/max(rr, 1e-9)) * (a[0] + a[1]*z + a[2]*rr)
	}
	return steadily(motion(func(x, y, z, _ float64) [3]float64 {
		const h = 1e-5
		up := (potential(x, y, z+h) - potential(x, y, z-h)) / (2 * h)
		out := (potential(x*(1+h), y*(1+h), z) - potential(x*(1-h), y*(1-h), z)) / (2 * h)
		spin := a[3] + a[4]*(x*x+y*y)
		return [3]float64{-x*up - spin*y, -y*up + spin*x, 2*potential(x, y, z) + out}
	}).along(g))
}

// No flow sustains an axisymmetric field: Cowling, Mon. Not. R. Astron. Soc. 94 (1933) 39–48.
// Without a flow, every wave decays too. There is no such proof for the scheme next to the axis.
func TestNothingGrowsNextToTheAxis(t *testing.T) {
	testenv.Long(t)
	for _, order := range hosttest.Cases([]int{2, 4}, 6, 8) {
		n := max(10, 2*order)
		for i, name := range []string{"ball", "shell", "rod"} {
			gridOf := func(m float64) *grid.Grid {
				return []*grid.Grid{
					grid.Spherical(grid.Radius(1, n), grid.Colatitude(n), grid.Mode(m)),
					grid.Spherical(grid.Interval(0.4, 1, n), grid.Colatitude(n), grid.Mode(m)),
					grid.Cylindrical(grid.Radius(1, n), grid.Mode(m), grid.Periodic(-1, 1, order+4)),
				}[i]
			}
			for seed := range uint64(*axialFlows) {
				magnetic := []induction.Wall{induction.Insulating, induction.Conducting, induction.NormalField}
				if *axialFlows == 1 {
					magnetic = magnetic[(i+order/2)%3:][:1]
				}
				for _, wall := range magnetic {
					g := gridOf(0)
					p := induction.Problem{Grid: g, Order: order, Walls: allWalls(g, wall)}
					p.Velocity = meridionalFlow(rand.New(rand.NewPCG(seed, uint64(order))), g)
					widest := max(g.Axis(0).Spacing(), g.Axis(3-geometry.Azimuth(g)).Spacing())
					p.Resistivity = field.Max(field.Sample(g, p.Velocity, 0)) * widest / *axialReynolds
					if rate := fastestRate(p, 3); rate > 1e-6*p.Resistivity {
						t.Errorf("%s, %v, order %d, seed %d: a mode grows at %.3g η", name, wall, order, seed, rate/p.Resistivity)
					}
					if order > 4 && *axialFlows == 1 {
						continue
					}
					p.Grid, p.Velocity, p.Resistivity = gridOf(float64(1+seed%4)), nil, 1
					if rate := fastestRate(p, 3); rate > -1 {
						t.Errorf("%s, %v, order %d: a mode of a %v has the rate %.3g", name, wall, order, p.Grid, rate)
					}
				}
			}
		}
	}
}

// Factors must hold the entries that join distant points: those of the vacuum, and of the centre.
func TestSolversAgreeInABall(t *testing.T) {
	testenv.Long(t)
	g := grid.Spherical(grid.Radius(1, 20), grid.Colatitude(22), grid.Mode(1))
	_, b := risingHump(0)
	p := induction.Problem{Grid: g, Resistivity: 1, Initial: b.along(g), Walls: allWalls(g, induction.Insulating)}
	p.Velocity = meridionalFlow(rand.New(rand.NewPCG(1, 1)), g)
	want := hosttest.Must(p.Solve(step.Options{Until: 0.01, Steps: 1, Method: step.BackwardEuler, Solver: solve.Band}))
	for solver, most := range map[solve.Solver]int{solve.Dissection: 2, solve.Krylov: 500} {
		got := hosttest.Must(p.Solve(step.Options{Until: 0.01, Steps: 1, Method: step.BackwardEuler, Solver: solver}))
		if e := field.RelativeError(got.B, want.B); !(e < 1e-7) || got.Iterations > most {
			t.Errorf("a %v differs from band LU by %g", got, e)
		}
	}
}

// One wave on a mode is that wave on a fine periodic axis, wherever the mode stands.
func TestAModeIsAPeriodicAxis(t *testing.T) {
	testenv.Long(t)
	for k := range 3 {
		turned := func(f func(x, y, s float64) [3]float64) field.Source {
			return field.XYZ(func(a, b, c float64) (float64, float64, float64) {
				at := []float64{a, b, c}
				v := f(at[(k+1)%3], at[(k+2)%3], at[k])
				return v[(5-k)%3], v[(6-k)%3], v[(7-k)%3]
			})
		}
		solution := func(along grid.Axis) *field.Field {
			axes := slices.Repeat([]grid.Axis{grid.Periodic(0, 2*math.Pi, 20)}, 3)
			axes[k] = along
			p := induction.Problem{Grid: grid.New(axes...), Order: 8, Resistivity: 0.1}
			p.Velocity = turned(func(x, y, _ float64) [3]float64 { return [3]float64{math.Cos(y), math.Sin(x), math.Sin(y) + 1} })
			p.Potential = turned(func(x, y, s float64) [3]float64 { return [3]float64{math.Sin(y + 2*s), 0, math.Cos(x - 2*s)} })
			return hosttest.Must(p.Solve(step.Options{Until: 0.3, Steps: 3})).B
		}
		wave, full := solution(grid.Mode(-2)), solution(grid.Periodic(0, math.Pi, 24))
		if e := field.RelativeError(wave.Slice(k, 1), full.Slice(k, 6)); !(e < 1e-6) {
			t.Errorf("along axis %d they differ by %g", k, e)
		}
	}
}

func TestMeanFieldInABall(t *testing.T) {
	for m, mean := range [][]float64{{0, 0, 2}, {1, -1, 0}} {
		g := grid.Spherical(grid.Radius(1, 12), grid.Colatitude(12), grid.Mode(float64(m)))
		p := induction.Problem{Grid: g, Resistivity: 1, MeanField: mean}
		want := motion(func(_, _, _, _ float64) [3]float64 { return [3]float64(mean) })
		if e := field.RelativeError(hosttest.Must(p.InitialField(0)), field.Sample(g, want.along(g), 0)); e > 1e-15 {
			t.Errorf("%v is off by %g", mean, e)
		}
	}
}

func TestBadProblemsInOtherGeometries(t *testing.T) {
	across, around := grid.Interval(1, 2, 9), grid.Periodic(0, 2*math.Pi, 8)
	ball := grid.Spherical(grid.Radius(1, 9), grid.Colatitude(9), grid.Mode(0))
	scalar := func(f func(a, b, c float64) float64) field.Source { return field.ScalarXYZ(f) }
	insulated := func(g *grid.Grid, face grid.Face) func(*induction.Problem) {
		return func(p *induction.Problem) {
			p.Grid, p.Walls = g, map[grid.Face]induction.Wall{face: induction.Insulating}
		}
	}
	for words, change := range map[string]func(*induction.Problem){
		"is a pole or r = 0":    insulated(ball, grid.HighY),
		"so it takes no wall":   insulated(ball, grid.LowX),
		"the face has edges":    insulated(grid.New(across, around, across), grid.HighZ),
		"a face of constant r":  insulated(grid.Cylindrical(across, around, across), grid.HighZ),
		"not for a wedge":       insulated(grid.Spherical(across, across, around), grid.HighX),
		"not divide the circle": insulated(grid.Cylindrical(across, grid.Periodic(0, 1, 8), around), grid.HighX),
		"a curvilinear face":    insulated(annulus(9), grid.HighX),
		"must not be negative": func(p *induction.Problem) {
			p.ResistivityField = scalar(func(r, _, _ float64) float64 { return -2 * r })
		},
		"Alpha varies along axis φ": func(p *induction.Problem) {
			p.Alpha = scalar(func(_, _, phi float64) float64 { return math.Sin(phi) })
		},
		"Alpha varies along axis z": func(p *induction.Problem) { // It has one value at the two points.
			p.Grid, p.Alpha = grid.New(around, around, grid.Mode(1)), scalar(func(_, _, z float64) float64 { return math.Cos(4 * z) })
		},
		"the MeanField is not the one wave": func(p *induction.Problem) { p.MeanField = []float64{1} },
		"cannot hold resistivity in a":      func(p *induction.Problem) { p.Form = induction.Paper },
		"make other waves": func(p *induction.Problem) {
			p.Grid, p.Hall = grid.New(around, around, grid.Mode(1)), 1
		},
		"acts on Alpha": func(p *induction.Problem) { p.Quenching = 1 },
		"not negative":  func(p *induction.Problem) { p.Ambipolar = -1 },
		"radial component alone": func(p *induction.Problem) {
			p.Grid = grid.Spherical(grid.Surface(1), grid.Colatitude(9), around)
			p.Initial = field.XYZ(func(_, _, _ float64) (float64, float64, float64) { return 1, 0, 0 })
		},
	} {
		p := induction.Problem{Grid: ball, Resistivity: 1, MeanField: []float64{0}}
		change(&p)
		_, err := p.Solve(step.Options{Until: 1e-3})
		hosttest.WantError(t, err, words)
	}

	h := hosttest.Use(t)
	p := induction.Problem{Grid: grid.New(around, around, grid.Mode(1)), Resistivity: 1}
	p.Initial = field.XYZ(func(_, _, z float64) (float64, float64, float64) { return math.Cos(z) + math.Cos(2*z), 0, 0 })
	hosttest.Must(p.Solve(step.Options{Until: 1e-3}))
	if !warned(h, "the initial field is not the one wave that axis z holds") {
		t.Errorf("two waves draw the warnings %q", h.Warnings)
	}
}

// A quenched dynamo in a shell goes on from a checkpoint with the same bits, and not with another B_eq.
func TestCheckpointOfANonlinearRun(t *testing.T) {
	testenv.Long(t)
	hosttest.Use(t)
	g := grid.Spherical(grid.Interval(0.5, 1, 10), grid.Colatitude(10), grid.Mode(0))
	for i, p := range []induction.Problem{{Quenching: 0.5}, {Quenching: 0.5, Hall: 0.3, Ambipolar: 0.2}} {
		p.Grid, p.Resistivity, p.Walls, p.MeanField = g, 1, allWalls(g, induction.Insulating), []float64{0, 0, 1}
		p.Alpha = field.ScalarXYZ(func(_, theta, _ float64) float64 { return 10 * math.Cos(theta) })
		for _, o := range []step.Options{{Dt: 1e-3}, {Method: step.ARK4, Accuracy: 1e-4}, {}} {
			o.Until, o.Observers = 0.02, []step.Observer{{Times: []float64{0.01}, Do: func(step.State) error { return nil }}}
			want := hosttest.Must(p.Solve(o))
			o.Checkpoint = filepath.Join(t.TempDir(), fmt.Sprint("run", i))
			ctx, cancel := context.WithCancel(t.Context())
			stopped := o
			stopped.Context = ctx
			stopped.Observers = []step.Observer{{Times: []float64{0.01}, Do: func(step.State) error { cancel(); return nil }}}
			if _, err := p.Solve(stopped); err == nil {
				t.Fatal("the run was not interrupted")
			}
			other := p
			other.Quenching *= 1.001
			_, err := other.Solve(o)
			hosttest.WantError(t, err, "another problem")
			got := hosttest.Must(p.Solve(o))
			if !slices.Equal(got.B.Local(), want.B.Local()) {
				t.Errorf("a resumed %v differs by %g from a %v", got, field.RelativeError(got.B, want.B), want)
			}
		}
	}
}

package induction_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/step"
)

var (
	flows        = flag.Int("flows", 1, "random flows for each wall and order")
	cellReynolds = flag.Float64("flow-reynolds", 50, "|u|h/η for those flows")
	flowPoints   = flag.Int("flow-points", 16, "points on each axis for those flows")
)

var cells = field.XY(func(x, y float64) (float64, float64) {
	return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y)
})

// expelledEnergy is the steady mean of B² at η = 0.01, from testdata/flux_expulsion.py.
const expelledEnergy = 10.69346

func expulsionOnATorus(n int) induction.Problem {
	axis := grid.Periodic(0, 2*math.Pi, n)
	return induction.Problem{Grid: grid.New(axis, axis), Velocity: cells, Initial: uniform(1, 0), Resistivity: 0.01}
}

// expulsionInABox is one cell of that flow, between the walls that its symmetry implies.
func expulsionInABox(n int) induction.Problem {
	p, axis := expulsionOnATorus(n), grid.Interval(0, math.Pi, n)
	p.Grid = grid.New(axis, axis)
	p.Walls = map[grid.Face]induction.Wall{
		grid.LowX: induction.NormalField, grid.HighX: induction.NormalField,
		grid.LowY: induction.Conducting, grid.HighY: induction.Conducting,
	}
	return p
}

func TestFluxExpulsion(t *testing.T) {
	testenv.Long(t)
	stretched := expulsionInABox(33)
	crowded := grid.Stretched(0, math.Pi, 33, func(s float64) float64 { return s - 0.2*math.Sin(2*s) })
	stretched.Grid = grid.New(crowded, crowded)
	wavy, turn := expulsionOnATorus(64), grid.Periodic(0, 2*math.Pi, 64)
	wavy.Order = 6
	wavy.Grid = grid.Mapped(turn, turn, func(r, s float64) (float64, float64) {
		return r + 0.15*math.Sin(s+1), s + 0.15*math.Cos(r)
	})
	type trial struct {
		problem induction.Problem
		until   float64
	}
	quick := []trial{{expulsionOnATorus(64), 400}, {expulsionInABox(33), 400}}
	slow := []trial{{expulsionInABox(33), 4000}, {expulsionInABox(49), 400}, {stretched, 400}, {wavy, 150}}
	for _, c := range hosttest.Cases(quick, slow...) {
		h, p := hosttest.Use(t), c.problem
		run, d := hosttest.Must(p.Solve(step.Options{Until: c.until})), sbp.New(p.Grid, max(4, p.Order))
		energy, flux := d.Inner(run.B, run.B)/d.Volume(), d.Mean(run.B)[0]
		if math.Abs(energy/expelledEnergy-1) > 0.01 || math.Abs(flux-1) > 1e-6 || run.Form != induction.Conservative {
			t.Errorf("%v: mean B² = %v and mean Bx = %v, after a %v", p.Grid, energy, flux, run)
		}
		if h.Warnings != nil {
			t.Errorf("%v: warnings %q", p.Grid, h.Warnings)
		}
	}
}

// randomPlaneFlow returns a flow of nine cellular modes that crosses no side of [0, π]², and has the period 2π.
func randomPlaneFlow(r *rand.Rand) field.Source {
	var amplitude [3][3]float64
	for m := range amplitude {
		for n := range amplitude[m] {
			amplitude[m][n] = r.NormFloat64() / float64((m+1)*(m+1)+(n+1)*(n+1))
		}
	}
	return field.XY(func(x, y float64) (u, v float64) {
		for i, row := range amplitude {
			for j, a := range row {
				m, n := float64(i+1), float64(j+1)
				u += a * n * math.Sin(m*x) * math.Cos(n*y)
				v -= a * m * math.Cos(m*x) * math.Sin(n*y)
			}
		}
		return u, v
	})
}

func wholeOperator(p induction.Problem) *operator.Operator {
	system := hosttest.Must(p.System())
	return operator.Sum(system.Rate, system.Stiff)
}

// fastestRate returns the largest real part of any eigenvalue.
func fastestRate(p induction.Problem, components int) float64 {
	var eigen mat.Eigen
	if !eigen.Factorize(hosttest.Must(wholeOperator(p).Dense(components, 0)), mat.EigenNone) {
		panic("no eigenvalues")
	}
	rate := math.Inf(-1)
	for _, v := range eigen.Values(nil) {
		rate = max(rate, real(v))
	}
	return rate
}

// A plane flow is no dynamo (Zel'dovich 1957).
func TestNoPlaneFlowIsADynamo(t *testing.T) {
	axis := grid.Interval(0, math.Pi, *flowPoints)
	g := grid.New(axis, axis)
	for _, order := range orders {
		for k, walls := range []map[grid.Face]induction.Wall{
			allWalls(g, induction.Conducting), allWalls(g, induction.NormalField), expulsionInABox(16).Walls,
		} {
			t.Run(fmt.Sprint("order ", order, ", walls ", k), func(t *testing.T) {
				t.Parallel()
				r := rand.New(rand.NewPCG(uint64(order), uint64(k)))
				for i := range *flows {
					p := induction.Problem{Grid: g, Order: order, Walls: walls, Velocity: randomPlaneFlow(r)}
					p.Resistivity = field.Max(field.Sample(g, p.Velocity, 0)) * axis.Spacing() / *cellReynolds
					if rate := fastestRate(p, 2); rate > 1e-10 {
						t.Errorf("flow %d grows at %.3g, with η = %.3g", i, rate, p.Resistivity)
					}
				}
			})
		}
	}
}

// The ABC flow is no dynamo between 1/η = 17.5 and 27 (Galloway and Frisch 1986).
func TestTheABCFlowBetweenItsDynamoWindows(t *testing.T) {
	testenv.Long(t)
	axis := grid.Periodic(0, 2*math.Pi, 20)
	p := induction.Problem{Grid: grid.New(axis, axis, axis), Resistivity: 1.0 / 24}
	p.Velocity = field.XYZ(func(x, y, z float64) (float64, float64, float64) {
		return math.Sin(z) + math.Cos(y), math.Sin(x) + math.Cos(z), math.Sin(y) + math.Cos(x)
	})
	p.Initial = field.XYZ(func(x, y, z float64) (float64, float64, float64) {
		return math.Cos(z+1) + math.Sin(2*y), math.Sin(2*x) + math.Cos(z), math.Cos(x + y + 2)
	})
	d := sbp.New(p.Grid, 4)
	for form, grows := range map[induction.Form]bool{"": false, induction.Paper: true} {
		h := hosttest.Use(t)
		p.Form = form
		var norms []float64
		record := step.Observer{Times: []float64{100, 300}, Do: func(s step.State) error {
			norms = append(norms, d.Norm(s.B))
			return nil
		}}
		hosttest.Must(p.Solve(step.Options{Until: 300, Method: step.RK4, Observers: []step.Observer{record}}))
		if norms[1] > norms[0] != grows || warned(h, "set Form to induction.Conservative") != grows {
			t.Errorf("form %q: the norms are %v, with the warnings %q", form, norms, h.Warnings)
		}
	}
}

// With η = (1 + x)² on [0, 1], B_z = sin(π ln(1 + x)/ln 2)/√(1 + x) decays at ¼ + (π/ln 2)².
func TestVariableResistivityConverges(t *testing.T) {
	k := math.Pi / math.Ln2
	exact := field.Stack(field.X(func(float64) float64 { return 0 }), field.XT(func(x, t float64) float64 {
		return math.Exp(-(0.25+k*k)*t) * math.Sin(k*math.Log(1+x)) / math.Sqrt(1+x)
	}))
	eta := field.X(func(x float64) float64 { return x * (2 + x) })
	for name, axis := range map[string]func(n int) grid.Axis{
		"uniform":   func(n int) grid.Axis { return grid.Interval(0, 1, n) },
		"stretched": func(n int) grid.Axis { return grid.Stretched(0, 1, n, sinh) },
	} {
		for _, order := range orders {
			wantRate(t, fmt.Sprint(name, ", order ", order), float64(order/2+1), 80, 0.02, func(n int) induction.Problem {
				return induction.Problem{Grid: grid.New(axis(n)), Order: order, Initial: exact, Resistivity: 1, ResistivityField: eta}
			})
		}
	}
}

// A helical wave has curl B = kB, and so grows at αk − ηk². Both may depend on time.
func TestTheAlphaSquaredDynamoConverges(t *testing.T) {
	testenv.Long(t)
	const k = 2
	amplitude := func(t float64) float64 { return math.Exp(k*(t+math.Sin(t)) - k*k*(0.1*t+0.1*t*t)) }
	exact := field.Stack(
		field.X(func(float64) float64 { return 0 }),
		field.XT(func(x, t float64) float64 { return amplitude(t) * math.Sin(k*x) }),
		field.XT(func(x, t float64) float64 { return amplitude(t) * math.Cos(k*x) }))
	alpha := field.XT(func(_, t float64) float64 { return 1 + math.Cos(t) })
	ignored, zero := field.X(func(x float64) float64 { return math.Sin(x) }), field.X(func(float64) float64 { return 0 })
	for name, tensor := range map[string]field.Source{
		"scalar":   alpha,
		"diagonal": field.Stack(ignored, alpha, alpha),
		"full":     field.Stack(ignored, ignored, ignored, ignored, alpha, zero, ignored, zero, alpha),
	} {
		for _, order := range orders {
			wantRate(t, fmt.Sprint(name, ", order ", order), float64(order), 16, 0.25, func(n int) induction.Problem {
				return induction.Problem{
					Grid: grid.New(grid.Periodic(0, 2*math.Pi, n)), Order: order, Initial: exact, Alpha: tensor,
					Resistivity: 0.1, ResistivityField: field.XT(func(_, t float64) float64 { return 0.2 * t }),
				}
			})
		}
	}
}

// With α_yz = a alone, E_y = aB_z and so ∂B_z/∂t = a ∂B_z/∂x: the entries go row by row.
func TestAlphaOffTheDiagonalPumps(t *testing.T) {
	zero, one := field.X(func(float64) float64 { return 0 }), field.X(func(float64) float64 { return 1 })
	p := induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 32)), Order: 8, Resistivity: 0.1}
	p.Alpha = field.Stack(zero, zero, zero, zero, zero, one, zero, zero, zero)
	p.Initial = field.Stack(zero, zero, field.XT(func(x, t float64) float64 { return math.Exp(-0.1*t) * math.Sin(x+t) }))
	if e := errorAt(p, step.Options{Until: 2}); !(e < 1e-7) {
		t.Errorf("error %g", e)
	}
}

func TestResistivityNeverRaisesTheEnergyAtAJump(t *testing.T) {
	testenv.Long(t)
	jump := field.ScalarXY(func(x, y float64) float64 {
		if x+0.3*y > 0.1 {
			return 1e4
		}
		return 1
	})
	for _, order := range orders {
		line, ring := grid.Interval(-1, 1, max(8, 2*order)), grid.Periodic(-1, 1, order+2)
		for _, g := range []*grid.Grid{grid.New(line, ring), grid.New(ring, grid.Stretched(-1, 1, line.Len(), math.Sinh)), channel(ring, line)} {
			for _, wall := range []induction.Wall{induction.Dirichlet, induction.Conducting, induction.NormalField} {
				hosttest.Use(t)
				p := induction.Problem{Grid: g, Order: order, ResistivityField: jump, Walls: allWalls(g, wall)}
				if largest, size := largestGrowth(sbp.New(g, order), wholeOperator(p), 2); largest > 1e-14*size {
					t.Errorf("order %d, %v walls, %v: the energy can grow at the rate %g", order, wall, g, largest)
				}
			}
		}
	}
}

func TestNothingGrowsInAFlowAcrossAJump(t *testing.T) {
	testenv.Long(t)
	p := expulsionInABox(16)
	p.Resistivity = 0
	p.ResistivityField = field.ScalarXY(func(x, y float64) float64 {
		if math.Hypot(x-1, y-1.3) < 0.8 {
			return 100
		}
		return 0.01
	})
	if rate := fastestRate(p, 2); rate > 1e-9 {
		t.Errorf("a mode grows at %g", rate)
	}
}

// decaying returns the solenoidal field with the potential f(x, y)·exp(−rate·t), from the gradient of f.
func decaying(rate float64, gradient func(x, y float64) (float64, float64)) field.Source {
	return field.XYT(func(x, y, t float64) (float64, float64) {
		fx, fy := gradient(x, y)
		return fy * math.Exp(-rate*t), -fx * math.Exp(-rate*t)
	})
}

// fewSteps suits a field that decays by a factor of about e: their error is below 1e-8.
func fewSteps(int) step.Options { return step.Options{Until: 0.025, Steps: 16} }

func TestConservativeDiffusionConverges(t *testing.T) {
	testenv.Long(t)
	// The order shows once the error from the walls has diffused over many cells.
	const eta = 2
	// The potential is sin(π(x + shift))·sin(π(y + shift)).
	mode := func(shift float64) field.Source {
		return decaying(2*math.Pi*math.Pi*eta, func(x, y float64) (float64, float64) {
			sx, cx := math.Sincos(math.Pi * (x + shift))
			sy, cy := math.Sincos(math.Pi * (y + shift))
			return cx * sy, sx * cy
		})
	}
	uniformAlongY := decaying(math.Pi*math.Pi*eta, func(x, _ float64) (float64, float64) { return math.Cos(math.Pi * x), 0 })
	line := func(n int) grid.Axis { return grid.Interval(-1, 1, n) }
	gently := func(s float64) float64 { return math.Sinh(s) / math.Sinh(1) }
	// This map keeps the square's sides, but not its right angles.
	warped := func(n int) *grid.Grid {
		return grid.Mapped(line(n), line(n), func(r, s float64) (float64, float64) {
			return r + 0.1*(1-r*r)*math.Sin(s+1), s + 0.1*(1-s*s)*math.Cos(r+2)
		})
	}
	for wall, exact := range map[induction.Wall]field.Source{
		induction.Conducting: mode(0), induction.NormalField: mode(0.5), induction.Dirichlet: mode(0.2), induction.Open: uniformAlongY,
	} {
		for name, shape := range map[string]func(n int) *grid.Grid{
			"stretched": func(n int) *grid.Grid { return grid.New(grid.Stretched(-1, 1, n, gently), line(n)) },
			"warped":    warped,
		} {
			for _, order := range hosttest.Cases([]int{2, 4}, 6, 8) {
				problem := func(n int) induction.Problem {
					g := shape(n)
					return induction.Problem{
						Grid: g, Order: order, Form: induction.Conservative,
						Initial: exact, Boundary: exact, Resistivity: eta, Walls: allWalls(g, wall),
					}
				}
				wantRateWith(t, fmt.Sprint(wall, ", ", name, ", order ", order), float64(order/2+1), 6*max(4, order), problem, fewSteps)
			}
		}
	}
}

// Between conducting cylinders, A_z = Z₁(kr)·cos φ with Z₁ zero on both. In rigid rotation it turns as it decays.
func TestAResistiveAnnulusConverges(t *testing.T) {
	testenv.Long(t)
	const inner, eta = 0.25, 2
	cylinder := func(n int, k, r float64) float64 { return math.Jn(n, k*r)*math.Y1(k) - math.Yn(n, k*r)*math.J1(k) }
	k, hi := 4.0, 5.0
	for range 60 {
		if middle := (k + hi) / 2; cylinder(1, middle, inner)*cylinder(1, k, inner) > 0 {
			k = middle
		} else {
			hi = middle
		}
	}
	exact := field.XYT(func(x, y, t float64) (float64, float64) {
		r, phi := math.Hypot(x, y), math.Atan2(y, x)
		radial := -cylinder(1, k, r) / r * math.Sin(phi-t)
		azimuthal := -(k*cylinder(0, k, r) - cylinder(1, k, r)/r) * math.Cos(phi-t)
		decay := math.Exp(-eta * k * k * t)
		return decay * (radial*x - azimuthal*y) / r, decay * (radial*y + azimuthal*x) / r
	})
	for _, order := range hosttest.Cases([]int{2, 4}, 6, 8) {
		wantRateWith(t, fmt.Sprint("order ", order), float64(order/2+1), 5*max(4, order), func(n int) induction.Problem {
			g := annulus(n)
			p := induction.Problem{Grid: g, Order: order, Velocity: rotation, Initial: exact, Resistivity: eta}
			p.Walls = allWalls(g, induction.Conducting)
			if form := hosttest.Must(p.System()).Form; form != induction.Conservative {
				t.Errorf("order %d, n = %d: the form is %v", order, n, form)
			}
			return p
		}, fewSteps)
	}
}

func TestAFlowThroughVariableResistivityConverges(t *testing.T) {
	testenv.Long(t)
	// With η = 1 + t, a wave decays by exp(−π²(t + t²/2)) as the flow carries it.
	exact := field.XYT(func(x, _, t float64) (float64, float64) {
		return 0, math.Exp(-0.01*math.Pi*math.Pi*(t+t*t/2)) * math.Sin(math.Pi*(x-t))
	})
	wantRate(t, "order 4", 3, 24, 0.5, func(n int) induction.Problem {
		return induction.Problem{
			Grid: rotating(n).Grid, Order: 4, Velocity: uniform(1, 0.3), Initial: exact, Boundary: exact,
			ResistivityField: field.ScalarXYT(func(_, _, t float64) float64 { return 0.01 * (1 + t) }),
		}
	})
}

func TestOnPeriodicAxesBothFormsDiffuseAlike(t *testing.T) {
	for _, order := range orders {
		g := grid.New(grid.Periodic(0, 1, order+1), grid.Periodic(0, 2, 11))
		want := hosttest.Must(wholeOperator(induction.Problem{Grid: g, Order: order, Resistivity: 3, Form: induction.Paper}).Dense(2, 0))
		two := field.ScalarXYT(func(_, _, _ float64) float64 { return 2 })
		for _, p := range []induction.Problem{{Resistivity: 3}, {Resistivity: 1, ResistivityField: two}} {
			p.Grid, p.Order = g, order
			if !mat.EqualApprox(hosttest.Must(wholeOperator(p).Dense(2, 0)), want, 1e-11) {
				t.Errorf("order %d, %+v: it is not the Laplacian", order, p)
			}
		}
	}
}

// everyTerm returns a problem with all that the conservative form can hold, changing in time.
func everyTerm() induction.Problem {
	g := grid.New(grid.Interval(0, math.Pi, 12), grid.Periodic(0, 2*math.Pi, 10))
	seed := field.Stack(uniform(0, 1), field.ScalarXY(func(x, y float64) float64 { return math.Sin(x) * math.Cos(y) }))
	return induction.Problem{
		Grid: g, Initial: seed, Boundary: seed, Source: seed, Dissipation: 0.1,
		Walls:            map[grid.Face]induction.Wall{grid.HighX: induction.Conducting},
		Velocity:         field.XYT(func(x, y, t float64) (float64, float64) { return math.Sin(x) * math.Cos(y+t), math.Cos(x) }),
		ResistivityField: field.ScalarXYT(func(x, y, t float64) float64 { return 0.1 + 0.05*math.Sin(x+y+t) }),
		Alpha:            field.ScalarXYT(func(x, _, t float64) float64 { return math.Cos(x - t) }),
	}
}

func TestEveryMethodAndSolverTakesTheConservativeForm(t *testing.T) {
	testenv.Long(t)
	hosttest.Use(t)
	p := everyTerm()
	want := hosttest.Must(p.Solve(step.Options{Until: 0.2, Steps: 100, Method: step.RK4})).B
	for method, order := range map[step.Method]float64{
		step.DIRK4: 4, step.BackwardEuler: 1, step.ImplicitMidpoint: 2, step.RK4: 4, step.IMEXEuler: 1, step.ARK4: 4,
	} {
		for _, solver := range []solve.Solver{solve.Krylov, solve.Dissection, solve.Band} {
			var errors [2]float64
			for i := range errors {
				o := step.Options{Until: 0.2, Steps: 4 << i, Method: method, Solver: solver, Tolerance: 1e-13}
				errors[i] = field.RelativeError(hosttest.Must(p.Solve(o)).B, want)
			}
			if rate := math.Log2(errors[0] / errors[1]); !(rate > order-0.3) {
				t.Errorf("%v by %v: errors %.3g", method, solver, errors)
			}
		}
	}
}

func TestTheConservativeBudgetCloses(t *testing.T) {
	testenv.Long(t)
	hosttest.Use(t)
	p := everyTerm()
	for method := step.DIRK4; method <= step.ARK4; method++ {
		_, budgets, err := p.SolveWithBudget(step.Options{Until: 0.02, Steps: 2, Method: method})
		for _, b := range hosttest.Must(budgets, err) {
			if !(math.Abs(b.Residual()) < 1e-9*b.Before) || b.Stretching*b.Alpha*b.Resistive*b.Source == 0 {
				t.Errorf("%v: residual %g in %+v", method, b.Residual(), b)
			}
		}
	}
	_, budgets, err := p.SolveWithBudget(step.Options{Start: -0.01, Until: 1e-9, Steps: 1, Method: step.BackwardEuler})
	largest, _ := largestGrowth(sbp.New(p.Grid, 4), wholeOperator(p), 3)
	if c := hosttest.Must(budgets, err)[0].C; c < largest*(1-1e-6) || c > 1.02*largest {
		t.Errorf("c = %v, but the energy can grow at the rate %v", c, largest)
	}
}

package step_test

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/step"
)

// An exactCase is a problem whose Initial field is its solution at all times.
type exactCase struct {
	name    string
	problem induction.Problem
	options step.Options
	// amplitudes holds, for each component, the size of what varies in it; guide is that of the uniform field.
	amplitudes [3]float64
	guide      float64
	// breaks are the times at which short fixed steps must end, since the data jumps or changes its pace.
	breaks []float64
}

// A generator draws one case. It thinks in units in which the box, the run and the field are of size 1.
type generator struct {
	*rand.Rand
	exactCase
	length, aspect, time, strength float64 // the units
	// pace is the strength of the flow, and clock its integral from 0.
	pace, clock func(t float64) float64
	steady      bool
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) between(lo, hi float64) float64 { return lo + (hi-lo)*g.Float64() }

// decades returns 1 in half of all cases, and otherwise a power of ten between two.
func (g *generator) decades(lo, hi float64) float64 {
	return pick(g, 1, math.Pow(10, g.between(lo, hi)))
}

func (g *generator) note(format string, args ...any) { g.name += fmt.Sprintf(format, args...) + "; " }

func generate(seed uint64) exactCase {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.length, g.aspect = g.decades(-9, 20), g.decades(-3, 3)
	g.time, g.strength = g.decades(-12, 16), g.decades(-100, 100)
	g.options = step.Options{Until: g.time, Method: step.Method(g.IntN(len(methods)))}
	g.problem.Order = pick(g, 2, 4, 4, 6)
	g.problem.Form = pick(g, "", induction.Paper, induction.Conservative, induction.PartlyConservative)
	g.note("seed %d: %v, order %d, form %q", seed, g.options.Method, g.problem.Order, g.problem.Form)
	g.note("length %.2g, aspect %.2g, time %.2g, field %.2g", g.length, g.aspect, g.time, g.strength)
	g.choosePace()
	pick(g, g.wave, g.linearFlow, g.decayBetweenWalls, g.pulseFromInflow)()
	return g.exactCase
}

// choosePace draws how the flow depends on time. Its integral over the run is about 1.
func (g *generator) choosePace() {
	width := math.Pow(10, g.between(-4, -1))
	centre := g.between(0.35, 0.65)
	switch kind := pick(g, "steady", "periodic", "burst", "smooth burst"); kind {
	case "steady":
		g.steady = true
		g.pace, g.clock = func(float64) float64 { return 1 }, func(t float64) float64 { return t }
		g.note("steady")
	case "periodic":
		omega := 2 * math.Pi * pick(g, 1, 4, 32, g.between(1, 20))
		g.pace = func(t float64) float64 { return 1 - math.Cos(omega*t) }
		g.clock = func(t float64) float64 { return t - math.Sin(omega*t)/omega }
		g.note("ω = %.3g", omega)
	case "burst":
		g.pace = box(centre, centre+width, 1/width)
		g.clock = func(t float64) float64 { return min(max((t-centre)/width, 0), 1) }
		g.breaks = []float64{centre * g.time, (centre + width) * g.time}
		g.note("a burst of %.2g", width)
	default:
		width /= 2
		g.pace = func(t float64) float64 { return bell((t-centre)/width) / (width * math.SqrtPi) }
		g.clock = func(t float64) float64 { return (1 + math.Erf((t-centre)/width)) / 2 }
		g.breaks = []float64{(centre - 6*width) * g.time, (centre + 6*width) * g.time}
		g.note("a smooth burst of %.2g", width)
	}
}

// inLine sets the solution of a 1-D problem, in which By and Bz vary about a guide field, and the flow.
func (g *generator) inLine(axis grid.Axis, speed float64, guides [3]float64, by, bz func(x, t float64) float64) {
	weak := g.decades(-9, 0)
	g.amplitudes = [3]float64{0, weak * g.strength, weak * g.decades(-3, 0) * g.strength}
	g.guide = g.strength * max(guides[0], guides[1], guides[2])
	g.note("guides %v, waves %.2g", guides, g.amplitudes)
	component := func(c int, f func(x, t float64) float64) field.Source {
		return field.XT(func(x, t float64) float64 {
			return guides[c]*g.strength + g.amplitudes[c]*f(x/g.length, t/g.time)
		})
	}
	g.problem.Grid = grid.New(axis)
	g.problem.Initial = field.Stack(level(guides[0]*g.strength), component(1, by), component(2, bz))
	g.problem.Velocity = level(speed * g.length / g.time)
	if !g.steady && speed != 0 {
		g.problem.Velocity = inTime(func(t float64) float64 { return speed * g.length / g.time * g.pace(t/g.time) })
	}
}

func (g *generator) anyGuides() [3]float64 {
	return [3]float64{pick(g, 0.0, 1), pick(g, 0.0, 1), pick(g, 0.0, 1)}
}

// wave is carried and damped, round a periodic axis or between Dirichlet walls.
func (g *generator) wave() {
	const k = 2 * math.Pi
	speed, eta, n := g.between(-2, 2), pick(g, 0, g.between(0, 0.03)), 16+g.IntN(17)
	axis := pick(g, grid.Periodic(0, g.length, n), grid.Interval(0, g.length, n))
	g.note("a wave on %d points, periodic %v, speed %.2g, η %.2g", n, axis.IsPeriodic(), speed, eta)
	mode := func(x, t float64) float64 { return math.Sin(k*(x-speed*g.clock(t))) * math.Exp(-eta*k*k*t) }
	g.inLine(axis, speed, g.anyGuides(), mode, func(x, t float64) float64 { return mode(x+0.3, t) })
	g.problem.Resistivity = eta * g.length * g.length / g.time
	g.problem.Boundary = g.problem.Initial
}

// pulseFromInflow enters a box that is empty but for the guide field.
func (g *generator) pulseFromInflow() {
	speed, n := g.between(1, 4), 32+g.IntN(17)
	g.note("a pulse on %d points, speed %.2g", n, speed)
	pulse := func(x, t float64) float64 { return bell((x - 0.5 - speed*(g.clock(t)-g.clock(1))) / 0.2) }
	g.inLine(grid.Interval(0, g.length, n), speed, g.anyGuides(), pulse, pulse)
	g.problem.Boundary = g.problem.Initial
}

// decayBetweenWalls has the slowest mode of each kind of wall, and an η that may depend on time.
func (g *generator) decayBetweenWalls() {
	wall := pick(g, induction.Dirichlet, induction.Conducting, induction.NormalField, induction.Open)
	eta, n := g.between(0.01, 0.3), 14+g.IntN(7)
	g.note("decay on %d points between %v walls, η %.2g", n, wall, eta)
	guides, shape := g.anyGuides(), math.Cos
	switch wall {
	case induction.Conducting:
		guides[0] = 0
	case induction.NormalField:
		guides[1], guides[2], shape = 0, 0, math.Sin
	}
	unit := g.length * g.length / g.time
	g.problem.Resistivity = eta * unit
	clock := func(t float64) float64 { return t }
	if !g.steady && g.problem.Form != induction.Paper {
		g.problem.Resistivity, clock = 0, g.clock
		g.problem.ResistivityField = inTime(func(t float64) float64 { return eta * unit * g.pace(t/g.time) })
	}
	mode := func(x, t float64) float64 { return shape(math.Pi*x) * math.Exp(-eta*math.Pi*math.Pi*clock(t)) }
	g.inLine(grid.Interval(0, g.length, n), 0, guides, mode, mode)
	g.problem.Walls = map[grid.Face]induction.Wall{grid.LowX: wall, grid.HighX: wall}
	g.problem.Boundary = g.problem.Initial
}

// linearFlow is u = pace·Mx in a plane, with M of trace 0. By Cauchy's solution the uniform
// field in the plane is mapped by exp(clock·M), and Bz is carried along.
func (g *generator) linearFlow() {
	a, b, c := pick(g, 0, g.between(-1, 1)), g.between(-1, 1), pick(g, 0, g.between(-1, 1))
	flow := func(x, y float64) (float64, float64) { return a*x + b*y, c*x - a*y }
	// M² = (a² + bc) I, so exp(sM) = even·I + odd·M.
	mapped := func(s, x, y float64) (float64, float64) {
		even, odd := 1.0, s
		if root := math.Sqrt(math.Abs(a*a + b*c)); a*a+b*c > 0 {
			even, odd = math.Cosh(root*s), math.Sinh(root*s)/root
		} else if root > 0 {
			even, odd = math.Cos(root*s), math.Sin(root*s)/root
		}
		u, v := flow(x, y)
		return even*x + odd*u, even*y + odd*v
	}
	g.problem.Order = min(g.problem.Order, 4) // The grid is too small for more.
	width, height := g.length, g.length*g.aspect
	g.amplitudes = [3]float64{g.strength, g.strength * g.aspect, g.strength * g.decades(-9, 0)}
	g.note("order %d in the flow (%.2g, %.2g, %.2g), amplitudes %.2g", g.problem.Order, a, b, c, g.amplitudes)

	velocity := func(x, y, t float64) (float64, float64) {
		u, v := flow(x/width, y/height)
		rate := g.pace(t/g.time) / g.time
		return u * width * rate, v * height * rate
	}
	g.problem.Velocity = field.XYT(velocity)
	if g.steady {
		g.problem.Velocity = field.XY(func(x, y float64) (float64, float64) { return velocity(x, y, 0) })
	}
	g.problem.Grid = grid.New(grid.Interval(-width/2, width/2, 9), grid.Interval(-height/2, height/2, 9))
	g.problem.Initial = field.Stack(
		field.XYT(func(_, _, t float64) (float64, float64) {
			bx, by := mapped(g.clock(t/g.time), 0.6, 0.8)
			return bx * g.amplitudes[0], by * g.amplitudes[1]
		}),
		field.ScalarXYT(func(x, y, t float64) float64 {
			x0, y0 := mapped(-g.clock(t/g.time), x/width, y/height)
			return g.amplitudes[2] * math.Sin(x0+y0/2+0.3)
		}))
	g.problem.Boundary = g.problem.Initial
}

package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A problem is a hump in a cellular flow, in the unit square or cube.
type problem struct {
	dims, n, order int
	method         step.Method
	// cells is Δt/h, and reynolds is |u|h/η.
	cells, reynolds float64
	// waves counts the flow's cells along an axis.
	waves                                     int
	periodic, unsteady, conservative, varying bool
}

func (p problem) String() string {
	text := fmt.Sprintf("%d^%d, order %d, %v, Δt/h %.2g, |u|h/η %.2g", p.n, p.dims, p.order, p.method, p.cells, p.reynolds)
	names := []string{"periodic", "unsteady", "conservative", "varying η"}
	for i, is := range []bool{p.periodic, p.unsteady, p.conservative, p.varying} {
		if is {
			text += ", " + names[i]
		}
	}
	return text
}

// generate returns a problem that depends on the seed and its number alone.
func generate(seed uint64, number int) (p problem) {
	r := rand.New(rand.NewPCG(seed, uint64(number)))
	between := func(lo, hi float64) float64 { return lo * math.Pow(hi/lo, r.Float64()) }
	oneIn := func(n int) bool { return r.IntN(n) == 0 }
	p.dims, p.n, p.cells = 2, int(between(24, 260)), between(0.2, 40)
	if oneIn(3) {
		p.dims, p.n, p.cells = 3, int(between(16, 52)), between(0.2, 10)
	}
	p.order = []int{2, 4, 4, 4, 6}[r.IntN(5)]
	p.method = []step.Method{step.BackwardEuler, step.DIRK4}[r.IntN(2)]
	p.waves, p.periodic, p.unsteady = 1+r.IntN(2), oneIn(3), oneIn(3)
	p.reynolds = math.Inf(1)
	if !oneIn(4) {
		p.reynolds, p.conservative = between(0.02, 20), oneIn(2)
		p.varying = p.conservative && oneIn(2)
	}
	if p.reynolds < 1 && oneIn(5) {
		p.method, p.cells = step.ARK4, between(0.1, 0.8)
	}
	if p.periodic {
		p.waves = 2
	}
	return p
}

// build returns the problem, and the options for a run of about so many solves.
func (p problem) build(solves int) (induction.Problem, step.Options) {
	axis := grid.Interval(0, 1, p.n)
	if p.periodic {
		axis = grid.Periodic(0, 1, p.n)
	}
	eta := axis.Spacing() / p.reynolds
	built := induction.Problem{Grid: grid.New(slices.Repeat([]grid.Axis{axis}, p.dims)...), Order: p.order, Resistivity: eta}
	built.Velocity, built.Initial = source{p.dims, p.dims, !p.unsteady, p.flow}, source{p.dims, p.dims, true, p.hump}
	built.Form = induction.Paper
	if p.conservative {
		built.Form = induction.Conservative
	}
	if p.varying {
		profile := func(x, y, _, _ float64) [3]float64 {
			return [3]float64{eta * math.Pow(30, (math.Sin(2*math.Pi*x)*math.Cos(2*math.Pi*y)-1)/2)}
		}
		built.Resistivity, built.ResistivityField = 0, source{p.dims, 1, true, profile}
	}
	o := step.Options{Method: p.method, Steps: solves}
	if p.method != step.BackwardEuler {
		o.Steps = (solves + 4) / 5
	}
	o.Until = float64(o.Steps) * p.cells * axis.Spacing()
	return built, o
}

func (p problem) flow(x, y, z, t float64) [3]float64 {
	k, speed := math.Pi*float64(p.waves), 1.0
	if p.unsteady {
		speed = 1 - math.Sin(t)/4
	}
	sx, cx := math.Sincos(k * x)
	sy, cy := math.Sincos(k * y)
	if p.dims == 2 {
		return [3]float64{speed * sx * cy, -speed * cx * sy}
	}
	sz, cz := math.Sincos(k * z)
	return [3]float64{speed * sx * cy * cz, -speed * cx * sy * cz / 2, -speed * cx * cy * sz / 2}
}

func (p problem) hump(x, y, z, _ float64) [3]float64 {
	square := (x-0.45)*(x-0.45) + (y-0.55)*(y-0.55)
	if p.dims == 3 {
		square += (z - 0.5) * (z - 0.5)
	}
	e := math.Exp(-70 * square)
	return [3]float64{-(y - 0.55) * e, (x - 0.45) * e}
}

// A source is a formula in two dimensions or three.
type source struct {
	dims, components int
	steady           bool
	at               func(x, y, z, t float64) [3]float64
}

func (s source) Signature() field.Signature {
	return field.Signature{Dims: s.dims, Components: s.components, Steady: s.steady}
}

func (s source) Eval(dst [][]float64, at field.Points, t float64) error {
	for p := range at.Len() {
		x, y, z := at.Position(p)
		values := s.at(x, y, z, t)
		for c := range dst {
			dst[c][p] = values[c]
		}
	}
	return nil
}

//go:build ignore

// Problems with known answers, each printed beside ours: a general linear flow,
// resistivity with three kinds of wall, rotation in 3-D, and flux expulsion.
// It takes under a minute.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/measure"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

var scale = flag.Float64("scale", 1, "multiplies the points on each axis")

func box(dims int, lo, hi, n float64) *grid.Grid {
	var axes []grid.Axis
	for range dims {
		axes = append(axes, grid.Interval(lo, hi, int(n**scale)))
	}
	return grid.New(axes...)
}

func solve(p induction.Problem, until float64) *field.Field {
	run, err := p.Solve(step.Options{Until: until})
	if err != nil {
		log.Fatal(err)
	}
	return run.B
}

// percentError solves a problem whose Initial is its exact solution, and measures in the P-norm.
func percentError(p induction.Problem, until float64) float64 {
	d, exact := sbp.New(p.Grid, p.Order), field.Sample(p.Grid, p.Initial, until)
	return 100 * d.Norm(field.Difference(solve(p, until), exact)) / d.Norm(exact)
}

// linearFlow has u = (x/2 + y cos t, y/2), so F = exp(t/2)·[1 sin t; 0 1] and B = F B₀(F⁻¹x)/det F.
func linearFlow() {
	exact := field.XYT(func(x, y, t float64) (float64, float64) {
		shrink := math.Exp(-t / 2)
		bx, by := math.Cos(3*shrink*y), math.Sin(3*shrink*(x-y*math.Sin(t)))
		return shrink * (bx + by*math.Sin(t)), shrink * by
	})
	velocity := field.XYT(func(x, y, t float64) (float64, float64) { return x/2 + y*math.Cos(t), y / 2 })
	p := induction.Problem{Grid: box(2, -1, 1, 80), Order: 4, Velocity: velocity, Initial: exact, Boundary: exact}
	fmt.Printf("linear flow: error %.2g %%\n", percentError(p, 1))
}

func resistiveHump() {
	const eta = 0.01
	exact := field.XYT(func(x, y, t float64) (float64, float64) {
		s, dx, dy := 1+80*eta*t, x-0.5*math.Cos(t), y-0.5*math.Sin(t)
		e := 4 / (s * s) * math.Exp(-20*(dx*dx+dy*dy)/s)
		return -dy * e, dx * e
	})
	p := induction.Problem{Grid: box(2, -1, 1, 80), Order: 4, Initial: exact, Boundary: exact, Resistivity: eta}
	p.Velocity = field.XY(func(x, y float64) (float64, float64) { return -y, x })
	fmt.Printf("resistive hump: error %.2g %%\n", percentError(p, 2*math.Pi))
}

func decay(wall induction.Wall, initial func(x, y float64) (float64, float64)) {
	p := induction.Problem{
		Grid:        box(2, 0, 1, 40),
		Velocity:    field.XY(func(x, y float64) (float64, float64) { return 0, 0 }),
		Initial:     field.XY(initial),
		Resistivity: 0.1,
		Walls:       map[grid.Face]induction.Wall{grid.LowX: wall, grid.HighX: wall, grid.LowY: wall, grid.HighY: wall},
	}
	rate := math.Log(measure.Energy(field.Sample(p.Grid, p.Initial, 0))/measure.Energy(solve(p, 1))) / 2
	fmt.Printf("%v walls: decay rate %.6f (exactly %.6f)\n", wall, rate, 2*math.Pi*math.Pi*p.Resistivity)
}

// spin is a × (x, y, z), for the axis a = (1, 1, 1)/√3.
func spin(x, y, z float64) (float64, float64, float64) {
	return (z - y) / math.Sqrt(3), (x - z) / math.Sqrt(3), (y - x) / math.Sqrt(3)
}

// rotation3D is the problem of Ranocha, Ostaszewski and Heinisch.
func rotation3D(order int, known float64) {
	cx, cy, cz := (3+math.Sqrt(3))/12, (math.Sqrt(3)-3)/12, -math.Sqrt(3)/6
	vx, vy, vz := spin(cx, cy, cz)
	exact := field.XYZT(func(x, y, z, t float64) (float64, float64, float64) {
		c, s := math.Cos(t), math.Sin(t)
		dx, dy, dz := x-c*cx-s*vx, y-c*cy-s*vy, z-c*cz-s*vz
		e := math.Exp(-20*(dx*dx+dy*dy+dz*dz)) / 4
		return spin(e*dx, e*dy, e*dz)
	})
	p := induction.Problem{Grid: box(3, -1, 1, 40), Order: order, Velocity: field.XYZ(spin), Initial: exact, Boundary: exact}
	fmt.Printf("3-D rotation, order %d: error %.3g %% (%g %% on 40³ points with exact steps)\n", order, percentError(p, 2*math.Pi), known)
}

func fluxExpulsion() {
	axis := grid.Periodic(0, 2*math.Pi, int(48**scale))
	p := induction.Problem{
		Grid:        grid.New(axis, axis),
		Order:       6,
		Velocity:    field.XY(func(x, y float64) (float64, float64) { return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y) }),
		Initial:     field.XY(func(x, y float64) (float64, float64) { return 1, 0 }),
		Resistivity: 0.1,
	}
	b := solve(p, 100)
	fmt.Printf("flux expulsion: mean B² %.4f (spectral 3.41658); mean flux %.5f (exactly 1)\n",
		measure.Mean(field.Dot(b, b)), measure.Mean(b.Component(0)))
}

func main() {
	flag.Parse()
	linearFlow()
	resistiveHump()
	decay(induction.Conducting, func(x, y float64) (float64, float64) {
		return math.Sin(math.Pi*x) * math.Cos(math.Pi*y), -math.Cos(math.Pi*x) * math.Sin(math.Pi*y)
	})
	decay(induction.NormalField, func(x, y float64) (float64, float64) {
		return -math.Cos(math.Pi*x) * math.Sin(math.Pi*y), math.Sin(math.Pi*x) * math.Cos(math.Pi*y)
	})
	rotation3D(2, 66.2)
	rotation3D(4, 6.76)
	fluxExpulsion()
}

package main

import (
	"fmt"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/step"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
)

type Rotation struct{ rate float64 }

func (r Rotation) Velocity(x, y float64) (u, v float64) {
	u, v = r.rate*x, r.rate*y
	return -v, u
}

// Uniform is a script's own field.Source.
type Uniform float64

func (Uniform) Signature() field.Signature {
	return field.Signature{Dims: 2, Components: 2, Steady: true}
}

func (u Uniform) Eval(dst [][]float64, at field.Points, t float64) error {
	for p := range at.Len() {
		dst[0][p], dst[1][p] = float64(u), 0
	}
	return nil
}

type Identity int

func (n Identity) Dims() (int, int) { return int(n), int(n) }
func (n Identity) T() mat.Matrix    { return n }
func (Identity) At(i, j int) float64 {
	if i == j {
		return 1
	}
	return 0
}

func main() {
	g := grid.New(grid.Interval(-1, 1, 9), grid.Interval(-1, 1, 9))
	var problems []induction.Problem
	var r Rotation
	for k := 1.0; k <= 3; k++ {
		r.rate = k
		problems = append(problems, induction.Problem{
			Grid: g, Order: 2, Velocity: field.XY(r.Velocity), Initial: Uniform(k),
			Boundary: field.XYT(func(x, y, t float64) (float64, float64) { return k * math.Cos(k*t), k * math.Sin(k*t) }),
		})
	}
	for _, p := range problems {
		run, err := p.Solve(step.Options{Until: 0.5, Steps: 50})
		if err != nil {
			log.Fatal(err)
		}
		// A uniform field turns with the flow: B = k (cos kt, sin kt).
		fmt.Printf("%.4f %.4f %v\n", run.B.At(0, 4, 4), run.B.At(1, 4, 4), p.Initial.(Uniform))
	}

	a := mat.NewDense(2, 2, []float64{4, 1, 2, 3})
	var sum mat.Dense
	sum.Add(a, Identity(2))
	raw := sum.RawMatrix()
	fmt.Printf("%.3g %v %v %v\n%v\n", mat.Det(&sum), raw.Stride, floats.Sum(raw.Data), stat.Mean(raw.Data, nil), mat.Formatted(sum.T()))

	p := plot.New()
	p.Title.Text, p.X.Label.TextStyle.Font.Size = "title", 2*vg.Millimeter
	line, err := plotter.NewLine(plotter.XYs{{X: 0, Y: 1}, {X: 2, Y: 5}})
	line.Width = vg.Points(2)
	p.Add(line)
	_, err2 := p.WriterTo(4*vg.Inch, 3*vg.Inch, "svg")
	fmt.Println(p.Y.Max, line.LineStyle.Width, err, err2)
}

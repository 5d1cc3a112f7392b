package store

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// cellAnd returns an eddy in the square [0, π]², and so much of the gradient of φ = cos mx cos my, or of sin mx sin my.
// The two are orthogonal, and the norm of ∇φ/m is that of the eddy.
func cellAnd(share float64, sines bool) field.Source {
	const m = 2
	return field.XY(func(x, y float64) (u, v float64) {
		u, v = math.Sin(x)*math.Cos(y), -math.Cos(x)*math.Sin(y)
		if sines {
			return u + share*math.Cos(m*x)*math.Sin(m*y), v + share*math.Sin(m*x)*math.Cos(m*y)
		}
		return u - share*math.Sin(m*x)*math.Cos(m*y), v - share*math.Cos(m*x)*math.Sin(m*y)
	})
}

func square(n int) *grid.Grid {
	return grid.New(grid.Interval(0, math.Pi, n), grid.Interval(0, math.Pi, n))
}

func TestSolenoidalTakesOffTheGradient(t *testing.T) {
	const share = 0.05
	heard := listen(t)
	for _, open := range []bool{true, false} {
		var errs []float64
		for _, n := range []int{25, 49} {
			g := square(n)
			closed := g.Faces()
			if open {
				closed = nil
			}
			clean, change, err := Solenoidal(cellAnd(share, open), g, closed...)
			must(t, err)
			if want := share / math.Hypot(1, share); math.Abs(change-want) > 1e-4 {
				t.Errorf("the change is %g, want %g", change, want)
			}
			errs = append(errs, field.RelativeError(field.Sample(g, clean, 0), field.Sample(g, cellAnd(0, open), 0)))
		}
		// The closure at a face is of second order, and costs half an order in the norm.
		if order := math.Log2(errs[0] / errs[1]); !(order > 2.4) || heard.warnings != nil {
			t.Errorf("open is %v: the errors are %v; it said %q", open, errs, heard.warnings)
		}
	}
}

// A run keeps its flux only if no flow at all crosses the walls.
func TestSolenoidalSealsClosedFaces(t *testing.T) {
	listen(t)
	rough := field.XYZ(func(x, y, z float64) (float64, float64, float64) {
		return math.Sin(90 * x * y), math.Cos(70*x + 50*y*y), 1
	})
	plane := field.XY(func(x, y float64) (float64, float64) { return math.Sin(90 * x * y), math.Cos(70*x + 50*y*y) })
	radii, turn := grid.Interval(1, 2, 20), grid.Periodic(0, 2*math.Pi, 32)
	ring := grid.Mapped(radii, turn, func(r, s float64) (float64, float64) { return r * math.Cos(s), r * math.Sin(s) })
	for g, u := range map[*grid.Grid]field.Source{ring: plane, grid.Cylindrical(radii, turn, grid.Mode(0)): rough} {
		clean, _, err := Solenoidal(u, g, grid.HighX)
		must(t, err)
		f := field.Sample(g, clean, 0)
		radial := func(i, j int) float64 {
			if g.IsCurvilinear() {
				return f.At(0, i, j)*math.Cos(turn.At(j)) + f.At(1, i, j)*math.Sin(turn.At(j))
			}
			return f.At(0, i, j, 0)
		}
		closed, open := 0.0, 0.0
		for j := range turn.Len() {
			closed, open = max(closed, math.Abs(radial(19, j))), max(open, math.Abs(radial(0, j)))
		}
		if closed > 1e-12 || open < 0.1 {
			t.Errorf("on a %v the flow through the closed face is %g, and through the open one %g", g, closed, open)
		}
	}
}

func TestSolenoidalTreatsEachTimeOfAFile(t *testing.T) {
	heard, path := listen(t), filepath.Join(t.TempDir(), "u.npz")
	series, err := NewSeries(path)
	must(t, err)
	for time := range 4 {
		must(t, series.Add(Snapshot{B: field.Sample(square(40), cellAnd(0.1*float64(time), true), 0), Time: float64(time)}))
	}
	u, err := ReadWith(path, Options{OutsideTime: Nearest})
	must(t, err)
	g := square(33)
	clean, change, err := Solenoidal(u, g)
	must(t, err)
	if want := 0.3 / math.Hypot(1, 0.3); math.Abs(change-want) > 1e-3 || len(heard.warnings) != 1 || !strings.Contains(heard.warnings[0], "by 29 %") {
		t.Errorf("the change is %g, want %g; it said %q", change, want, heard.warnings)
	}
	for _, time := range []float64{0, 1.4, 3, 9} {
		if left := sbp.New(g, 4).DivergenceNorm(field.Sample(g, clean, time)); left > 1e-10 {
			t.Errorf("at t = %g the divergence is %g", time, left)
		}
	}
	_, _, err = Solenoidal(field.XYT(func(x, y, t float64) (float64, float64) { return t, t }), g)
	wantError(t, err, "depends on time")
}

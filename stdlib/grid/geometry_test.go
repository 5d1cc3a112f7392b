package grid_test

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
)

func TestAxesThatReachTheAxis(t *testing.T) {
	g := grid.Spherical(grid.Radius(7, 4), grid.Colatitude(4), grid.Mode(-2))
	for k, want := range [][]float64{{1, 3, 5, 7}, {math.Pi / 8, 3 * math.Pi / 8, 5 * math.Pi / 8, 7 * math.Pi / 8}, {0, math.Pi / 4}} {
		for i, x := range g.Axis(k).Points() {
			if math.Abs(x-want[i]) > 1e-15 || g.Axis(k).Len() != len(want) {
				t.Errorf("axis %d has the points %v, want %v", k, g.Axis(k).Points(), want)
			}
		}
	}
	if faces := g.Faces(); len(faces) != 1 || faces[0] != grid.HighX {
		t.Errorf("a ball has the faces %v", faces)
	}
	stretched := grid.Radius(1, 8).Stretched(func(s float64) float64 { return (s + s*s*s) / 2 })
	fine := grid.Cylindrical(stretched, grid.Mode(1), grid.Mode(0)).Refined(3)
	s := 0.5 / 22.5
	if fine.Len() != 23*2 || math.Abs(fine.Axis(0).At(0)-(s+s*s*s)/2) > 1e-15 || fine.Geometry() != grid.Cylinder {
		t.Errorf("refined, it is a %v from r = %g", fine, fine.Axis(0).At(0))
	}
	r, theta, phi := grid.Interval(1, 2, 4), grid.Interval(1, 2, 4), grid.Mode(0)
	if grid.Spherical(r, theta, phi).Equal(grid.Cylindrical(r, theta, phi)) || grid.New(grid.Mode(1)).Equal(grid.New(grid.Mode(-1))) {
		t.Error("grids of different geometry or twist are equal")
	}
}

func TestBadGeometry(t *testing.T) {
	shell, ball, theta, m := grid.Interval(1, 2, 9), grid.Radius(1, 9), grid.Colatitude(9), grid.Mode(1)
	around := grid.Periodic(0, 2*math.Pi, 8)
	for words, f := range map[string]func(){
		"must not be negative":       func() { grid.Spherical(grid.Interval(-1, 1, 9), theta, m) },
		"radius must be positive":    func() { grid.Radius(-1, 9) },
		"positive and finite":        func() { grid.Surface(0) },
		"use grid.Radius":            func() { grid.Cylindrical(grid.Interval(0, 1, 9), m, m) },
		"within [0, π]":              func() { grid.Spherical(shell, grid.Interval(10, 80, 9), m) },
		"a wall on a pole":           func() { grid.Spherical(shell, grid.Interval(0, 1, 9), m) },
		"must be an integer":         func() { grid.Spherical(shell, theta, grid.Mode(0.5)) },
		"got Mode(-0.3875) as φ":     func() { grid.Cylindrical(ball, grid.Mode(-0.3875), m) },
		"at most 2π":                 func() { grid.Cylindrical(shell, grid.Periodic(0, 360, 9), m) },
		"make it an annulus":         func() { grid.Cylindrical(ball, around, m) },
		"keep clear of the axis":     func() { grid.Spherical(shell, theta, around) },
		"a ball needs":               func() { grid.Spherical(ball, grid.Interval(1, 2, 9), m) },
		"an even number":             func() { grid.Spherical(grid.Surface(1), theta, grid.Periodic(0, 2*math.Pi, 9)) },
		"grid.Surface for":           func() { grid.Spherical(grid.Mode(0), theta, m) },
		"r, θ and φ":                 func() { grid.Spherical(shell, m, around) },
		"or grid.Spherical":          func() { grid.New(ball) },
		"leave the ends":             func() { ball.Stretched(math.Exp) },
		"must be finite, got k = +I": func() { grid.Mode(math.Inf(1)) },
	} {
		hosttest.WantMisuse(t, f, words)
	}
}

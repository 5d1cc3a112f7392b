package field_test

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
)

func trace(g *grid.Grid, f cartesianField, length float64, seed ...float64) field.Line {
	return hosttest.Must(field.Trace(field.Sample(g, along(g, f), 0), seed, length))
}

func lastOf(l field.Line) []float64 {
	n := len(l.S) - 1
	return []float64{l.X[n], l.Y[n], l.Z[n]}
}

func uniform(u, v, w float64) cartesianField {
	return func(_, _, _ float64) (float64, float64, float64) { return u, v, w }
}

func rotation(x, y, _ float64) (float64, float64, float64) { return -y, x, 0 }

func dipole(x, y, z float64) (float64, float64, float64) {
	r2 := x*x + y*y + z*z
	r5 := math.Pow(r2, 2.5)
	return 3 * x * z / r5, 3 * y * z / r5, (3*z*z - r2) / r5
}

func TestLinesEndWhereTheyMust(t *testing.T) {
	side := grid.Interval(-1, 1, 16)
	square, ring := grid.New(side, side), grid.Mapped(grid.Interval(1, 2, 12), turn(64), polar)
	pipe := grid.Cylindrical(grid.Radius(1, 12), grid.Mode(0), turn(16))
	endless := grid.Cylindrical(grid.Radius(1, 12), grid.Mode(0), grid.Mode(0))
	globe := grid.Spherical(grid.Surface(2), grid.Colatitude(32), turn(64))
	wedge := grid.Cylindrical(grid.Interval(1, 2, 9), grid.Interval(2, 4, 9), side)
	sheared := grid.Mapped(turn(12), turn(12), func(r, s float64) (float64, float64) { return r + 0.9*s, s })
	helix := func(x, y, _ float64) (float64, float64, float64) { return -y, x, 0.5 }
	sink := func(x, y, _ float64) (float64, float64, float64) { return -x - 2*y, 2*x - y, 0 }
	double := func(x, _, _ float64) (float64, float64, float64) { return (x - 0.3) * (x - 0.3), 0, 0 }
	roll := func(_, y, z float64) (float64, float64, float64) { return 0, -z, y }
	wave := func(x, _, _ float64) (float64, float64, float64) { return math.Cos(x), 0, 0 }
	wavy := func(x, _, _ float64) (float64, float64, float64) { return 1, 0.3 * math.Cos(x), 0 }
	const (
		pi    = math.Pi
		sqrt2 = math.Sqrt2
		a     = 0.3 * 0.3
	)
	// The length of y = 0.3 sin x over a period is ∫√(1 + a cos²x) dx, by the binomial series.
	wavyLength := 2 * pi * (1 + a/4 - 3*a*a/64 + 5*a*a*a/256 - 175*a*a*a*a/16384)
	far := math.Inf(1)
	for name, c := range map[string]struct {
		line   field.Line
		end    field.Ending
		length float64
		last   []float64
	}{
		"circle":          {trace(square, rotation, far, 0.6, 0), field.Closed, 1.2 * pi, []float64{0.6, 0, 0}},
		"tiny circle":     {trace(square, rotation, far, 1e-3, 0), field.Closed, 2e-3 * pi, []float64{1e-3, 0, 0}},
		"backward":        {trace(square, rotation, -0.3*pi, 0.6, 0), field.AtLength, 0.3 * pi, []float64{0, -0.6, 0}},
		"wall":            {trace(square, rotation, far, 1, 1/math.Sqrt(3)), field.AtWall, pi / 3 / math.Sqrt(3), []float64{1 / math.Sqrt(3), 1, 0}},
		"out at once":     {trace(square, uniform(1, 0, 0), far, 1, 0), field.AtWall, 0, []float64{1, 0, 0}},
		"along a wall":    {trace(square, uniform(1, 0, 0), far, -1, 1), field.AtWall, 2, []float64{1, 1, 0}},
		"spiral null":     {trace(square, sink, far, 0.5, 0), field.AtNull, 0.5 * math.Sqrt(5), []float64{0, 0, 0}},
		"double null":     {trace(square, double, far, -1, 0), field.AtNull, 1.3, []float64{0.3, 0, 0}},
		"no field":        {trace(square, uniform(0, 0, 0), far, 0.1, 0), field.AtNull, 0, []float64{0.1, 0, 0}},
		"faint field":     {trace(square, uniform(1e-200, 0, 0), far, 0, 0), field.AtWall, 1, []float64{1, 0, 0}},
		"torus":           {trace(grid.New(turn(8), turn(8)), uniform(3, -4, 0), far, 1, 1), field.Closed, 10 * pi, []float64{1 + 6*pi, 1 - 8*pi, 0}},
		"oblique torus":   {trace(sheared, uniform(-0.1, 1, 0), far, 1, 1), field.Closed, 2 * pi * math.Hypot(0.1, 1), []float64{1 - 0.2*pi, 1 + 2*pi, 0}},
		"wave":            {trace(grid.New(grid.Mode(1), side), wave, far, 0, 0), field.AtNull, pi / 2, []float64{pi / 2, 0, 0}},
		"curved wall":     {trace(ring, uniform(0, 1, 0), far, 1.2, 0), field.AtWall, 1.6, []float64{1.2, 1.6, 0}},
		"round a wall":    {trace(ring, rotation, far, 2, 0), field.Closed, 4 * pi, []float64{2, 0, 0}},
		"channel":         {trace(grid.Mapped(turn(48), side, channel), wavy, far, 0, 0), field.Closed, wavyLength, []float64{2 * pi, 0, 0}},
		"helix":           {trace(pipe, helix, far, 0.5, 0, 1), field.Closed, 2 * pi * sqrt2, []float64{0.5, 0, 1 + 2*pi}},
		"endless helix":   {trace(endless, helix, 5*pi/sqrt2, 0.5, 0, 0), field.AtLength, 5 * pi / sqrt2, []float64{-0.5, 0, 2.5 * pi}},
		"along the axis":  {trace(pipe, helix, 3, 0, 0, 0), field.AtLength, 3, []float64{0, 0, 3}},
		"wedge":           {trace(wedge, rotation, far, 1.5, 2.5, 0), field.AtWall, 2.25, []float64{1.5 * math.Cos(4), 1.5 * math.Sin(4), 0}},
		"via the centre":  {trace(ball(16, 1), uniform(-1, 0, 0), far, 1, pi/2, 0), field.AtWall, 2, []float64{-1, 0, 0}},
		"pole to pole":    {trace(ball(16, 0), uniform(0, 0, -1), far, 1, 0, 0), field.AtWall, 2, []float64{0, 0, -1}},
		"over both poles": {trace(globe, roll, far, 2, pi/2, pi/2), field.Closed, 4 * pi, []float64{0, 2, 0}},
	} {
		miss := max(math.Abs(c.line.Length()-c.length), floats.Distance(lastOf(c.line), c.last, 2))
		t.Logf("%s: %v; off by %.2g", name, c.line, miss)
		if c.line.End != c.end || !(miss < 1e-6) {
			t.Errorf("%s: got a %v at %v; want one of length %v that %v at %v", name, c.line, lastOf(c.line), c.length, c.end, c.last)
		}
	}
}

// A dipole's lines are r = L sin²θ. From the equator at r = 2 one meets r = 1 at θ = 3π/4.
func TestLinesConvergeAtOrder8(t *testing.T) {
	errorWith := func(n int) (worst float64) {
		shell := grid.Spherical(grid.Interval(1, 2.5, n), grid.Colatitude(n), grid.Mode(0))
		line := trace(shell, dipole, 10, 2, math.Pi/2, 1)
		for _, p := range line.Places {
			worst = max(worst, math.Abs(p[0]-2*math.Pow(math.Sin(p[1]), 2)))
		}
		return max(worst, floats.Distance(line.Places[len(line.S)-1], []float64{1, 0.75 * math.Pi, 1}, 2))
	}
	wantOrder8(t, "dipole", errorWith(12), errorWith(24))
}

func TestALineInASliceUsesTheComponentsInItsPlane(t *testing.T) {
	side := grid.Interval(0, 1, 5)
	b := vector(grid.New(side, side, side), uniform(7, 3, 4))
	line := hosttest.Must(field.Trace(b.Slice(0, 2), []float64{0, 0}, 0.5))
	if !floats.EqualApprox(lastOf(line), []float64{0.3, 0.4, 0}, 1e-12) {
		t.Errorf("it ends at %v", lastOf(line))
	}
}

func TestLinesThatCannotBeTraced(t *testing.T) {
	b := field.Sample(plane, place, 0)
	broken := b.Clone()
	broken.Set(math.NaN(), 0, 10, 30)
	for want, c := range map[string]struct {
		field  *field.Field
		seed   []float64
		length float64
	}{
		"the seed (x, y) = (-1, 0) is outside": {b, []float64{-1, 0}, 1},
		"has 2 coordinates":                    {b, []float64{1}, 1},
		"needs a length":                       {b, []float64{1, 1}, 0},
		"a component along each axis":          {b.Magnitude(), []float64{1, 1}, 1},
		"no slice or average":                  {vector(ball(8, 0), uniform(1, 0, 0)).Slice(2, 0), []float64{0.5, 1}, 1},
		"cannot trace":                         {broken, []float64{1, 1}, 100},
		"missing":                              {nil, nil, 1},
	} {
		_, err := field.Trace(c.field, c.seed, c.length)
		hosttest.WantError(t, err, want)
	}

	hosttest.Use(t).Stop = true
	torus := grid.New(turn(8), turn(8))
	line, err := field.Trace(field.Sample(torus, along(torus, uniform(1, math.Phi, 0)), 0), []float64{0, 0}, math.Inf(1))
	if !errors.Is(err, host.ErrInterrupted) || line.Length() == 0 {
		t.Errorf("after an interruption: got a %v, and %v", line, err)
	}
}

package store

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// along returns f, tabulated at the nodes of an axis, as a function of that coordinate: "t" or "x".
func along(t *testing.T, axis string, nodes []float64, f func(float64) float64, o Options) func(float64) float64 {
	content := "x,u\n"
	if axis == "t" {
		content = "t,x,u\n"
	}
	for _, node := range nodes {
		if axis == "t" {
			content += fmt.Sprintf("%v,0,%v\n%v,1,%v\n", node, f(node), node, f(node))
		} else {
			content += fmt.Sprintf("%v,%v\n", node, f(node))
		}
	}
	source, err := ReadWith(save(t, "u.csv", content), o)
	must(t, err)
	return func(place float64) float64 {
		time, x := 0.0, place
		if axis == "t" {
			time, x = place, 0
		}
		value, err := valueAt(source, time, x)
		must(t, err)
		return value
	}
}

func TestUnevenTablesDoNotOvershoot(t *testing.T) {
	switched := func(s float64) float64 { return min(1, max(0, (s-2)*1e4)) }
	spinUp := func(s float64) float64 { return 1 - math.Exp(-s) }
	for _, c := range []struct {
		nodes  []float64
		f      func(float64) float64
		period float64
	}{
		{[]float64{0, 1, 2, 2.001, 3, 4}, switched, 0},
		{[]float64{0, 1, 2, 2.001, 3, 4}, switched, 4.5},
		{[]float64{0, 2, 2.001, 4}, switched, 0},
		{[]float64{0, 2, 2.001}, switched, 0},
		{[]float64{0, 0.7, 2, 3, 4.5, 5, 6.9}, switched, 0},
		{[]float64{0, 0.01, 0.1, 1, 10, 100, 1000}, spinUp, 0},
	} {
		for axis, o := range map[string]Options{"t": {TimePeriod: c.period}, "x": {Period: [3]float64{c.period}}} {
			u := along(t, axis, c.nodes, c.f, o)
			for i, end := range c.nodes[1:] {
				start := c.nodes[i]
				for share := 0.01; share < 1; share += 0.07 {
					place := start + share*(end-start)
					if got := u(place); !(got >= c.f(start) && got <= c.f(end)) {
						t.Errorf("%s in %v: %v at %v, between %v and %v", axis, c.nodes, got, place, c.f(start), c.f(end))
						break
					}
				}
			}
		}
	}
}

// The function has extrema between the nodes, which a monotone cubic would clip.
func TestSmoothDataAtUnevenNodesKeepsItsFourthOrder(t *testing.T) {
	f := func(s float64) float64 { return math.Cos(9*s - 0.02) }
	for _, axis := range []string{"t", "x"} {
		for _, n := range []int{40, 160, 640} {
			random := rand.New(rand.NewPCG(5, uint64(n)))
			nodes := []float64{0, 1}
			for i := 1; i < n; i++ {
				nodes = append(nodes, (float64(i)+0.8*random.Float64()-0.4)/float64(n))
			}
			slices.Sort(nodes)
			u, worst := along(t, axis, nodes, f, Options{}), 0.0
			for s := 0.0; s < 1; s += 0.3 / float64(n) {
				worst = max(worst, math.Abs(u(s)-f(s)))
			}
			// With exact slopes the error is at most h⁴ max|f⁗|/384. As much is left for those of the quartic.
			if bound := 2 * math.Pow(9*1.8/float64(n), 4) / 384; !(worst < bound) {
				t.Errorf("%d nodes in %s: the error is %.2g, above %.2g", n, axis, worst, bound)
			}
		}
	}
}

func TestACubicIsReproducedThroughItsInflection(t *testing.T) {
	cubic := func(s float64) float64 { return s*s*s - 0.01*s }
	u := along(t, "x", []float64{-2, -1.1, -0.6, 0.3, 0.5, 1.7, 2}, cubic, Options{})
	for s := -2.0; s < 2; s += 0.1 {
		if !(math.Abs(u(s)-cubic(s)) < 1e-13) {
			t.Errorf("at %v: got %v, want %v", s, u(s), cubic(s))
		}
	}
}

func TestLimitingIsTheSameOnAGridAndAtSinglePoints(t *testing.T) {
	axis := grid.Points([]float64{0, 1, 2, 2.001, 3, 4.5})
	corner := field.ScalarXYZ(func(x, y, z float64) float64 { return max(0, min(1, 1e4*(x-2)), min(y, z)/9) })
	u := through(t, "u.npz", field.Sample(grid.New(axis, axis, axis), corner, 0), Options{})
	fine := grid.Interval(0, 4.5, 8)
	g := grid.New(fine, fine, fine)
	for p, want := range field.Sample(g, u, 0).Values(0) {
		x, y, z := g.Position(p)
		wantAt(t, u, want, 1e-11, 0, x, y, z)
		wantAt(t, u, 0.5, 0.5+1e-12, 0, x, y, z) // The short interval magnifies rounding a thousandfold.
	}
}

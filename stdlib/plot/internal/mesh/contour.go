package mesh

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

// An edge runs from node (i, j) one step along an axis.
type edge struct{ i, j, axis int }

func (e edge) end() (i, j int) { return e.i + 1 - e.axis, e.j + e.axis }

// Contour returns the curves on which the values equal level, by marching
// squares. Cells with a corner that is not finite are left out.
func (m *Mesh) Contour(values []float64, level float64) [][]Point {
	links := map[edge][]edge{}
	var order []edge
	link := func(a, b edge) {
		links[a], links[b] = append(links[a], b), append(links[b], a)
		order = append(order, a)
	}
	for i := range len(m.axes[0]) - 1 {
		for j := range len(m.axes[1]) - 1 {
			centre := m.spot(i, j, 0.5, 0.5)
			above := func(corner int) bool { return values[centre.corners[corner%4]] > level }
			cut := make([]edge, 0, 4)
			for k, e := range [4]edge{{i, j, 0}, {i + 1, j, 1}, {i, j + 1, 0}, {i, j, 1}} {
				if above(k) != above(k+1) {
					cut = append(cut, e)
				}
			}
			switch {
			case len(cut) == 0 || !float.Finite(centre.Value(values)):
			case len(cut) == 2:
				link(cut[0], cut[1])
			case centre.Value(values) > level == above(0): // A saddle, with corners 0 and 2 joined.
				link(cut[0], cut[1])
				link(cut[2], cut[3])
			default:
				link(cut[3], cut[0])
				link(cut[1], cut[2])
			}
		}
	}
	follow := func(curve []Point, e edge) []Point {
		for len(links[e]) > 0 {
			next := links[e][0]
			links[e] = links[e][1:]
			back := slices.Index(links[next], e)
			links[next] = slices.Delete(links[next], back, back+1)
			curve, e = append(curve, m.crossing(next, values, level)), next
		}
		return curve
	}
	var curves [][]Point
	for _, e := range order {
		if len(links[e]) > 0 {
			half := follow([]Point{m.crossing(e, values, level)}, e)
			slices.Reverse(half)
			curves = append(curves, follow(half, e))
		}
	}
	return curves
}

func (m *Mesh) crossing(e edge, values []float64, level float64) Point {
	a, b := values[m.index(e.i, e.j)], values[m.index(e.end())]
	return m.node(e.i, e.j).plus((level/2-a/2)/(b/2-a/2), m.step(e))
}

// Package mesh is the geometry of a field in the plane: its value between
// points, its contours and its field lines, all in physical space.
package mesh

import (
	"math"
	"sort"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
)

// A Point is a place or a vector in the plane.
type Point struct{ X, Y float64 }

func (p Point) minus(q Point) Point           { return Point{p.X - q.X, p.Y - q.Y} }
func (p Point) plus(s float64, q Point) Point { return Point{p.X + s*q.X, p.Y + s*q.Y} }
func (p Point) cross(q Point) float64         { return p.X*q.Y - p.Y*q.X }
func (p Point) length() float64               { return math.Hypot(p.X, p.Y) }

// A Mesh is a 2-D grid closed along its periodic axes: there it has one more
// row of nodes than the grid has points, so that it covers a whole period.
type Mesh struct {
	X, Y  scale.Range // what it covers
	grid  *grid.Grid
	shape [2]int       // the grid's
	axes  [2][]float64 // the closed axes
	// opened means that values are given for all nodes, and not for the grid's points.
	opened bool
}

// New returns the mesh of a 2-D grid.
func New(g *grid.Grid) *Mesh {
	m := &Mesh{grid: g, shape: [2]int(g.Shape()), axes: [2][]float64{Closed(g.Axis(0)), Closed(g.Axis(1))}}
	for _, edge := range m.edges(true) {
		for _, p := range edge {
			m.X.Include(p.X)
			m.Y.Include(p.Y)
		}
	}
	return m
}

// Closed returns the points of an axis, with the far end if it is periodic.
func Closed(a grid.Axis) []float64 {
	points := a.Points()
	if _, hi := a.Bounds(); a.IsPeriodic() {
		points = append(points, hi)
	}
	return points
}

// number returns the number of the grid point whose value node (i, j) has.
func (m *Mesh) number(i, j int) int {
	if i == m.shape[0] {
		i = 0
	}
	if j == m.shape[1] {
		j = 0
	}
	return i*m.shape[1] + j
}

// index returns where the value of node (i, j) is kept.
func (m *Mesh) index(i, j int) int {
	if m.opened {
		return i*len(m.axes[1]) + j
	}
	return m.number(i, j)
}

// Position returns the place of the grid's point number p.
func (m *Mesh) Position(p int) Point { return m.node(p/m.shape[1], p%m.shape[1]) }

func (m *Mesh) node(i, j int) Point {
	if !m.grid.IsCurvilinear() {
		return Point{m.axes[0][i], m.axes[1][j]}
	}
	x, y, _ := m.grid.Position(m.number(i, j))
	for k, index := range [2]int{i, j} {
		if index == m.shape[k] {
			dx, dy, _ := m.grid.Period(k)
			x, y = x+dx, y+dy
		}
	}
	return Point{x, y}
}

// Walls returns the faces of a curvilinear grid, and nothing for a box.
func (m *Mesh) Walls() [][]Point {
	if !m.grid.IsCurvilinear() {
		return nil
	}
	return m.edges(false)
}

func (m *Mesh) edges(withSeams bool) [][]Point {
	var edges [][]Point
	for k := range 2 {
		if m.grid.Axis(k).IsPeriodic() && !withSeams {
			continue
		}
		var at [2]int
		for _, at[k] = range []int{0, len(m.axes[k]) - 1} {
			var edge []Point
			for at[1-k] = range m.axes[1-k] {
				edge = append(edge, m.node(at[0], at[1]))
			}
			edges = append(edges, edge)
		}
	}
	return edges
}

// A Spot is a place within a cell.
type Spot struct {
	corners [4]int
	u, v    float64
}

// Value interpolates the values of one component bilinearly.
func (s Spot) Value(values []float64) float64 {
	a, b, c, d := values[s.corners[0]], values[s.corners[1]], values[s.corners[2]], values[s.corners[3]]
	return (1-s.v)*((1-s.u)*a+s.u*b) + s.v*((1-s.u)*d+s.u*c)
}

func (m *Mesh) spot(i, j int, u, v float64) Spot {
	return Spot{[4]int{m.index(i, j), m.index(i+1, j), m.index(i+1, j+1), m.index(i, j+1)}, u, v}
}

// Locator returns a function that finds the spot of a place, if the mesh covers it.
func (m *Mesh) Locator() func(Point) (Spot, bool) {
	if m.grid.IsCurvilinear() {
		return m.curvedLocator()
	}
	return func(p Point) (Spot, bool) {
		i, u := locate(m.axes[0], p.X)
		j, v := locate(m.axes[1], p.Y)
		return m.spot(i, j, u, v), u >= 0 && u <= 1 && v >= 0 && v <= 1
	}
}

func locate(axis []float64, x float64) (cell int, part float64) {
	cell = min(max(sort.SearchFloat64s(axis, x)-1, 0), len(axis)-2)
	return cell, (x - axis[cell]) / (axis[cell+1] - axis[cell])
}

// curvedLocator sorts the cells into square buckets by their bounding boxes.
func (m *Mesh) curvedLocator() func(Point) (Spot, bool) {
	type cell struct {
		i, j    int
		corners [4]Point
	}
	side := min(max(int(math.Sqrt(float64(m.grid.Len()))), 64), 512)
	bucket := func(r scale.Range, v float64) int {
		return int(min(max((v-r.Lo)/(r.Hi-r.Lo)*float64(side), 0), float64(side-1)))
	}
	buckets := make([][]*cell, side*side)
	for i := range len(m.axes[0]) - 1 {
		for j := range len(m.axes[1]) - 1 {
			c := &cell{i, j, [4]Point{m.node(i, j), m.node(i+1, j), m.node(i+1, j+1), m.node(i, j+1)}}
			var x, y scale.Range
			for _, p := range c.corners {
				x.Include(p.X)
				y.Include(p.Y)
			}
			for a := bucket(m.X, x.Lo); a <= bucket(m.X, x.Hi); a++ {
				for b := bucket(m.Y, y.Lo); b <= bucket(m.Y, y.Hi); b++ {
					buckets[a*side+b] = append(buckets[a*side+b], c)
				}
			}
		}
	}
	return func(p Point) (Spot, bool) {
		if !float.Finite(p.X + p.Y) {
			return Spot{}, false
		}
		for _, c := range buckets[bucket(m.X, p.X)*side+bucket(m.Y, p.Y)] {
			if u, v, ok := invert(&c.corners, p); ok {
				return m.spot(c.i, c.j, u, v), true
			}
		}
		return Spot{}, false
	}
}

// invert solves the bilinear map of a convex cell for p, by Newton's method.
func invert(c *[4]Point, p Point) (u, v float64, inside bool) {
	area := c[2].minus(c[0]).cross(c[3].minus(c[1]))
	for k := range 4 {
		if c[(k+1)%4].minus(c[k]).cross(p.minus(c[k]))/area < -1e-9 {
			return 0, 0, false
		}
	}
	du, dv := c[1].minus(c[0]), c[3].minus(c[0])
	twist := c[2].minus(c[3]).minus(du)
	u, v = 0.5, 0.5
	for range 4 {
		miss := p.minus(c[0]).plus(-u, du).plus(-v, dv).plus(-u*v, twist)
		a, b := du.plus(v, twist), dv.plus(u, twist)
		u, v = u+miss.cross(b)/a.cross(b), v+a.cross(miss)/a.cross(b)
	}
	return min(max(u, 0), 1), min(max(v, 0), 1), true
}

// Package grid describes the points on which fields live: products of one to
// three axes, each bounded or periodic, evenly spaced or stretched; cylinders
// and spheres; and curvilinear grids in the plane.
//
// Points are numbered with the last axis running fastest.
package grid

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/host"
)

// A Grid is a set of points with one index for each axis. It never changes.
type Grid struct {
	axes     []Axis
	size     int
	geometry Geometry
	// A section keeps the names that its axes had, and the geometry that names the components of its vectors.
	names   []string
	cutFrom Geometry
	// A curvilinear grid keeps x and y of every point, and how far one period
	// of each axis moves them.
	mapped [2][]float64
	shift  [2][2]float64
	// mapping is the function that gave them.
	mapping func(r, s float64) (x, y float64)
}

// New returns the product of one to three axes: x, y and z.
func New(axes ...Axis) *Grid {
	for k, a := range axes {
		if a.kind != ordinary && a.kind != mode {
			panic(host.Misusef("axis %d is a radius or a colatitude: make the grid with grid.Cylindrical or grid.Spherical", k))
		}
	}
	return product(Box, axes...)
}

func product(geometry Geometry, axes ...Axis) *Grid {
	if len(axes) < 1 || len(axes) > 3 {
		panic(host.Misusef("a grid has one to three axes, got %d", len(axes)))
	}
	g := &Grid{axes: slices.Clone(axes), geometry: geometry, cutFrom: geometry}
	size := 1.0
	for k, a := range axes {
		if a.n == 0 {
			panic(host.Misusef("axis %s has no points: make it with grid.Interval or grid.Periodic", g.AxisName(k)))
		}
		size *= float64(a.n)
	}
	mustFit("each vector field on a grid of "+g.shapeText()+" points", size*float64(len(axes)))
	g.size = int(size)
	return g
}

// Dims returns the number of axes.
func (g *Grid) Dims() int { return len(g.axes) }

// Len returns the number of points.
func (g *Grid) Len() int { return g.size }

// Axis returns axis k, counted from 0. On a curvilinear grid it holds the
// arguments of the map.
func (g *Grid) Axis(k int) Axis {
	if k < 0 || k >= len(g.axes) {
		panic(host.Misusef("a %d-D grid has no axis %d: axes count from 0", len(g.axes), k))
	}
	return g.axes[k]
}

// Shape returns the number of points along each axis.
func (g *Grid) Shape() []int {
	shape := make([]int, len(g.axes))
	for k, a := range g.axes {
		shape[k] = a.n
	}
	return shape
}

// Index returns the number of the point with the given index on each axis.
func (g *Grid) Index(index ...int) int {
	if len(index) != len(g.axes) {
		panic(host.Misusef("a point of a %d-D grid has %d indices, got %d", len(g.axes), len(g.axes), len(index)))
	}
	p := 0
	for k, i := range index {
		if n := g.axes[k].n; i < 0 || i >= n {
			panic(host.Misusef("index %d is outside axis %s, which runs from 0 to %d", i, g.AxisName(k), n-1))
		}
		p = p*g.axes[k].n + i
	}
	return p
}

// Position returns the coordinates of point number p: x, y and z, or those of
// a cylinder or a sphere. Coordinates that the grid lacks are 0.
func (g *Grid) Position(p int) (x, y, z float64) {
	if p < 0 || p >= g.size {
		panic(host.Misusef("point %d is outside a grid of %d points", p, g.size))
	}
	if g.IsCurvilinear() {
		return g.mapped[0][p], g.mapped[1][p], 0
	}
	var at [3]float64
	for k, a := range slices.Backward(g.axes) {
		at[k], p = a.At(p%a.n), p/a.n
	}
	return at[0], at[1], at[2]
}

// Equal reports whether the two grids have the same points.
func (g *Grid) Equal(h *Grid) bool {
	return g == h || g.geometry == h.geometry && slices.EqualFunc(g.axes, h.axes, Axis.equal) &&
		slices.Equal(g.mapped[0], h.mapped[0]) && slices.Equal(g.mapped[1], h.mapped[1])
}

// String summarises the grid in one line.
func (g *Grid) String() string {
	spans := make([]string, len(g.axes))
	for k, a := range g.axes {
		spans[k] = a.String()
	}
	kind := [...]string{Box: "grid on", Cylinder: "cylindrical grid on", Sphere: "spherical grid on"}[g.geometry]
	if g.IsCurvilinear() {
		kind = "curvilinear grid from"
	}
	shape := g.shapeText()
	if len(g.axes) == 1 {
		shape += "-point"
	}
	return fmt.Sprintf("%s %s %s", shape, kind, strings.Join(spans, " × "))
}

func (g *Grid) shapeText() string {
	sizes := make([]string, len(g.axes))
	for k, a := range g.axes {
		sizes[k] = strconv.Itoa(a.n)
	}
	return strings.Join(sizes, " × ")
}

package plot

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/plot/internal/mesh"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
)

// Heat starts a figure that shows a field in colour: its value if it has one
// component, and else its magnitude. Values of both signs get a diverging map,
// centred on zero. Values that are not finite are grey, with a warning.
//
// A 1-D field gives a curve for each component, and a 3-D field the middle
// plane across z. A sphere gives a meridional plane, a sphere's surface a map, and
// a cylinder a disc or, if it is axisymmetric, a meridional plane.
func Heat(b *field.Field) *Figure { return new(Figure).with(func(p *panel) { p.addHeat(b) }) }

// Slice is [Heat] for the plane of a 3-D field, or the line of a 2-D one, on
// which axis 0, 1 or 2 has the given index. Contours, arrows and field lines
// of 3-D fields that are added to it are taken on the same plane. In a sphere
// axis 0 gives a map, axis 1 a disc, and axis 2 a meridional plane.
func Slice(b *field.Field, axis, index int) *Figure {
	return new(Figure).with(func(p *panel) {
		mustExist(b)
		p.setCut(b.Grid(), axis, index)
		if b.Grid().Dims() < 3 {
			b = b.Slice(axis, index)
		}
		p.addHeat(b)
	})
}

// Contours starts a figure with the contours of what [Heat] would show, in colour.
func Contours(b *field.Field) *Figure { return new(Figure).Contours(b) }

// Arrows starts a figure with arrows along a vector field.
func Arrows(b *field.Field) *Figure { return new(Figure).Arrows(b) }

// FieldLines starts a figure with the field lines of a vector field.
func FieldLines(b *field.Field) *Figure { return new(Figure).FieldLines(b) }

// Contours adds contours at round levels. On a heat map they have one colour,
// and the negative ones are dashed.
func (f *Figure) Contours(b *field.Field) *Figure {
	return f.with(func(p *panel) {
		plane, _ := p.plane("Contours", b)
		p.layers = append(p.layers, contours{p.scalarOf(plane)})
	})
}

// Arrows adds evenly spaced arrows, with lengths in proportion to the part of
// the field that lies in the plane.
func (f *Figure) Arrows(b *field.Field) *Figure {
	return f.with(func(p *panel) { p.layers = append(p.layers, arrows{p.vectorOf("Arrows", b)}) })
}

// FieldLines adds curves along the part of the field that lies in the plane.
// They are evenly spaced, so they show direction and not strength, and stop
// where the field is below a thousandth of its largest. [Figure.FluxLines] shows strength too.
func (f *Figure) FieldLines(b *field.Field) *Figure {
	return f.with(func(p *panel) { p.layers = append(p.layers, fieldLines{p.vectorOf("FieldLines", b)}) })
}

// A cut is the plane on which one coordinate has a given value.
type cut struct {
	axis int
	at   float64
}

func (c cut) others() [2]int { return [...][2]int{{1, 2}, {0, 2}, {0, 1}}[c.axis] }

func (p *panel) setCut(g *grid.Grid, axis, index int) {
	a := g.Axis(axis)
	p.cut = &cut{axis, a.At(index)}
	if a.Len() > 1 {
		p.title = cmp.Or(p.title, fmt.Sprintf("%s = %.4g", g.AxisName(axis), p.cut.at))
	}
}

func (p *panel) nameAxes(labels [2]string) {
	p.x.label, p.y.label = cmp.Or(p.x.label, labels[0]), cmp.Or(p.y.label, labels[1])
}

func mustExist(b *field.Field) {
	if b == nil || b.Grid() == nil {
		panic(host.Misusef("the field to plot is missing"))
	}
}

// plane returns the 2-D field that the panel shows of b, and the two
// components that lie in its plane.
func (p *panel) plane(name string, b *field.Field) (*field.Field, [2]int) {
	mustExist(b)
	g := b.Grid()
	switch g.Dims() {
	case 1:
		panic(host.Misusef("%s needs a 2-D or 3-D field: plot.Heat draws a 1-D one", name))
	case 3:
		if p.cut == nil {
			axis, index := usualCut(g)
			p.setCut(g, axis, index)
		}
		axis := g.Axis(p.cut.axis)
		index := slices.IndexFunc(axis.Points(), func(x float64) bool { return math.Abs(x-p.cut.at) <= 1e-9*axis.Spacing() })
		if index < 0 {
			panic(host.Misusef("%s: the field has no points on the figure's plane, %s = %g", name, g.AxisName(p.cut.axis), p.cut.at))
		}
		b = b.Slice(p.cut.axis, index)
	}
	names := [2]string{b.Grid().AxisName(0), b.Grid().AxisName(1)}
	directions := []string{g.ComponentName(0), g.ComponentName(1), g.ComponentName(2)}
	along := [2]int{slices.Index(directions, names[0]), slices.Index(directions, names[1])}
	if geometry.IsPlain(g) {
		p.nameAxes(names)
		return b, along
	}
	across := cut{axis: 2}
	if g.Dims() == 3 {
		across = *p.cut
	}
	s := newSheet(g, across, b)
	p.nameAxes(s.projection().labels)
	return s.onPage(), along
}

func (p *panel) addHeat(b *field.Field) {
	mustExist(b)
	if b.Grid().Dims() > 1 {
		plane, _ := p.plane("Heat", b)
		p.layers = append(p.layers, heat{p.scalarOf(plane)})
		return
	}
	p.x.label = b.Grid().AxisName(0)
	stations := geometry.Stations(b.Grid().Axis(0), math.Inf(1), stepsInWave)
	for c := range b.Components() {
		label, points := "", gather(b, c)
		var x, y []float64
		for _, s := range stations {
			x = append(x, s.At)
			y = append(y, geometry.Mix([]int{len(points)}, []geometry.Station{s}, func(p int) float64 { return points[p] }))
		}
		if b.Components() > 3 {
			label = fmt.Sprintf("component %d", c)
		} else if b.Components() > 1 {
			label = b.Grid().ComponentName(c) + " component"
		}
		p.addCurve(curve{label: label, x: x, y: y, joined: true})
	}
}

// gather returns a copy of one component of a plane or a line, from all ranks.
func gather(b *field.Field, c int) []float64 { return slab.Gather(b.Grid(), b.Component(c).Local()) }

// A scalar is a copy of one value at each point of a plane.
type scalar struct {
	*mesh.Mesh
	values []float64
}

func (p *panel) scalarOf(b *field.Field) scalar {
	if b.Components() == 1 {
		return scalar{mesh.New(b.Grid()), gather(b, 0)}
	}
	if len(p.layers) == 0 {
		p.color.label = cmp.Or(p.color.label, "magnitude")
	}
	return scalar{mesh.New(b.Grid()), gather(b.Magnitude(), 0)}
}

// A vector is a copy of the two components that lie in a plane.
type vector struct {
	*mesh.Mesh
	u, v   []float64
	metric metric
}

func (p *panel) vectorOf(name string, b *field.Field) vector {
	plane, along := p.plane(name, b)
	if dims := b.Grid().Dims(); b.Components() < dims {
		panic(host.Misusef("%s needs a vector field of %d components, got %d", name, dims, b.Components()))
	}
	if b.Components() == 2 { // On the grid of a slice too, they can only be those in the plane.
		along = [2]int{0, 1}
	}
	return vector{mesh.New(plane.Grid()), gather(plane, along[0]), gather(plane, along[1]), metricOf(b.Grid(), p.cut)}
}

// cover widens the extent to hold a mesh, and returns the range of its values.
func (e *extent) cover(m *mesh.Mesh, values []float64) (r scale.Range) {
	e.spatial = true
	e.x.Join(m.X)
	e.y.Join(m.Y)
	r.Include(values...)
	lost := 0
	for _, v := range values {
		if !float.Finite(v) {
			lost++
		}
	}
	if lost > 0 {
		e.omit("field", fmt.Sprintf("the field is NaN or infinite at %d of its %d points", lost, len(values)))
	}
	return r
}

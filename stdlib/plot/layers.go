package plot

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/plot/internal/mesh"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
)

type heat struct{ scalar }

func (h heat) measure(e *extent, _ *panel) {
	e.painted = true
	e.cover(h.Mesh, h.values)
	e.color.Include(h.values...)
}

func (h heat) draw(f *frame) {
	width, height := f.dots(f.Rectangle)
	pixel := h.Pixels(h.values, f.x.Divide(width), f.y.Divide(height))
	painted, pale := 0, 0
	f.paint(f.Rectangle, func(i, j int) color.RGBA {
		value, covered := pixel(i, j)
		if !covered {
			return scale.RGB(0xffffff)
		}
		shade := f.colors.At(value)
		painted++
		if scale.IsPale(shade) {
			pale++
		}
		return shade
	})
	f.mostlyPale = 2*pale > painted
	f.outline(h.Mesh)
}

// dots returns the size of a rectangle in dots of the page.
func (f *frame) dots(r vg.Rectangle) (width, height int) {
	count := func(l vg.Length) int { return max(int(math.Round(l.Dots(f.dpi))), 1) }
	return count(r.Size().X), count(r.Size().Y)
}

// paint fills a rectangle with a picture of one pixel for each dot. They are counted from the lower left.
func (f *frame) paint(r vg.Rectangle, at func(i, j int) color.RGBA) {
	width, height := f.dots(r)
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	for i := range width {
		for j := range height {
			img.SetRGBA(i, height-1-j, at(i, j))
		}
	}
	f.DrawImage(r, img)
}

func (f *frame) outline(m *mesh.Mesh) {
	for _, wall := range m.Walls() {
		f.stroke(rule, f.placeAll(wall))
	}
}

// ink returns a style of line that stands out from what lies beneath it.
func (f *frame) ink() draw.LineStyle {
	if f.painted && !f.mostlyPale {
		return draw.LineStyle{Color: f.colors.Ink, Width: 0.6}
	}
	return draw.LineStyle{Color: scale.Black, Width: 0.6}
}

type contours struct{ scalar }

func (c contours) measure(e *extent, _ *panel) {
	e.cover(c.Mesh, c.values)
	e.levels.Include(c.values...)
}

func (c contours) draw(f *frame) {
	f.outline(c.Mesh)
	if f.levels.All.Flat() {
		return
	}
	axis := scale.NewAxis(f.levels.All, false, 0)
	if f.colors.Log && (!f.painted || f.levels.All.Lo >= 0) {
		axis = scale.NewAxis(f.levels.Decades(), true, 0)
	}
	for _, level := range axis.Ticks(12) {
		if place := axis.Place(level.Value); place < 0.01 || place > 0.99 || level.Label == "" {
			continue // A level at the very end traces only noise, and minor ticks are too many.
		}
		style := f.ink()
		if !f.painted {
			style = draw.LineStyle{Color: f.colors.At(level.Value), Width: 1.2}
		} else if level.Value < 0 {
			style.Dashes = []vg.Length{2.5, 1.5}
		}
		for _, curve := range c.Contour(c.values, level.Value) {
			f.stroke(style, f.placeAll(curve))
		}
	}
}

func (v vector) measure(e *extent, _ *panel) {
	lengths := make([]float64, len(v.u))
	for p := range lengths {
		lengths[p] = math.Hypot(v.u[p], v.v[p])
	}
	e.strength.Join(e.cover(v.Mesh, lengths))
}

// onPage returns the field at an offset from the frame's corner, pointing as it
// does on the page and with the strongest of length 1. It is zero where the
// field is missing or weaker than least.
func (v vector) onPage(f *frame, least float64) func(mesh.Point) mesh.Point {
	locate, size := v.Locator(), f.span()
	squeeze := size.Y / (f.y.Hi - f.y.Lo) / (size.X / (f.x.Hi - f.x.Lo))
	return func(p mesh.Point) mesh.Point {
		at := mesh.Point{X: f.x.Value(p.X / size.X), Y: f.y.Value(p.Y / size.Y)}
		spot, ok := locate(at)
		if !ok || min(p.X, p.Y) < 0 || p.X > size.X || p.Y > size.Y {
			return mesh.Point{}
		}
		x, y := spot.Value(v.u)/f.strength.Hi, spot.Value(v.v)/f.strength.Hi
		length := math.Hypot(x, y)
		if !(length > least) || !float.Finite(length) {
			return mesh.Point{}
		}
		hx, hy, _ := v.metric(at)
		x, y = x*hy, y*hx*squeeze
		if x == 0 && y == 0 { // A pole, or the centre.
			return mesh.Point{}
		}
		keep := length / math.Hypot(x, y)
		return mesh.Point{X: x * keep, Y: y * keep}
	}
}

type arrows struct{ vector }

func (a arrows) draw(f *frame) {
	const gap = 13
	f.outline(a.Mesh)
	at, size := a.onPage(f, 0.02), f.span()
	columns, rows := max(math.Floor(size.X/gap), 1), max(math.Floor(size.Y/gap), 1)
	for i := range int(columns) {
		for j := range int(rows) {
			p := mesh.Point{X: (float64(i) + 0.5) * size.X / columns, Y: (float64(j) + 0.5) * size.Y / rows}
			if v := at(p); v != (mesh.Point{}) {
				half := point(v).Scale(0.48 * gap)
				middle := f.Min.Add(point(p))
				length := min(3.6, 1.2*norm(half))
				f.stroke(f.ink(), []vg.Point{middle.Sub(half), middle.Add(half.Scale(1 - 0.8*length/norm(half)))})
				f.arrowhead(middle.Add(half), half, length)
			}
		}
	}
}

type fieldLines struct{ vector }

func (l fieldLines) draw(f *frame) {
	f.outline(l.Mesh)
	size := f.span()
	gap := min(max(math.Sqrt(size.X*size.Y)/24, 7), 16)
	for n, line := range mesh.FieldLines(l.onPage(f, 1e-3), size, gap) {
		points := make([]vg.Point, len(line))
		for i, p := range line {
			points[i] = f.Min.Add(point(p))
		}
		f.stroke(f.ink(), points)
		at := len(points) * (4 + n%3) / 10 // Staggered, lest the heads of neighbours touch.
		f.arrowhead(points[at+2], points[at+2].Sub(points[at-1]), 4)
	}
}

func (f *frame) arrowhead(tip, direction vg.Point, length vg.Length) {
	back := direction.Scale(-length / norm(direction))
	side := vg.Point{X: -back.Y, Y: back.X}.Scale(0.38)
	f.FillPolygon(f.ink().Color, f.ClipPolygonXY([]vg.Point{tip, tip.Add(back).Add(side), tip.Add(back).Sub(side)}))
}

func point(p mesh.Point) vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)} }

func norm(p vg.Point) vg.Length { return vg.Length(math.Hypot(float64(p.X), float64(p.Y))) }

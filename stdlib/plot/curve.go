package plot

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
	"github.com/alfven-go/alfven/stdlib/plot/internal/thin"
)

// Line starts a figure with the curve through the points (x[i], y[i]). The
// label goes in the legend, unless it is empty.
func Line(label string, x, y []float64) *Figure { return new(Figure).Line(label, x, y) }

// LogLog is [Line] with both axes logarithmic.
func LogLog(label string, x, y []float64) *Figure { return Line(label, x, y).LogX().LogY() }

// SemiLog is [Line] with a logarithmic vertical axis.
func SemiLog(label string, x, y []float64) *Figure { return Line(label, x, y).LogY() }

// Line adds a curve. One of up to 12 points has them marked. A value that is
// not finite leaves a gap, with a warning.
func (f *Figure) Line(label string, x, y []float64) *Figure {
	return f.with(func(p *panel) { p.addCurve(curve{label: label, x: x, y: y, joined: true, marked: len(x) <= 12}) })
}

// Dashed adds a dashed curve.
func (f *Figure) Dashed(label string, x, y []float64) *Figure {
	return f.with(func(p *panel) {
		p.addCurve(curve{label: label, x: x, y: y, joined: true, dashes: []vg.Length{5, 2.5}})
	})
}

// Points adds points that are not joined.
func (f *Figure) Points(label string, x, y []float64) *Figure {
	return f.with(func(p *panel) { p.addCurve(curve{label: label, x: x, y: y, marked: true}) })
}

// Slope adds a guide below the curve that was added last, which on log-log
// axes is a straight line of that order. It rises or falls as the curve does.
func (f *Figure) Slope(order float64) *Figure {
	if !float.Finite(order) {
		panic(host.Misusef("the order of a slope is %g", order))
	}
	return f.with(func(p *panel) {
		curves := p.curves()
		guides := len(curves)
		curves = slices.DeleteFunc(curves, func(c *curve) bool { return c.guide })
		guides -= len(curves)
		if len(curves) == 0 || !p.x.log || !p.y.log {
			panic(host.Misusef("Slope needs a curve on log-log axes: start with plot.LogLog"))
		}
		x, y := curves[len(curves)-1].shown(p)
		if len(x) < 2 {
			return
		}
		n := len(x) - 1
		power := math.Copysign(order, (y[n]-y[0])*(x[n]-x[0]))
		ends := []float64{math.Sqrt(x[0]) * math.Sqrt(x[n]), x[n]}
		last := math.Inf(1)
		for i := n / 2; i <= n; i++ {
			last = min(last, 0.5*y[i]*math.Pow(x[n]/x[i], power))
		}
		p.layers = append(p.layers, &curve{
			label: fmt.Sprintf("order %.3g", math.Abs(order)), joined: true, guide: true, color: scale.RGB(0x555555),
			dashes: [][]vg.Length{{4, 2}, {1, 1.5}, {6, 2, 1, 2}}[guides%3],
			x:      ends, y: []float64{last * math.Pow(ends[0]/ends[1], power), last},
		})
	})
}

// curveColors are Okabe and Ito's, which colour-blind readers can tell apart.
var curveColors = []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000}

var glyphs = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.CrossGlyph{}}

type curve struct {
	label                 string
	x, y                  []float64
	joined, marked, guide bool
	dashes                []vg.Length
	color                 color.RGBA
	glyph                 draw.GlyphDrawer
}

func (p *panel) addCurve(c curve) {
	if len(c.x) != len(c.y) {
		panic(host.Misusef("%s has %d values of x, but %d of y", c.name(), len(c.x), len(c.y)))
	}
	n := len(slices.DeleteFunc(p.curves(), func(c *curve) bool { return c.guide }))
	c.x, c.y = slices.Clone(c.x), slices.Clone(c.y)
	c.color, c.glyph = scale.RGB(curveColors[n%len(curveColors)]), glyphs[n%len(glyphs)]
	if round := vg.Length(n / len(curveColors)); round > 0 && c.dashes == nil { // The colours have run out.
		c.dashes = []vg.Length{1.5 * round * round, 1.5}
	}
	p.layers = append(p.layers, &c)
}

func (p *panel) curves() []*curve {
	var curves []*curve
	for _, l := range p.layers {
		if c, ok := l.(*curve); ok {
			curves = append(curves, c)
		}
	}
	return curves
}

func (c *curve) name() string {
	if c.label == "" {
		return "a curve"
	}
	return fmt.Sprintf("the curve %q", c.label)
}

// shown returns the points that the panel's axes can show.
func (c *curve) shown(p *panel) (xs, ys []float64) {
	for i, x := range c.x {
		if y := c.y[i]; float.Finite(x) && float.Finite(y) && (x > 0 || !p.x.log) && (y > 0 || !p.y.log) {
			xs, ys = append(xs, x), append(ys, y)
		}
	}
	return xs, ys
}

func (c *curve) measure(e *extent, p *panel) {
	x, y := c.shown(p)
	e.x.Include(x...)
	for i := range x {
		if r := p.x.limits; !r.Filled || r.Lo <= x[i] && x[i] <= r.Hi {
			e.y.Include(y[i])
		}
	}
	if lost := len(c.x) - len(x); lost > 0 {
		why := "not finite"
		if p.x.log || p.y.log {
			why = "zero, negative or not finite, which a logarithmic axis cannot show"
		}
		e.omit(c.name(), fmt.Sprintf("%d of the %d points of %s are %s", lost, len(c.x), c.name(), why))
	}
}

// pieces returns the curve on the page, broken where it cannot be shown.
func (c *curve) pieces(f *frame) (pieces [][]vg.Point) {
	points, start := make([]vg.Point, len(c.x)), 0
	for i, x := range c.x {
		points[i] = f.place(x, c.y[i])
		if !float.Finite(float64(points[i].X + points[i].Y)) {
			pieces, start = append(pieces, points[start:i]), i+1
		}
	}
	return append(pieces, points[start:])
}

// trace returns the lines and the marks that show the curve in a frame.
func (c *curve) trace(f *frame) (lines [][]vg.Point, marks []vg.Point) {
	for _, piece := range c.pieces(f) {
		if c.joined && len(piece) > 1 {
			lines = append(lines, thin.Columns(piece))
		}
		if c.marked || len(piece) == 1 && !c.guide {
			marks = append(marks, piece...)
		}
	}
	marks = slices.DeleteFunc(marks, func(p vg.Point) bool { return !f.Contains(p) })
	return thin.Lines(f.ClipLinesXY(lines...), f.Rectangle), thin.Marks(marks, c.glyphStyle().Radius, f.Rectangle)
}

func (c *curve) draw(f *frame) {
	lines, marks := c.trace(f)
	f.StrokeLines(c.lineStyle(), lines...)
	for _, at := range marks {
		f.DrawGlyph(c.glyphStyle(), at)
		lines = append(lines, []vg.Point{at})
	}
	f.traces = append(f.traces, lines...)
}

func (c *curve) lineStyle() draw.LineStyle {
	if c.guide {
		return draw.LineStyle{Color: c.color, Width: 0.8, Dashes: c.dashes}
	}
	return draw.LineStyle{Color: c.color, Width: 1.3, Dashes: c.dashes}
}

func (c *curve) glyphStyle() draw.GlyphStyle {
	return draw.GlyphStyle{Color: c.color, Radius: 2.6, Shape: c.glyph}
}

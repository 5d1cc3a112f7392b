package plot

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alfven-go/alfven/stdlib/plot/internal/mesh"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
	"github.com/alfven-go/alfven/stdlib/plot/internal/typeset"
)

// Sizes, in points.
const (
	tickText    = 10
	labelText   = 11.5
	titleText   = 12
	tickLength  = 3.5
	tickRoom    = tickLength + 3
	labelRoom   = labelText + 5
	titleRoom   = titleText + 8
	barGap      = 10
	barWidth    = 10
	panelMargin = 6
)

var rule = draw.LineStyle{Color: color.Black, Width: 0.7}

// A frame is the rectangle of a panel's axes on the page.
type frame struct {
	draw.Canvas
	view
	dpi        float64
	mostlyPale bool         // of its heat map
	traces     [][]vg.Point // of the curves drawn so far, which the legend avoids
}

func (f *frame) span() mesh.Point { return mesh.Point{X: float64(f.Size().X), Y: float64(f.Size().Y)} }

// place returns where a point of the data lies on the page.
func (f *frame) place(x, y float64) vg.Point {
	return vg.Point{X: f.X(f.x.Place(x)), Y: f.Y(f.y.Place(y))}
}

func (f *frame) placeAll(points []mesh.Point) []vg.Point {
	placed := make([]vg.Point, len(points))
	for i, p := range points {
		placed[i] = f.place(p.X, p.Y)
	}
	return placed
}

func (f *frame) stroke(style draw.LineStyle, points []vg.Point) {
	if len(points) > 1 {
		f.StrokeLines(style, f.ClipLinesXY(points)...)
	}
}

func (f *frame) box(style draw.LineStyle, r vg.Rectangle) {
	f.SetLineStyle(style)
	f.Stroke(r.Path())
}

func upwardTicks(a scale.Axis, height vg.Length) []scale.Tick { return a.Ticks(min(int(height/34), 7)) }

// acrossTicks returns as many ticks as have room for their labels.
func acrossTicks(a scale.Axis, width vg.Length) []scale.Tick {
	for n := min(int(width/34), 7); ; n-- {
		ticks := a.Ticks(n)
		labelled := slices.DeleteFunc(slices.Clone(ticks), func(t scale.Tick) bool { return t.Label == "" })
		if len(labelled) < 2 || width*vg.Length(a.Place(labelled[1].Value)-a.Place(labelled[0].Value)) > widest(ticks)+5 {
			return ticks
		}
		if n <= 2 {
			for i := 1; i < len(ticks); i += 2 {
				ticks[i].Label = ""
			}
			return ticks
		}
	}
}

func widest(ticks []scale.Tick) vg.Length {
	var width vg.Length
	for _, t := range ticks {
		width = max(width, typeset.New(t.Label, tickText).Width())
	}
	return width
}

func lengthOf(t scale.Tick) vg.Length {
	if t.Label == "" {
		return tickLength / 2
	}
	return tickLength
}

func roomFor(text string, room vg.Length) vg.Length {
	if text == "" {
		return 0
	}
	return room
}

// upwardRoom returns the width that the ticks and label of a vertical axis take.
func upwardRoom(a scale.Axis, label string, height vg.Length) vg.Length {
	return tickRoom + widest(upwardTicks(a, height)) + roomFor(label, labelRoom)
}

// drawUpward draws a vertical axis up from foot, on the left if side is −1 and on the right if it is 1.
func (f *frame) drawUpward(a scale.Axis, label string, foot vg.Point, height, side vg.Length) {
	for _, t := range upwardTicks(a, height) {
		y := foot.Y + height*vg.Length(a.Place(t.Value))
		f.StrokeLine2(rule, foot.X, y, foot.X+side*lengthOf(t), y)
		typeset.New(t.Label, tickText).Draw(f, vg.Point{X: foot.X + side*tickRoom, Y: y}, (1-side)/2)
	}
	middle := vg.Point{X: foot.X + side*(upwardRoom(a, label, height)-labelText/2), Y: foot.Y + height/2}
	typeset.New(label, labelText).Fit(max(height, 100)).DrawUpward(f, snap(middle, f.dpi))
}

func (f *frame) drawPanel(p *panel) {
	size, across := f.Size(), acrossTicks(f.x, f.Size().X)
	if !f.spatial {
		f.drawGridLines(across)
	}
	for _, l := range p.layers {
		l.draw(f)
	}
	f.drawLegend(p.curves())
	f.box(rule, f.Rectangle)
	for _, t := range across {
		x := f.X(f.x.Place(t.Value))
		f.StrokeLine2(rule, x, f.Min.Y, x, f.Min.Y-lengthOf(t))
		typeset.New(t.Label, tickText).Draw(f, vg.Point{X: x, Y: f.Min.Y - tickRoom - tickText/2}, 0.5)
	}
	f.drawUpward(f.y, p.y.label, f.Min, size.Y, -1)
	under := vg.Point{X: f.Center().X, Y: f.Min.Y - tickRoom - tickText - labelRoom/2}
	typeset.New(p.x.label, labelText).Fit(size.X+40).Draw(f, under, 0.5)
	typeset.New(p.title, titleText).Fit(size.X+30).Draw(f, vg.Point{X: under.X, Y: f.Max.Y + titleRoom/2}, 0.5)
}

func (f *frame) drawGridLines(across []scale.Tick) {
	faint := draw.LineStyle{Color: scale.RGB(0xe6e6e6), Width: 0.5}
	for _, t := range across {
		if x := f.X(f.x.Place(t.Value)); t.Label != "" {
			f.StrokeLine2(faint, x, f.Min.Y, x, f.Max.Y)
		}
	}
	for _, t := range upwardTicks(f.y, f.Size().Y) {
		if y := f.Y(f.y.Place(t.Value)); t.Label != "" {
			f.StrokeLine2(faint, f.Min.X, y, f.Max.X, y)
		}
	}
}

// drawBar draws the colour bar to the right of the frame.
func (f *frame) drawBar(label string) {
	const tip = 7
	c := f.colors
	bar := vg.Rectangle{Min: vg.Point{X: f.Max.X + barGap, Y: f.Min.Y}, Max: vg.Point{X: f.Max.X + barGap + barWidth, Y: f.Max.Y}}
	pointed := func(y, towards vg.Length, value float64) {
		corners := []vg.Point{{X: bar.Min.X, Y: y}, {X: bar.Min.X + barWidth/2, Y: y + towards}, {X: bar.Max.X, Y: y}}
		f.FillPolygon(c.At(value), corners)
		f.StrokeLines(rule, corners)
	}
	if c.Under {
		bar.Min.Y += tip
		pointed(bar.Min.Y, -tip, c.Lo)
	}
	if c.Over {
		bar.Max.Y -= tip
		pointed(bar.Max.Y, tip, c.Hi)
	}
	_, height := f.dots(bar)
	f.paint(bar, func(_, j int) color.RGBA { return c.At(c.Value((float64(j) + 0.5) / float64(height))) })
	f.box(rule, bar)
	f.drawUpward(c.Axis, label, vg.Point{X: bar.Max.X, Y: bar.Min.Y}, bar.Size().Y, 1)
}

// drawLegend lists the labelled curves, at the edge where it hides least of them.
func (f *frame) drawLegend(curves []*curve) {
	const sample, pad = 20, 5
	labelled := slices.DeleteFunc(slices.Clone(curves), func(c *curve) bool { return c.label == "" })
	if len(labelled) == 0 {
		return
	}
	row := min(tickText+3, (f.Size().Y-3*pad)/vg.Length(len(labelled)))
	size, text := vg.Point{Y: row*vg.Length(len(labelled)) + pad}, row*tickText/(tickText+3)
	for _, c := range labelled {
		size.X = max(size.X, min(typeset.New(c.label, text).Width()+sample+3*pad, f.Size().X-2*pad))
	}
	var best vg.Rectangle
	least := math.MaxInt
	for _, at := range []vg.Point{{X: 1, Y: 1}, {Y: 1}, {}, {X: 1}, {X: 1, Y: 0.5}, {Y: 0.5}, {X: 0.5, Y: 1}, {X: 0.5}} {
		slack := f.Size().Sub(size).Sub(vg.Point{X: 2 * pad, Y: 2 * pad})
		corner := f.Min.Add(vg.Point{X: pad + at.X*slack.X, Y: pad + at.Y*slack.Y})
		r := vg.Rectangle{Min: corner, Max: corner.Add(size)}
		if hidden := f.hiddenBy(r); hidden < least {
			best, least = r, hidden
		}
	}
	f.SetColor(color.NRGBA{255, 255, 255, 225})
	f.Fill(best.Path())
	f.box(draw.LineStyle{Color: scale.RGB(0xcccccc), Width: 0.5}, best)
	for i, c := range labelled {
		x, y := best.Min.X+pad, best.Max.Y-pad/2.0-row*(vg.Length(i)+0.5)
		if c.joined {
			f.StrokeLine2(c.lineStyle(), x, y, x+sample, y)
		}
		if c.marked {
			f.DrawGlyph(c.glyphStyle(), vg.Point{X: x + sample/2, Y: y})
		}
		typeset.New(c.label, text).Fit(size.X-sample-3*pad).Draw(f, vg.Point{X: x + sample + pad, Y: y}, 0)
	}
}

// hiddenBy counts the points along the curves that lie in r, or whose marks would touch it.
func (f *frame) hiddenBy(r vg.Rectangle) int {
	inside, hidden := draw.Crop(draw.Canvas{Rectangle: r}, -4, 4, -4, 4), 0
	for _, line := range f.traces {
		for i, p := range line {
			step := line[max(i-1, 0)].Sub(p)
			parts := 1 + min(norm(step)/4, 100)
			for k := vg.Length(0); k < parts; k++ {
				if inside.Contains(p.Add(step.Scale(k / parts))) {
					hidden++
				}
			}
		}
	}
	return hidden
}

package plot

import (
	"cmp"
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alfven-go/alfven/stdlib/plot/internal/typeset"
)

// A layout says where everything goes on the page. All frames of an animation share one.
type layout struct {
	size   vg.Point
	dpi    float64
	frames []frame
	bar    *frame // what the shared colour bar stands beside, if there is one
}

// A track is a column or a row: the room for its frames, and the margins on either side.
type track struct{ before, room, after vg.Length }

func total(tracks []track) (all, room vg.Length) {
	for _, t := range tracks {
		all, room = all+t.before+t.room+t.after, room+t.room
	}
	return all, room
}

// fit returns the largest frame of the view's shape within room.
func (v view) fit(room vg.Point) vg.Point {
	if aspect := vg.Length(v.aspect()); aspect > 0 {
		width := min(room.X, room.Y/aspect)
		return vg.Point{X: width, Y: width * aspect}
	}
	return room
}

// usualSize returns the size of a frame when the figure's own is not set.
func (v view) usualSize(panels int) vg.Point {
	size := vg.Point{X: 330, Y: 225}
	if v.aspect() > 0 {
		size = v.fit(vg.Point{X: 390, Y: 260})
	}
	if panels > 1 {
		size = size.Scale(0.72)
	}
	return size
}

func newLayout(figures []*Figure, dpi float64) (*layout, error) {
	views, err := viewsOf(figures)
	if err != nil {
		return nil, err
	}
	f, l := figures[0], &layout{dpi: dpi}
	across := max(f.columns, 1)
	columns, rows := make([]track, across), make([]track, (len(views)+across-1)/across)
	for i, v := range views {
		size := v.usualSize(len(views))
		columns[i%across].room, rows[i/across].room = max(columns[i%across].room, size.X), max(rows[i/across].room, size.Y)
		if f.shared && v.bar {
			l.bar = &frame{view: v, dpi: dpi}
		}
	}
	var heading vg.Length
	for _, g := range figures {
		heading = max(heading, roomFor(g.title, titleRoom+2))
	}
	// Margins depend on the ticks, and those on the room that margins leave.
	for range 3 {
		f.setMargins(views, columns, rows)
		width, roomX := total(columns)
		height, roomY := total(rows)
		l.size = vg.Point{X: width, Y: height + heading}
		if l.bar != nil {
			l.size.X += barRoom(l.bar.view, f.colorLabel(), roomY)
		}
		if f.size == (vg.Point{}) {
			break
		}
		spare := f.size.Sub(l.size)
		if roomX+spare.X < 20*vg.Length(len(columns)) || roomY+spare.Y < 20*vg.Length(len(rows)) {
			return nil, fmt.Errorf("%g × %g inches leave no room inside the axes: give a larger Size", f.size.X/vg.Inch, f.size.Y/vg.Inch)
		}
		for i := range columns {
			columns[i].room *= 1 + spare.X/roomX
		}
		for i := range rows {
			rows[i].room *= 1 + spare.Y/roomY
		}
		l.size = f.size
	}
	if l.size.X*l.size.Y > 60*60*vg.Inch*vg.Inch {
		return nil, fmt.Errorf("%d panels are too many for one figure", len(views))
	}
	l.size = snap(l.size, dpi)
	l.arrange(views, columns, rows, l.size.Y-heading)
	return l, nil
}

func barRoom(v view, label string, height vg.Length) vg.Length {
	return barGap + barWidth + upwardRoom(v.colors.Axis, label, height)
}

func (f *Figure) setMargins(views []view, columns, rows []track) {
	for i, v := range views {
		p, column, row := f.panels[i], &columns[i%len(columns)], &rows[i/len(columns)]
		size := v.fit(vg.Point{X: column.room, Y: row.room})
		overhang := widest(acrossTicks(v.x, size.X)) / 2
		left, right, top := max(upwardRoom(v.y, p.y.label, size.Y), overhang), overhang, vg.Length(tickText/2)
		if v.bar && !f.shared {
			right = barRoom(v, p.color.label, size.Y)
		}
		if v.titled {
			top = titleRoom
		}
		column.before, column.after = max(column.before, left+panelMargin), max(column.after, right+panelMargin)
		row.before = max(row.before, top+panelMargin/2)
		row.after = max(row.after, tickRoom+tickText+roomFor(p.x.label, labelRoom)+panelMargin)
	}
}

// arrange centres each frame in its room.
func (l *layout) arrange(views []view, columns, rows []track, top vg.Length) {
	for i, v := range views {
		c, r := i%len(columns), i/len(columns)
		left, _ := total(columns[:c])
		above, _ := total(rows[:r])
		room := vg.Point{X: columns[c].room, Y: rows[r].room}
		size := v.fit(room)
		corner := vg.Point{X: left + columns[c].before, Y: top - above - rows[r].before - room.Y}
		corner = snap(corner.Add(room.Sub(size).Scale(0.5)), l.dpi)
		box := vg.Rectangle{Min: corner, Max: corner.Add(snap(size, l.dpi))}
		l.frames = append(l.frames, frame{Canvas: draw.Canvas{Rectangle: box}, view: v, dpi: l.dpi})
		if l.bar != nil {
			l.bar.Min.Y = min(cmp.Or(l.bar.Min.Y, box.Min.Y), box.Min.Y)
			l.bar.Max = vg.Point{X: max(l.bar.Max.X, box.Max.X), Y: max(l.bar.Max.Y, box.Max.Y)}
		}
	}
}

// snap rounds to whole dots, so that heat maps and turned text are not blurred.
func snap(p vg.Point, dpi float64) vg.Point {
	dot := vg.Inch / vg.Length(dpi)
	return vg.Point{X: vg.Length(math.Round(float64(p.X/dot))) * dot, Y: vg.Length(math.Round(float64(p.Y/dot))) * dot}
}

func (f *Figure) colorLabel() (label string) {
	for _, p := range f.panels {
		label = cmp.Or(label, p.color.label)
	}
	return label
}

func (l *layout) draw(c vg.Canvas, f *Figure) {
	c.SetColor(color.White)
	c.Fill(vg.Rectangle{Max: l.size}.Path())
	typeset.New(f.title, titleText+1).Fit(l.size.X-2*panelMargin).Draw(c, vg.Point{X: l.size.X / 2, Y: l.size.Y - titleText - 1}, 0.5)
	for i, frame := range l.frames {
		frame.Canvas.Canvas = c
		frame.drawPanel(&f.panels[i])
		if frame.bar && l.bar == nil {
			frame.drawBar(f.panels[i].color.label)
		}
	}
	if l.bar != nil {
		bar := *l.bar
		bar.Canvas.Canvas = c
		bar.drawBar(f.colorLabel())
	}
}

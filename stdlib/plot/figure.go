// Package plot draws fields and curves, as PNG, SVG, PDF and animated GIF.
//
// A function such as [Heat] or [Line] starts a [Figure], and its methods add to it:
//
//	plot.Heat(b).FieldLines(b).Title("t = π").Save("b.png")
//
// Fields are drawn in physical space, with true aspect. In labels, _{…} is a
// subscript and ^{…} a superscript, and TeX may stand between dollar signs: `$\alpha B_\phi$`.
package plot

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
)

// A Figure is a picture of one or more panels. It holds a copy of its data and
// never changes: each method returns a new Figure. On [Panels], every method
// but Title and Size acts on all of them. The zero value is an empty pair of axes.
type Figure struct {
	panels  []panel
	columns int // 0 unless made by Panels
	title   string
	shared  bool
	size    vg.Point // zero to fit the content
}

// A panel is one pair of axes and what is drawn on them.
type panel struct {
	layers      []layer
	title       string
	x, y, color axisOptions
	colorMap    *scale.Map // nil to suit the data
	freeAspect  bool
	cut         *cut // which plane of 3-D fields it shows
}

type axisOptions struct {
	label  string
	log    bool
	limits scale.Range
}

// A layer is one thing drawn on a panel.
type layer interface {
	// measure widens e to hold the layer's data.
	measure(e *extent, p *panel)
	draw(f *frame)
}

// with returns a copy of the figure in which change has been made to each panel.
func (f *Figure) with(change func(*panel)) *Figure {
	if f == nil {
		panic(host.Misusef("the figure is missing"))
	}
	g := *f
	if g.panels = slices.Clone(f.panels); len(g.panels) == 0 {
		g.panels = make([]panel, 1)
	}
	for i := range g.panels {
		g.panels[i].layers = slices.Clip(g.panels[i].layers)
		change(&g.panels[i])
	}
	return &g
}

func (f *Figure) clone() *Figure { return f.with(func(*panel) {}) }

// Panels sets figures side by side, in rows of the given number of columns.
func Panels(columns int, figures ...*Figure) *Figure {
	if columns < 1 || len(figures) == 0 {
		panic(host.Misusef("plot.Panels needs at least 1 column and 1 figure, got %d and %d", columns, len(figures)))
	}
	all := &Figure{columns: min(columns, len(figures))}
	for _, f := range figures {
		if f = f.clone(); f.columns > 0 {
			panic(host.Misusef("panels cannot be nested: give all the figures to one call of plot.Panels"))
		}
		all.panels = append(all.panels, f.panels...)
	}
	return all
}

// SharedColors gives all panels one colour scale and one colour bar.
func (f *Figure) SharedColors() *Figure {
	g := f.clone()
	g.shared = true
	return g
}

// Title sets the text above the figure.
func (f *Figure) Title(text string) *Figure {
	g := f.clone()
	if g.columns > 0 {
		g.title = text
	} else {
		g.panels[0].title = text
	}
	return g
}

// Labels names the horizontal and the vertical axis.
func (f *Figure) Labels(x, y string) *Figure {
	return f.with(func(p *panel) { p.x.label, p.y.label = x, y })
}

// ColorLabel names the colour bar.
func (f *Figure) ColorLabel(text string) *Figure {
	return f.with(func(p *panel) { p.color.label = text })
}

// ColorRange fixes the ends of the colour scale. If data lie beyond an end,
// that end of the bar is pointed.
func (f *Figure) ColorRange(lo, hi float64) *Figure {
	return f.with(func(p *panel) { p.color.limits = limits("ColorRange", lo, hi) })
}

// LogColors makes the colour scale logarithmic, over at most eight decades unless [Figure.ColorRange] fixes it.
// Zero has the lowest colour. Negative values are left out, with a warning.
func (f *Figure) LogColors() *Figure { return f.with(func(p *panel) { p.color.log = true }) }

// ColorMap chooses the colours, by their name in Matplotlib: viridis, inferno, magma, plasma or gray; or
// coolwarm, RdBu or PuOr, which put their neutral middle at zero if there are both signs. After a name, _r reverses the map.
func (f *Figure) ColorMap(name string) *Figure {
	m, err := scale.MapNamed(name)
	if err != nil {
		panic(host.Misusef("%w", err))
	}
	return f.with(func(p *panel) { p.colorMap = m })
}

// XRange fixes the ends of the horizontal axis.
func (f *Figure) XRange(lo, hi float64) *Figure {
	return f.with(func(p *panel) { p.x.limits = limits("XRange", lo, hi) })
}

// YRange fixes the ends of the vertical axis.
func (f *Figure) YRange(lo, hi float64) *Figure {
	return f.with(func(p *panel) { p.y.limits = limits("YRange", lo, hi) })
}

func limits(name string, lo, hi float64) scale.Range {
	if !(lo < hi) || !float.Finite(lo) || !float.Finite(hi) {
		panic(host.Misusef("%s needs finite ends, the low one first, got %g and %g", name, lo, hi))
	}
	return scale.Range{Lo: lo, Hi: hi, Filled: true}
}

// LogX makes the horizontal axis logarithmic. Points that are not positive are
// left out, with a warning.
func (f *Figure) LogX() *Figure { return f.with(func(p *panel) { p.x.log = true }) }

// LogY is as LogX, for the vertical axis.
func (f *Figure) LogY() *Figure { return f.with(func(p *panel) { p.y.log = true }) }

// FreeAspect lets a field fill the frame, as it should if its axes are not both lengths: time and position, say.
func (f *Figure) FreeAspect() *Figure { return f.with(func(p *panel) { p.freeAspect = true }) }

// Size sets the width and height of the whole picture, in inches. Text keeps
// its size in points.
func (f *Figure) Size(width, height float64) *Figure {
	if !(min(width, height) >= 1 && max(width, height) <= 40) {
		panic(host.Misusef("a figure's sides are 1 to 40 inches, got %g × %g", width, height))
	}
	g := f.clone()
	g.size = vg.Point{X: vg.Length(width) * vg.Inch, Y: vg.Length(height) * vg.Inch}
	return g
}

// String describes the figure by its titles.
func (f *Figure) String() string {
	f = f.clone()
	kind, titles := "figure", []string{f.title}
	if len(f.panels) > 1 {
		kind = fmt.Sprintf("figure of %d panels", len(f.panels))
	}
	for _, p := range f.panels {
		titles = append(titles, p.title)
	}
	if titles = slices.DeleteFunc(titles, func(s string) bool { return s == "" }); len(titles) > 0 {
		kind += ": " + strings.Join(titles, "; ")
	}
	return kind
}

package record

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/plot"
)

// Plot draws numbers as curves against time, and each profile as a space–time diagram.
// The numbers that are named share one pair of axes. With no names, every quantity has a panel of its own.
func (r *Recorder) Plot(names ...string) *plot.Figure {
	histories := r.histories(names...)
	if !canPlot(histories) {
		panic(host.Misusef("a plot needs each quantity at two times or more, and this is a %v: give its Observer to a run", r))
	}
	var panels []*plot.Figure
	var together []named
	for _, h := range histories {
		switch {
		case h.isProfile():
			panels = append(panels, spaceTime(h))
		case len(names) == 0:
			panels = append(panels, curves(h))
		default:
			together = append(together, h)
		}
	}
	if together != nil {
		panels = slices.Insert(panels, 0, curves(together...))
	}
	if len(panels) == 1 {
		return panels[0]
	}
	return plot.Panels(2, panels...)
}

// Display shows the whole [Recorder.Plot], once there is something to draw.
func (r *Recorder) Display() (content host.Content, err error) {
	content = host.Content{}
	if canPlot(r.histories()) {
		content, err = r.Plot().Display()
	}
	if err != nil {
		return nil, err
	}
	content["text/plain"] = []byte(r.String())
	return content, nil
}

func canPlot(histories []named) bool {
	return len(histories) > 0 && !slices.ContainsFunc(histories, func(h named) bool { return len(h.times) < 2 })
}

func curves(histories ...named) *plot.Figure {
	if len(histories) == 1 {
		h := histories[0]
		return plot.Line("", h.times, h.values).Labels("t", h.name)
	}
	figure := new(plot.Figure).Labels("t", "")
	for _, h := range histories {
		figure = figure.Line(h.name, h.times, h.values)
	}
	return figure
}

// spaceTime draws a profile with time along the horizontal axis.
func spaceTime(h named) *plot.Figure {
	g := grid.New(grid.Points(h.times), grid.Points(h.places))
	f := field.New(g, 1)
	copy(f.Local(), slab.Of(g).Cut(h.values))
	return plot.Heat(f).FreeAspect().Labels("t", h.axis).ColorLabel(h.name)
}

package cell

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/internal/panel"
)

// WidgetType is the media type of an output that shows a widget.
const WidgetType = "application/vnd.jupyter.widget-view+json"

// A Widget is a panel that a cell has shown, with what its function drew at first.
type Widget struct {
	panel.Panel
	First Drawing
}

// A Drawing is what one call of a widget's function has shown.
type Drawing struct {
	Caption string
	Outputs []Output // streams and displays
	Failure *Failure
}

// Picture returns the index of the last output that is a PNG, or -1.
func (d Drawing) Picture() int {
	for i, o := range slices.Backward(d.Outputs) {
		if o.Data["image/png"] != "" {
			return i
		}
	}
	return -1
}

// still returns the drawing as one output, for a reader that has no widgets.
func (d Drawing) still() Bundle {
	lines := []string{d.Caption}
	for _, o := range d.Outputs {
		lines = append(lines, strings.TrimSuffix(o.Text+o.Data["text/plain"], "\n"))
	}
	still := Bundle{"text/plain": strings.Join(lines, "\n")}
	if i := d.Picture(); i >= 0 {
		still["image/png"] = d.Outputs[i].Data["image/png"]
	}
	return still
}

// takes reports whether an output belongs in the drawing. A progress bar does
// not, nor does an update of something that is shown elsewhere.
func (d *Drawing) takes(o Output) bool {
	if o.Kind == Update {
		return d.index(o.ID) >= 0
	}
	return !o.IsProgress()
}

func (d *Drawing) index(id string) int {
	return slices.IndexFunc(d.Outputs, func(o Output) bool { return o.ID == id })
}

// add keeps an output that the drawing takes.
func (d *Drawing) add(o Output) {
	last := len(d.Outputs) - 1
	switch {
	case o.Kind == Update:
		d.Outputs[d.index(o.ID)].Data = o.Data
	case o.Kind == Stream && last >= 0 && d.Outputs[last].Name == o.Name:
		d.Outputs[last].Text += o.Text
	default:
		d.Outputs = append(d.Outputs, o)
	}
}

// ShowPanel makes the first call of a widget's function, as a part of the cell.
func (u user) ShowPanel(p panel.Panel) (shown bool, err error) {
	r := u.current.Load()
	w := &Widget{Panel: p, First: Drawing{Caption: p.Caption(p.Start())}}
	if !r.Widgets || r.ctx.Err() != nil || !u.box.divert(&w.First) {
		fmt.Fprintln(stream{&u.box, "stdout"}, w.First.Caption)
		return true, p.Draw(p.Start())
	}
	drawn := false
	defer func() {
		u.box.endDiversion(&w.First)
		outputs := w.First.Outputs // What was printed may explain a failure.
		if drawn {
			outputs = []Output{{Kind: Display, Data: w.First.still(), Widget: w}}
		}
		u.box.forward(outputs)
	}()
	err = p.Draw(p.Start())
	drawn = err == nil
	return true, err
}

// Redraw calls a widget's function between cells. See [panel.Panel] for the contexts.
// It gives the text of its progress bar to progress, from any goroutine.
func (e *Executor) Redraw(
	interrupt, wanted context.Context, p panel.Panel, values []float64, progress func(string),
) Drawing {
	d := Drawing{Caption: p.Caption(values)}
	bar := newBar(&e.box)
	last := e.current.Swap(&running{Cell: Cell{Begin: bar.begin}, ctx: interrupt})
	e.box.open(func(o Output) {
		if o.ID == bar.id {
			progress(o.Data["text/plain"])
		} else {
			last.Emit(o)
		}
	})
	e.box.divert(&d)

	err := p.Redraw(interrupt, wanted, values)

	e.box.finish()
	e.box.open(last.Emit)
	e.current.Store(last)
	if err != nil {
		d.Failure = new(e.Describe(err))
	}
	return d
}

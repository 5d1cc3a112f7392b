// Package widget ties sliders, choices and checkboxes to a function, and
// redraws its figure as they move:
//
//	widget.Sliders(func(k float64, lines bool) *plot.Figure {
//		…
//	}, widget.Slider("k", 1, 5, 2), widget.Checkbox("field lines", true))
//
// The controls move in a Jupyter notebook. Anywhere else the function is called
// once, and its figure is shown with the values at which they start.
package widget

import (
	"github.com/alfven-go/alfven/internal/panel"
	"github.com/alfven-go/alfven/stdlib/host"
)

// Sliders shows the controls, and calls draw whenever one moves.
//
// draw is a function with one parameter for each control, in their order. It may return
// a figure or another [host.Displayer], an error, both, or nothing. What it prints is
// shown with the figure. A call whose values are out of date may be interrupted.
//
// The error is that of the first call. Later ones are shown in place of the figure.
func Sliders(draw any, controls ...Control) error {
	f := bind(draw, controls)
	p := panel.Panel{Draw: f.show}
	for _, c := range controls {
		p.Controls = append(p.Controls, c.control)
	}
	h := host.Current()
	if notebook, ok := h.(panel.Host); ok {
		shown, err := notebook.ShowPanel(p)
		if shown {
			return err
		}
	}
	err := h.Display("", host.Content{"text/plain": []byte(p.Caption(p.Start()))})
	if err != nil {
		return err
	}
	return p.Draw(p.Start())
}

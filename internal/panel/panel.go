// Package panel is the seam between package widget, which ties controls to a
// function, and a host whose user can move them.
package panel

import (
	"context"
	"strconv"
	"strings"
)

// A Kind is a sort of control.
type Kind int

// The value of a control is a number: for a checkbox 0 or 1, and for a choice or a player the index of an option.
const (
	Slider Kind = iota + 1
	LogSlider
	IntSlider
	Checkbox
	Choice
	Player
)

// A Control sets one value, from Lo to Hi.
type Control struct {
	Kind          Kind
	Label         string
	Lo, Hi, Start float64
	Options       []string // the name of each value, unless it is a slider
}

// A Panel is some controls, and the function that they drive.
type Panel struct {
	Controls []Control
	// Draw calls the function with a value for each control, and shows its result on the current host.
	Draw func(values []float64) error
	// Redraw, which the engine adds, is Draw for use between a session's inputs. It returns a panic as an error.
	// Cancelling interrupt stops the whole script, as it does in an input. Cancelling wanted stops this call alone.
	Redraw func(interrupt, wanted context.Context, values []float64) error
}

// A Host is a host.Host that may be able to show controls.
type Host interface {
	// ShowPanel draws p at its starting values, and may keep it. If shown is false, it has done nothing.
	ShowPanel(p Panel) (shown bool, err error)
}

// Start returns the values at which the controls start.
func (p Panel) Start() []float64 {
	values := make([]float64, len(p.Controls))
	for i, c := range p.Controls {
		values[i] = c.Start
	}
	return values
}

// Caption returns a line such as "η = 0.01, wall = conducting".
func (p Panel) Caption(values []float64) string {
	settings := make([]string, len(p.Controls))
	for i, c := range p.Controls {
		settings[i] = c.Label + " = " + c.text(values[i])
	}
	return strings.Join(settings, ", ")
}

func (c Control) text(value float64) string {
	switch c.Kind {
	case Slider, LogSlider:
		return strconv.FormatFloat(value, 'g', 6, 64)
	case IntSlider:
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return c.Options[int(value)]
}

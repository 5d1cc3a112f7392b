package widgets

import (
	"fmt"
	"math"
	"strconv"

	"github.com/alfven-go/alfven/internal/panel"
)

// A control is the model that holds one value of a widget.
type control struct {
	panel.Control
	*model
}

func newControl(c panel.Control, layout, style *model) control {
	var class string
	var state object
	switch c.Kind {
	case panel.Slider:
		step := roundStep(c.Hi - c.Lo)
		largest := max(math.Abs(c.Lo), math.Abs(c.Hi))
		digits := min(int(math.Log10(largest/step))+1, 17)
		class = "FloatSlider"
		state = object{"min": c.Lo, "max": c.Hi, "step": step, "readout_format": fmt.Sprintf(".%d~g", digits)}
		steps := (c.Start - c.Lo) / step
		if math.Abs(steps-math.Round(steps)) > 1e-10 {
			state["step"] = nil // A front end would move the start to a whole step.
		}
	case panel.LogSlider:
		class = "FloatLogSlider"
		state = object{
			"base": 10, "min": math.Log10(c.Lo), "max": math.Log10(c.Hi), "readout_format": ".3~g",
			"step": nil, // Steps in the exponent would turn a typed 0.05 into 0.0501.
		}
	case panel.IntSlider:
		class, state = "IntSlider", object{"min": c.Lo, "max": c.Hi, "step": 1}
	case panel.Checkbox:
		class, state = "Checkbox", object{}
	case panel.Choice:
		class, state = "Dropdown", object{"_options_labels": c.Options}
	case panel.Player:
		class, state = "SelectionSlider", object{"_options_labels": c.Options}
	}
	state["description"], state["description_allow_html"] = c.Label, false
	state["layout"], state["style"] = layout.reference(), style.reference()
	made := control{Control: c}
	state[made.attribute()] = made.encode(c.Start)
	made.model = newModel(controlsModule, class, state)
	return made
}

// roundStep returns the power of ten that divides a span into 100 to 1000 steps.
func roundStep(span float64) float64 { return math.Pow10(int(math.Floor(math.Log10(span)+1e-9)) - 2) }

// attribute returns the name of the value in the state.
func (c control) attribute() string {
	if c.Kind == panel.Choice || c.Kind == panel.Player {
		return "index"
	}
	return "value"
}

func (c control) encode(value float64) any {
	if c.Kind == panel.Checkbox {
		return value == 1
	}
	return value
}

// decode returns the value that a front end has sent, if the control can have it.
func (c control) decode(sent any) (value float64, ok bool) {
	if c.Kind == panel.Checkbox {
		checked, ok := sent.(bool)
		if checked {
			value = 1
		}
		return value, ok
	}
	value, ok = sent.(float64)
	if c.Kind != panel.Slider && c.Kind != panel.LogSlider {
		return value, ok && value == math.Round(value) && c.Lo <= value && value <= c.Hi
	}
	value = c.tidy(value)
	return value, ok && c.Lo <= value && value <= c.Hi
}

// tidy removes the rounding errors of a front end's arithmetic, as in 0.30000000000000004.
func (c control) tidy(value float64) float64 {
	const digits, tolerance = 13, 1e-12
	scale := c.Hi - c.Lo
	if c.Kind == panel.LogSlider {
		scale = value
	}
	for _, exact := range []float64{c.Start, c.Lo, c.Hi, 0} {
		if math.Abs(value-exact) <= tolerance*scale {
			return exact
		}
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	return rounded
}

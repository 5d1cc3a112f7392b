package widget

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"unicode"

	"github.com/alfven-go/alfven/internal/panel"
	"github.com/alfven-go/alfven/stdlib/host"
)

// A Control gives one argument to the function of [Sliders] or [Play].
type Control struct {
	control panel.Control
	options []reflect.Value // unless it is a slider
}

// Slider gives a float64 from lo to hi.
func Slider(label string, lo, hi, start float64) Control {
	return slider(panel.Slider, label, lo, hi, start)
}

// LogSlider gives a float64 from lo to hi, on a logarithmic scale.
func LogSlider(label string, lo, hi, start float64) Control {
	if lo <= 0 {
		panic(host.Misusef("the logarithmic slider %q begins at %g: give a positive end, or use Slider", label, lo))
	}
	return slider(panel.LogSlider, label, lo, hi, start)
}

// IntSlider gives an int from lo to hi.
func IntSlider(label string, lo, hi, start int) Control {
	const limit = 1 << 53 // A browser's numbers are float64.
	if int64(lo) < -limit || int64(hi) > limit {
		panic(host.Misusef("the slider %q goes from %d to %d: keep its ends within ±2^53", label, lo, hi))
	}
	return slider(panel.IntSlider, label, float64(lo), float64(hi), float64(start))
}

func slider(kind panel.Kind, label string, lo, hi, start float64) Control {
	if !(lo < hi) || math.IsInf(hi-lo, 0) {
		panic(host.Misusef("the slider %q goes from %g to %g: give finite ends, the lower first, and then the start",
			label, lo, hi))
	}
	if !(lo <= start && start <= hi) {
		panic(host.Misusef("the slider %q starts at %g, outside %g to %g: give its ends, and then the start",
			label, start, lo, hi))
	}
	return Control{control: panel.Control{Kind: kind, Label: oneLine(label), Lo: lo, Hi: hi, Start: start}}
}

// Checkbox gives a bool.
func Checkbox(label string, start bool) Control {
	c := Choice(label, false, true)
	c.control.Kind = panel.Checkbox
	if start {
		c.control.Start = 1
	}
	return c
}

// Choice gives one of the options, and starts at the first. They are strings,
// numbers or values of the library such as step.RK4, and are listed as they print.
// One slice stands for its elements.
func Choice(label string, options ...any) Control {
	if len(options) == 1 && reflect.ValueOf(options[0]).Kind() == reflect.Slice {
		list := reflect.ValueOf(options[0]) // Go cannot spread a []string over ...any.
		options = nil
		for _, option := range list.Seq2() {
			options = append(options, option.Interface())
		}
	}
	if len(options) == 0 {
		panic(host.Misusef("the choice %q has no options: give them after its label", label))
	}
	c := Control{control: panel.Control{Kind: panel.Choice, Label: oneLine(label)}}
	for _, option := range options {
		if !hasName(option) {
			panic(host.Misusef("an option of the choice %q has no name to list: "+
				"choose among strings, and look the value up in a map", label))
		}
		c.add(fmt.Sprint(option), reflect.ValueOf(option))
	}
	return c
}

// hasName reports whether an option prints as a word or a number.
func hasName(option any) bool {
	switch option.(type) {
	case fmt.Stringer, string, bool:
		return true
	}
	value := reflect.ValueOf(option)
	return value.CanInt() || value.CanUint() || value.CanFloat() || value.CanComplex()
}

func (c *Control) add(name string, option reflect.Value) {
	c.control.Hi = float64(len(c.options))
	c.control.Options = append(c.control.Options, oneLine(name))
	c.options = append(c.options, option)
}

// argument returns what the control gives at a value.
func (c Control) argument(value float64) reflect.Value {
	switch c.control.Kind {
	case panel.Slider, panel.LogSlider:
		return reflect.ValueOf(value)
	case panel.IntSlider:
		return reflect.ValueOf(int(value))
	}
	return c.options[int(value)]
}

// oneLine blanks line ends, and the codes that a terminal would obey.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

package widget

import (
	"reflect"

	"github.com/alfven-go/alfven/stdlib/host"
)

// A function is the user's, with the controls that give its arguments.
// It is called by reflection because scripts cannot call generic functions.
type function struct {
	draw     reflect.Value
	controls []Control
}

// bind checks that draw can be called with every value of the controls.
func bind(draw any, controls []Control) function {
	f := function{reflect.ValueOf(draw), append([]Control(nil), controls...)}
	if f.draw.Kind() != reflect.Func || f.draw.IsNil() || f.draw.Type().IsVariadic() {
		panic(host.Misusef("a widget needs a function with a parameter for each control, " +
			"in whose signature are only types of Go and of the library"))
	}
	if len(controls) == 0 {
		panic(host.Misusef("the widget has no controls: give them after the function"))
	}
	signature := f.draw.Type()
	if signature.NumIn() != len(controls) {
		panic(host.Misusef("the function is a %v, but must have one parameter for each control, of which there are %d",
			signature, len(controls)))
	}
	for i, c := range controls {
		c.checkParameter(i+1, signature.In(i))
	}
	checkResults(signature)
	return f
}

func (c Control) checkParameter(number int, parameter reflect.Type) {
	if c.control.Kind == 0 {
		panic(host.Misusef("control %d is empty: make it with a function such as widget.Slider", number))
	}
	arguments := c.options
	if arguments == nil {
		arguments = []reflect.Value{c.argument(c.control.Start)}
	}
	for _, argument := range arguments {
		given := argument.Type()
		widens := given == reflect.TypeFor[int]() && parameter == reflect.TypeFor[float64]()
		if !given.AssignableTo(parameter) && !widens {
			panic(host.Misusef("the control %q gives %v, but parameter %d of the function is %v: "+
				"list the controls in the order of the parameters", c.control.Label, given, number, parameter))
		}
	}
}

func checkResults(signature reflect.Type) {
	results := signature.NumOut()
	if results > 0 && signature.Out(results-1) == reflect.TypeFor[error]() {
		results--
	}
	if results > 1 || results == 1 && !signature.Out(0).Implements(reflect.TypeFor[host.Displayer]()) {
		panic(host.Misusef("the function is a %v, whose result cannot be shown: "+
			"return a figure such as plot.Heat(b), and print the rest", signature))
	}
}

// show calls the function, and shows what it returns.
func (f function) show(values []float64) error {
	arguments := make([]reflect.Value, len(values))
	for i, c := range f.controls {
		arguments[i] = c.argument(values[i]).Convert(f.draw.Type().In(i))
	}
	var figure host.Displayer
	for _, result := range f.draw.Call(arguments) {
		if result.Kind() == reflect.Pointer && result.IsNil() {
			continue
		}
		switch result := result.Interface().(type) {
		case error:
			return result
		case host.Displayer:
			figure = result
		}
	}
	if figure == nil {
		return nil
	}
	return host.Show(figure)
}

package plot_test

import (
	"fmt"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/plot"
)

func Example() {
	g := grid.New(grid.Interval(-1, 1, 41), grid.Interval(-1, 1, 41))
	b := field.Sample(g, field.XY(func(x, y float64) (float64, float64) { return y, x }), 0)

	figure := plot.Panels(2,
		plot.Heat(b).FieldLines(b).Title("An X-point"),
		plot.Heat(b.Component(0)).Title("B₁"))
	fmt.Println(figure) // figure.Save("x.png") would write it.
	// Output: figure of 2 panels: An X-point; B₁
}

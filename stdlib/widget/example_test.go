package widget_test

import (
	"fmt"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/widget"
)

func Example() {
	decay := func(eta float64, k int) {
		fmt.Printf("the field halves in a time of %.1f\n", math.Ln2/(eta*float64(k*k)))
	}
	err := widget.Sliders(decay, widget.LogSlider("η", 1e-3, 1, 0.01), widget.IntSlider("k", 1, 8, 2))
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// η = 0.01, k = 2
	// the field halves in a time of 17.3
}

package band_test

import (
	"fmt"
	"log"

	"github.com/alfven-go/alfven/stdlib/band"
)

// The second difference of a parabola is constant.
func Example() {
	const n = 5
	a := band.New(n, 1, 1)
	for i := range n {
		a.Set(i, i, 2)
		if i > 0 {
			a.Set(i, i-1, -1)
			a.Set(i-1, i, -1)
		}
	}
	var lu band.LU
	if err := lu.Factorize(a); err != nil {
		log.Fatal(err)
	}
	x := []float64{2, 2, 2, 2, 2}
	lu.SolveInPlace(x)
	fmt.Printf("x = %.3g, condition number %.3g\n", x, lu.Cond())
	// Output: x = [5 8 9 8 5], condition number 18
}

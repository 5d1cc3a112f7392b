// Package vector does arithmetic on whole grid functions. Every sum over the
// grid is made here.
package vector

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Norm returns the square root of the sum of squares.
func Norm(x []float64) float64 { return floats.Norm(x, 2) }

// MaxAbs returns the largest magnitude.
func MaxAbs(x []float64) float64 { return floats.Norm(x, math.Inf(1)) }

package vector

import "math"

// Inner returns Σ weights·x·y over all components.
func Inner(weights, x, y []float64) float64 {
	const piece = 1024 // Short sums round less.
	total := 0.0
	for start := 0; start < len(x); start += len(weights) {
		for from := 0; from < len(weights); from += piece {
			sum := 0.0
			for p := from; p < min(from+piece, len(weights)); p++ {
				sum += weights[p] * x[start+p] * y[start+p]
			}
			total += sum
		}
	}
	return Total(total)
}

// WeightedNorm returns the square root of Inner(weights, x, x), without overflow or underflow.
func WeightedNorm(weights, x []float64) float64 {
	squares := Inner(weights, x, x)
	if squares == 0 && MaxAbs(x) == 0 || inRange(squares) {
		return math.Sqrt(squares)
	}
	scaled := make([]float64, len(x))
	for p, v := range x {
		scaled[p] = v * math.Sqrt(weights[p%len(weights)])
	}
	return Norm(scaled)
}

// Sum returns the sum of x over the grid.
func Sum(x []float64) float64 {
	total := 0.0
	for from := 0; from < len(x); from += piece {
		sum := 0.0
		for _, v := range x[from:min(from+piece, len(x))] {
			sum += v
		}
		total += sum
	}
	return Total(total)
}

package vector

import "math"

// Inner returns Σ weights·x·y over all components.
func Inner(weights, x, y []float64) float64 {
	const piece = 1024 // Short sums round less.
	total := 0.0
	for start := 0; start < len(x); start += len(weights) {
		for from := 0; from < len(weights); from += piece {
			total += weightedDot(weights[from:min(from+piece, len(weights))], x[start+from:], y[start+from:])
		}
	}
	return Total(total)
}

// weightedDot keeps two sums, so that neither waits for the other.
func weightedDot(weights, x, y []float64) float64 {
	x, y = x[:len(weights)], y[:len(weights)]
	even, odd := 0.0, 0.0
	for p := 0; p < len(weights)-1; p += 2 {
		even += weights[p] * x[p] * y[p]
		odd += weights[p+1] * x[p+1] * y[p+1]
	}
	if last := len(weights) - 1; last%2 == 0 {
		even += weights[last] * x[last] * y[last]
	}
	return even + odd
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

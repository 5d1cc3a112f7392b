//go:build ignore

// Parker's dynamo waves, with gonum's optimize, fd, interp and fourier. A wave
// exp(ikx + st) has s = √(iDk) − k². The fastest has k = ∛(D/32), and those
// beyond k = ∛(D/2) decay. It takes no time.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/optimize"
)

var dynamoNumber = flag.Float64("d", 256, "the dynamo number D")

func exponent(k float64) complex128 {
	return cmplx.Sqrt(complex(0, *dynamoNumber*k)) - complex(k*k, 0)
}

func growth(k float64) float64    { return real(exponent(k)) }
func frequency(k float64) float64 { return imag(exponent(k)) }

// fastest returns the wavenumber that grows most quickly.
func fastest() float64 {
	decay := func(k []float64) float64 { return -growth(math.Abs(k[0])) }
	best, err := optimize.Minimize(optimize.Problem{Func: decay}, []float64{1}, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	return math.Abs(best.X[0])
}

// marginal returns the wavenumber at which growth ends, from a spline of k against the rate.
func marginal(peak float64) float64 {
	ks := floats.Span(make([]float64, 20), 4*peak, 1.5*peak)
	var rates []float64
	for _, k := range ks {
		rates = append(rates, growth(k))
	}
	var spline interp.NotAKnotCubic
	if err := spline.Fit(rates, ks); err != nil {
		log.Fatal(err)
	}
	return spline.Predict(0)
}

// amplitudes returns the size of each harmonic of a field on [0, 2π), after it has grown for a time t.
func amplitudes(seed func(x float64) float64, t float64) []float64 {
	const n = 64
	b := make([]float64, n)
	for i := range b {
		b[i] = seed(2 * math.Pi * float64(i) / n)
	}
	var sizes []float64
	for k, c := range fourier.NewFFT(n).Coefficients(nil, b) {
		sizes = append(sizes, cmplx.Abs(c)/n*math.Exp(growth(float64(k))*t))
	}
	return sizes
}

func main() {
	flag.Parse()
	if !(*dynamoNumber > 0) {
		log.Fatal("the dynamo number must be positive")
	}
	k := fastest()
	fmt.Printf("fastest wave: k = %.4f, growth rate %.4f\n", k, growth(k))
	fmt.Printf("its group speed: %.4f\n", fd.Derivative(frequency, k, &fd.Settings{Formula: fd.Central}))
	fmt.Printf("marginal wave: k = %.4f\n", marginal(k))

	// The harmonics of this seed are (4/3) 2⁻ᵏ.
	sizes := amplitudes(func(x float64) float64 { return 1 / (1.25 - math.Cos(x)) }, 1)
	fmt.Printf("at t = 1 harmonic %d leads, with amplitude %.1f\n", floats.MaxIdx(sizes), floats.Max(sizes))
}

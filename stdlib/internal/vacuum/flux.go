package vacuum

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/grid"
)

// An axisymmetric field has the flux function ψ, the flux through a circle about the axis over 2π. The
// functions here continue it outward from the radius R, given its values there.

// FluxOutsideSphere returns ψ(r, θ) = Σ ψ_l (R/r)^l sin θ P_l^1(cos θ), given ψ at the points of a colatitude.
func FluxOutsideSphere(theta grid.Axis, radius float64, flux []float64) func(r, theta float64) float64 {
	values := mat.NewVecDense(len(flux), nil)
	for i, psi := range flux {
		values.SetVec(i, psi/math.Sin(theta.At(i)))
	}
	_, analysis := Harmonics(theta, 1)
	var amplitudes mat.VecDense
	amplitudes.MulVec(analysis, values)
	return func(r, theta float64) (psi float64) {
		for i, p := range Legendre(1, amplitudes.Len(), theta) {
			psi += amplitudes.AtVec(i) * p * math.Pow(radius/r, float64(i+1))
		}
		return psi * math.Sin(theta)
	}
}

// FluxOutsideCylinder returns ψ(r, z), whose waves go as r K₁(kr), given ψ at even steps through a period from z = 0.
func FluxOutsideCylinder(period, radius float64, flux []float64) func(r, z float64) float64 {
	n := len(flux)
	amplitudes := fourier.NewFFT(n).Coefficients(nil, flux)
	decays, at := make([]float64, len(amplitudes)), 0.0
	return func(r, z float64) float64 {
		psi := real(amplitudes[0])
		for j := 1; j < (n+1)/2; j++ {
			k := 2 * math.Pi * float64(j) / period
			if r != at {
				_, outer := scaledK(k * r)
				_, inner := scaledK(k * radius)
				decays[j] = r * outer / (radius * inner) * math.Exp(k*(radius-r))
			}
			sin, cos := math.Sincos(k * z)
			psi += 2 * decays[j] * (real(amplitudes[j])*cos - imag(amplitudes[j])*sin)
		}
		at = r
		return psi / float64(n)
	}
}

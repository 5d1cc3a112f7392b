package vacuum

import "math"

// cylindricalKappa returns κ for the wave exp(imφ + ikz), with m, k ≥ 0, outside or inside a cylinder.
// The derivatives are from the recurrences of Abramowitz and Stegun, 9.6.26.
func cylindricalKappa(m int, k, radius float64, outside bool) float64 {
	x := k * radius
	switch {
	case x == 0:
		return float64(m) / radius
	case outside:
		return k*ratioOfK(m, x) - float64(m)/radius
	}
	return k*ratioOfI(m, x) + float64(m)/radius
}

// scaledK returns eˣK₀(x) and eˣK₁(x). The trapezoidal rule converges geometrically on
//
//	K_ν(x) = ∫ exp(−x cosh t) cosh νt dt over t > 0.
func scaledK(x float64) (k0, k1 float64) {
	const negligible = 50 // e-foldings
	step := 0.1 / math.Sqrt(max(1, x))
	k0, k1 = 0.5, 0.5
	for t := step; x*(math.Cosh(t)-1) < negligible; t += step {
		decay := math.Exp(-x * (math.Cosh(t) - 1))
		k0 += decay
		k1 += decay * math.Cosh(t)
	}
	return step * k0, step * k1
}

// ratioOfK returns K_{m+1}(x)/K_m(x). The recurrence is stable upward.
func ratioOfK(m int, x float64) float64 {
	k0, k1 := scaledK(x)
	ratio := k1 / k0
	for order := 1; order <= m; order++ {
		ratio = 1/ratio + 2*float64(order)/x
	}
	return ratio
}

// ratioOfI returns I_{m+1}(x)/I_m(x). The recurrence is stable downward, from an order at which the ratio no longer matters.
func ratioOfI(m int, x float64) (ratio float64) {
	const margin = 40
	for order := m + margin + int(x); order > m; order-- {
		ratio = 1 / (2*float64(order)/x + ratio)
	}
	return ratio
}

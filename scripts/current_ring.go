//go:build ignore

// The field of a ring of current, with gonum's r3, quad, mathext and integrate.
// The law of Biot and Savart is held against elliptic integrals, div B = 0 and
// Ampère's law. The radius and μ₀I are 1. It takes no time.
package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/spatial/r3"
)

// biotSavart returns B = ∮ dl × d / (4π |d|³), where d leads from the ring to p.
func biotSavart(p r3.Vec) r3.Vec {
	along := func(direction r3.Vec) float64 {
		element := func(phi float64) float64 {
			sin, cos := math.Sincos(phi)
			d := r3.Sub(p, r3.Vec{X: cos, Y: sin})
			dl := r3.Vec{X: -sin, Y: cos}
			return r3.Dot(direction, r3.Cross(dl, d)) / (4 * math.Pi * math.Pow(r3.Norm(d), 3))
		}
		return quad.Fixed(element, 0, 2*math.Pi, 48, nil, 0)
	}
	return r3.Vec{X: along(r3.Vec{X: 1}), Y: along(r3.Vec{Y: 1}), Z: along(r3.Vec{Z: 1})}
}

// exactBz returns the axial field at a distance s from the axis.
func exactBz(s, z float64) float64 {
	far := (1+s)*(1+s) + z*z
	near := (1-s)*(1-s) + z*z
	m := 4 * s / far
	return (mathext.CompleteK(m) + (1-s*s-z*z)/near*mathext.CompleteE(m)) / (2 * math.Pi * math.Sqrt(far))
}

func main() {
	p := r3.Vec{X: 0.3, Y: 0.4, Z: 0.5}
	fmt.Printf("at the centre: Bz = %.6f\n", biotSavart(r3.Vec{}).Z)
	fmt.Printf("off the axis: Bz = %.6f, or %.6f of the exact value\n", biotSavart(p).Z, biotSavart(p).Z/exactBz(0.5, 0.5))
	fmt.Printf("|div B| = %.6f\n", math.Abs(r3.Divergence(p, r3.Vec{X: 1e-4, Y: 1e-4, Z: 1e-4}, biotSavart)))

	// Along the axis from −L to L, ∫ B dz = L/√(1 + L²), which tends to the current.
	zs := floats.Span(make([]float64, 41), -2, 2)
	var bz []float64
	for _, z := range zs {
		bz = append(bz, biotSavart(r3.Vec{Z: z}).Z)
	}
	fmt.Printf("from z = −2 to 2: ∫ B dz = %.5f\n", integrate.Simpsons(zs, bz))
}

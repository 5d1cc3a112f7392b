package vacuum

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// Legendre returns the functions P_l^m(cos θ) of so many degrees, from l = m on. Each has the
// norm 1 under the weight sin θ. The recurrence is that of Numerical Recipes, 3rd edition, 6.7.
func Legendre(m, degrees int, theta float64) []float64 {
	sin, cos := math.Sincos(theta)
	p := make([]float64, degrees)
	p[0] = math.Sqrt(0.5)
	for l := 1; l <= m; l++ {
		p[0] *= sin * math.Sqrt(1+0.5/float64(l))
	}
	factor := func(l int) float64 { return math.Sqrt(float64(4*l*l-1) / float64(l*l-m*m)) }
	for i := 1; i < degrees; i++ {
		p[i] = cos * p[i-1]
		if i > 1 {
			p[i] -= p[i-2] / factor(m+i-1)
		}
		p[i] *= factor(m + i)
	}
	return p
}

// Harmonics returns the matrix whose columns are the [Legendre] functions that a colatitude resolves, at its
// points; and the matrix that fits their amplitudes to values there, by least squares.
func Harmonics(theta grid.Axis, m int) (synthesis, analysis *mat.Dense) {
	n, widest := theta.Len(), 0.0
	roots := make([]float64, n) // of the area that each point stands for
	for i := range n {
		before, _ := geometry.Unfolded(theta, i-1)
		after, _ := geometry.Unfolded(theta, i+1)
		widest = max(widest, (after-before)/2)
		roots[i] = math.Sqrt(math.Sin(theta.At(i)) * (after - before))
	}
	degrees := int(math.Round(math.Pi/widest)) - m
	if degrees < 1 {
		panic(host.Misusef("%d points in θ are too few for the azimuthal number %d", n, m))
	}
	synthesis = mat.NewDense(n, degrees, nil)
	for i := range n {
		synthesis.SetRow(i, Legendre(m, degrees, theta.At(i)))
	}
	weights := mat.NewDiagDense(n, roots)
	var weighted mat.Dense
	weighted.Mul(weights, synthesis)
	analysis = new(mat.Dense)
	if err := analysis.Solve(&weighted, weights); err != nil {
		panic(host.Misusef("θ is stretched too abruptly for spherical harmonics: %w", err))
	}
	return synthesis, analysis
}

// sphericalFactors returns the factor that divides each harmonic on a sphere by its κ.
// That of degree 0 is uniform, and has no field along the face.
func sphericalFactors(g *grid.Grid, radius float64, outside bool) []form.PlaneFactor {
	m := int(math.Abs(g.Axis(2).Wavenumber()))
	synthesis, analysis := Harmonics(g.Axis(1), m)
	analysis.Apply(func(row, _ int, amplitude float64) float64 {
		switch l := float64(m + row); {
		case l == 0:
			return 0
		case outside:
			return amplitude * radius / (l + 1)
		default:
			return amplitude * radius / l
		}
	}, analysis)
	var product mat.Dense
	product.Mul(synthesis, analysis)
	return []form.PlaneFactor{{Axis: 1, Line: dense(g.Axis(1).Len(), product.At)}}
}

package sbp

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// addMetrics gives a curvilinear space its Jacobian and metric terms. They come
// from the discrete derivatives of x and y, so that linear functions have exact
// derivatives and a uniform field has no divergence.
func addMetrics(s *form.Space) {
	g := s.Grid
	coordinates := field.PointsOf(g).Coordinates
	var tangent [2][2][]float64 // ∂x_c/∂ξ_k, by k and c
	for k := range tangent {
		var period [2]float64
		if g.Axis(k).IsPeriodic() {
			period[0], period[1], _ = g.Period(k)
		}
		for c := range tangent[k] {
			tangent[k][c] = slope(s, k, coordinates[c], period[c])
		}
	}
	determinant := func(p int) float64 {
		return tangent[0][0][p]*tangent[1][1][p] - tangent[0][1][p]*tangent[1][0][p]
	}
	orientation := math.Copysign(1, determinant(g.Index(g.Axis(0).Len()/2, g.Axis(1).Len()/2)))
	s.Jacobian = make([]float64, g.Len())
	for p := range s.Jacobian {
		if s.Jacobian[p] = orientation * determinant(p); !(s.Jacobian[p] > 0) {
			x, y, _ := g.Position(p)
			panic(host.Misusef("the map folds, as order %d sees it, at (x, y) = (%.4g, %.4g): use more points or a smoother map", s.Order, x, y))
		}
	}
	held := slab.Of(g)
	for k := range 2 {
		for c := range 2 {
			sign := orientation * float64(1-2*((k+c)%2))
			values := make([]float64, g.Len())
			for p, j := range s.Jacobian {
				values[p] = sign * tangent[1-k][1-c][p] / j
			}
			s.Metric[k][c] = held.Cut(values)
		}
	}
	s.Jacobian = held.Cut(s.Jacobian)
}

// slope returns the derivative along axis k of a coordinate that gains period
// each time round the axis.
func slope(s *form.Space, k int, coordinate []float64, period float64) []float64 {
	n, stride := s.Grid.Axis(k).Len(), form.Stride(s.Grid, k)
	d := make([]float64, len(coordinate))
	for p := range d {
		i := p / stride % n
		row := s.Axes[k].D1.Rows[i]
		for q, w := range row.Weights {
			turns := (row.First+q+n)/n - 1
			j := row.First + q - turns*n
			d[p] += w * (coordinate[p+(j-i)*stride] + float64(turns)*period - coordinate[p])
		}
	}
	return d
}

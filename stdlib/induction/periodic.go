package induction

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
)

// warnIfNotPeriodic looks for a jump of the velocity across each periodic axis.
// The differences would take it for a violent shear, and give no error.
func (p Problem) warnIfNotPeriodic(t float64) {
	const probes = 37
	g, components := p.Grid, p.Velocity.Signature().Components
	for k := range g.Dims() {
		if !g.Axis(k).IsPeriodic() {
			continue
		}
		var period [3]float64
		period[0], period[1], period[2] = g.Period(k)
		at := field.Points{Coordinates: make([][]float64, g.Dims())}
		for i := range probes { // Each is a point at the start of the axis, its image, and a point inside.
			index := g.Shape()
			for d, n := range index {
				index[d] = i * (2*d + 1) % probes * n / probes
			}
			var inside, start [3]float64
			inside[0], inside[1], inside[2] = g.Position(g.Index(index...))
			index[k] = 0
			start[0], start[1], start[2] = g.Position(g.Index(index...))
			for d := range at.Coordinates {
				at.Coordinates[d] = append(at.Coordinates[d], start[d], start[d]+period[d], inside[d])
			}
		}
		u := make([][]float64, components)
		for c := range u {
			u[c] = make([]float64, 3*probes)
		}
		if p.Velocity.Eval(u, at, t) != nil {
			continue // A table need not reach the far end.
		}
		jump, size := 0.0, 0.0
		for _, values := range u {
			for v := range slices.Chunk(values, 3) {
				jump, size = max(jump, math.Abs(v[1]-v[0])), max(size, math.Abs(v[0]), math.Abs(v[2]))
			}
		}
		if jump > 1e-3*size {
			host.Warnf("the velocity is not periodic along axis %c: it jumps by %.3g where the axis wraps around, and the field is sheared there", "xyz"[k], jump)
		}
	}
}

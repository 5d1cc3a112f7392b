package trace

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
)

func vec(x, y, z float64) r3.Vec { return r3.Vec{X: x, Y: y, Z: z} }

func cartesian(g *grid.Grid, place [3]float64) r3.Vec {
	return vec(g.Cartesian(place[0], place[1], place[2]))
}

// coordinates returns those of a point, with the branch of φ that is nearest to that of another place.
// A point off a sphere's surface is brought onto it.
func coordinates(g *grid.Grid, x r3.Vec, near [3]float64) [3]float64 {
	if g.Geometry() == grid.Box {
		return [3]float64{x.X, x.Y, x.Z}
	}
	previous := near[geometry.Azimuth(g)]
	phi := previous + math.Remainder(math.Atan2(x.Y, x.X)-previous, 2*math.Pi)
	fromAxis := math.Hypot(x.X, x.Y)
	switch {
	case g.Geometry() == grid.Cylinder:
		return [3]float64{fromAxis, phi, x.Z}
	case geometry.IsSurface(g):
		return [3]float64{near[0], math.Atan2(fromAxis, x.Z), phi}
	}
	return [3]float64{r3.Norm(x), math.Atan2(fromAxis, x.Z), phi}
}

// cellSize returns the least of the mean spacings along the axes, taken at the outer radius. A wave counts as 16 cells.
func cellSize(g *grid.Grid) float64 {
	const cellsInWave = 16
	_, outer := g.Axis(0).Bounds()
	size := math.Inf(1)
	for k := range g.Dims() {
		a := g.Axis(k)
		scale := geometry.FactorOf(g, k, 0).At(outer)
		switch {
		case g.IsCurvilinear():
			size = min(size, meanSpacing(g, k))
		case a.Wavenumber() != 0:
			size = min(size, scale*2*math.Pi/math.Abs(a.Wavenumber())/cellsInWave)
		case a.Len() > 1:
			size = min(size, scale*a.Spacing())
		}
	}
	if math.IsInf(size, 1) { // Every axis is one of symmetry.
		return 1
	}
	return size
}

// meanSpacing returns the mean distance between neighbours along axis k of a 2-D grid.
func meanSpacing(g *grid.Grid, k int) float64 {
	var step [2]int
	step[k] = 1
	rows, columns := g.Axis(0).Len()-step[0], g.Axis(1).Len()-step[1]
	sum := 0.0
	for i := range rows {
		for j := range columns {
			here, next := g.Index(i, j), g.Index(i+step[0], j+step[1])
			sum += r3.Norm(r3.Sub(vec(g.Position(next)), vec(g.Position(here))))
		}
	}
	return sum / float64(rows*columns)
}

// periods returns the translations that leave every field on a grid as it is. Symmetry has none of its own.
func periods(g *grid.Grid) (shifts []r3.Vec) {
	for k := range g.Dims() {
		a := g.Axis(k)
		if !a.IsPeriodic() || a.Len() == 1 || k == geometry.Azimuth(g) {
			continue
		}
		if shift := vec(g.Period(k)); shift != (r3.Vec{}) {
			shifts = append(shifts, shift)
		}
	}
	return shifts
}

// lessPeriods takes whole periods off a displacement. If that is near a sum of them, a small rest is left.
func lessPeriods(d r3.Vec, periods []r3.Vec) r3.Vec {
	for i, period := range periods {
		// The dual vector counts this period alone. Only on a curvilinear grid, which has two, are they oblique.
		dual := period
		for j, other := range periods {
			if j != i {
				dual = r3.Sub(dual, r3.Scale(r3.Dot(dual, other)/r3.Norm2(other), other))
			}
		}
		count := math.Round(r3.Dot(d, dual) / r3.Dot(period, dual))
		d = r3.Sub(d, r3.Scale(count, period))
	}
	return d
}

package interpolate

import (
	"math/cmplx"
	"runtime"
	"sync"
	"weak"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/interpolate/curvilinear"
)

// On a curvilinear grid, x and y are interpolated between the indices just as a field is, and that
// map is inverted. So a field that is linear in x and y is exact, and the user's map is not called again.

// indexAxes returns axes whose coordinates are the indices of a grid.
func indexAxes(g *grid.Grid) []axis {
	axes := make([]axis, g.Dims())
	for k, n := range g.Shape() {
		axes[k] = newAxis(grid.Interval(0, float64(n-1), n))
		if g.Axis(k).IsPeriodic() {
			axes[k] = newAxis(grid.Periodic(0, float64(n), n))
		}
	}
	return axes
}

// mappings holds the map of each curvilinear grid that is in use, since its tree costs far more than a probe.
var mappings sync.Map

func mappingOf(g *grid.Grid) *curvilinear.Map {
	key := weak.Make(g)
	m, found := mappings.Load(key)
	if !found {
		m = newMapping(g)
		mappings.Store(key, m)
		runtime.AddCleanup(g, mappings.Delete, any(key))
	}
	return m.(*curvilinear.Map)
}

func newMapping(g *grid.Grid) *curvilinear.Map {
	x, y := make([]float64, g.Len()), make([]float64, g.Len())
	for p := range x {
		x[p], y[p], _ = g.Position(p)
	}
	var axes [2]curvilinear.Axis
	for k := range axes {
		a := &axes[k]
		a.Count, a.Periodic = g.Axis(k).Len(), g.Axis(k).IsPeriodic()
		if a.Periodic {
			a.Shift[0], a.Shift[1], _ = g.Period(k)
		}
	}
	return curvilinear.New([2][]float64{x, y}, axes[1].Count, axes, polynomial(indexAxes(g), width))
}

// polynomial returns the interpolant with so many nodes along each of two axes.
func polynomial(axes []axis, nodes int) curvilinear.Interpolant {
	return func(index [2]float64, values [2][]float64) (at [2]float64) {
		b := Block{Shape: [3]int{axes[0].Len(), axes[1].Len(), 1}, Values: values[:]}
		b.Evaluate(at[:], siteAt(axes, index, nodes))
		return at
	}
}

func siteAt(axes []axis, index [2]float64, nodes int) *Site {
	return &Site{stencils: [3]stencil{axes[0].stencil(index[0], nodes), axes[1].stencil(index[1], nodes), single(0)}}
}

// nearestOnMap is [Domain.Nearest] on a curvilinear grid. Between its points a curved wall is known only as well as
// it is interpolated. That is judged by how far it moves with 5 or 6 nodes in place of 8.
func (d *Domain) nearestOnMap(place [3]float64) (s Site, outside bool) {
	index, beyond := d.mapping.Locate([2]float64(place[:2]))
	s = *siteAt(d.axes, index, width)
	s.Place = place
	if beyond <= snap {
		return s, false
	}
	placeBy := func(nodes int) complex128 {
		at := d.mapping.Place(index, polynomial(d.axes, nodes))
		return complex(at[0], at[1])
	}
	reduced := d.mapping.Reduced([2]float64(place[:2]))
	onWall := placeBy(width)
	miss := onWall - complex(reduced[0], reduced[1])
	s.Place[0] += real(miss)
	s.Place[1] += imag(miss)

	const roundings = 100
	uncertainty := cmplx.Abs(placeBy(5)-onWall) + cmplx.Abs(placeBy(6)-onWall) + roundings*rounding*cmplx.Abs(onWall)
	return s, beyond > curvilinear.Overhang || cmplx.Abs(miss) > uncertainty
}

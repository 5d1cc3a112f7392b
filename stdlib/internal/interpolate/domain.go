package interpolate

import (
	"fmt"
	"strings"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/interpolate/curvilinear"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

// A Domain finds places on a grid.
type Domain struct {
	grid *grid.Grid
	// axes has those of the grid; of a curvilinear one, they count its indices.
	axes    []axis
	mapping *curvilinear.Map // nil unless the grid is curvilinear
}

// DomainOf returns that of a grid.
func DomainOf(g *grid.Grid) *Domain {
	d := &Domain{grid: g, axes: make([]axis, g.Dims())}
	for k := range d.axes {
		d.axes[k] = newAxis(g.Axis(k))
	}
	if g.IsCurvilinear() {
		d.axes = indexAxes(g)
		d.mapping = mappingOf(g)
	}
	return d
}

// A Site is a place in a domain, with its stencil along each axis.
type Site struct {
	// Place is the one that was sought, or the nearest on a wall if that lies beyond.
	Place    [3]float64
	stencils [3]stencil
}

// Nearest returns the site of a finite place, and whether the place is outside by more than the walls are uncertain.
// Coordinates that the grid lacks must be 0.
func (d *Domain) Nearest(place [3]float64) (s Site, outside bool) {
	if d.mapping != nil {
		return d.nearestOnMap(place)
	}
	s.stencils = [3]stencil{single(0), single(0), single(0)}
	for k := range d.axes {
		x, beyond := d.axes[k].nearest(place[k])
		s.Place[k], s.stencils[k] = x, d.axes[k].stencil(x, width)
		outside = outside || beyond
	}
	return s, outside
}

// Locate returns the site of a place, or an error if that is outside.
func (d *Domain) Locate(place [3]float64) (Site, error) {
	if !float.Finite(place[0] + place[1] + place[2]) {
		return Site{}, d.refuse(place)
	}
	s, outside := d.Nearest(place)
	if outside {
		return Site{}, d.refuse(place)
	}
	return s, nil
}

func (d *Domain) refuse(place [3]float64) error {
	var names, values []string
	for k := range d.axes {
		names = append(names, d.grid.AxisName(k))
		values = append(values, fmt.Sprintf("%.10g", place[k]))
	}
	return fmt.Errorf("(%s) = (%s) is outside its %v", strings.Join(names, ", "), strings.Join(values, ", "), d.grid)
}

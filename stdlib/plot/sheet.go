package plot

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

const (
	// An arc is drawn in steps of at most longestArc radians, and a wave in stepsInWave.
	longestArc, stepsInWave = math.Pi / 90, 64
	// centreRadius, as a share of the outer one, stands for r = 0, where the cells would have no area.
	centreRadius = 1e-6
	degrees      = 180 / math.Pi
)

// A sheet is a plane of a cylinder, a sphere or a grid with modes, over the whole of its two axes.
type sheet struct {
	grid     *grid.Grid // of the whole field
	cut      cut
	along    [2]int // the axes of the sheet
	stations [2][]geometry.Station
	values   [][]float64 // by component, the second axis fastest
}

// newSheet returns the plane of b, which is a slice of a field on g. If g is 2-D that is the field itself.
func newSheet(g *grid.Grid, c cut, plane *field.Field) sheet {
	s := sheet{grid: g, cut: c, along: c.others()}
	for i, k := range s.along {
		longest := math.Inf(1)
		if k == geometry.Azimuth(g) || k == 1 && g.Geometry() == grid.Sphere {
			longest = longestArc
		}
		s.stations[i] = geometry.Stations(g.Axis(k), longest, stepsInWave)
		if len(s.stations[i]) < 2 {
			panic(host.Misusef("a sphere's surface has no extent in r: draw all of it, with plot.Heat"))
		}
	}
	shape := plane.Grid().Shape()
	for component := range plane.Components() {
		points := gather(plane, component)
		var values []float64
		for _, a := range s.stations[0] {
			for _, b := range s.stations[1] {
				values = append(values, geometry.Mix(shape, []geometry.Station{a, b}, func(p int) float64 { return points[p] }))
			}
		}
		s.values = append(s.values, values)
	}
	return s
}

// A projection lays a sheet out on the page.
type projection struct {
	labels [2]string
	// place is nil if the sheet's own coordinates serve.
	place func(a, b float64) (x, y float64)
	// turn, if not nil, takes the two components along the sheet to those on the page.
	turn func(b, alongA, alongB float64) (u, v float64)
}

func (s sheet) projection() projection {
	switch g, across := s.grid, s.cut.axis; {
	case g.Geometry() == grid.Sphere && across == 0:
		return projection{
			labels: [2]string{"longitude", "latitude"},
			place:  func(theta, phi float64) (float64, float64) { return degrees * phi, 90 - degrees*theta },
			turn:   func(_, south, east float64) (float64, float64) { return east, -south },
		}
	case g.Geometry() == grid.Sphere && across == 2:
		return projection{
			labels: [2]string{"r sin θ", "z"},
			place:  func(r, theta float64) (float64, float64) { return r * math.Sin(theta), r * math.Cos(theta) },
			turn: func(theta, out, south float64) (float64, float64) {
				sin, cos := math.Sincos(theta)
				return out*sin + south*cos, out*cos - south*sin
			},
		}
	case g.Geometry() == grid.Cylinder && across == 0:
		unroll := func(phi, z float64) (float64, float64) { return s.cut.at * phi, z }
		return projection{labels: [2]string{"r φ", "z"}, place: unroll}
	case s.along[1] == geometry.Azimuth(g): // A disc, or a cone cut open and laid on one.
		return projection{
			labels: [2]string{"r cos φ", "r sin φ"},
			place:  func(r, phi float64) (float64, float64) { return r * math.Cos(phi), r * math.Sin(phi) },
			turn: func(phi, out, east float64) (float64, float64) {
				sin, cos := math.Sincos(phi)
				return out*cos - east*sin, out*sin + east*cos
			},
		}
	}
	return projection{labels: [2]string{s.grid.AxisName(s.along[0]), s.grid.AxisName(s.along[1])}}
}

// onPage returns the sheet as a field in the plane of the page. The components along the sheet become those along x and y.
func (s sheet) onPage() *field.Field {
	view := s.projection()
	var axes [2]grid.Axis
	for i, stations := range s.stations {
		var places []float64
		for _, station := range stations {
			places = append(places, station.At)
		}
		if s.along[i] == 0 && s.grid.Geometry() != grid.Box {
			places[0] = max(places[0], centreRadius*places[1])
		}
		axes[i] = grid.Points(places)
	}
	if s.isWholeDisc() { // It has no edge at φ = 0.
		lo, hi := axes[1].Bounds()
		axes[1] = grid.Periodic(lo, hi, axes[1].Len()-1)
	}
	g := grid.New(axes[0], axes[1])
	if view.place != nil {
		g = grid.Mapped(axes[0], axes[1], view.place)
	}

	b, held := field.New(g, len(s.values)), slab.Of(g)
	here := make([]float64, len(s.values))
	for p := range held.Len() {
		i, j := (held.Offset()+p)/axes[1].Len(), (held.Offset()+p)%axes[1].Len()
		for c, values := range s.values {
			here[c] = values[i*len(s.stations[1])+j]
		}
		if first, second := s.along[0], s.along[1]; view.turn != nil && len(here) == 3 {
			here[first], here[second] = view.turn(s.stations[1][j].At, here[first], here[second])
		}
		for c, v := range here {
			b.Local()[c*held.Len()+p] = v
		}
	}
	return b
}

func (s sheet) isWholeDisc() bool {
	phi := s.grid.Axis(s.along[1])
	lo, hi := phi.Bounds()
	return s.along == [2]int{0, geometry.Azimuth(s.grid)} && phi.IsPeriodic() && math.Abs(hi-lo-2*math.Pi) < 1e-12
}

// usualCut returns the plane that is shown of a 3-D field, unless another is asked for.
func usualCut(g *grid.Grid) (axis, index int) {
	axis = 2
	switch {
	case geometry.IsSurface(g):
		axis = 0
	case g.Geometry() == grid.Cylinder && g.Axis(1).Len() == 1 && g.Axis(2).Len() > 1:
		axis = 1
	}
	if g.Axis(axis).IsMode() || axis == geometry.Azimuth(g) && g.Axis(axis).IsPeriodic() {
		return axis, 0
	}
	return axis, g.Axis(axis).Len() / 2
}

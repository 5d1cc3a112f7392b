package plot

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/vacuum"
	"github.com/alfven-go/alfven/stdlib/plot/internal/mesh"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
)

// PoloidalLines starts a figure with the poloidal field lines of an axisymmetric field.
func PoloidalLines(b *field.Field, outTo float64) *Figure { return new(Figure).PoloidalLines(b, outTo) }

// PoloidalLines adds the field lines of an axisymmetric field in a meridional plane. Equal flux lies between
// neighbours; solid lines run clockwise and dashed ones the other way. Beyond an insulating outer face they go
// on as a potential field, out to the radius outTo. For 0 they end at the face.
func (f *Figure) PoloidalLines(b *field.Field, outTo float64) *Figure {
	return f.with(func(p *panel) {
		mustExist(b)
		g, azimuth := b.Grid(), geometry.Azimuth(b.Grid())
		if azimuth < 0 || g.Axis(azimuth).Len() > 1 || b.Components() != 3 || geometry.IsSurface(g) {
			panic(host.Misusef("PoloidalLines needs a vector field in a cylinder or a sphere, with grid.Mode(0) as φ; "+
				"got a %v: for others use FieldLines", b))
		}
		if p.cut == nil {
			p.setCut(g, azimuth, 0)
		}
		if p.cut.axis != azimuth {
			panic(host.Misusef("PoloidalLines needs a figure of a meridional plane"))
		}
		s := newSheet(g, *p.cut, b.Slice(azimuth, 0))
		p.nameAxes(s.projection().labels)
		s.values = [][]float64{s.fluxFunction()}
		domain := mesh.New(s.onPage().Grid())
		if outTo != 0 {
			s.addVacuum(outTo)
		}
		flux := s.onPage()
		p.layers = append(p.layers, poloidalLines{scalar{mesh.New(flux.Grid()), gather(flux, 0)}, domain})
	})
}

// fluxFunction returns ψ, the flux through the circle about the axis over 2π, by the trapezoidal rule.
// It is zero at the sheet's first corner, which is on the axis if any is.
func (s sheet) fluxFunction() []float64 {
	g, n := s.grid, len(s.stations[1])
	second, azimuth := s.along[1], geometry.Azimuth(g)
	sense := 1.0 // of the turn from r to the second axis, about φ
	if g.Geometry() == grid.Cylinder {
		sense = -1
	}
	// slope returns ∂ψ along one axis of the sheet: the flux across the other, through the ring of a unit step.
	slope := func(axis, i, j int) float64 {
		var at [3]float64
		at[0], at[second] = s.stations[0][i].At, s.stations[1][j].At
		ring := sense * geometry.Scale(g, azimuth, at)
		if axis == 0 {
			return -ring * s.values[second][i*n+j]
		}
		return ring * geometry.Scale(g, second, at) * s.values[0][i*n+j]
	}
	psi := make([]float64, len(s.values[0]))
	for p := 1; p < len(psi); p++ {
		// Paths start along the axis, and then go away from it.
		i, j := p/n, p%n
		if j == 0 || i > 0 && g.Geometry() == grid.Cylinder {
			psi[p] = psi[p-n] + (s.stations[0][i].At-s.stations[0][i-1].At)*(slope(0, i-1, j)+slope(0, i, j))/2
		} else {
			psi[p] = psi[p-1] + (s.stations[1][j].At-s.stations[1][j-1].At)*(slope(1, i, j-1)+slope(1, i, j))/2
		}
	}
	return psi
}

// addVacuum extends a sheet of ψ out to a radius.
func (s *sheet) addVacuum(outTo float64) {
	const steps = 48
	_, radius := s.grid.Axis(0).Bounds()
	if !(outTo > radius) || math.IsInf(outTo, 0) {
		panic(host.Misusef("the field lines must go on to a finite radius beyond the outer face, at %g; got %g", radius, outTo))
	}
	if _, err := vacuum.Potential(s.grid, grid.HighX); err != nil {
		panic(host.Misusef("the field lines cannot go on into a vacuum: %w", err))
	}
	outside := s.fluxOutside(radius)
	for step := 1.0; step <= steps; step++ {
		fraction := step / steps
		r := radius + (outTo-radius)*fraction*fraction // Short waves die out next to the face.
		s.stations[0] = append(s.stations[0], geometry.Station{At: r})
		for _, station := range s.stations[1] {
			s.values[0] = append(s.values[0], outside(r, station.At))
		}
	}
}

// fluxOutside returns ψ as a function of r and the sheet's second coordinate.
func (s sheet) fluxOutside(radius float64) func(r, b float64) float64 {
	stations, a := s.stations[1], s.grid.Axis(s.along[1])
	onFace := s.values[0][len(s.values[0])-len(stations):]
	if s.grid.Geometry() == grid.Cylinder {
		lo, hi := a.Bounds()
		outside := vacuum.FluxOutsideCylinder(hi-lo, radius, onFace[:len(onFace)-1])
		return func(r, z float64) float64 { return outside(r, z-lo) }
	}
	var atPoints []float64
	for _, theta := range a.Points() {
		j := slices.IndexFunc(stations, func(s geometry.Station) bool { return s.At == theta })
		// What the rule's error leaves of ψ at the far pole is a monopole.
		atPoints = append(atPoints, onFace[j]-onFace[len(onFace)-1]*(1-math.Cos(theta))/2)
	}
	outside := vacuum.FluxOutsideSphere(a, radius, atPoints)
	monopole := onFace[len(onFace)-1]
	return func(r, theta float64) float64 { return outside(r, theta) + monopole*(1-math.Cos(theta))/2 }
}

type poloidalLines struct {
	scalar
	domain *mesh.Mesh
}

func (l poloidalLines) measure(e *extent, _ *panel) { e.flux.Join(e.cover(l.Mesh, l.values)) }

func (l poloidalLines) draw(f *frame) {
	const linesOfOneSense = 8
	f.outline(l.domain)
	step := max(-f.flux.Lo, f.flux.Hi) / linesOfOneSense
	for line := -linesOfOneSense; line < linesOfOneSense && step > 0; line++ {
		level := step * (float64(line) + 0.5)
		style := draw.LineStyle{Color: scale.Black, Width: 0.6}
		if level < 0 {
			style.Dashes = []vg.Length{2.5, 1.5}
		}
		for _, curve := range l.Contour(l.values, level) {
			f.stroke(style, f.placeAll(curve))
		}
	}
}

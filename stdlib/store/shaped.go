package store

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
	"github.com/alfven-go/alfven/stdlib/store/internal/vtk"
)

// versionFor returns the oldest version that can hold a grid.
func versionFor(g *grid.Grid) int {
	if geometry.IsPlain(g) {
		return assemble.PlainVersion
	}
	return assemble.ShapedVersion
}

// describeAxes returns which axes are modes, their wavenumbers, and the two ends of each.
func describeAxes(g *grid.Grid) (modes []bool, wavenumbers, bounds []float64) {
	for k := range g.Dims() {
		a := g.Axis(k)
		lo, hi := a.Bounds()
		modes, wavenumbers, bounds = append(modes, a.IsMode()), append(wavenumbers, a.Wavenumber()), append(bounds, lo, hi)
	}
	return modes, wavenumbers, bounds
}

// A body of revolution has at least stepsAround steps, and a wave stepsInWave.
const stepsAround, stepsInWave = 32, 16

// shapeDataset puts a dataset's points where they lie in space, with Cartesian vectors, and moves the field itself to the notes.
func shapeDataset(d *vtk.Dataset, g *grid.Grid, components int, value lookup) {
	native := d.Values
	modes, wavenumbers, bounds := describeAxes(g)
	d.Notes = append(d.Notes,
		vtk.List(assemble.GeometryKey, float64(g.Geometry())), vtk.List(assemble.ModeKey, asNumbers(modes)...),
		vtk.List(assemble.WavenumberKey, wavenumbers...), vtk.List(assemble.BoundsKey, bounds...),
		vtk.Column{Name: assemble.VTKValuesKey, Tuples: g.Len() * components, Components: 1, At: func(i, _ int) float64 {
			return native.At(i/components, i%components)
		}})
	var stations [][]geometry.Station
	for k := range g.Dims() {
		d.Notes = append(d.Notes, vtk.List(assemble.CoordinateNames[g.Geometry()][k], g.Axis(k).Points()...))
		stations = append(stations, stationsInSpace(g, k))
		d.Shape[k] = len(stations[k])
	}
	// VTK runs through the first axis fastest.
	here, shape := make([]geometry.Station, g.Dims()), g.Shape()
	visit := func(i int) (at [3]float64) {
		for k, along := range stations {
			here[k], i = along[i%len(along)], i/len(along)
			at[k] = here[k].At
		}
		return at
	}
	component := func(c int) float64 {
		return geometry.Mix(shape, here, func(p int) float64 { return value(c, p) })
	}
	d.Values.Tuples = d.Shape[0] * d.Shape[1] * d.Shape[2]
	d.Values.At = func(i, c int) (v float64) {
		at := visit(i)
		switch {
		case c == components:
			return 0
		case components != 3 || g.Geometry() == grid.Box:
			return component(c)
		}
		for along, unit := range g.UnitVectors(at[0], at[1], at[2]) {
			v += unit[c] * component(along)
		}
		return v
	}
	d.Geometry = []vtk.Column{{Name: "Points", Tuples: d.Values.Tuples, Components: 3, At: func(i, c int) float64 {
		at := visit(i)
		x, y, z := g.Cartesian(at[0], at[1], at[2])
		return [3]float64{x, y, z}[c]
	}}}
}

func stationsInSpace(g *grid.Grid, k int) []geometry.Station {
	a := g.Axis(k)
	if k == geometry.Azimuth(g) && a.IsMode() {
		return geometry.Stations(a, 2*math.Pi/stepsAround, stepsInWave)
	}
	stations := geometry.Stations(a, math.Inf(1), stepsInWave)
	if a.Len() == 1 {
		return stations[:1]
	}
	return stations
}

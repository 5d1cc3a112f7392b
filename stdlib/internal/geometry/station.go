package geometry

import (
	"math"
	"slices"
	"sort"

	"github.com/alfven-go/alfven/stdlib/grid"
)

// A picture shows a field over the whole of its axes: up to the axis of symmetry, to the end of
// a period, and all along a mode. A Station is a place on an axis, whose value is that of two points with weights.
type Station struct {
	At     float64
	Index  [2]int
	Weight [2]float64
}

// Stations returns those from one end of an axis to the other. They are its points, and enough
// between that no step is above longest. A wave has at least so many steps to its wavelength.
func Stations(a grid.Axis, longest float64, stepsInWave int) (stations []Station) {
	lo, hi := a.Bounds()
	places := slices.Compact(slices.Concat([]float64{lo}, a.Points(), []float64{hi}))
	if a.IsMode() {
		places = []float64{lo, hi}
		longest = min(longest, 2*math.Pi/math.Abs(a.Wavenumber())/float64(stepsInWave))
	}
	for i, x := range places[:len(places)-1] {
		const rounding = 1e-9
		steps := max(1, math.Ceil((places[i+1]-x)/longest-rounding))
		for step := range int(steps) {
			stations = append(stations, stationAt(a, x+(places[i+1]-x)*float64(step)/steps))
		}
	}
	return append(stations, stationAt(a, hi))
}

// stationAt interpolates linearly, and extrapolates so over the half cell at a fold. Along a mode it is exact.
func stationAt(a grid.Axis, x float64) Station {
	n := a.Len()
	if n == 1 {
		return Station{At: x, Weight: [2]float64{1}}
	}
	if a.IsMode() {
		sin, cos := math.Sincos(math.Abs(a.Wavenumber()) * x)
		return Station{x, [2]int{0, 1}, [2]float64{cos, sin}}
	}
	if _, hi := a.Bounds(); a.IsPeriodic() && x > a.At(n-1) {
		share := (x - a.At(n-1)) / (hi - a.At(n-1))
		return Station{x, [2]int{n - 1, 0}, [2]float64{1 - share, share}}
	}
	i := min(n-2, max(0, sort.Search(n, func(i int) bool { return a.At(i) > x })-1))
	share := (x - a.At(i)) / (a.At(i+1) - a.At(i))
	return Station{x, [2]int{i, i + 1}, [2]float64{1 - share, share}}
}

// Mix returns the value at a station on each of some axes, given that at each point of the grid that they span.
func Mix(shape []int, stations []Station, value func(point int) float64) (sum float64) {
	for corner := range 1 << len(stations) {
		point, weight := 0, 1.0
		for k, s := range stations {
			point, weight = point*shape[k]+s.Index[corner>>k&1], weight*s.Weight[corner>>k&1]
		}
		if weight != 0 {
			sum += weight * value(point)
		}
	}
	return sum
}

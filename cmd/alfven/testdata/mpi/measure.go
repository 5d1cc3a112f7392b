// Prints every measure of a field in each geometry, to compare across numbers of ranks.
func cells(x, y, z float64) (float64, float64, float64) {
	return math.Sin(y+z+1) + math.Cos(x), math.Cos(x+y) + math.Sin(z+2), math.Cos(y+z) + math.Sin(x+y+0.3)
}

// each prints the values at the first, the middle and the last point, which lie on different ranks.
func each(label string, f *field.Field) {
	shape := f.Grid().Shape()
	for half := range 3 {
		var index []int
		for _, n := range shape {
			index = append(index, half*(n-1)/2)
		}
		for c := range f.Components() {
			fmt.Println(label, f.At(c, index...))
		}
	}
}

func show(g *grid.Grid, spectral int) {
	a := field.New(g, 3)
	for p := range g.Len() {
		index, rest, envelope := make([]int, g.Dims()), p, 1.0
		for k := g.Dims() - 1; k >= 0; k-- {
			n := g.Axis(k).Len()
			index[k], rest = rest%n, rest/n
			if !g.Axis(k).IsPeriodic() {
				envelope *= math.Pow(math.Sin(math.Pi*float64(index[k])/float64(n-1)), 2)
			}
		}
		ax, ay, az := cells(g.Position(p))
		for c, value := range []float64{ax, ay, az} {
			a.Set(envelope*value, c, index...)
		}
	}
	b := measure.Current(a)
	each("current", b)
	each("divergence", measure.Divergence(a))
	each("potential", measure.Potential(b))
	each("fluctuation", measure.Fluctuation(a, 0))
	fmt.Println(measure.Integral(a.Component(1)), measure.Mean(a.Component(0)), measure.Energy(b), measure.Helicity(b))
	for k := range g.Dims() {
		each("average", measure.Average(a, k))
		if g.Axis(k).IsPeriodic() {
			fmt.Println("flux", measure.Flux(a, grid.Face(2*k)))
		}
	}
	for _, face := range g.Faces() {
		fmt.Println("flux", measure.Flux(measure.Current(b), face))
	}
	_, energy := measure.Spectrum(b, spectral)
	for _, e := range energy {
		fmt.Println("spectrum", e)
	}
	_, err := measure.Helicity(measure.Current(b))
	fmt.Println("depends on the gauge:", err != nil)
}

func turn(n int) grid.Axis { return grid.Periodic(0, 2*math.Pi, n) }

show(grid.New(turn(19), turn(8), turn(9)), 0)
show(grid.New(grid.Stretched(0, 1, 35, math.Sinh), turn(8), grid.Interval(0, 1, 9)), 1)
show(grid.New(turn(19), grid.Interval(0, 1, 9), grid.Mode(1)), 0)
show(grid.Mapped(turn(35), grid.Interval(0.5, 1, 9), func(a, r float64) (float64, float64) { return r * math.Cos(a), r * math.Sin(a) }), 0)
show(grid.Cylindrical(grid.Radius(1, 35), grid.Mode(0), turn(8)), 2)
show(grid.Spherical(grid.Radius(1, 35), grid.Colatitude(10), grid.Mode(1)), 2)

// A profile is shared among the ranks too, even if it has fewer points than they are.
waves := field.Sample(grid.New(turn(19), turn(8), grid.Mode(1)), field.XYZ(func(x, y, z float64) (float64, float64, float64) {
	return math.Sin(z + 1), math.Cos(x + z), math.Sin(y - z)
}), 0)
each("two points", measure.Average(waves, 0, 1))
fmt.Println(measure.Energy(measure.Average(waves, 0, 1)))
_, shells := measure.Spectrum(waves)
fmt.Println(shells[0], shells[1], shells[2])

// Prints what arithmetic, probes, other grids and field lines give, to compare across numbers of ranks.
func show(label string, numbers ...float64) {
	fmt.Print(label)
	for _, v := range numbers {
		fmt.Print(" ", v)
	}
	fmt.Println()
}

// examine takes a place inside the domain, and another to cut to.
func examine(label string, g *grid.Grid, source field.Source, place, other []float64) {
	b := field.Sample(g, source, 0)
	show(label+" probe", b.Probe(place...)...)
	s, values := b.Cut(1, place, other, 9)
	show("cut", append(s, values...)...)
	for _, factor := range []float64{0.6, 1, 1.7} {
		h := g.Refined(factor)
		exact := field.Sample(h, source, 0)
		parts := field.Sample(h, field.Stack(b.Component(1), source, b), 0)
		show("sample", field.RelativeError(field.Sample(h, b, 0), exact), field.RelativeError(parts.Component(0), exact.Component(1)))
	}
	greatest := field.Greatest(b.Component(0))
	show("greatest", greatest.Value, b.Probe(greatest.Place...)[0], field.Least(b).Value)
	line := field.Trace(b, place, 1.5)
	last := len(line.S) - 1
	show("line", float64(line.End), line.Length(), line.X[last], line.Y[last], line.Z[last])
}

turn, side := grid.Periodic(0, 2*math.Pi, 22), grid.Interval(-1, 1, 11)
flat := field.XY(func(x, y float64) (float64, float64) { return 2 + math.Sin(x+y), math.Cos(x) * y })
solid := field.XYZ(func(x, y, z float64) (float64, float64, float64) { return 2 + math.Sin(x+y), math.Cos(x) * z, y })
examine("periodic", grid.New(turn, side, side), solid, []float64{-0.1, 0.2, 0.3}, []float64{9, 1, -1})
examine("stretched", grid.New(grid.Stretched(-1, 1, 17, math.Sinh), side), flat, []float64{-1, 0.1}, []float64{1, 1})
examine("fewer planes than ranks", grid.New(grid.Interval(0, 1, 3), side), flat, []float64{0.1, 0.1}, []float64{1, 1})
examine("mode first", grid.New(grid.Mode(1), side), field.XY(func(x, y float64) (float64, float64) { return math.Sin(x + y), math.Cos(x) }),
	[]float64{0.1, 0.1}, []float64{7, 1})
examine("annulus", grid.Mapped(grid.Interval(1, 2, 13), turn, func(r, a float64) (float64, float64) { return r * math.Cos(a), r * math.Sin(a) }),
	flat, []float64{-1, 1.2}, []float64{1.5, 1})
tilted := field.XYZ(func(r, theta, phi float64) (float64, float64, float64) {
	e := math.Exp(r * math.Cos(theta))
	return e * math.Sin(theta) * math.Cos(phi), e * math.Cos(theta) * math.Cos(phi), -e * math.Sin(phi)
})
ball := grid.Spherical(grid.Radius(1, 13), grid.Colatitude(12), grid.Mode(1))
examine("ball", ball, tilted, []float64{0.02, 0.05, 3}, []float64{1, math.Pi, 0})
examine("amid the ball", ball, tilted, []float64{0.6, 1.5, 3}, []float64{0.9, 1.7, 0})
examine("surface", grid.Spherical(grid.Surface(1), grid.Colatitude(12), turn), tilted, []float64{1, 0.05, 3}, []float64{1, 3, 0})

coarse := grid.New(turn, grid.Interval(-1, 1, 17), side)
b := field.Sample(coarse, solid, 0)
law := field.LawXYZ(func(x, y, z float64, v []float64) float64 { return x*v[0] - v[3] })
w := field.Cross(b, field.Sum(field.Product(b, b.Component(2)), field.Sample(coarse, field.Stack(b.Component(1), b.Component(2), b.Component(0)), 0)))
least := field.Least(field.Apply(law, w, field.Dot(b, b)))
show("arithmetic", append(least.Place, least.Value)...)

// A run whose every datum is a field on a coarser grid.
for _, order := range []int{4, 6} {
	fine := grid.New(grid.Periodic(0, 2*math.Pi, 50), grid.Interval(-1, 1, 25))
	u := field.Sample(grid.New(turn, side), flat, 0)
	p := induction.Problem{Grid: fine, Order: order, Velocity: u, Initial: u, Boundary: u,
		ResistivityField: field.Scaled(0.01, u.Component(0))}
	run := p.Solve(step.Options{Until: 0.02, Steps: 2, Tolerance: 1e-12})
	show("run", append(run.B.Probe(1, 0.99), sbp.New(fine, order).Norm(run.B))...)
}

// Prints numbers from every kind of run, to compare across numbers of ranks.
func hump(x, y, t float64) (float64, float64) {
	dx, dy := x-0.5*math.Cos(t), y-0.5*math.Sin(t)
	e := 4 * math.Exp(-5*(dx*dx+dy*dy))
	return -dy * e, dx * e
}
func swirl(x, y, t float64) (float64, float64) { return -y + 0.1*t*math.Sin(math.Pi*x), math.Sin(math.Pi * x) }
func abc(x, y, z float64) (float64, float64, float64) {
	return math.Sin(z) + math.Cos(y), math.Sin(x) + math.Cos(z), math.Sin(y) + math.Cos(x)
}
func seed(x, y, z float64) (float64, float64, float64) { return math.Cos(z), math.Sin(2 * x), math.Cos(x + y) }

func show(label string, p induction.Problem, o step.Options) {
	run, budgets, err := p.SolveWithBudget(o)
	if err != nil {
		log.Fatal(label, ": ", err)
	}
	d, b, last := sbp.New(p.Grid, p.Order), run.B, budgets[len(budgets)-1]
	if p.Grid.Geometry() == grid.Sphere { // There Lanczos takes thousands of steps, which magnify rounding. C is good to 1 %.
		last.C = math.Round(10 * last.C)
	}
	corner := p.Grid.Shape()
	for k := range corner {
		corner[k] = max(0, corner[k]-3)
	}
	fmt.Println(label, run.Form, run.Steps, d.Norm(b), d.Norm(d.Divergence(b)), d.Mean(b)[0], field.Max(b), b.At(1, corner...),
		field.RelativeError(b, field.Sample(p.Grid, p.Initial, 0)), last.After, last.Boundary, last.Stretching, last.Resistive, last.C)
}
func plane(g *grid.Grid, order int) induction.Problem {
	p := induction.Problem{Grid: g, Order: order, Velocity: field.XYT(swirl), Initial: field.XYT(hump), Boundary: field.XYT(hump)}
	if !g.IsCurvilinear() {
		p.Resistivity = 1e-3
	}
	return p
}

y := grid.Interval(-1, 1, 19)
short := step.Options{Until: 0.02, Steps: 2, Tolerance: 1e-12}
for _, x := range []grid.Axis{grid.Interval(-1, 1, 67), grid.Periodic(-1, 1, 67), grid.Stretched(-1, 1, 67, math.Sinh)} {
	for _, order := range []int{2, 4, 6, 8} {
		show("order", plane(grid.New(x, y), order), short)
	}
}
square := grid.New(grid.Interval(-1, 1, 35), y)
for _, method := range []step.Method{step.BackwardEuler, step.ImplicitMidpoint, step.RK4, step.IMEXEuler, step.ARK4, step.Auto} {
	o := short
	o.Method = method
	show(method.String(), plane(square, 4), o)
}
show("adaptive", plane(square, 4), step.Options{Until: 0.05, Accuracy: 1e-5, Tolerance: 1e-12})
show("adaptive-RK4", plane(square, 4), step.Options{Until: 0.05, Method: step.RK4})
show("adaptive-Auto", plane(square, 4), step.Options{Until: 0.05, Method: step.Auto})
for _, wall := range []induction.Wall{induction.Conducting, induction.NormalField, induction.Open} {
	p := plane(square, 4)
	p.Velocity = field.XY(func(x, y float64) (float64, float64) { return -y * (1 - x*x), x })
	p.Walls, p.Dissipation = map[grid.Face]induction.Wall{grid.LowX: wall, grid.HighX: wall}, 0.1
	show("wall", p, short)
}
cleaned := plane(square, 4)
cleaned.CleanEvery = 1
show("cleaning", cleaned, short)
show("annulus", plane(grid.Mapped(grid.Interval(0.5, 1, 35), grid.Periodic(0, 2*math.Pi, 24),
	func(r, a float64) (float64, float64) { return r * math.Cos(a), r * math.Sin(a) }), 4), short)
show("ring", plane(grid.Mapped(grid.Periodic(0, 2*math.Pi, 35), grid.Interval(0.5, 1, 14),
	func(a, r float64) (float64, float64) { return r * math.Sin(a), r * math.Cos(a) }), 4), short)

turn := grid.Periodic(0, 2*math.Pi, 8)
for _, x := range []grid.Axis{grid.Periodic(0, 2*math.Pi, 33), grid.Interval(0, 3, 33)} {
	for _, method := range []step.Method{step.DIRK4, step.RK4, step.ARK4} {
		o := short
		o.Method = method
		show("box", induction.Problem{Grid: grid.New(x, turn, grid.Interval(0, 3, 13)), Order: 4,
			Velocity: field.XYZ(abc), Initial: field.XYZ(seed), Boundary: field.XYZ(seed), Resistivity: 0.01}, o)
	}
}
// The conservative form: chains with halos between their stages.
func eddy(x, y, t float64) (float64, float64) {
	return (1 + t) * math.Sin(math.Pi*x) * math.Cos(math.Pi*y), -math.Cos(math.Pi*x) * math.Sin(math.Pi*y)
}
rough := field.ScalarXYT(func(x, y, t float64) float64 { return 1e-3 * (2 + math.Sin(math.Pi*(x+y)+t)) })
for _, x := range []grid.Axis{grid.Interval(-1, 1, 67), grid.Periodic(-1, 1, 67)} {
	for _, order := range []int{2, 4, 6, 8} {
		p := plane(grid.New(x, y), order)
		p.Velocity, p.ResistivityField = field.XYT(eddy), rough
		p.Walls = map[grid.Face]induction.Wall{grid.LowY: induction.Conducting, grid.HighY: induction.Open}
		show("conservative", p, short)
	}
}
closed := plane(grid.New(grid.Interval(-1, 1, 67), y), 6)
closed.Velocity, closed.Boundary = field.Sample(closed.Grid, field.XYT(eddy), 0), nil
closed.Walls = map[grid.Face]induction.Wall{grid.LowX: induction.NormalField, grid.HighX: induction.Conducting,
	grid.LowY: induction.Conducting, grid.HighY: induction.NormalField}
show("closed", closed, short)
curved := plane(grid.Mapped(grid.Interval(0.5, 1, 35), grid.Periodic(0, 2*math.Pi, 24),
	func(r, a float64) (float64, float64) { return r * math.Cos(a), r * math.Sin(a) }), 4)
curved.Velocity, curved.Resistivity = field.XY(func(x, y float64) (float64, float64) { return -y, x }), 0.01
curved.Walls = map[grid.Face]induction.Wall{grid.LowX: induction.Conducting}
show("curved", curved, short)
show("alpha", induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 33), turn, turn), Order: 4,
	Velocity: field.XYZ(abc), Initial: field.XYZ(seed), Alpha: field.XYZ(abc), Resistivity: 0.1}, short)

// Other geometries, an insulator on a face that one rank holds and on one that all share, and terms that depend on B.
wave := field.XYZ(func(r, b, c float64) (float64, float64, float64) { return r * math.Cos(c), math.Sin(b + c), math.Sin(c) })
spin := field.XYZ(func(r, theta, _ float64) (float64, float64, float64) { return 0, 0, r * r * math.Sin(theta) })
vacuum := map[grid.Face]induction.Wall{grid.HighX: induction.Insulating}
show("ball", induction.Problem{Grid: grid.Spherical(grid.Radius(1, 33), grid.Colatitude(10), grid.Mode(1)), Order: 4,
	Velocity: spin, Initial: wave, Resistivity: 0.01, Walls: vacuum}, short)
show("slab", induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 33), turn, grid.Interval(0, 3, 13)), Order: 4,
	Initial: field.XYZ(seed), Alpha: field.XYZ(abc), Quenching: 1, Hall: 0.1, Ambipolar: 0.1, Resistivity: 0.1,
	Walls: map[grid.Face]induction.Wall{grid.HighZ: induction.Insulating}}, short)

modes, err := study.GrowthRates(induction.Problem{Grid: grid.New(grid.Periodic(0, 2*math.Pi, 12), turn, turn), Order: 2,
	Velocity: field.XYZ(abc), Resistivity: 0.3}, study.GrowthOptions{Count: 1, Tolerance: 1e-10})
if err != nil {
	log.Fatal(err)
}
fmt.Println("growth", modes[0].Rate, math.Abs(modes[0].Frequency))

// Long steps with resistivity, whose preconditioner takes whole grid lines across the ranks.
func flow(x, y, z float64) (float64, float64, float64) {
	return math.Sin(2*math.Pi*x) * math.Cos(2*math.Pi*y), -math.Cos(2*math.Pi*x) * math.Sin(2*math.Pi*y), 0
}
func hump(x, y, z float64) (float64, float64, float64) {
	e := math.Exp(-20 * ((x-0.4)*(x-0.4) + (y-0.5)*(y-0.5) + (z-0.5)*(z-0.5)))
	return -(y - 0.5) * e, (x - 0.4) * e, 0
}
func ramp(x, y, z float64) float64 { return math.Pow(10, math.Sin(2*math.Pi*x)*z) / 10 }

y, z := grid.Interval(0, 1, 19), grid.Interval(0, 1, 17)
for _, x := range []grid.Axis{grid.Interval(0, 1, 35), grid.Periodic(0, 1, 33)} {
	constant := induction.Problem{Grid: grid.New(x, y, z), Velocity: field.XYZ(flow), Initial: field.XYZ(hump), Resistivity: 0.1}
	varying := constant
	varying.Resistivity, varying.ResistivityField = 0, field.ScalarXYZ(ramp)
	for i, p := range []induction.Problem{constant, varying} {
		run := p.Solve(step.Options{Until: 0.25, Steps: 1, Method: step.BackwardEuler})
		if run.Iterations > 30*(i+1) {
			log.Fatal(run)
		}
		fmt.Println(1e3*sbp.New(p.Grid, 4).Norm(run.B), 1e3*run.B.At(1, 30, 7, 9))
	}
}

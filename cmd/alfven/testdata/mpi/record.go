// A travelling wave is recorded until it has halved, or to the time in the argument.
until := strconv.ParseFloat(os.Args[1], 64)
p := induction.Problem{
	Grid:        grid.New(grid.Periodic(0, 2*math.Pi, 32), grid.Periodic(0, 1, 8)),
	Velocity:    field.XY(func(x, y float64) (float64, float64) { return 3, 0 }),
	Initial:     field.XY(func(x, y float64) (float64, float64) { return 0, math.Sin(x) }),
	Resistivity: 0.1,
}
r := record.New(0.1).Number("energy", measure.Energy)
r.Profile("wave", func(b *field.Field) *field.Field { return measure.Average(b.Component(1), 1) })
halved := func(s step.State) bool { return field.Max(s.B) < 0.5 }
run := p.Solve(step.Options{Until: until, Dt: 0.02, Method: step.RK4, Stop: halved, Checkpoint: "run", Observers: []step.Observer{r.Observer()}})
r.Plot().Save("record.png")
r.Save("record.csv")
fit := r.Fit("wave", 0, until)
times, energies := r.Values("energy")
fmt.Println(run.Time, len(times), energies[5], fit.Growth, fit.Frequency)

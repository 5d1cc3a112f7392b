// With -write this stores every kind of file, as a release must. Without, it checks that they open whole.
write := flag.Bool("write", false, "write the files")
flag.Parse()

func wave(x, y, t float64) (float64, float64) { return math.Sin(y + t), math.Cos(x) + t }
func eddy(x, y float64) (float64, float64) { return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y) }
func same(what string, got, want *field.Field, tolerance float64) {
	if e := field.RelativeError(got, want); !(e <= tolerance) {
		log.Fatalf("%s: the error is %g", what, e)
	}
}

turn, line := grid.Periodic(0, 2*math.Pi, 24), grid.Interval(0, 1, 17)
grids := map[string]*grid.Grid{
	"even.vti": grid.New(turn, line), "even.npz": grid.New(turn, line), "even.csv": grid.New(line, line),
	"stretched.vtr": grid.New(grid.Stretched(0, 1, 9, math.Exp), line),
	"stretched.npz": grid.New(grid.Stretched(0, 1, 9, math.Exp), line),
	"curved.vts":    grid.Mapped(line, line, func(r, s float64) (float64, float64) { return r + s*s/4, s }),
	"curved.npz":    grid.Mapped(line, line, func(r, s float64) (float64, float64) { return r + s*s/4, s }),
}
for name, g := range grids {
	want := field.Sample(g, field.XYT(wave), 0)
	if *write {
		store.Write(name, want)
	} else {
		same(name, field.Sample(g, store.Read(name), 0), want, 1e-13)
	}
}

for _, name := range []string{"series.pvd", "arrays.npz", "tables.csv"} {
	g := grid.New(line, line)
	for _, t := range []float64{0, 0.5, 1} {
		want := field.Sample(g, field.XYT(wave), t)
		if *write {
			store.NewSeries(name).Add(store.Snapshot{B: want, Time: t})
		} else {
			same(name, field.Sample(g, store.Read(name), t), want, 1e-13)
		}
	}
}

// A run that is taken up again must end where the release's own unbroken run did.
uniform := field.XY(func(x, y float64) (float64, float64) { return 1, 0 })
for name, p := range map[string]induction.Problem{
	"closed": {Grid: grid.New(turn, turn), Velocity: field.XY(eddy), Initial: uniform, Resistivity: 0.1},
	"open":   {Grid: grid.New(line, line), Velocity: field.XYT(wave), Initial: uniform, Boundary: uniform, Resistivity: 0.01},
} {
	for _, o := range []step.Options{
		{Dt: 0.0625}, {Dt: 0.0625, Method: step.BackwardEuler}, {Dt: 0.0078125, Method: step.RK4}, {Dt: 0.015625, Method: step.ARK4},
		{}, {Method: step.RK4}, {Accuracy: 1e-8},
	} {
		stem := fmt.Sprint(name, "-", o.Method, "-", o.Dt, "-", o.Accuracy)
		o.Until = 1
		if *write {
			p.Solve(o).Save(stem + ".npz")
			o.Until, o.Checkpoint = 0.5, stem+".checkpoint"
			p.Solve(o)
			continue
		}
		first := math.Inf(1)
		o.Checkpoint = stem + ".checkpoint"
		o.Observers = []step.Observer{{Do: func(s step.State) error { first = min(first, s.Time); return nil }}}
		tolerance := 1e-9
		if o.Dt == 0 { // The steps differ, and each run has its own error in time.
			tolerance = 2e-4
		}
		same(stem, p.Solve(o).B, field.Sample(p.Grid, store.Read(stem+".npz"), 1), tolerance)
		if first <= 0.5 {
			log.Fatalf("%s: the run began afresh", stem)
		}
	}
}

// Runs with a checkpoint. With -signal, that rank sends itself Ctrl-C and is slow to go on.
until, victim := flag.Float64("until", 1, ""), flag.String("signal", "none", "")
flag.Parse()
start := field.XYZ(func(x, y, z float64) (float64, float64, float64) { return math.Cos(z), math.Sin(2 * x), math.Cos(x + y) })
turn := grid.Periodic(0, 2*math.Pi, 8)
p := induction.Problem{Grid: grid.New(grid.Interval(0, 3, 35), turn, turn), Order: 4, Velocity: start, Initial: start, Boundary: start, Resistivity: 0.01}
calls := 0
watch := step.Observer{Do: func(s step.State) error {
	if calls++; s.Steps == 3 && os.Getenv("OMPI_COMM_WORLD_RANK") == *victim {
		self := os.FindProcess(os.Getpid())
		self.Signal(os.Interrupt)
		for range 10 {
			time.Sleep(100 * time.Millisecond)
		}
	}
	return nil
}}
run := p.Solve(step.Options{Until: *until, Dt: 0.125, Tolerance: 1e-12, Checkpoint: "run.checkpoint", Observers: []step.Observer{watch}})
fmt.Println(sbp.New(p.Grid, 4).Norm(run.B), run.B.At(2, 30, 1, 2))
fmt.Fprintln(os.Stderr, "observed", calls, "times")

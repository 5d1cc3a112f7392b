// Steps a field in the ABC flow. Prints the seconds of a step after the first,
// or with -method default runs with no options, for its memory alone.
n, steps, name := flag.Int("n", 96, ""), flag.Int("steps", 10, ""), flag.String("method", "RK4", "")
flag.Parse()
flow := field.XYZ(func(x, y, z float64) (float64, float64, float64) {
	return math.Sin(z) + math.Cos(y), math.Sin(x) + math.Cos(z), math.Sin(y) + math.Cos(x)
})
seed := field.XYZ(func(x, y, z float64) (float64, float64, float64) { return math.Cos(z), math.Sin(2 * x), math.Cos(x + y) })
turn := grid.Periodic(0, 2*math.Pi, *n)
p := induction.Problem{Grid: grid.New(turn, turn, turn), Order: 4, Velocity: flow, Initial: seed, Resistivity: 1e-3}
dt := turn.Spacing() / 8
if *name == "default" {
	_ = p.Solve(step.Options{Until: 0.25})
	fmt.Println(0)
	os.Exit(0)
}
var first time.Time
clock := step.Observer{Times: []float64{dt}, Do: func(step.State) error { first = time.Now(); return nil }}
method := map[string]step.Method{"RK4": step.RK4, "DIRK4": step.DIRK4}[*name]
_ = p.Solve(step.Options{Until: dt * float64(*steps+1), Steps: *steps + 1, Method: method, Observers: []step.Observer{clock}})
fmt.Println(time.Since(first).Seconds() / float64(*steps))

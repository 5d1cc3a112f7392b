package main

// accuracy shows what an error costs: one turn of the hump, and a resistive
// boundary layer on a stretched grid.
func (b *bench) accuracy() {
	b.printf("%-62s %10s %7s %9s %6s", "one thread", "error, %", "steps", "seconds", "MB")
	const layer = "-flow layer -eta 0.02 -n 64 "
	for _, work := range []string{
		"-n 160 -order 2", "-n 160 -order 4", "-n 160 -order 6", "-n 160 -order 8",
		"-n 160 -method RK4", "-n 160 -method ImplicitMidpoint -cells 0.25", "-n 160 -method BackwardEuler -cells 0.05",
		"-n 320", "-n 640",
		// The cheapest runs found that pass the paper's best entry, 6.4e-4 %.
		"-n 430", "-n 430 -method RK4 -cells 1", "-n 144 -order 8 -method RK4 -cells 0.6",
		layer + "-method RK4", layer, layer + "-cells 0.5", layer + "-method ARK4 -cells 0.04",
	} {
		r := b.inTurn(b.ours("%s", work))[0]
		b.printf("%-62s %10.3g %7d %9.3f %6.0f", work, 100*r.Error, r.Steps, r.Seconds, r.megabytes)
	}
}

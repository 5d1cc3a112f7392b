package main

import "strings"

// scaling shows how the cost changes with threads, size, order and kind of problem.
func (b *bench) scaling() {
	b.printf("%-52s %8s %8s %8s %10s", "threads", "one, s", "two, s", "speed-up", "two copies")
	for _, work := range []struct{ script, flags string }{
		{"workload.go", "-n 40"},
		{"workload.go", "-n 160"},
		{"workload.go", "-n 200 -cells 2 -steps 60"},
		{"workload.go", "-n 640 -cells 2 -steps 30"},
		{"workload.go", "-dims 3 -n 96 -cells 2 -steps 10"},
		{"workload.go", "-n 640 -method RK4 -cells 0.5 -steps 500"},
		{"cells.go", "-n 640 -steps 50"},
		{"cells.go", "-n 640 -method RK4 -steps 500"},
		{"cells.go", "-dims 3 -n 96 -steps 15"},
		{"cells.go", "-dims 3 -n 96 -method RK4 -steps 100"},
		{"cube.go", "-n 96 -steps 1 -form conservative"},
	} {
		name := work.script + " " + work.flags
		if !strings.Contains(name, *only) {
			continue
		}
		one := b.script(work.script, work.flags)
		two, twins := one, one
		two.threads = 2
		// Two copies that share nothing but the machine show how much it has to give. The second's result is dropped.
		twins.words = append([]string{"sh", "-c", `"$@" >/dev/null & "$@" && wait $!`, "sh"}, one.words...)
		r := b.sameWork(one, two, twins)
		b.printf("%-52s %8.3f %8.3f %8.2f %10.2f", name, r[0].Seconds, r[1].Seconds, r[0].Seconds/r[1].Seconds, 2*r[0].Seconds/r[2].Seconds)
	}
	if *only != "" {
		return
	}

	b.printf("\n%-52s %18s %8s", "size and kind, with Δt = h/2", "ns a point a step", "MB")
	for _, row := range []struct {
		work          string
		points, steps int
	}{
		{"-method BackwardEuler -n 160", 160 * 160, 400},
		{"-method BackwardEuler -n 640", 640 * 640, 100},
		{"-method BackwardEuler -n 1600", 1600 * 1600, 60},
		{"-n 160", 160 * 160, 200},
		{"-n 1600", 1600 * 1600, 15},
		{"-method BackwardEuler -flow bent", 320 * 320, 200},
		{"-method BackwardEuler -flow unsteady", 320 * 320, 200},
		{"-flow bent", 320 * 320, 60},
		{"-flow unsteady", 320 * 320, 60},
		{"-order 6", 320 * 320, 60},
		{"-order 8", 320 * 320, 60},
		{"-periodic", 320 * 320, 60},
		{"-eta 0.001", 320 * 320, 60},
		{"-dims 3 -n 48", 48 * 48 * 48, 30},
	} {
		r := b.inTurn(b.ours("%s -cells 0.5 -steps %d", row.work, row.steps))[0]
		b.printf("%-52s %18.1f %8.0f", row.work, 1e9*r.Seconds/float64(row.points*row.steps), r.megabytes)
	}
	b.printf("\npeak memory at 128³, with Δt = 4h: %.0f MB", b.inTurn(b.ours("-dims 3 -n 128 -cells 4 -steps 1"))[0].megabytes)
}

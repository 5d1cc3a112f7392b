package main

import "strings"

// The final norms of the two forms may lie formsDiffer apart, since their errors in space differ.
const formsDiffer = 0.02

// forms runs the conservative form beside the paper's.
func (b *bench) forms() {
	b.printf("%-58s %26s %26s %6s %6s", "work", "conservative", "paper's", "time", "memory")
	for _, work := range []string{
		"-method RK4 -steps 500",
		"-method RK4 -steps 500 -walls",
		"-method RK4 -steps 200 -unsteady",
		"-method RK4 -steps 100 -n 1280",
		"-method RK4 -steps 300 -order 8 -cells 0.25",
		"-steps 60",
		"-steps 60 -walls",
		"-steps 60 -unsteady",
		"-steps 40 -cells 2",
		"-steps 20 -cells 8 -n 240",
		"-steps 60 -method ARK4",
		"-steps 200 -method BackwardEuler",
		"-steps 300 -cells 0 -n 128",
		"-dims 3 -n 96 -method RK4 -steps 60",
		"-dims 3 -n 96 -method RK4 -steps 60 -walls",
		"-dims 3 -n 64 -steps 15",
		"-dims 3 -n 64 -steps 15 -walls",
		"-dims 3 -n 64 -steps 8 -cells 2",
		"-dims 3 -n 48 -steps 40 -cells 0",
	} {
		if !strings.Contains(work, *only) {
			continue
		}
		r := b.similarWork(formsDiffer, b.script("cells.go", work), b.script("cells.go", work+" -paper"))
		b.printf("%-58s %26v %26v %6.2f %6.2f", work, r[0], r[1], r[0].Seconds/r[1].Seconds, r[0].megabytes/r[1].megabytes)
	}
}

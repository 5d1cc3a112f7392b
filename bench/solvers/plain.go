package main

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/alfven-go/alfven/bench/internal/timing"
)

// plain runs the plain Go kernels, which every processor without AVX2 gets, beside the vector ones.
func (b *bench) plain() {
	noasm := filepath.Join(b.folder, "noasm")
	b.err = cmp.Or(b.err, timing.Build(noasm, "noasm"))
	b.printf("%-58s %26s %26s %6s", "work", "plain Go", "vector", "time")
	for _, work := range []struct{ script, flags string }{
		{"workload.go", "-method RK4 -cells 0.5 -steps 300 -flow bent"},
		{"workload.go", "-method BackwardEuler -cells 0.5 -steps 100"},
		{"workload.go", "-method BackwardEuler -cells 8 -steps 30 -n 240"},
		{"workload.go", "-n 160"},
		{"workload.go", "-dims 3 -n 48 -cells 0.5 -steps 10"},
		{"cells.go", "-dims 3 -n 64 -method RK4 -steps 20"},
	} {
		if !strings.Contains(work.flags, *only) {
			continue
		}
		plain := b.script(work.script, work.flags)
		plain.words[0] = noasm
		r := b.sameWork(plain, b.script(work.script, work.flags))
		b.printf("%-58s %26v %26v %6.2f", work.flags, r[0], r[1], r[0].Seconds/r[1].Seconds)
	}
}

package main

import (
	"cmp"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/alfven-go/alfven/bench/internal/timing"
)

// peers runs us beside other programs on the same work, one thread each.
func (b *bench) peers() {
	netlib, c := filepath.Join(b.folder, "netlib"), filepath.Join(b.folder, "apply")
	if out, err := exec.Command("gcc", "-O3", "-mavx2", "-mfma", "-o", c, "bench/solvers/peers/apply.c", "-lm").CombinedOutput(); err != nil {
		b.err = fmt.Errorf("compiling the C peer: %w\n%s", err, out)
	}
	b.err = cmp.Or(b.err, timing.Build(netlib, "netlib"))
	peer := func(workload, n string) program {
		return program{[]string{*python, "bench/solvers/peers/peers.py", workload, n}, 1}
	}
	const band = "-method BackwardEuler -n 80 -cells 8 -steps 100 -solver Band"
	withNetlib := b.ours(band)
	withNetlib.words[0] = netlib

	b.printf("%-26s %8s %6s  %-16s %8s %6s %12s", "work", "ours, s", "MB", "peer", "s", "MB", "peer ÷ ours")
	for _, row := range []struct {
		name       string
		ours, peer program
	}{
		{"small_steps", b.ours("-method BackwardEuler -n 320 -cells 0.5 -steps 200"), peer("small_steps", "320")},
		{"large_steps", b.ours("-method BackwardEuler -n 240 -cells 8 -steps 100"), peer("large_steps", "240")},
		{"explicit", b.ours("-method RK4 -n 320 -cells 0.5 -steps 500"), peer("explicit", "320")},
		{"explicit, bent", b.ours("-method RK4 -n 320 -cells 0.5 -steps 500 -flow bent"), peer("explicit_bent", "320")},
		{"cube", b.script("cube.go", "-euler -steps 8"), program{[]string{*python, "bench/solvers/peers/cube.py", "48", "8"}, 1}},
		{"band, netlib", withNetlib, peer("band", "80")},
		{"band, default build", b.ours(band), peer("band", "80")},
		{"4,000 applications", b.ours("-method RK4 -n 320 -cells 0.5 -steps 1000 -flow bent"), program{[]string{c, "320", "1000"}, 1}},
		{"from primitives", b.ours("-n 160 -primitives"), b.ours("-n 160")},
	} {
		if strings.Contains(row.name, *only) {
			r := b.sameWork(row.ours, row.peer)
			b.printf("%-26s %8.3f %6.0f  %-16s %8.3f %6.0f %12.2f",
				row.name, r[0].Seconds, r[0].megabytes, r[1].Solver, r[1].Seconds, r[1].megabytes, r[1].Seconds/r[0].Seconds)
		}
	}
}

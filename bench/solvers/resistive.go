package main

import (
	"fmt"
	"runtime"
	"strings"
)

// resistive counts the iterations of a solve, for one step of ¼ in the unit cube. Counts need only one round.
func (b *bench) resistive() {
	b.printf("%-40s %-24s %s", "iterations a solve at 24³, 64³, 128³", "default method", "backward Euler")
	works := []string{"-eta 0.1", "-periodic 3", "-periodic 2", "-form conservative", "-conductors", "-through"}
	for _, greatest := range []string{"1", "0.1"} {
		for _, profile := range []string{"ramp", "waves", "layer", "ball", "hole"} {
			works = append(works, "-profile "+profile+" -eta "+greatest)
		}
	}
	for _, work := range works {
		if !strings.Contains(work, *only) {
			continue
		}
		row := ""
		for _, method := range []string{"", "-euler"} {
			for _, n := range []int{24, 64, 128} {
				if n == 128 && strings.Contains(work, "-profile") && !strings.Contains(work, "layer") {
					row += fmt.Sprintf(" %-7s", "") // It takes minutes, so only the hardest profile runs there.
					continue
				}
				cube := b.script("cube.go", fmt.Sprintf("-steps 1 -n %d %s %s", n, work, method))
				cube.threads = runtime.NumCPU()
				r := b.inTurn(cube)[0]
				row += fmt.Sprintf(" %-7.0f", float64(r.Iterations)/float64(r.Solves))
			}
		}
		b.printf("%-40s%s", work, row)
	}
}

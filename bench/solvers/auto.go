package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// A contest is what problems.go prints: a run with default steps, and the best with fixed ones that is as accurate.
type contest struct {
	Adaptive, Fixed struct {
		Method         string
		Steps          int
		Seconds, Error float64
	}
	// StepCost is the time of a step that adapts over that of a fixed one, of the method that ran last.
	StepCost float64
}

// contests runs problems.go with each set of flags, and prints a row for each.
func (b *bench) contests(title string, works ...string) {
	b.printf("\n%-46s %-30s %-30s %6s %6s %6s", title, "default steps", "best fixed steps", "steps", "time", "a step")
	for _, work := range works {
		if b.err != nil || !strings.Contains(work, *only) {
			continue
		}
		words := b.script("problems.go", fmt.Sprintf("-rounds %d -problem %s", min(*rounds, 3), work)).words
		var stderr bytes.Buffer
		cmd := exec.Command(words[0], words[1:]...)
		cmd.Env, cmd.Stderr = append(os.Environ(), "GOMAXPROCS=1"), &stderr
		out, err := cmd.Output()
		if err != nil {
			b.err = fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
			return
		}
		var c contest
		b.err = json.Unmarshal(out, &c)
		steps, time := float64(c.Adaptive.Steps)/float64(c.Fixed.Steps), c.Adaptive.Seconds/c.Fixed.Seconds
		const run = "%-5s %5d %6.3f s %8.2e  "
		b.printf("%-46s "+run+run+"%6.2f %6.2f %6.2f", work,
			c.Adaptive.Method, c.Adaptive.Steps, c.Adaptive.Seconds, c.Adaptive.Error,
			c.Fixed.Method, c.Fixed.Steps, c.Fixed.Seconds, c.Fixed.Error, steps, time, c.StepCost)
	}
}

// auto sets default steps beside the fewest fixed ones whose error is at most a tenth greater. Each run has its
// method, steps, time and relative error; the last three columns are the default's over the fixed run's.
func (b *bench) auto() {
	unseen := []string{
		"wave -n 128 -order 6", "skin -n 128", "expulsion -n 48", "abc -n 24", "wobble -n 64",
		"spin-up -n 96", "cooling -n 96", "ball -n 32", "couette -n 96", "quenched -n 32",
	}
	b.contests("Auto, on problems that it was not fitted to", unseen...)
	for i := range unseen {
		unseen[i] += " -frames 20"
	}
	b.contests("the same, by the worst of 20 frames", unseen...)
	var orders []string
	for _, method := range []string{"DIRK4", "RK4"} {
		for _, order := range []int{2, 4, 6, 8} {
			orders = append(orders, fmt.Sprintf("hump -n 80 -order %d -method %s", order, method))
		}
	}
	b.contests("the length of steps", orders...)
	b.contests("with wall data that moves",
		"layer -n 64 -method ARK4", "layer -n 64 -method DIRK4", "layer -n 32 -order 2 -method ARK4",
		"layer -n 32 -order 6 -method ARK4", "layer -n 32 -order 8 -method ARK4")
	b.contests("the cost of a step", "hump -n 240 -method RK4", "wave -n 192 -method RK4")
}

// Plots times the drawing and saving of large figures beside Matplotlib, at the same size and resolution.
// Neither the making of the data nor the start of Python is timed. Run it from the root of the repository:
//
//	go run ./bench/plots [-python /usr/bin/python3]
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/alfven-go/alfven/bench/internal/timing"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/plot"
)

var (
	rounds = flag.Int("rounds", 3, "runs of each program")
	python = flag.String("python", "python3", "a Python that has Matplotlib")
)

const peer = "bench/plots/plots.py"

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := timing.Run(*rounds, run); err != nil {
		log.Fatal(err)
	}
}

// curve returns what draws a sine with noise at n points.
func curve(n int) func() *plot.Figure {
	x, y := make([]float64, n), make([]float64, n)
	random := rand.New(rand.NewPCG(1, 2))
	for i := range x {
		x[i] = 10 * float64(i) / float64(n)
		y[i] = math.Sin(x[i]) + 0.2*random.NormFloat64()
	}
	return func() *plot.Figure { return plot.Line("", x, y) }
}

// heat returns what draws a travelling wave at n times and 256 places.
func heat(n int) func() *plot.Figure {
	g := grid.New(grid.Interval(0, 50, n), grid.Interval(0, 3, 256))
	b := field.Sample(g, field.ScalarXY(func(t, x float64) float64 { return math.Sin(4*x - t) }), 0)
	return func() *plot.Figure { return plot.Heat(b).FreeAspect() }
}

func run(folder string) error {
	fmt.Printf("%-20s %8s %11s %18s\n", "median seconds", "Alfven", "Matplotlib", "Matplotlib/Alfven")
	for _, c := range []struct {
		kind string
		n    int
		make func(n int) func() *plot.Figure
	}{{"curve", 10000, curve}, {"curve", 1000000, curve}, {"heat", 5000, heat}} {
		draw := c.make(c.n)
		for _, format := range []string{"png", "svg", "pdf"} {
			path := filepath.Join(folder, "figure."+format)
			ours, theirs, err := compare(draw, path, c.kind, c.n)
			if err != nil {
				return err
			}
			fmt.Printf("%-20s %8.3f %11.3f %18.1f\n", fmt.Sprint(c.kind, " ", c.n, " ", format), ours, theirs, theirs/ours)
		}
	}
	return nil
}

// compare saves a figure by turns with each program, and returns their median times.
func compare(draw func() *plot.Figure, path, kind string, n int) (ours, theirs float64, err error) {
	var ourTimes, theirTimes []float64
	for range *rounds {
		start := time.Now()
		if err := draw().Size(6, 4).Save(path); err != nil {
			return 0, 0, err
		}
		ourTimes = append(ourTimes, time.Since(start).Seconds())

		cmd := exec.Command(*python, peer, kind, strconv.Itoa(n), path)
		cmd.Stderr = os.Stderr
		out, err := cmd.Output()
		if err != nil {
			return 0, 0, fmt.Errorf("%s: %w", cmd, err)
		}
		seconds, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
		if err != nil {
			return 0, 0, fmt.Errorf("%s: %w", cmd, err)
		}
		theirTimes = append(theirTimes, seconds)
	}
	return timing.Median(ourTimes), timing.Median(theirTimes), nil
}

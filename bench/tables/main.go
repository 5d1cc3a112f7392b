// Tables measures how the time and the memory to read a CSV table grow with its
// rows, beside numpy.loadtxt followed by the same sorting onto a grid. Each
// reading is a process of its own, and reports its time and, on Linux, its peak.
//
//	go run ./bench/tables [-rows 100000] [-runs 5]
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/alfven-go/alfven/bench/internal/timing"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/store"
)

const peer = `
import sys, time
import numpy as np
start = time.perf_counter()
table = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
(x, i), (y, j) = (np.unique(column, return_inverse=True) for column in table.T[:2])
u = np.empty((2, len(x), len(y)))
u[:, i, j] = table.T[2:]
print(time.perf_counter() - start, open("/proc/self/status").read() if sys.platform == "linux" else "")
`

func main() {
	rows := flag.Int("rows", 100_000, "rows of the smaller table; the larger has ten times as many")
	runs := flag.Int("runs", 5, "readings of each table by each program")
	python := flag.String("python", "/usr/bin/python3", "a Python with NumPy")
	read := flag.String("read", "", "read this table once, and report")
	flag.Parse()
	log.SetFlags(0)
	var err error
	if *read != "" {
		err = readOnce(*read)
	} else {
		err = compare(*rows, *runs, *python)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func readOnce(path string) error {
	start := time.Now()
	_, err := store.Read(path)
	seconds := time.Since(start).Seconds()
	status, _ := os.ReadFile("/proc/self/status") // Elsewhere the peak stays unknown.
	fmt.Println(seconds, string(status))
	return err
}

func compare(rows, runs int, python string) error {
	folder, err := os.MkdirTemp("", "tables")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	self, err := os.Executable()
	if err != nil {
		return err
	}
	path := filepath.Join(folder, "u.csv")
	flow := field.XY(func(x, y float64) (float64, float64) { return math.Sin(x + y), math.Cos(x * y) })

	fmt.Printf("%9s %10s %10s %10s %10s %12s\n", "rows", "alfven s", "alfven MB", "NumPy s", "NumPy MB", "time ÷ NumPy")
	var medians [2][4]float64
	for size, n := range []int{rows, 10 * rows} {
		g := grid.New(grid.Interval(0, 1, max(2, n/250)), grid.Interval(0, 1, 250))
		if err := store.Write(path, field.Sample(g, flow, 0)); err != nil {
			return err
		}
		var samples [4][]float64
		for range max(1, runs) {
			for who, cmd := range []*exec.Cmd{exec.Command(self, "-read", path), exec.Command(python, "-c", peer, path)} {
				seconds, megabytes, err := measure(cmd)
				if err != nil {
					return err
				}
				samples[2*who], samples[2*who+1] = append(samples[2*who], seconds), append(samples[2*who+1], megabytes)
			}
		}
		m := &medians[size]
		for k, s := range samples {
			m[k] = timing.Median(s)
		}
		fmt.Printf("%9d %10.3f %10.0f %10.3f %10.0f %12.2f\n", g.Len(), m[0], m[1], m[2], m[3], m[0]/m[2])
	}
	small, large := medians[0], medians[1]
	fmt.Printf("%9s %10.1f %10.1f %10.1f %10.1f\n", "growth", large[0]/small[0], large[1]/small[1], large[2]/small[2], large[3]/small[3])
	return nil
}

func measure(cmd *exec.Cmd) (seconds, megabytes float64, err error) {
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return 0, 0, fmt.Errorf("%s: %w", cmd.Path, err)
	}
	kibibytes := math.NaN()
	if _, peak, found := strings.Cut(string(out), "VmHWM:"); found {
		if _, err := fmt.Sscan(peak, &kibibytes); err != nil {
			return 0, 0, err
		}
	}
	_, err = fmt.Sscan(string(out), &seconds)
	return seconds, kibibytes * 1024 / 1e6, err
}

// Loops times a script's own loops beside CPython and compiled Go, on one thread.
// Each program times its own loop. Run it from the root of the repository:
//
//	go run ./bench/loops [-tags noasm] [loop ...]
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

	"github.com/alfven-go/alfven/bench/internal/timing"
)

var (
	rounds = flag.Int("rounds", 5, "runs of each program")
	tags   = flag.String("tags", "", "build tags of alfven; with noasm it makes no machine code, as on ARM")
	python = flag.String("python", "python3", "the Python to compare with")
)

const script, promptScript, peer = "bench/loops/testdata/loops.go", "bench/loops/testdata/prompt.go", "bench/loops/loops.py"

var loops = strings.Fields("scalar prompt stencil fib rk4 at structs fourier sieve dispatch histogram")

func main() {
	log.SetFlags(0)
	flag.Parse()
	if flag.NArg() > 0 {
		loops = flag.Args()
	}
	if err := timing.Run(*rounds, run); err != nil {
		log.Fatal(err)
	}
}

func run(folder string) error {
	alfven, compiled := filepath.Join(folder, "alfven"), filepath.Join(folder, "loops.exe")
	if err := timing.Build(alfven, *tags); err != nil {
		return err
	}
	if out, err := exec.Command("go", "build", "-o", compiled, script).CombinedOutput(); err != nil {
		return fmt.Errorf("building %s: %w\n%s", script, err, out)
	}
	fmt.Printf("%-14s %8s %8s %8s %15s %10s\n", "median seconds", "script", "CPython", "Go", "CPython/script", "script/Go")
	for _, name := range loops {
		ours, twin := []string{alfven, "run", script, name}, name
		if name == "prompt" {
			ours, twin = []string{alfven, "run", promptScript}, "scalar"
		}
		seconds, err := compare(ours, []string{*python, peer, twin}, []string{compiled, twin})
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		fmt.Printf("%-14s %8.3f %8.3f %8.3f %15.1f %10.1f\n",
			name, seconds[0], seconds[1], seconds[2], seconds[1]/seconds[0], seconds[0]/seconds[2])
	}
	return nil
}

// compare runs the commands in turn, checks that their results agree, and returns the median time of each.
func compare(commands ...[]string) ([]float64, error) {
	times, results := make([][]float64, len(commands)), make([]float64, len(commands))
	for range *rounds {
		for i, words := range commands {
			cmd := exec.Command(words[0], words[1:]...)
			cmd.Env, cmd.Stderr = append(os.Environ(), "GOMAXPROCS=1"), os.Stderr
			out, err := cmd.Output()
			if err != nil {
				return nil, fmt.Errorf("%s: %w", cmd, err)
			}
			var seconds float64
			if _, err := fmt.Sscan(string(out), &results[i], &seconds); err != nil {
				return nil, fmt.Errorf("%s prints %q: %w", cmd, out, err)
			}
			if !(math.Abs(results[i]-results[0]) <= 1e-9*math.Abs(results[0])) {
				return nil, fmt.Errorf("%s gives %v, and the script %v", cmd, results[i], results[0])
			}
			times[i] = append(times[i], seconds)
		}
	}
	medians := make([]float64, len(commands))
	for i := range medians {
		medians[i] = timing.Median(times[i])
	}
	return medians, nil
}

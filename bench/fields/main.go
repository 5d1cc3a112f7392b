// Fields times scripts under alfven run beside the same scripts compiled, each
// as a whole process on one thread. Run it from the root of the repository:
//
//	go run ./bench/fields
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/alfven-go/alfven/bench/internal/timing"
)

var (
	n      = flag.String("n", "256", "points on each axis")
	steps  = flag.String("steps", "200", "time steps")
	rounds = flag.Int("rounds", 5, "runs of each program")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := timing.Run(*rounds, run); err != nil {
		log.Fatal(err)
	}
}

func run(folder string) error {
	const flows, hello = "bench/fields/testdata/flows.go", "bench/fields/testdata/hello.go"
	if err := timing.Build(filepath.Join(folder, "alfven"), ""); err != nil {
		return err
	}
	fmt.Printf("%-30s %10s %10s %6s\n", "median seconds", "alfven run", "compiled", "ratio")
	if err := compare(folder, "start-up", hello); err != nil {
		return err
	}
	for _, flow := range []string{"mixed", "gyre", "blink"} {
		for _, method := range [][2]string{{"default method", "-rk4=false"}, {"RK4", "-rk4"}} {
			if err := compare(folder, flow+", "+method[0], flows, "-flow", flow, "-n", *n, "-steps", *steps, method[1]); err != nil {
				return err
			}
		}
	}
	return nil
}

// compare runs a script both ways in turn, checks that it prints the same, and prints a row.
func compare(folder, label, script string, args ...string) error {
	compiled := filepath.Join(folder, "script.exe")
	if out, err := exec.Command("go", "build", "-o", compiled, script).CombinedOutput(); err != nil {
		return fmt.Errorf("building %s: %w\n%s", script, err, out)
	}
	commands := [2][]string{{filepath.Join(folder, "alfven"), "run", script}, {compiled}}
	var seconds [2][]float64
	var outputs [2][]byte
	for range *rounds {
		for i, words := range commands {
			cmd := exec.Command(words[0], slices.Concat(words[1:], args)...)
			cmd.Env, cmd.Stderr = append(os.Environ(), "GOMAXPROCS=1"), os.Stderr
			start := time.Now()
			out, err := cmd.Output()
			if err != nil {
				return fmt.Errorf("%s: %w", cmd, err)
			}
			seconds[i], outputs[i] = append(seconds[i], time.Since(start).Seconds()), out
		}
		if !bytes.Equal(outputs[0], outputs[1]) {
			return fmt.Errorf("%s: alfven run prints %q, and the compiled script %q", label, outputs[0], outputs[1])
		}
	}
	ours, theirs := timing.Median(seconds[0]), timing.Median(seconds[1])
	fmt.Printf("%-30s %10.3f %10.3f %6.2f\n", label, ours, theirs, ours/theirs)
	return nil
}

//go:build linux

// Mpi measures, with one thread to a rank, the speed of two ranks against one,
// the peak memory of four against one, and the traffic of a step. Run it from
// the repository's root. It needs Open MPI, and uses this machine alone.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"github.com/alfven-go/alfven/bench/internal/timing"
)

var (
	n       = flag.Int("n", 96, "points on each axis")
	steps   = flag.Int("steps", 10, "steps that are timed")
	repeats = flag.Int("repeats", 3, "timings of each kind; 0 for none")
	alfven  = flag.String("alfven", "", "an MPI build, instead of making one")
	weigh   = flag.Bool("weigh", false, "run the arguments as a command, and print its peak memory")
)

func main() {
	if flag.Parse(); *weigh {
		cmd := exec.Command(flag.Arg(0), flag.Args()[1:]...)
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		if err := cmd.Run(); err != nil {
			log.Fatal(err)
		}
		fmt.Fprintln(os.Stderr, "peak", cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
		return
	}
	if *alfven == "" {
		folder, err := os.MkdirTemp("", "alfven-bench")
		if err != nil {
			log.Fatal(err)
		}
		defer os.RemoveAll(folder)
		*alfven = filepath.Join(folder, "alfven")
		if err := timing.Build(*alfven, "mpi"); err != nil {
			log.Fatal(err)
		}
	}
	for _, method := range []string{"RK4", "DIRK4"} {
		var one, two []float64
		for range *repeats {
			one, two = append(one, run(method, 1, *steps).seconds), append(two, run(method, 2, *steps).seconds)
		}
		fmt.Printf("%s at %d³\n", method, *n)
		if *repeats > 0 {
			fmt.Printf("  a step: %.4g s on one rank, %.4g s on two: %.2f times as fast\n", timing.Median(one), timing.Median(two), timing.Median(one)/timing.Median(two))
		}
		alone, short, long := run(method, 1, 3), run(method, 4, 1), run(method, 4, 3)
		fmt.Printf("  peak memory: %.0f MiB on one rank, at most %.0f MiB on each of four: %.2f\n", alone.peak/1024, long.peak/1024, long.peak/alone.peak)
		fmt.Printf("  a step on each of four ranks: %.0f bytes in %.1f messages, and %.1f reductions\n",
			(long.bytes-short.bytes)/2, (long.messages-short.messages)/2, (long.reductions-short.reductions)/2)
	}
	alone, shared := run("default", 1, 0), run("default", 4, 0)
	fmt.Printf("default options at %d³\n  peak memory: %.0f MiB on one rank, at most %.0f MiB on each of four: %.3f\n", *n, alone.peak/1024, shared.peak/1024, shared.peak/alone.peak)
}

// A measurement holds the largest figures of any rank. The peak is in KiB.
type measurement struct{ seconds, peak, bytes, messages, reductions float64 }

func run(method string, ranks, steps int) measurement {
	self, err := os.Executable()
	if err != nil {
		log.Fatal(err)
	}
	binding := "core" // as mpirun does by itself, while there are cores enough
	if ranks > runtime.NumCPU() {
		binding = "none"
	}
	cmd := exec.Command("mpirun", "--oversubscribe", "--bind-to", binding, "-n", strconv.Itoa(ranks), self, "-weigh", "--",
		*alfven, "run", "bench/mpi/testdata/abc.go", "-method", method, "-n", strconv.Itoa(*n), "-steps", strconv.Itoa(steps))
	cmd.Env = append(os.Environ(), "GOMAXPROCS=1", "ALFVEN_TRAFFIC=1", "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self,vader",
		"OMPI_MCA_btl_vader_single_copy_mechanism=none", "OMPI_MCA_oob_tcp_if_include=lo", "OMPI_MCA_ras=^slurm", "OMPI_MCA_plm=isolated")
	if os.Getuid() == 0 {
		cmd.Env = append(cmd.Env, "OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1")
	}
	var notes strings.Builder
	cmd.Stderr = &notes
	out, err := cmd.Output()
	var m measurement
	if err == nil {
		_, err = fmt.Sscan(string(out), &m.seconds)
	}
	if err != nil {
		log.Fatalf("%v: %v\n%s", cmd.Args, err, &notes)
	}
	for pattern, figure := range map[string]*float64{`peak (\d+)`: &m.peak, `(\d+) bytes`: &m.bytes, `(\d+) messages`: &m.messages, `(\d+) reductions`: &m.reductions} {
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(notes.String(), -1) {
			v, _ := strconv.ParseFloat(match[1], 64) // It is all digits.
			*figure = max(*figure, v)
		}
	}
	return m
}

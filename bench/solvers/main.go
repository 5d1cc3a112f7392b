// Solvers measures the solver beside its peers and beside itself. Our side is
// workload.go under alfven run. Run it from the root of the repository:
//
//	go run ./bench/solvers [-rounds 5] [peers | scaling | accuracy | forms | release | modes | resistive | plain | auto]
//
// The peers need Debian's gcc, python3-scipy, python3-petsc4py, python3-numba,
// libopenblas-dev and liblapacke-dev.
package main

import (
	"bytes"
	"cmp"
	"encoding/json"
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
	python = flag.String("python", "/usr/bin/python3", "a Python with the peers")
	only   = flag.String("only", "", "of peers, forms, release, plain or auto, run the work that has this in its name")
)

// A bench has a folder for what it builds, and keeps its first error.
type bench struct {
	folder string
	err    error
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	suites := map[string]func(*bench){
		"peers": (*bench).peers, "scaling": (*bench).scaling, "accuracy": (*bench).accuracy,
		"forms": (*bench).forms, "release": (*bench).release, "modes": (*bench).modes, "plain": (*bench).plain,
		"auto": (*bench).auto, "resistive": (*bench).resistive,
	}
	suite, ok := suites[cmp.Or(flag.Arg(0), "peers")]
	if !ok || flag.NArg() > 1 || *rounds < 1 {
		log.Fatal("usage: solvers [-rounds N] [peers | scaling | accuracy | forms | release | modes | resistive | plain | auto]")
	}
	b := &bench{}
	if b.folder, b.err = os.MkdirTemp("", "alfven-bench"); b.err == nil {
		b.err = timing.Build(filepath.Join(b.folder, "alfven"), "")
	}
	if b.err == nil {
		suite(b)
	}
	if err := cmp.Or(b.err, os.RemoveAll(b.folder)); err != nil {
		log.Fatal(err)
	}
}

// A program is a command, and the number of threads that it gets.
type program struct {
	words   []string
	threads int
}

func (b *bench) ours(format string, args ...any) program {
	return b.script("workload.go", fmt.Sprintf(format, args...))
}

func (b *bench) script(name, flags string) program {
	words := []string{filepath.Join(b.folder, "alfven"), "run", "bench/solvers/" + name}
	return program{append(words, strings.Fields(flags)...), 1}
}

// A result is what a program prints, and its peak memory.
type result struct {
	Seconds, Norm, Error      float64
	Solver                    string
	Steps, Solves, Iterations int
	megabytes                 float64
}

// String gives the time, the memory, and the iterations.
func (r result) String() string {
	return fmt.Sprintf("%.2f s %4.0f MB %6d it", r.Seconds, r.megabytes, r.Iterations)
}

func (p program) run() (r result, err error) {
	var stderr bytes.Buffer
	cmd := exec.Command(p.words[0], p.words[1:]...)
	cmd.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", p.threads), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", "PYTHONDONTWRITEBYTECODE=1")
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return r, fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	r.megabytes = timing.Peak(cmd.ProcessState)
	return r, json.Unmarshal(out, &r)
}

// inTurn runs the programs one after the other, round after round, and returns
// their results with the median time.
func (b *bench) inTurn(programs ...program) []result {
	results, seconds := make([]result, len(programs)), make([][]float64, len(programs))
	for range *rounds {
		for i, p := range programs {
			if b.err == nil {
				results[i], b.err = p.run()
			}
			seconds[i] = append(seconds[i], results[i].Seconds)
			results[i].Seconds = timing.Median(seconds[i])
		}
	}
	return results
}

// sameWork is inTurn for programs whose final norms must agree.
func (b *bench) sameWork(programs ...program) []result { return b.similarWork(1e-7, programs...) }

// similarWork is inTurn for programs whose final norms must agree to the given share.
func (b *bench) similarWork(share float64, programs ...program) []result {
	results := b.inTurn(programs...)
	for i, r := range results {
		if b.err == nil && !(math.Abs(r.Norm/results[0].Norm-1) < share) {
			b.err = fmt.Errorf("%v ends with the norm %v, but %v with %v", programs[i].words, r.Norm, programs[0].words, results[0].Norm)
		}
	}
	return results
}

// printf prints a row, unless something has failed.
func (b *bench) printf(format string, args ...any) {
	if b.err == nil {
		fmt.Printf(format+"\n", args...)
	}
}

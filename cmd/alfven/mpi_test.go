//go:build mpi

package main

import (
	"context"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A launcher starts the builds that .ci/checks/mpi makes, in one folder.
type launcher struct {
	*testing.T
	folder, stdin string
	env           []string
	// mpirun starts the ranks, and wrapper, if there is one, starts the build in each.
	mpirun, wrapper []string
}

type ending struct {
	out, err string
	status   int
}

func newLauncher(t *testing.T) launcher {
	if os.Getenv("ALFVEN_BUILDS") == "" {
		t.Skip("run .ci/checks/mpi")
	}
	t.Parallel()
	return launcher{T: t, folder: t.TempDir(), mpirun: []string{"mpirun", "--quiet"}}
}

// start runs a build, "plain", "mpi" or "mpich", on so many ranks, or without mpirun for 0.
func (l launcher) start(build string, ranks int, args ...string) ending {
	l.Helper()
	args = slices.Concat(l.wrapper, []string{filepath.Join(os.Getenv("ALFVEN_BUILDS"), build)}, args)
	if ranks > 0 {
		args = slices.Concat(l.mpirun, []string{"-n", strconv.Itoa(ranks)}, args)
	}
	ctx, cancel := context.WithTimeout(l.Context(), 90*time.Second)
	defer cancel()
	var out, errs strings.Builder
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(syscall.SIGTERM) }, 5*time.Second
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = l.folder, strings.NewReader(l.stdin), &out, &errs
	cmd.Env = append(append(os.Environ(), "GOMAXPROCS=1", "TMPDIR="+l.TempDir()), l.env...)
	if err := cmd.Run(); cmd.ProcessState == nil || ctx.Err() != nil {
		l.Fatalf("%v hangs or cannot start: %v\n%s%s", args, err, &out, &errs)
	}
	return ending{out.String(), errs.String(), cmd.ProcessState.ExitCode()}
}

// run runs a script that must succeed: with the plain build for 0 ranks.
func (l launcher) run(ranks int, script string, flags ...string) ending {
	l.Helper()
	path, _ := filepath.Abs(script)
	build := "mpi"
	if ranks == 0 {
		build = "plain"
	}
	e := l.start(build, ranks, append([]string{"run", path}, flags...)...)
	if e.status != 0 {
		l.Fatalf("%s on %d ranks: %+v", script, ranks, e)
	}
	return e
}

// agree compares two outputs word by word, and numbers to a tolerance.
func (l launcher) agree(got, want string, tolerance float64) {
	l.Helper()
	a, b := strings.Fields(got), strings.Fields(want)
	if len(a) != len(b) || len(a) == 0 {
		l.Fatalf("got\n%swant\n%s", got, want)
	}
	for i := range a {
		x, errX := strconv.ParseFloat(strings.Trim(a[i], ",:"), 64)
		y, errY := strconv.ParseFloat(strings.Trim(b[i], ",:"), 64)
		if a[i] != b[i] && (errX != nil || errY != nil || !(math.Abs(x-y) <= tolerance*max(1, math.Abs(y)))) {
			l.Errorf("after %v: got %s, want %s", b[max(0, i-6):i], a[i], b[i])
		}
	}
}

func (l launcher) files() map[string]string {
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(l.folder), ".", func(path string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			var data []byte
			data, err = os.ReadFile(filepath.Join(l.folder, path))
			files[path] = string(data)
		}
		return err
	})
	if err != nil {
		l.Fatal(err)
	}
	return files
}

func TestMPIAgreesWithThePlainBuild(t *testing.T) {
	l := newLauncher(t)
	want := l.run(0, "testdata/mpi/agree.go")
	for ranks := 1; ranks <= 4; ranks++ {
		got := l.run(ranks, "testdata/mpi/agree.go")
		t.Log(ranks, "ranks")
		l.agree(got.out, want.out, 1e-8)
	}
}

func TestMPIMeasuresAsThePlainBuildDoes(t *testing.T) {
	newLauncher(t).agreeOnSeveralRanks("testdata/mpi/measure.go", 1e-10)
}

func TestMPIProbesAndResamplesFields(t *testing.T) {
	newLauncher(t).agreeOnSeveralRanks("testdata/mpi/fields.go", 1e-9)
}

func TestMPIDiagonalisesAsOneProcessDoes(t *testing.T) {
	newLauncher(t).agreeOnSeveralRanks("testdata/mpi/diffusion.go", 1e-8)
}

// agreeOnSeveralRanks compares what a script prints on 2 to 4 ranks with what the plain build does.
func (l launcher) agreeOnSeveralRanks(script string, tolerance float64) {
	want := l.run(0, script)
	for ranks := 2; ranks <= 4; ranks++ {
		got := l.run(ranks, script)
		l.Log(ranks, "ranks")
		l.agree(got.out, want.out, tolerance)
	}
}

func TestMPIWritesTheSameFilesAndSpeaksOnce(t *testing.T) {
	l := newLauncher(t)
	want, wantFiles := l.run(0, "testdata/mpi/files.go"), l.files()
	for ranks := 2; ranks <= 4; ranks++ {
		l.folder = t.TempDir()
		got, files := l.run(ranks, "testdata/mpi/files.go"), l.files()
		if got != want || len(files) != len(wantFiles) {
			t.Errorf("%d ranks: %d files and %+v, want %d and %+v", ranks, len(files), got, len(wantFiles), want)
		}
		for name, data := range wantFiles {
			if files[name] != data {
				t.Errorf("%d ranks: %s differs", ranks, name)
			}
		}
	}
}

func TestMPICheckpointResumesOnOtherRanks(t *testing.T) {
	const script = "testdata/mpi/resume.go"
	l := newLauncher(t)
	want := l.run(0, script)
	l.folder = t.TempDir()
	path, _ := filepath.Abs(script)
	if e := l.start("mpi", 3, "run", path, "-signal", "1"); e.status != 130 || strings.Count(e.err, "interrupted") != 1 {
		t.Errorf("interrupted: %+v", e)
	}
	var got ending
	for _, leg := range []struct {
		ranks        int
		until, steps string
	}{{4, "0.5", "1"}, {0, "0.75", "2"}, {2, "1", "2"}} {
		if got = l.run(leg.ranks, script, "-until", leg.until); !strings.Contains(got.err, "observed "+leg.steps+" times") {
			t.Errorf("%+v did not resume: %+v", leg, got)
		}
	}
	l.agree(got.out, want.out, 1e-9)
}

func TestMPIRecordsAndStops(t *testing.T) {
	const script = "testdata/mpi/record.go"
	l := newLauncher(t)
	want := l.run(0, script, "100")
	l.folder = t.TempDir()
	l.run(2, script, "4")
	l.agree(l.run(3, script, "100").out, want.out, 1e-7)
}

func TestMPIEndsWithOneMessage(t *testing.T) {
	const prelude = `last := os.Getenv("OMPI_COMM_WORLD_RANK") == "2"
		u := field.XY(func(x, y float64) (float64, float64) { return -y, x })
		g := grid.New(grid.Interval(0, 1, 30), grid.Interval(0, 1, 20))
		b := field.Sample(g, u, 0)
		p := induction.Problem{Grid: g, Order: 4, Velocity: u, Initial: u, Boundary: u}
		o := step.Options{Until: 0.01, Steps: 1}
		_, _, _, _ = last, b, p, o
		`
	for name, c := range map[string]struct {
		code, message string
		status        int
	}{
		"syntax":       {`x := nothing`, "nothing", 1},
		"all panic":    {`panic("boom")`, "boom", 2},
		"all fatal":    {`log.Fatal("boom")`, "boom", 1},
		"one panics":   {`if last { panic("boom") }; field.Max(b)`, "boom", 2},
		"one fatal":    {`if last { log.Fatal("boom") }; field.Max(b)`, "boom", 1},
		"one exits":    {`if last { os.Exit(7) }; for {}`, "rank 2: exit status 7", 7},
		"one is last":  {`if last { time.Sleep(time.Second); panic("boom") }`, "boom", 2},
		"one leaves":   {`if last { os.Exit(0) }; field.Max(b)`, "different paths", 1},
		"one stays":    {`if last { field.Max(b) }`, "different paths", 1},
		"one dies":     {`if last { self := os.FindProcess(os.Getpid()); self.Kill() }; field.Max(b)`, "", 137},
		"in a formula": {`field.Sample(g, field.ScalarXY(func(x, y float64) float64 { if x > 0.9 { panic("boom") }; return x }), 0)`, "boom", 2},
		"not finite":   {`field.Sample(g, field.ScalarXY(func(x, y float64) float64 { return 1 / (1 - x) }), 0)`, "is +Inf", 2},
		"nested":       {`field.Sample(g, field.ScalarXY(func(x, y float64) float64 { return b.At(0, 1, 1) }), 0)`, "needs all ranks", 2},
		"band":         {`o.Solver = solve.Band; p.Solve(o)`, "cannot be shared", 1},
		"dissection":   {`o.Solver = solve.Dissection; p.Solve(o)`, "cannot be shared", 1},
		"thin":         {`p.Order, p.Resistivity, p.Grid = 8, 0.01, grid.New(grid.Interval(0, 1, 18), g.Axis(1)); p.Solve(o)`, "too thin", 1},
		"1-D": {`step.Solve(step.System{Rate: sbp.New(grid.New(grid.Periodic(0, 1, 60)), 2).D(0)}, field.X(math.Sin), o)`,
			"1-D problem", 1},
		"values":  {`b.Values(0)`, "no rank holds", 2},
		"outside": {`field.Sample(grid.New(grid.Interval(0, 1.01, 30), g.Axis(1)), b, 0)`, "is outside", 2},
		"other grid": {`p.Velocity = field.Stack(field.Sample(g.Refined(2), u, 0).Component(0),
			field.ScalarXYT(func(x, y, t float64) float64 { return t })); p.Solve(o)`, "field.Sample beforehand", 1},
		"no folder":   {`store.Write("none/b.npz", b)`, "cannot write", 1},
		"own flow":    {`a := float64(os.Getpid()); p.Velocity = field.XY(func(x, y float64) (float64, float64) { return a, x }); p.Solve(o)`, "from rank to rank", 1},
		"own number":  {`p.Resistivity = 1 / float64(os.Getpid()); p.Solve(o)`, "from rank to rank", 1},
		"own time":    {`o.Until = 1 / float64(os.Getpid()); p.Solve(o)`, "from rank to rank", 1},
		"keeps state": {`n := 0.0; _ = field.Sample(g, field.ScalarXY(func(x, y float64) float64 { n++; return n }), 0)`, "another value each time", 0},
	} {
		t.Run(name, func(t *testing.T) {
			e := newLauncher(t).start("mpi", 3, "run", "-e", prelude+c.code)
			if e.status != c.status || c.message != "" && strings.Count(e.err, c.message) != 1 {
				t.Errorf("want status %d and %q once, got %+v", c.status, c.message, e)
			}
			t.Log(e.err)
		})
	}
}

func TestMPIRanksShareChanceAndInput(t *testing.T) {
	l := newLauncher(t)
	l.stdin = "2.5\n"
	for _, path := range []string{"math/rand", "math/rand/v2"} {
		// Sampling would fail if a differed among the ranks.
		e := l.start("mpi", 3, "run", "-e", fmt.Sprintf(`import %q
			g := grid.New(grid.Interval(0, 1, 10), grid.Interval(0, 1, 4))
			_ = field.Sample(g, field.ScalarXY(func(x, y float64) float64 { return 0*rand.Float64() }), 0)
			var typed float64
			fmt.Scan(&typed)
			a := typed + rand.NormFloat64()
			for k := range map[int]bool{1: true, 2: true, 3: true, 4: true, 5: true, 6: true} { a = a/2 + float64(k) }
			_ = field.Sample(g, field.ScalarXY(func(x, y float64) float64 { return a }), 0)
			typed`, path))
		if e != (ending{out: "2.5\n"}) {
			t.Errorf("%s: %+v", path, e)
		}
	}
	if l.stdin = "6 * 7"; l.start("mpi", 2, "run", "-") != (ending{out: "42\n"}) {
		t.Error("a script on standard input does not run")
	}
}

func TestMPILaunches(t *testing.T) {
	l := newLauncher(t)
	check := func(e ending, status int, text string) {
		t.Helper()
		if e.status != status || strings.Count(e.out+e.err, text) != 1 || status != 0 && e.out != "" {
			t.Errorf("want status %d and %q once, got %+v", status, text, e)
		}
	}
	check(l.start("plain", 3, "run", "-e", "42"), 1, "has no MPI")
	check(l.start("plain", 1, "run", "-e", "42"), 0, "42")
	check(l.start("plain", 0, "version"), 0, "MPI: not built in")
	check(l.start("mpi", 2, "version"), 0, "MPI: Open MPI")
	check(l.start("mpi", 2, "repl"), 1, "only alfven run")
	l.env = []string{"OMPI_MCA_pml=none"} // MPI would fail to start.
	check(l.start("mpi", 0, "run", "-e", "42"), 0, "42")
	l.env = []string{"SLURM_PROCID=0", "SLURM_NTASKS=4"}
	check(l.start("plain", 0, "run", "-e", "42"), 0, "42")
	l.env = append(l.env, "SLURM_STEP_NUM_TASKS=4")
	check(l.start("plain", 0, "run", "-e", "42"), 1, "has no MPI")
}

func TestMPIRunsTheExamples(t *testing.T) {
	for _, line := range []string{
		"abc_dynamo.go -n 10 -rm 3", "annulus.go -n 16 -until 0.1", "custom_flow.go -n 16 -until 1", "energy_bound.go -n 20",
		"from_primitives.go -n 24", "known_answers.go -scale 0.3", "roberts_dynamo.go -n 10", "roberts_onset.go -table TESTDATA/roberts_sweep.csv",
		"rotating_hump.go -n 24", "rough_data.go -n 16", "table1.go -n 80", "tabulated_flow.go -n 16 -until 0.5",
	} {
		words := strings.Fields(line)
		for i := range words {
			data, _ := filepath.Abs("../../scripts/testdata")
			words[i] = strings.Replace(words[i], "TESTDATA", data, 1)
		}
		t.Run(words[0], func(t *testing.T) {
			l := newLauncher(t)
			want := l.run(0, "../../scripts/"+words[0], words[1:]...)
			l.folder = t.TempDir()
			l.agree(l.run(2, "../../scripts/"+words[0], words[1:]...).out, want.out, 1e-6)
		})
	}
}

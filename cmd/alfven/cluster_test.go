//go:build mpi

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// wantOnce checks the status of a job, and that it has said a text exactly once.
func (l launcher) wantOnce(e ending, status int, text string) {
	l.Helper()
	if e.status != status || strings.Count(e.out+e.err, text) != 1 {
		l.Errorf("want status %d and %q once, got %+v", status, text, e)
	}
}

const printLargest = `g := grid.New(grid.Interval(0, 1, 30), grid.Interval(0, 1, 4))
	fmt.Println("largest", field.Max(field.Sample(g, field.ScalarXY(func(x, y float64) float64 { return 7 * x }), 0)))`

const nilPointer = `var b *field.Field; b.Components()`

func TestMPIWithMPICH(t *testing.T) {
	l := newLauncher(t)
	// Hydra listens on every interface, so it gets a network that has only loopback.
	isolated := []string{"unshare", "--map-root-user", "--net", "sh", "-c", `ip link set lo up && exec "$@"`, "-"}
	if out, err := exec.Command(isolated[0], append(isolated[1:], "true")...).CombinedOutput(); err != nil {
		t.Skipf("there are no network namespaces: %v %s", err, out)
	}
	l.env = []string{"UCX_TLS=self,posix"}
	l.mpirun = append(isolated, "mpiexec.mpich", "-localhost", "127.0.0.1")
	l.wantOnce(l.start("mpich", 2, "run", "-e", nilPointer), 2, "-e:1:21: runtime error")
	l.mpirun = append(l.mpirun, "-pmi-port")
	l.wantOnce(l.start("mpich", 3, "run", "-e", printLargest), 0, "largest 7")
	l.wantOnce(l.start("mpich", 1, "run", "-e", printLargest), 0, "largest 7")
	l.wantOnce(l.start("plain", 2, "run", "-e", printLargest), 1, "has no MPI")
	l.wantOnce(l.start("plain", 1, "run", "-e", printLargest), 0, "largest 7")
}

func TestMPIWithPMIxAlone(t *testing.T) {
	l := newLauncher(t)
	l.wrapper = []string{"env", "-u", "OMPI_COMM_WORLD_RANK", "-u", "OMPI_COMM_WORLD_SIZE"}
	l.wantOnce(l.start("mpi", 3, "run", "-e", printLargest), 0, "largest 7")
	l.wantOnce(l.start("plain", 3, "run", "-e", printLargest), 1, "has no MPI")
}

func TestMPIReportsANilPointerUnderUCX(t *testing.T) {
	l := newLauncher(t)
	l.env = []string{"OMPI_MCA_pml=ucx", "OMPI_MCA_pml_ucx_tls=any", "OMPI_MCA_pml_ucx_devices=any", "UCX_TLS=self,posix"}
	l.wantOnce(l.start("mpi", 2, "run", "-e", nilPointer), 2, "-e:1:21: runtime error")
}

func TestMPIEndsOnTheThreadThatBeganIt(t *testing.T) {
	l := newLauncher(t)
	library := filepath.Join(l.folder, "thread.so")
	if out, err := exec.Command("mpicc", "-shared", "-fPIC", "-o", library, "testdata/mpi/thread.c").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	l.wrapper = []string{"env", "LD_PRELOAD=" + library}
	if e := l.start("mpi", 4, "run", "-e", printLargest); e.err != strings.Repeat("same thread\n", 4) {
		t.Errorf("got %+v", e)
	}
}

func TestMPIRanksShareTheMemoryOfANode(t *testing.T) {
	l := newLauncher(t)
	const huge = `a := grid.Interval(0, 1, 20000); field.New(grid.New(a, a, a), 3)`
	megabytes := map[string]float64{"MB": 1, "GB": 1e3, "TB": 1e6}
	free := func(e ending) float64 {
		m := regexp.MustCompile(`and (\S+) (\S+) is free`).FindStringSubmatch(e.err)
		if m == nil {
			t.Fatalf("got %+v", e)
		}
		number, _ := strconv.ParseFloat(m[1], 64)
		return number * megabytes[m[2]]
	}
	alone, each := free(l.start("plain", 0, "run", "-e", huge)), free(l.start("mpi", 4, "run", "-e", huge))
	if each > alone/2 { // It is a quarter, but for what other programs take and release meanwhile.
		t.Errorf("one process counts on %g MB, and each of four on %g MB", alone, each)
	}
}

func TestMPIRefusesARunBeyondUlimit(t *testing.T) {
	l := newLauncher(t)
	l.wrapper = []string{"sh", "-c", `ulimit -v 3000000 && exec "$@"`, "-"}
	const problem = `a := grid.Interval(0, 1, 200)
		u := field.XYZ(func(x, y, z float64) (float64, float64, float64) { return y, z, x })
		induction.Problem{Grid: grid.New(a, a, a), Order: 4, Velocity: u, Initial: u, Boundary: u}.Solve(step.Options{Until: 1e-4, Steps: 1})`
	for build, ranks := range map[string]int{"plain": 0, "mpi": 2} {
		e := l.start(build, ranks, "run", "-e", problem)
		l.wantOnce(e, 1, "needs about")
		l.wantOnce(e, 1, "\n")
	}
}

func TestMPISavesWhenMpirunGetsSIGUSR1(t *testing.T) {
	l := newLauncher(t)
	// The shell signals mpirun once the run has begun.
	l.mpirun = []string{"sh", "-c", `(while [ ! -e begun ] && kill -0 $$; do sleep 0.1; done; kill -USR1 $$) & exec mpirun --quiet "$@"`, "-"}
	e := l.start("mpi", 2, "run", "-e", `a := grid.Interval(0, 1, 20)
		u := field.XY(func(x, y float64) (float64, float64) { return -y, x })
		tell := step.Observer{Every: 1000, Do: func(step.State) error { return os.WriteFile("begun", nil, 0o666) }}
		p := induction.Problem{Grid: grid.New(a, a), Order: 4, Velocity: u, Initial: u, Boundary: u}
		p.Solve(step.Options{Until: 1000, Dt: 0.001, Checkpoint: "run", Observers: []step.Observer{tell}})`)
	l.wantOnce(e, 130, "interrupted")
	if _, err := os.Stat(filepath.Join(l.folder, "run")); err != nil {
		t.Error(err)
	}
}

package store

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one with %q", parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("the error %q lacks %q", err, part)
		}
	}
}

var (
	box = grid.New(grid.Interval(-1, 1, 5), grid.Interval(0, 0.75, 4))
	// drift is cubic in each variable, so interpolation reproduces it.
	drift = field.XYT(func(x, y, t float64) (float64, float64) { return x*t*t*t - y, x*x*x*y + t })
)

func addAll(t testing.TB, path string, times ...float64) *Series {
	t.Helper()
	s, err := NewSeries(path)
	must(t, err)
	for _, at := range times {
		must(t, s.Add(Snapshot{B: field.Sample(box, drift, at), Time: at}))
	}
	return s
}

func listedTimes(t *testing.T, index string) (times []float64) {
	t.Helper()
	content, err := os.ReadFile(index)
	must(t, err)
	entries, err := parseIndex(index, content)
	must(t, err)
	for _, e := range entries {
		_, err := os.Stat(beside(index, e.Name))
		must(t, err)
		times = append(times, e.Time)
	}
	return times
}

func TestSeriesResumesWithNoGapOrDouble(t *testing.T) {
	for _, name := range []string{"b.pvd", "b.npz", "b.csv", "a & 'b'.pvd"} {
		folder := t.TempDir()
		path := filepath.Join(folder, name)
		index := addAll(t, path, 0, 0.1, 0.2, 0.3, 0.4, 0.5).index
		tenth := 0.1
		for _, run := range []struct{ add, want []float64 }{
			{[]float64{3 * tenth, 0.4}, []float64{0, 0.1, 0.2, 3 * tenth, 0.4}},
			{[]float64{0.6}, []float64{0, 0.1, 0.2, 3 * tenth, 0.4, 0.6}},
			{[]float64{0, 1}, []float64{0, 1}},
		} {
			addAll(t, path, run.add...)
			if got := listedTimes(t, index); !slices.Equal(got, run.want) {
				t.Errorf("%s: after adding %v the index has %v, want %v", name, run.add, got, run.want)
			}
			if files, _ := os.ReadDir(folder); len(files) != len(run.want)+1 {
				t.Errorf("%s: %d files for %d snapshots", name, len(files), len(run.want))
			}
		}
		must(t, addAll(t, path).Clear())
		if got := listedTimes(t, index); got != nil {
			t.Errorf("%s: Clear left %v", name, got)
		}
	}
}

func TestSeriesLeavesWhatIsNotItsOwn(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("notes.pvd", []byte("my notes"), 0o666))
	_, err := NewSeries("notes.pvd")
	wantError(t, err, "notes.pvd", "no index")
	_, err = NewSeries("absent/b.pvd")
	wantError(t, err, "folder absent does not exist")
	_, err = NewSeries("b.vti")
	wantError(t, err, ".pvd")

	must(t, os.WriteFile("precious.vti", nil, 0o666))
	must(t, os.WriteFile("b.pvd", []byte(`<VTKFile type="Collection"><Collection><DataSet timestep="1" file="precious.vti"/></Collection></VTKFile>`), 0o666))
	addAll(t, "b.pvd", 0)
	_, err = os.Stat("precious.vti")
	must(t, err)
}

// The child writes a series again and again, and is killed at a random moment.
func TestKilledSeriesHasAValidIndex(t *testing.T) {
	testenv.Long(t)
	const variable = "STORE_TEST_SERIES"
	if path := os.Getenv(variable); path != "" {
		for range 1000 {
			addAll(t, path, 0)
			fmt.Println("started")
			addAll(t, path, 1, 2, 3, 4, 2, 3, 4, 5)
		}
		return
	}
	path, random := filepath.Join(t.TempDir(), "b.pvd"), rand.New(rand.NewPCG(1, 2))
	for range 25 {
		killChild(t, variable+"="+path, random)
		for i, at := range listedTimes(t, path) {
			if at != float64(i) {
				t.Fatalf("entry %d has the time %g", i, at)
			}
		}
	}
}

// killChild runs this test in a child with one more variable set, and kills it a random time after its first line.
func killChild(t *testing.T, setting string, random *rand.Rand) {
	t.Helper()
	child := testenv.Self(t.Context(), t, "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), setting)
	out, err := child.StdoutPipe()
	must(t, err)
	must(t, child.Start())
	_, err = bufio.NewReader(out).ReadString('\n')
	time.Sleep(time.Duration(random.IntN(30_000)) * time.Microsecond)
	must(t, child.Process.Kill())
	_ = child.Wait() // It was killed.
	must(t, err)
}

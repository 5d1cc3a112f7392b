package step_test

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/step"
)

func temporary(t *testing.T, name string) string { return filepath.Join(t.TempDir(), name) }

func sameBits(t *testing.T, what string, got, want *step.Run) {
	t.Helper()
	if !slices.Equal(got.B.Local(), want.B.Local()) || got.Steps != want.Steps {
		t.Errorf("%s: a %v differs by %g from an unbroken %v", what, got, field.RelativeError(got.B, want.B), want)
	}
}

func TestALaterUntilExtendsARun(t *testing.T) {
	testenv.Long(t)
	h := hosttest.Use(t)
	for _, p := range []induction.Problem{rotating(16), swaying(16)} {
		for method := range methods {
			for _, first := range []float64{0.1, 0.107} {
				o := step.Options{Until: 0.2, Dt: 0.01, Method: method}
				want := hosttest.Must(p.Solve(o))
				o.Checkpoint, o.Until = temporary(t, "run"), first
				hosttest.Must(p.Solve(o))
				o.Until, h.Warnings = 0.2, nil
				sameBits(t, "extended", hosttest.Must(p.Solve(o)), want)
				if !strings.Contains(strings.Join(h.Warnings, "\n"), "at t = 0.1 after 10 steps") {
					t.Errorf("it said %q", h.Warnings)
				}
				sameBits(t, "finished", hosttest.Must(p.Solve(o)), want)
			}
		}
	}
}

func TestInterruptedRunsGoOn(t *testing.T) {
	testenv.Long(t)
	h := hosttest.Use(t)
	cleaned := swaying(16)
	cleaned.CleanEvery = 3
	for _, p := range []induction.Problem{rotating(24), cleaned} {
		for _, o := range []step.Options{
			{}, {Method: step.RK4}, {Method: step.ARK4, Accuracy: 1e-5},
			{Dt: 0.13, Method: step.BackwardEuler}, {Dt: 0.13, Solver: solve.Dissection},
		} {
			stopping, every := false, 2
			if o.Dt == 0 { // Each restart of these surveys the data again.
				every = 5
			}
			o.Until, o.Observers = 1, []step.Observer{
				{Every: 0.3, Do: func(step.State) error { return nil }},
				{Do: func(s step.State) error { h.Stop = stopping && s.Steps%every == 1; return nil }},
			}
			want := hosttest.Must(p.Solve(o))
			o.Checkpoint, stopping = temporary(t, "run"), true
			got, err := p.Solve(o)
			for h.Stop = false; errors.Is(err, host.ErrInterrupted); h.Stop = false {
				got, err = p.Solve(o)
			}
			sameBits(t, o.Method.String(), hosttest.Must(got, err), want)
		}
	}
}

func TestLongStepsResumeWithAllTheirPastStates(t *testing.T) {
	testenv.Long(t)
	wantSameBitsWhenResumed(t, rotating(48), step.Options{Until: 6, Dt: 0.2, Method: step.BackwardEuler}, 7)
}

// An interpreter ends a script's function with a panic when it is interrupted.
func TestAnInterruptInsideAFunctionStillSaves(t *testing.T) {
	h, p := hosttest.Use(t), swaying(16)
	o := step.Options{Until: 1}
	want := hosttest.Must(p.Solve(o))
	o.Checkpoint = temporary(t, "run")
	// The data is looked at before the first step, so it is a step that sets the trap.
	broken, reached := p, 0.0
	o.Observers = []step.Observer{{Do: func(s step.State) error { reached = s.Time; return nil }}}
	broken.Boundary = field.XYT(func(x, y, t float64) (float64, float64) {
		h.Stop = h.Stop || reached > 0 && t > 0.5
		if h.Stop {
			panic(host.Misusef("stopped"))
		}
		return hump(x, y, t)
	})
	_, err := broken.Solve(o)
	hosttest.WantError(t, err, "stopped")
	h.Stop = false
	lastStep := fmt.Sprintf("at t = %.6g ", reached)
	sameBits(t, "saved in a panic", hosttest.Must(p.Solve(o)), want)
	if len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], lastStep) {
		t.Errorf("it said %q", h.Warnings)
	}
}

func TestARunSavesItsSettings(t *testing.T) {
	path := temporary(t, "b.npz")
	run := hosttest.Must(rotating(9).Solve(step.Options{Until: 0.1, Steps: 2, Method: step.ImplicitMidpoint}))
	if err := run.Save(path); err != nil {
		t.Fatal(err)
	}
	archive := hosttest.Must(zip.OpenReader(path))
	defer archive.Close()
	method := hosttest.Must(io.ReadAll(hosttest.Must(archive.Open("method.npy"))))
	text := bytes.ReplaceAll(method, []byte{0}, nil)
	if !bytes.Contains(text, []byte("ImplicitMidpoint")) {
		t.Errorf("the method is saved as %q", text)
	}
}

func TestOtherCheckpointsAreRefusedAndKept(t *testing.T) {
	hosttest.Use(t)
	path := temporary(t, "run")
	options := step.Options{Until: 0.1, Dt: 0.01, Checkpoint: path}
	hosttest.Must(swaying(16).Solve(options))
	good := hosttest.Must(os.ReadFile(path))
	nudged := field.XYT(func(x, y, t float64) (float64, float64) { return hump(x+1e-8, y, t) })
	wider := grid.New(grid.Interval(-1, 1.001, 16), grid.Interval(-1, 1, 17))
	type change struct {
		p    induction.Problem
		o    step.Options
		file []byte
	}
	for want, edit := range map[string]func(c *change){
		"a grid of [16 17] points":  func(c *change) { c.p = swaying(17) },
		"points elsewhere":          func(c *change) { c.p.Grid = wider },
		"order 4, not 2":            func(c *change) { c.p.Order = 2 },
		"DIRK4, not RK4":            func(c *change) { c.o.Method = step.RK4 },
		"steps of 0.01, not":        func(c *change) { c.o.Dt = 0.02 },
		"another initial field":     func(c *change) { c.p.Initial = nudged },
		"other boundary data":       func(c *change) { c.p.Boundary = nudged },
		"another velocity":          func(c *change) { c.p.Velocity = rotating(16).Velocity },
		"resistivity":               func(c *change) { c.p.Resistivity *= 1.000001 },
		"cleaning":                  func(c *change) { c.p.CleanEvery = 1 },
		"beyond Until":              func(c *change) { c.o.Until = 0.05 },
		"checksum is wrong":         func(c *change) { c.file[len(c.file)/2] ^= 1 },
		"cut short":                 func(c *change) { c.file = c.file[:100] },
		"not a checkpoint":          func(c *change) { c.file = nil },
		"version 3, which is newer": func(c *change) { c.file[8] = 3 },
	} {
		c := change{swaying(16), options, slices.Clone(good)}
		edit(&c)
		if err := os.WriteFile(path, c.file, 0o666); err != nil {
			t.Fatal(err)
		}
		_, err := c.p.Solve(c.o)
		hosttest.WantError(t, err, want)
		if !bytes.Equal(hosttest.Must(os.ReadFile(path)), c.file) {
			t.Errorf("%s: the file was changed", want)
		}
		otherProblem := bytes.Equal(c.file, good) && want != "beyond Until"
		if errors.Is(err, step.ErrOtherProblem) != otherProblem {
			t.Errorf("%s: errors.Is(err, ErrOtherProblem) should be %v", want, otherProblem)
		}
	}
}

func TestAnotherSystemCanBeTriedAfterARefusal(t *testing.T) {
	h, initial := hosttest.Use(t), field.XYT(hump)
	right, wrong := hosttest.Must(swaying(12).System()), hosttest.Must(rotating(12).System())
	o := step.Options{Until: 0.2, Dt: 0.01}
	want := hosttest.Must(step.Solve(right, initial, o))

	series, calls := temporary(t, "b.pvd"), 0
	o.Until, o.Checkpoint = 0.1, temporary(t, "run")
	o.Observers = []step.Observer{step.Save(series, 0.05), {Do: func(step.State) error { calls++; return nil }}}
	hosttest.Must(step.Solve(right, initial, o))
	index := hosttest.Must(os.ReadFile(series))

	o.Until, calls = 0.2, 0
	run, err := step.Solve(wrong, initial, o)
	if run != nil || !errors.Is(err, step.ErrOtherProblem) {
		t.Fatalf("got a %v, and %v", run, err)
	}
	hosttest.WantError(t, err, o.Checkpoint+": it is of another problem, with another velocity")
	if calls != 0 || h.BesidesResolution() != nil || !bytes.Equal(hosttest.Must(os.ReadFile(series)), index) {
		t.Errorf("the refused run made %d calls, said %q, or changed the series", calls, h.Warnings)
	}
	sameBits(t, "resumed", hosttest.Must(step.Solve(right, initial, o)), want)
	if calls != 10 {
		t.Errorf("the run took %d steps after the checkpoint, not 10", calls)
	}
}

func TestACheckpointServesOneRunAtATime(t *testing.T) {
	o := step.Options{Until: 1, Steps: 1, Checkpoint: temporary(t, "run")}
	outer := o
	outer.Observers = []step.Observer{{Do: func(step.State) error {
		_, err := clock(o)
		return err
	}}}
	_, err := clock(outer)
	hosttest.WantError(t, err, "in use by another run")
	o.Checkpoint = filepath.Join(o.Checkpoint, "missing", "run")
	_, err = clock(o)
	hosttest.WantError(t, err, "cannot use the checkpoint")
}

// The file was written by the first release, at t = 0.1. It must open in every later one.
func TestVersion1Opens(t *testing.T) {
	h := hosttest.Use(t)
	o := step.Options{Until: 0.2, Dt: 0.01, Method: step.BackwardEuler}
	want := hosttest.Must(swaying(10).Solve(o))
	o.Checkpoint = temporary(t, "run")
	released := hosttest.Must(os.ReadFile("testdata/version1.checkpoint"))
	if err := os.WriteFile(o.Checkpoint, released, 0o666); err != nil {
		t.Fatal(err)
	}
	got := hosttest.Must(swaying(10).Solve(o))
	e := field.RelativeError(got.B, want.B)
	if !(e < 1e-8) || len(h.BesidesResolution()) != 1 {
		t.Errorf("error %g, messages %q", e, h.Warnings)
	}
}

const victimFolder = "ALFVEN_TEST_VICTIM"

// victim is the run that gets killed. It spends most of its time writing.
func victim(ctx context.Context, folder string, dt float64, progress func(step.State) error) (*step.Run, error) {
	return swaying(12).Solve(step.Options{
		Until: 4, Dt: dt, Checkpoint: filepath.Join(folder, "run"), CheckpointEvery: time.Nanosecond,
		Context:   ctx,
		Observers: []step.Observer{step.Save(filepath.Join(folder, "b.pvd"), 0.07), {Do: progress}},
	})
}

// A warningsOnly host writes warnings to standard error, and never interrupts.
type warningsOnly struct{ host.Terminal }

func (warningsOnly) Begin(string) host.Task { return &hosttest.Recorder{} }

func TestMain(m *testing.M) {
	folder := os.Getenv(victimFolder)
	if folder != "" {
		ctx, stop := signal.NotifyContext(host.NewContext(context.Background(), warningsOnly{}), syscall.SIGTERM)
		defer stop()
		hosttest.Must(victim(ctx, folder, hosttest.Must(strconv.ParseFloat(os.Args[1], 64)), func(step.State) error {
			_, err := fmt.Println()
			return err
		}))
		return
	}
	os.Exit(m.Run())
}

// signalAfter starts the victim, and signals it a random moment after so many steps.
func signalAfter(t *testing.T, r *rand.Rand, signal os.Signal, folder string, dt float64, steps int) (stderr string) {
	var messages strings.Builder
	child := testenv.Self(t.Context(), t, fmt.Sprint(dt))
	child.Env, child.Stderr = append(os.Environ(), victimFolder+"="+folder), &messages
	lines := bufio.NewScanner(hosttest.Must(child.StdoutPipe()))
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	for i := 0; i < steps && lines.Scan(); i++ {
	}
	time.Sleep(time.Duration(r.IntN(2000)) * time.Microsecond)
	_, _ = child.Process.Signal(signal), child.Wait() // It may have finished already.
	return messages.String()
}

func TestFiftyKills(t *testing.T) {
	testenv.Long(t)
	hosttest.Use(t)
	r, quiet := rand.New(rand.NewPCG(1, 2)), func(step.State) error { return nil }
	for _, dt := range []float64{0.04, 0} {
		unbroken, folder := t.TempDir(), t.TempDir()
		want, resumed := hosttest.Must(victim(t.Context(), unbroken, dt, quiet)), 0
		for kill := range 25 {
			steps := 2
			if kill == 0 {
				steps = 3 // The first run also reports its start, before it has saved anything.
			}
			said := signalAfter(t, r, os.Kill, folder, dt, steps)
			if strings.Contains(said, "panic") {
				t.Fatal(said)
			}
			resumed += strings.Count(said, "resuming")
		}
		sameBits(t, "killed", hosttest.Must(victim(t.Context(), folder, dt, quiet)), want)
		for _, file := range hosttest.Must(os.ReadDir(unbroken)) {
			read := func(in string) []byte { return hosttest.Must(os.ReadFile(filepath.Join(in, file.Name()))) }
			if file.Name() != "run" && !bytes.Equal(read(folder), read(unbroken)) {
				t.Errorf("%s differs from that of the unbroken run", file.Name())
			}
		}
		if resumed != 24 {
			t.Errorf("%d runs resumed, not all but the first", resumed)
		}
	}
}

func TestSIGTERMStopsCleanlyThroughTheContext(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send the signal")
	}
	said := signalAfter(t, rand.New(rand.NewPCG(1, 2)), syscall.SIGTERM, t.TempDir(), 1e-4, 2)
	if !strings.Contains(said, "interrupted at t =") {
		t.Errorf("it said %q", said)
	}
}

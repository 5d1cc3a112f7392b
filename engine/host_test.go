package engine_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/host"
)

// A logbook is a host that notes all that reaches it.
type logbook struct {
	progress func()

	mu      sync.Mutex
	entries []string
}

func (l *logbook) note(entry string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.entries = append(l.entries, entry)
}

func (l *logbook) notes() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.entries)
}

func (l *logbook) Begin(label string) host.Task {
	l.note("begin " + label)
	return l
}

func (l *logbook) Progress(float64) {
	if l.progress != nil {
		l.progress()
	}
}

func (l *logbook) Interrupted() bool   { return false }
func (l *logbook) End()                {}
func (l *logbook) Warn(message string) { l.note("warn " + message) }

func (l *logbook) Display(_ string, content host.Content) error {
	l.note("display " + string(content["text/plain"]))
	return nil
}

// want fails the test unless there is one entry for each prefix, in order.
func (l *logbook) want(t *testing.T, prefixes ...string) {
	t.Helper()
	if !slices.EqualFunc(l.notes(), prefixes, strings.HasPrefix) {
		t.Errorf("the host got %q, want %q", l.notes(), prefixes)
	}
}

// A meeting is a stream. Writing to it waits until all who are expected have done so.
type meeting struct{ sync.WaitGroup }

func (m *meeting) Write(p []byte) (int, error) {
	m.Done()
	m.Wait()
	return len(p), nil
}

// evalLater starts an input, and returns where its error will come.
func evalLater(ctx context.Context, s *engine.Session, source string) <-chan error {
	result := make(chan error, 1)
	go func() {
		_, err := s.Eval(ctx, "cell", source)
		result <- err
	}()
	return result
}

const smallProblem = `flow := field.XY(func(x, y float64) (float64, float64) { return -y, x })
	g := grid.New(grid.Interval(-1, 1, 9), grid.Interval(-1, 1, 9))
	p := induction.Problem{Grid: g, Order: 2, Velocity: flow, Initial: flow}
	`

func TestSessionsThatRunAtOnceKeepTheirHosts(t *testing.T) {
	testenv.SeparateStreams(t)
	const script = `name := os.Args[0]
		fmt.Println()
		host.Warnf("%s", name)
		done := make(chan bool)
		go func() { go func() { host.Warnf("%s go", name); done <- true }() }()
		<-done
		time.AfterFunc(0, func() { host.Warnf("%s timer", name); done <- true })
		<-done
		var wg sync.WaitGroup
		wg.Go(func() { study.Record(name, 1) })
		wg.Wait()
		plot.Line("curve", []float64{0, 1, 2}, []float64{0, math.NaN(), 1}).Show()
		store.Read(os.Args[1])
		turn := grid.Periodic(0, 2*math.Pi, 8)
		g := grid.New(turn, turn)
		b := field.Sample(g, field.XY(func(x, y float64) (float64, float64) { return math.Sin(x), 0 }), 0)
		sbp.New(g, 2).Project(b)
		fmt.Fprintln(os.Stderr)`
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "u.csv"), []byte("t,x,u\n0,0,0\n0,1,1\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	program := new(logbook)
	defer host.Use(program)()

	// The meetings keep both scripts running from the first call to the last.
	var start, finish meeting
	start.Add(3)
	finish.Add(3)
	hosts := map[string]*logbook{"first": {}, "second": {}}
	var sessions sync.WaitGroup
	for name, h := range hosts {
		args := []string{name, filepath.Join(folder, "*.csv")}
		s := engine.NewSession(engine.Options{Host: h, Stdout: &start, Stderr: &finish, Args: args})
		sessions.Go(func() {
			if _, err := s.Eval(t.Context(), name, script); err != nil {
				t.Error(err)
				finish.Done()
			}
		})
	}
	fmt.Fprintln(&start)
	host.Warnf("the program's own")
	fmt.Fprintln(&finish)
	sessions.Wait()

	program.want(t, "warn the program's own")
	for name, h := range hosts {
		h.want(t, "warn "+name, "warn "+name+" go", "warn "+name+" timer", "display "+name+" = 1",
			"warn the plot leaves out data", "display ", "begin reading snapshots", "begin projecting")
	}
}

func TestInterruptingASessionLeavesAnotherSolving(t *testing.T) {
	// Both inputs have begun, in this order, before either solve does.
	for _, order := range [][]string{{"stopped", "spared"}, {"spared", "stopped"}} {
		t.Run(order[0]+" first", func(t *testing.T) {
			var start, solving meeting
			start.Add(2)
			solving.Add(3)
			resume := make(chan struct{})
			sessions := map[string]*engine.Session{}
			results := map[string]<-chan error{}
			for _, name := range order {
				pause := sync.OnceFunc(func() {
					fmt.Fprintln(&solving)
					<-resume
				})
				begun, announce := io.Pipe()
				options := engine.Options{Host: &logbook{progress: pause}, Stdout: io.MultiWriter(announce, &start)}
				sessions[name] = engine.NewSession(options)
				source := smallProblem + "fmt.Println(); run := p.Solve(step.Options{Until: 1, Steps: 50})"
				results[name] = evalLater(t.Context(), sessions[name], source)
				if _, err := begun.Read(make([]byte, 1)); err != nil {
					t.Fatal(err)
				}
			}
			fmt.Fprintln(&solving)
			sessions["stopped"].Interrupt()
			if err := <-results["stopped"]; !errors.Is(err, host.ErrInterrupted) {
				t.Errorf("the interrupted session gives %v", err)
			}
			close(resume)
			if err := <-results["spared"]; err != nil {
				t.Errorf("the other session gives %v", err)
			}
		})
	}
}

func TestAGoroutineKeepsItsHostAfterItsInput(t *testing.T) {
	h := new(logbook)
	s := engine.NewSession(engine.Options{Host: h})
	result, err := s.Eval(t.Context(), "cell", `turn := make(chan bool)
		go func() { <-turn; host.Warnf("late"); turn <- true }()
		turn`)
	if err != nil {
		t.Fatal(err)
	}
	turn := result.Go.(chan bool)
	turn <- true
	<-turn
	h.want(t, "warn late")
}

func TestAHostThatAScriptChoosesStaysInItsSession(t *testing.T) {
	program, h := new(logbook), new(logbook)
	defer host.Use(program)()
	s := engine.NewSession(engine.Options{Host: h})
	for _, source := range []string{
		`type loud struct{ host.Host }
		func (l loud) Warn(message string) { l.Host.Warn(strings.ToUpper(message)) }
		restore := host.Use(loud{host.Current()})
		host.Warnf("one")
		restore()
		host.Warnf("two")
		host.Use(loud{host.Current()})`,
		`host.Warnf("three")`,
	} {
		if _, err := s.Eval(t.Context(), "cell", source); err != nil {
			t.Fatal(err)
		}
	}
	host.Warnf("four")
	h.want(t, "warn ONE", "warn two", "warn three")
	program.want(t, "warn four")
}

func TestAHostThatAScriptChoosesIsStillInterrupted(t *testing.T) {
	for _, choice := range []string{
		`host.Use(host.Terminal{}); task := host.Current().Begin("")`,
		`task := host.From(host.NewContext(context.Background(), host.Terminal{})).Begin("")`,
	} {
		var s *engine.Session
		s = engine.NewSession(engine.Options{Stdout: interrupter{&s}})
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		_, err := s.Eval(ctx, "cell", choice+`
			seen := false
			fmt.Print()
			time.Sleep(time.Hour)
			seen = task.Interrupted()
			task.End()`)
		if !errors.Is(err, host.ErrInterrupted) {
			t.Errorf("%s gives %v", choice, err)
		}
		result, err := s.Eval(ctx, "cell", "seen")
		if result.Go != true {
			t.Errorf("after %s the task has seen the interruption: %v, %v", choice, result.Go, err)
		}
	}
}

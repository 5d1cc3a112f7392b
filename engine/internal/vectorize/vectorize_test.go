package vectorize_test

import (
	"context"
	"errors"
	"io"
	"math"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/tools/txtar"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
)

// A session hands a script's values to the test, and notes its fallbacks.
type session struct {
	host.Terminal
	*engine.Session
	t         *testing.T
	fallbacks []string
}

func newSession(t *testing.T) *session {
	s := &session{t: t}
	s.Session = engine.NewSession(engine.Options{Host: s, Stdout: io.Discard})
	t.Cleanup(host.Use(s))
	return s
}

func (s *session) Warn(message string) {
	if strings.Contains(message, "field function") {
		s.fallbacks = append(s.fallbacks, message)
	}
}

func (s *session) eval(source string) any {
	s.t.Helper()
	result, err := s.Eval(s.t.Context(), "flow.go", source)
	if err != nil {
		s.t.Fatalf("%v\n%s", err, source)
	}
	return result.Go
}

// define runs an input whose last expression is a function of x, y and t, and
// returns that as the engine's source and as one that calls the interpreter.
func (s *session) define(input string) (translated, interpreted field.Source) {
	s.t.Helper()
	lines := strings.Split(strings.TrimSpace(input), "\n")
	last := len(lines) - 1
	for strings.HasPrefix(lines[last], "\t") || lines[last] == "}" {
		last--
	}
	lines[last] = "tested := " + lines[last]
	s.eval(strings.Join(lines, "\n"))
	return s.eval("field.XYT(tested)").(field.Source), field.XYT(s.eval("tested").(func(x, y, t float64) (float64, float64)))
}

var samples = []field.Points{
	{Coordinates: [][]float64{{-0.9, 0, 0.4, 1}, {-1, -0.3, 0, 0.5, 0.75}}, Product: true},
	{Coordinates: [][]float64{{0.7, -0.2, 0.1}, {0.2, 0.9, -0.6}}},
}

func sample(t *testing.T, source field.Source, at field.Points, time float64) [][]float64 {
	t.Helper()
	dst := make([][]float64, source.Signature().Components)
	for c := range dst {
		dst[c] = make([]float64, at.Len())
	}
	if err := source.Eval(dst, at, time); err != nil {
		t.Error(err)
	}
	return dst
}

func compare(t *testing.T, translated, interpreted field.Source, code string) {
	t.Helper()
	for i, time := range []float64{0, 0.7, 1.2, 0.6} {
		at := samples[i%2]
		got, want := sample(t, translated, at, time), sample(t, interpreted, at, time)
		for c := range want {
			for p, w := range want[c] {
				if g := got[c][p]; g != w && !(math.IsNaN(g) && math.IsNaN(w)) && !(math.Abs(g-w) < 1e-13*(1+math.Abs(w))) {
					x, y, _ := at.Position(p)
					t.Fatalf("component %d at (%v, %v), t = %v is %v, want %v\n%s", c, x, y, time, g, w, code)
				}
			}
		}
	}
}

func TestTranslated(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/translated.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		t.Run(file.Name, func(t *testing.T) {
			s := newSession(t)
			var translated, interpreted field.Source
			for input := range strings.SplitSeq(string(file.Data), "//---\n") {
				if changes, again := strings.CutSuffix(input, "again\n"); again {
					s.eval(changes)
				} else if translated == nil && !strings.HasSuffix(input, "return }\n") {
					translated, interpreted = s.define(input)
				} else {
					s.eval(input)
					continue
				}
				compare(t, translated, interpreted, input)
			}
			if s.fallbacks != nil {
				t.Error(s.fallbacks)
			}
		})
	}
}

func TestFallback(t *testing.T) {
	for line, reason := range map[string]string{
		"calls++":                               "changes a variable",
		"fmt.Println(x)":                        "calls fmt.Println",
		"if x > 0.5 && t > 1 { calls = 1 }":     "changes a variable",
		"x = append([]float64{}, x)[0]":         "calls append",
		"x = real(cmplx.Pow(2, complex(x, y)))": "exponent differs",
		"x = float64(uint8(int(x*9)) + 250)":    "overflows",
		"x = float64(big + 1 - big)":            "exceeds 2⁵³",
		"defer func() { u = 1 }()":              "uses defer",
		"for r := x; r > 0; r -= 5e-4 { y++ }":  "goes on too long",
		"if any(1) == any(1.0) { x = 5 }":       "compares interfaces",
	} {
		s := newSession(t)
		translated, interpreted := s.define("calls, big := 0, 1<<60\nfunc(x, y, t float64) (u, v float64) {\n\t" + line + "\n\treturn x, y\n}")
		compare(t, translated, interpreted, line)
		if len(s.fallbacks) != 1 || !strings.HasPrefix(s.fallbacks[0], "flow.go:3:") || !strings.Contains(s.fallbacks[0], reason) {
			t.Errorf("%s: got %q, want one warning of line 3 with %q", line, s.fallbacks, reason)
		}
	}
}

func TestCompiledAndGenericFunctionsDoNotWarn(t *testing.T) {
	s := newSession(t)
	s.eval("g := grid.New(grid.Interval(0, 1, 5))\nfield.Sample(g, field.X(distuv.UnitNormal.Prob), 0)")
	if s.fallbacks != nil {
		t.Errorf("a compiled function gave %q", s.fallbacks)
	}
	s.eval("func twice[T int | float64](x T) T { return 2 * x }\nfield.Sample(g, field.X(twice[float64]), 0)")
	if s.fallbacks != nil {
		t.Errorf("a generic function gave %q", s.fallbacks)
	}
}

func TestPanicsAreTheInterpreters(t *testing.T) {
	for expression, want := range map[string]string{
		"table[int(3*x)]":            "index out of range",
		"float64(1 / int(x))":        "divide by zero",
		"*missing":                   "nil pointer",
		"float64(int(x) << -int(x))": "negative shift",
	} {
		_, err := newSession(t).Eval(t.Context(), "flow.go", `table, missing := []float64{1, 2}, (*float64)(nil)
			field.Sample(grid.New(grid.Interval(0, 1, 5)), field.X(func(x float64) float64 {
				return `+expression+`
			}), 0)`)
		if err == nil || !strings.HasPrefix(err.Error(), "flow.go:3:") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q on line 3", expression, err, want)
		}
	}
}

func TestEveryConstructor(t *testing.T) {
	s := newSession(t)
	for name, parameters := range map[string]string{
		"X": "x", "XT": "x,t", "XY": "x,y", "XYT": "x,y,t", "XYZ": "x,y,z", "XYZT": "x,y,z,t",
		"ScalarXY": "x,y", "ScalarXYT": "x,y,t", "ScalarXYZ": "x,y,z", "ScalarXYZT": "x,y,z,t",
	} {
		at := field.Points{Coordinates: [][]float64{{1}, {2}, {3}}[:strings.Count(strings.TrimSuffix(parameters, ",t"), ",")+1], Product: true}
		components := len(at.Coordinates)
		if strings.HasPrefix(name, "Scalar") {
			components = 1
		}
		// The digits of the result are the arguments.
		digits := strings.Repeat("(", strings.Count(parameters, ",")) + strings.ReplaceAll(parameters, ",", ")*10+")
		source := s.eval("field." + name + "(func(" + parameters + " float64) (" + strings.Repeat("float64,", components) +
			") { return " + digits + strings.Repeat(", 0", components-1) + " })").(field.Source)
		want := 0.0
		for _, p := range strings.Split(parameters, ",") {
			want = 10*want + float64(strings.Index(" xyzt", p))
		}
		dst := sample(t, source, at, 4)
		if dst[0][0] != want {
			t.Errorf("%s gave %v, want %v", name, dst[0][0], want)
		}
		if n := testing.AllocsPerRun(1, func() { _ = source.Eval(dst, at, 4) }); n != 0 {
			t.Errorf("%s was not translated: %v allocations", name, n)
		}
	}
}

func TestNoAllocationOnceWarm(t *testing.T) {
	source, _ := newSession(t).define(`amplitudes := []float64{1, 2, 3}
func wave(x float64) float64 { return math.Sin(x) }
func(x, y, t float64) (u, v float64) {
	for k, a := range amplitudes {
		u += a * wave(float64(k)*x*y)
	}
	if int(t)%2 == 0 {
		v = amplitudes[int(t)%3]
	}
	return u, v
}`)
	dst, time := sample(t, source, samples[0], 0), 0.0
	n := testing.AllocsPerRun(5, func() {
		for _, at := range samples {
			for range 2 {
				time++
				_ = source.Eval(dst, at, time)
			}
		}
	})
	if n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestSharedBetweenGoroutines(t *testing.T) {
	source, _ := newSession(t).define("func(x, y, t float64) (float64, float64) { return t + 0*x*y, 0 }")
	var group sync.WaitGroup
	for i := range 4 {
		group.Go(func() {
			for range 200 {
				if got := sample(t, source, samples[i%2], float64(i))[0][2]; got != float64(i) {
					t.Errorf("got %v at t = %d", got, i)
				}
			}
		})
	}
	group.Wait()
}

func TestInterruptEndsALongRun(t *testing.T) {
	s := newSession(t)
	s.eval(`
		slow := field.ScalarXY(func(x, y float64) float64 {
			for range 20_000 {
				x = math.Tanh(x + y)
			}
			return x
		})`)
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	_, err := s.Eval(ctx, "flow.go", `field.Sample(grid.New(grid.Interval(0, 1, 2000), grid.Interval(0, 1, 2000)), slow, 0)`)
	if !errors.Is(err, host.ErrInterrupted) {
		t.Fatal(err)
	}
	// This would wait for the first run, if that were still going on.
	s.eval(`field.Sample(grid.New(grid.Interval(0, 1, 2), grid.Interval(0, 1, 2)), slow, 0)`)
}

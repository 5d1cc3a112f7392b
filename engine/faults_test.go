package engine_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/stdlib/host"
)

func TestRefusals(t *testing.T) {
	for source, want := range map[string]string{
		"radius := 1\nfmt.Println(raduis)":           "c1:2:13: undefined: raduis; did you mean radius?",
		"func f(omega int) int { return omgea }":     "did you mean omega?",
		"math.Sqtr(2)":                               "did you mean Sqrt?",
		"math.sqrt(2)":                               "Sqrt",
		"sin(2.0)":                                   "did you mean math.Sin?",
		"feild.XY(nil)":                              "did you mean field?",
		"induction.Problem{Velocty: nil}":            "did you mean Velocity?",
		"time.Now().Wekday()":                        "did you mean Weekday?",
		"grid := 1; grid.New()":                      "your own grid hides the package",
		"package main\nfunc main() { math.Abs(1) }":  `c1:2:15: undefined: math; add import "math"`,
		"package main\nimport `mat`\nfunc main() {}": `c1:2:8: package mat is not available to scripts; did you mean "gonum.org/v1/gonum/mat"?`,
		"import `unsafe`":                            "must be compiled",
		"package flow":                               "must be package main",
		"package main":                               "there is no func main",
		"x := 1.5; y := x^2":                         "math.Pow",
		"x := 1.5; y := x**2":                        "math.Pow",
		"n := 4; h := 0.5; h/n":                      "float64(n)",
		"x := 1 − 2":                                 "c1:1:8: U+2212 '−' is a typographic minus sign; write - instead",
		"fmt.Println(“a”)":                           "typographic quotation mark",
		"fmt.Println(\"a”)":                          "typographic quotation mark",
		"x :=\u00a01":                                "no-break",
		"x := 1 # one":                               "write // instead",
		"x := 'ab'":                                  "double quotes",
		"x := 1\n// \xe9":                            "c1:2:4: the byte 0xE9 is not UTF-8",
		"x := 1\nif x > 0 {\n":                       "c1:2:10: this { is never closed",
		"x := 1\n  y := := 2":                        "c1:2:8: expected operand",
		"1 << 70":                                    "overflows int",
		"type F func() F; var f F":                   "defined in terms of itself",
		"var p atomic.Pointer[int]":                  "generic library type",
		"errors.AsType[error](nil)":                  "use errors.As",
		"for range slices.Values([]int{}) { defer f() }; func f() {}": "cannot defer inside a loop over a function",
		strings.Repeat("1;", 10001):                                   "more than 10000 top-level statements",
		"var a [1 << 40]byte":                                         "more than 1 GiB",
		strings.Repeat(" ", 1<<20) + "1":                              "larger than 1 MiB",
		strings.Repeat("(", 201) + "1" + strings.Repeat(")", 201):     "nested more than 200 deep",
		"x := 1" + strings.Repeat("+1", 3000):                         "nested more than 2000 deep",
	} {
		if fault := newUser(t).failure(source, want); fault.Running || engine.ExitStatus(fault) != 1 {
			t.Errorf("%.80s was not refused before it ran", source)
		}
	}
}

func TestWarnings(t *testing.T) {
	for source, want := range map[string]string{
		"x := 3.0; y := 1/2 * x":                            "c1:1:16: 1 / 2 is integer division and gives 0; write 1.0/2",
		"math.Pow(8, -1/3)":                                 "write -1.0/3",
		"var h float64 = 3 * (1 / 2)":                       "integer division",
		"const h = 1 / 2; x := 2.5; x * h":                  "c1:1:11: 1 / 2",
		"n := 8; float64(1 / n)":                            "write 1/float64(n)",
		"x := 3; x^2":                                       "c1:1:10: x ^ 2 is exclusive or",
		"n := 64; h := 1.0 / n":                             "c1:1:15: 1.0 / n is integer division and drops the remainder, since 1.0 becomes an integer",
		"n := 8; 2.0*n/3":                                   "write 2.0*float64(n)/3 for",
		"n := 8; -0.5e1/(n+1)/2":                            "write -0.5e1/float64(n + 1) for",
		"xs := []int{1}; len(xs) / 2.":                      "write float64(len(xs))/2. for",
		"const L = 2.0; func h(n int) int { return L / n }": "write L/float64(n) for",
		"const n int = 8; 1.0 / n":                          "write 1.0/float64(n) for",
		"n := 8; n /= 3.0":                                  "n / 3.0 is integer division",
		"n := 8; float64(1.0 / n)":                          "write 1.0/float64(n) for",
		"x := 3.0; 2/3 * x":                                 "but 2/float64(n) to divide by a variable",
		"const m = 8; n := 8; a := 1.0/m; b := 1.0/float64(n); c := int(1e3)/n; d := time.Second/1e3; var k int = 8.0/2": "",
		"const n, m = 1, 1\nconst n = 2\nn * m\nconst m = 3":                                                             "c1:3:1: this uses the m of line 4 below, not that of line 1",
		"10^-6": "exclusive or",
		"n := 7; a := n / 2; b := 7 / 2; x := 4 / 2 * 1.5; y := 1.0 / 2; c := n ^ 1 ^ 0xff ^ a; float64(n / 2)": "",
	} {
		u := newUser(t)
		u.run(source)
		if got := strings.Join(u.warnings, "\n"); len(u.warnings) != min(len(want), 1) || !strings.Contains(got, want) {
			t.Errorf("%s\nwarns %q, want %q", source, got, want)
		}
	}
}

func TestBacktrace(t *testing.T) {
	u := newUser(t)
	u.run("type V []int\nfunc (v V) at(i int) int {\n\ti++\n\treturn v[i]\n}")
	fault := u.failure("func run() {\n\tslices.SortFunc([]int{1, 2}, func(a, b int) int { return V{}.at(2) })\n}\nrun()", "")
	sameText(t, fault.Report(), `c1:4:10: runtime error: index out of range [3] with length 0
	in V.at at c1:4:10
	in a function literal in run at c2:2:59
	in run at c2:2:2
	in the top level at c2:4:1`)
	if engine.ExitStatus(fault) != 2 {
		t.Errorf("status %d", engine.ExitStatus(fault))
	}
}

func TestFailuresLeaveTheSessionAlive(t *testing.T) {
	u := newUser(t)
	u.run("kept := 1")
	for source, want := range map[string]string{
		"\n g := grid.New(grid.Interval(1, 0, 9))":                                       ":2:16: ",
		"type E int; func (E) Error() string { return `e` }; panic(E(1))":                "panic: e",
		"func f(n int) int { return f(n+1) }; f(0)":                                      ":1:28: stack overflow",
		"type S int; func (s S) String() string { return fmt.Sprint(s) }; S(1).String()": "stack overflow",
		"go func() {\n panic(`lost`) }(); select {}":                                     ":2:2: panic: lost",
		"var wg sync.WaitGroup; wg.Go(func() { panic(2) }); select {}":                   "panic: 2",
		"time.AfterFunc(0, func() { panic(3) }); time.Sleep(time.Hour)":                  "panic: 3",
		"n := 1 << 50; make([]float64, n)":                                               "out of memory",
		"new(sync.Mutex).Unlock()":                                                       "unlock of unlocked mutex",
		"runtime.Goexit()":                                                               "Goexit",
	} {
		if fault := u.failure(source, want); !fault.Running || len(fault.Backtrace) > 10 {
			t.Errorf("%s\ngives %+v", source, *fault)
		}
		u.expect("kept", "1")
	}
	if fault := u.failure("grid.Interval(1, 0, 9)", ""); !errors.As(fault, new(host.Misuse)) || strings.Contains(fault.Message, "panic") {
		t.Errorf("misuse reads %v", fault)
	}
	u.expect("func depth(n int) int { if n == 0 { return 0 }; return 1 + depth(n-1) }; depth(10000)", "10000")
}

func TestExit(t *testing.T) {
	for source, want := range map[string]int{
		"defer fmt.Println(); func() { defer func() { recover() }(); os.Exit(3) }()": 3,
		"os.Exit(0); fmt.Println()":          0,
		"log.Fatalf(`%d`, 1)":                1,
		"log.New(io.Discard, ``, 0).Fatal()": 1,
		"go os.Exit(4); select {}":           4,
		"flag.Parse()":                       2,
		"flag.NewFlagSet(``, flag.ExitOnError).Parse([]string{`-h`})": 0,
	} {
		u := newUser(t, "script", "-unknown")
		_, err := u.eval(source)
		if exit, ok := errors.AsType[*engine.ExitError](err); !ok || exit.Status != want || u.out.Len() > 0 {
			t.Errorf("%s gives %v and prints %q, want status %d", source, err, &u.out, want)
		}
		u.expect("1", "1")
	}
}

// interrupter interrupts the session when the script first prints.
type interrupter struct{ session **engine.Session }

func (i interrupter) Write(p []byte) (int, error) {
	go (*i.session).Interrupt()
	return len(p), nil
}

func TestInterrupt(t *testing.T) {
	silence, keep := io.Pipe()
	defer keep.Close()
	var s *engine.Session
	s = engine.NewSession(engine.Options{Stdin: silence, Stdout: interrupter{&s}})
	ctx := context.Background()
	if _, err := s.Eval(ctx, "", "k := 2; twice := func(x int) int { return k * x }"); err != nil {
		t.Fatal(err)
	}
	for _, source := range []string{
		"for {}", "for range 1 << 62 {}", "func() { L: goto L }()", "func fib(n int) int { if n < 2 { return n }; return fib(n-1) + fib(n-2) }; fib(99)",
		"for { func() { defer func() { recover() }(); for {} }() }", "time.Sleep(time.Hour)", "<-make(chan int)",
		"var wg sync.WaitGroup; wg.Go(func() { for {} }); wg.Wait()", "fmt.Scan(new(int)); k = 0",
	} {
		if _, err := s.Eval(ctx, "c", "fmt.Print(); "+source); !errors.Is(err, host.ErrInterrupted) || engine.ExitStatus(err) != 130 {
			t.Errorf("%s gives %v", source, err)
		}
		s.Interrupt()
		if result, err := s.Eval(ctx, "", "twice(21)"); result.Go != 42 {
			t.Errorf("after %s, an older closure gives %v, %v", source, result.Go, err)
		}
	}
}

func TestInterruptReachesASolve(t *testing.T) {
	u := newUser(t)
	u.working = u.Interrupt
	u.run(`flow := field.XY(func(x, y float64) (float64, float64) { return -y, x })
		p := induction.Problem{Grid: grid.New(grid.Interval(-1, 1, 9), grid.Interval(-1, 1, 9)), Order: 2, Velocity: flow, Initial: flow}`)
	if fault := u.failure("run := p.Solve(step.Options{Until: 1e6, Steps: 1e8})", "c2:1:8: "); !errors.Is(fault, host.ErrInterrupted) {
		t.Errorf("got %v", fault)
	}
	u.expect("p.Order", "2")
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	wide := func(text string, width int, little bool) string {
		var b []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			bytes := make([]byte, width)
			if little {
				bytes[0], bytes[1] = byte(unit), byte(unit>>8)
			} else {
				bytes[width-1], bytes[width-2] = byte(unit), byte(unit>>8)
			}
			b = append(b, bytes...)
		}
		return string(b)
	}
	for _, clean := range []string{"\nη := `π\n`\npanic(η)\n", "\npackage main\nfunc main() { η := `π\n`; panic(η) }\n"} {
		want := newUser(t).failure(clean, ":4:").Error()
		for _, file := range []string{
			"\ufeff" + clean, "#!/usr/bin/env -S alfven run" + clean, "\ufeff#!alfven" + strings.ReplaceAll(clean, "\n", "\r\n"),
			strings.ReplaceAll(clean, "\n", "\r"), wide("\ufeff"+clean, 2, true), wide("\ufeff"+clean, 2, false), wide(clean, 2, true),
			wide(clean, 2, false), wide("\ufeff"+clean, 4, true), wide("\ufeff"+clean, 4, false),
		} {
			source, err := engine.Decode("c1", []byte(file))
			if err != nil {
				t.Fatal(err)
			}
			newUser(t).fail(source, want)
		}
	}
	if _, err := engine.Decode("f", []byte("\xff\xfea\x00b")); err == nil {
		t.Error("UTF-16 that was cut short is accepted")
	}
}

func TestLongWorkSeesAnInterruptionBeforeItsCallbacksDo(t *testing.T) {
	u := newUser(t)
	u.working = u.Interrupt
	u.run("saved := false; func callback() { for range 1000 {} }")
	u.fail(`task := host.Current().Begin(""); task.Progress(0); time.Sleep(time.Hour)
		callback(); saved = task.Interrupted(); task.End(); for {}`, "interrupted")
	u.expect("saved", "true")
	u.fail(`task := host.Current().Begin(""); defer task.End(); task.Progress(0); for {}`, "interrupted")
}

package repl

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/peterh/liner"
	"golang.org/x/text/encoding/unicode"

	"github.com/alfven-go/alfven/engine"
)

func piped(t *testing.T, input string) (stdout, stderr string, status int) {
	t.Helper()
	var out, errs strings.Builder
	err := Run(t.Context(), Options{Stdin: strings.NewReader(input), Stdout: &out, Stderr: &errs})
	return out.String(), errs.String(), engine.ExitStatus(err)
}

func TestPipedInput(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("π := 3\r\nπ + 1\r\n")
	for _, c := range []struct {
		input, stdout, stderr string
		status                int
	}{
		{input: ""},
		{input: "x := 16.0\n\n// a remark\nmath.Sqrt(x)", stdout: "4\n"},
		{input: "func f(n int) int {\n\n\treturn n +\n\t\t1\n}\nf(1)\n", stdout: "2\n"},
		{input: "s := `a\n:quit\n`\nlen(s)\n", stdout: "8\n"},
		{input: "fmt.Println(1)\n", stdout: "1\n"},
		{input: "\ufeff:type 1 < 2.0 && len(\"\") == len(os.Args)\r\n", stdout: "bool\n"},
		{input: "1\r2\r", stdout: "1\n2\n"},
		{input: utf16, stdout: "4\n"},
		{input: "var n int\n_, _ = fmt.Scanln(&n)\n21\n2 * n\n", stdout: "42\n"},
		{input: "// Hello.\npackage main\nimport \"fmt\"\nfunc main() { f() }\nfunc f() { fmt.Println(7) }\n", stdout: "7\n"},
		{input: "x := 1\n\nx = y\nx\n", stdout: "1\n", stderr: "In[3]:1:5: undefined: y", status: 1},
		{input: "x := 1\npanic(2)\nx\n", stdout: "1\n", stderr: "In[2]:1:", status: 1},
		{input: "for {\n", stderr: "In[1]:", status: 1},
		{input: "os.Exit(3)\n1\n", status: 3},
		{input: "1\n:q\n2\n", stdout: "1\n"},
		{input: "1\nexit\n2\n", stdout: "1\n"},
		{input: "exit := 5\nexit\n", stdout: "5\n"},
		{input: "x := 1\n:reset\n:vars\nx\n", stdout: "nothing is defined\n", stderr: "undefined: x", status: 1},
		{input: "x := 1.5\nconst n = 2\n:vars\n", stdout: "const  n  int = 2\nvar    x  float64 = 1.5\n"},
		{input: "x = 3\n", stderr: "In[1]:1:1: undefined: x; to define a new variable, write := in place of =\n", status: 1},
		{input: "size := 1\nsize, grid = 2, 3\n", stderr: "undefined: grid; to define a new variable, write :=", status: 1},
		{input: "size := 1\nsiez = 2\n", stderr: "in place of =; did you mean size?", status: 1},
		{input: "nonsense?\n", stderr: "there is no documentation for nonsense", status: 1},
		{input: ":nonsense\n", stderr: "there is no command :nonsense", status: 1},
		{input: ":load\n", stderr: "usage: :load FILE", status: 1},
		{input: ":load missing.go\n", stderr: "missing.go", status: 1},
		{input: ":doc field.Sampel\n", stderr: "did you mean field.Sample?", status: 1},
	} {
		stdout, stderr, status := piped(t, c.input)
		if stdout != c.stdout || status != c.status || !strings.Contains(stderr, c.stderr) || c.stderr == "" && stderr != "" {
			t.Errorf("%q: got %q, %q and status %d; want %q, %q and %d", c.input, stdout, stderr, status, c.stdout, c.stderr, c.status)
		}
	}
}

func TestDoc(t *testing.T) {
	for input, want := range map[string]string{
		":help":                               ":type EXPRESSION",
		":doc":                                "The library's packages",
		":doc field.XY":                       "steady vector field",
		"field.XY?":                           "steady vector field",
		"eta := 1.0\n?eta":                    "eta float64",
		":doc math.Hypot":                     "Hypot(p",
		"Sample := 1\n:doc Sample":            "Sample int",
		"a := band.New(1, 0, 0)\n:doc a.Zero": "sets every element to 0",
	} {
		if stdout, stderr, _ := piped(t, input); !strings.Contains(stdout, want) {
			t.Errorf("%q: got %q and %q, want %q", input, stdout, stderr, want)
		}
	}
}

func TestPlotGoesToAFile(t *testing.T) {
	t.Chdir(t.TempDir())
	piped(t, `plot.Line("y", []float64{0, 1}, []float64{1, 2})`)
	if data, err := os.ReadFile("alfven-1.png"); !strings.HasPrefix(string(data), "\x89PNG") {
		t.Errorf("no picture: %v", err)
	}
}

func TestSaveAndLoad(t *testing.T) {
	t.Chdir(t.TempDir())
	const program = "package main\n\nimport \"math\"\n\nfunc root(x float64) float64 { return math.Sqrt(x) }\nvar x float64\nfunc main() { x = 1 }\n"
	if err := os.WriteFile("program.go", []byte(program), 0o666); err != nil {
		t.Fatal(err)
	}
	piped(t, `:load program.go
func f() float64 { return 2 }
mistake
x := x + f()
x
func f() float64 { return root(16) }
:save my file.go
x *= f()
:save my file.go
`)
	if stdout, stderr, _ := piped(t, ":load \"my file.go\"\nx\n"); stdout != "3\n12\n" {
		t.Errorf("got %q and %q, want 3 and 12", stdout, stderr)
	}
	_, stderr, _ := piped(t, "1\n:save program.go\n")
	if data, _ := os.ReadFile("program.go"); string(data) != program || !strings.Contains(stderr, ":save! program.go") {
		t.Errorf("got %q, and the file holds %q", stderr, data)
	}
	piped(t, "1\n:save! program.go\n")
	if data, _ := os.ReadFile("program.go"); string(data) != "1\n" {
		t.Errorf("the file holds %q", data)
	}
}

func TestComplete(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.MkdirAll("runs/first", 0o777); err != nil {
		t.Fatal(err)
	}
	p := &prompt{session: engine.NewSession(engine.Options{})}
	if _, err := p.session.Eval(t.Context(), "In[1]", "var v struct{ speed float64 }"); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]string{
		"𝐚 := math.Hyp":        "𝐚 := math.Hypot",
		"2 * v.sp":             "2 * v.speed",
		":type v.sp":           ":type v.speed",
		":va":                  ":vars",
		":load ru":             ":load runs/",
		":load runs/f":         ":load runs/first/",
		":doc band.LU.SolveIn": ":doc band.LU.SolveInPlace",
		"  ":                   "      ",
	} {
		start, end, matches := p.complete(line, len(line))
		if len(matches) != 1 || line[:start]+matches[0]+line[end:] != want {
			t.Errorf("%q: got %q at %d to %d, want %q", line, matches, start, end, want)
		}
	}
}

func TestHistory(t *testing.T) {
	h := history{filepath.Join(t.TempDir(), "new", "history")}
	if lines, err := h.load(); lines != nil || err != nil {
		t.Fatal(lines, err)
	}
	var all []string
	for i := range 2*liner.HistoryLimit + 1 {
		all = append(all, fmt.Sprint("x := ", i))
		if err := h.add(all[i]); err != nil {
			t.Fatal(err)
		}
	}
	for range 2 {
		if lines, err := h.load(); err != nil || !slices.Equal(lines, all[liner.HistoryLimit+1:]) {
			t.Fatalf("got %d lines and %v, want the last %d", len(lines), err, liner.HistoryLimit)
		}
	}
}

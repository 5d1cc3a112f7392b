package engine_test

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/internal/testenv"
)

// In each case, all the cells must succeed, and the last must show the value.
func TestFromOneCellToTheNext(t *testing.T) {
	for name, cells := range map[string][]string{
		"func again":             {"func f() int { return 1 }", "func g() int { return f() }", "func f() int { return 2 }", "g()", "2"},
		"func again, called":     {"func f() int { return 1 }; func g() int { return f() }", "func f() int { return 2 }; g()", "2"},
		"func of another type":   {"func f() int { return 1 }; func g() int { return f() }", "func f() string { return `s` }", "fmt.Sprint(g(), f())", `"1s"`},
		"func becomes variable":  {"func f() int { return 1 }; func g() int { return f() }", "f := func() int { return 3 }", "g()", "3"},
		"var again":              {"var a = 1.0", "func f() float64 { return a }", "a := 2.5", "f()", "2.5"},
		"var again, zero":        {"var a = 1", "var a int", "a", "0"},
		"var of another type":    {"a := 1; f := func() int { return a }", "a := `x`", "fmt.Sprint(f(), a)", `"1x"`},
		"const again":            {"const k = 2", "func f(x float64) float64 { return k * math.Sqrt2 * math.Sqrt2 * x }", "const k = 0.25", "f(2)", "1"},
		"const through a const":  {"const k = 2", "f := func() int { const w = k * 10; return w + 1 }", "const k = 3", "f()", "31"},
		"const as a length":      {"const n = 2", "func f() int { a := [n + 1]int{n: 5}; return a[n] }", "f()", "5"},
		"generic again":          {"func id[T int](x T) T { return x }; func g() int { return id(4) }", "func id[T int](x T) T { return -x }", "g()", "-4"},
		"type again":             {"type V struct{ X int }", "type V struct{ X, Y int }", "V{1, 2}", "{X:1 Y:2}"},
		"type repeated":          {"type V struct{ X int }", "v := V{1}; func f(v V) int { return v.X }", "type V struct{ X int }", "f(v) + f(V{2})", "3"},
		"type of an earlier one": {"type A struct{ x int }", "type B A; type C = B", "type B A", "C(A{2})", "{x:2}"},
		"method by an alias":     {"type A int", "type B = C; type C = A; func (B) M() int { return 3 }", "A(0).M()", "3"},
		"method later":           {"type V struct{ x int }; v := V{2}", "func (v *V) Double() { v.x *= 2 }", "v.Double(); v.x", "4"},
		"method again":           {"type V int; func (V) M() int { return 1 }; func g() int { return V(0).M() }", "func (V) M() int { return 2 }", "g()", "2"},
		"method of another type": {"type V int; func (V) M() int { return 1 }", "func (v V) M(n int) V { return v + V(n) }", "V(1).M(2)", "3"},
		"method on old values":   {"type V int; var x any = V(1); fmt.Sprint(x)", "func (V) String() string { return `v` }", "x", "v"},
		"method with a new type": {"type V int", "func (v V) W() W { return W(v) / 2 }; type W float64", "V(1).W()", "0.5"},
		"x := x + 1":             {"x := 1", "x := x + 1", "x := x + 1; x := x * 2", "x", "6"},
		"swap by definition":     {"a, b := 1, 2", "a, b := b, a", "10*a + b", "21"},
		"var after var":          {"var a = 3", "var b = a * 2", "b", "6"},
		"imports":                {`import "math"`, `import "math"; import m "math"; x := m.Sqrt(4); func f() float64 { return math.Abs(-x) }`, "f()", "2"},
		"import of the other":    {"rand.Intn(1)", `import "math/rand/v2"`, "rand.IntN(1)", "0"},
		"our plot":               {"fmt.Sprintf(`%T`, plot.Line(``, []float64{0}, []float64{0}))", `"*plot.Figure"`},
		"declarations anywhere":  {"func f() float64 { return w * half(2) }\nw := 3.0\ny := f()\nfunc half(x float64) float64 { return x / 2 }\ny", "3"},
		"method before its var":  {"type W struct{}\nfunc (W) F() int { return k }\nw := W{}\nk := 2\nw.F()", "2"},
		"mutual recursion":       {"func even(n int) bool { return n == 0 || odd(n-1) }\nfunc odd(n int) bool { return n != 0 && even(n-1) }\neven(9)", "false"},
		"saved cells":            {"func f() int { return 1 }\nf()\na := f()\nfunc f() int { return 2 }\n10*a + f()", "12"},
		"main runs once":         {"n := 0", "func main() { n++ }", "1", "n", "1"},
		"init runs once":         {"n := 0", "func init() { n++ }", "1", "n", "1"},
		"defer runs once":        {"n := 0", "defer func() { n *= 10 }(); n++", "1", "n", "10"},
		"a whole program":        {"package main\nvar a = 2\nfunc twice() int { return 2 * a }\nfunc main() { a++ }", "twice()", "6"},
		"loop on one line":       {"s := 0; for i := 0; i < 4; i++ { s += i }; if t := s; t > 0 { s++ }; s", "7"},
		"literal is a statement": {"n := 0\nfunc(k int) { n = k }(4)\nn", "4"},
		"nothing after a decl":   {"1\nfunc f() {}", ""},
		"no byte count":          {"fmt.Println(1)", ""},
		"no count from a writer": {"var b strings.Builder; b.WriteString(`abc`)", ""},
		"count from a parser":    {"strconv.Atoi(`12`)", "12"},
		"several values":         {"math.Modf(1.5)", "1, 0.5"},
		"long slice":             {"make([]int, 1000)", "[0 0 0 0 0 … 0 0 0 0 0] (1000 elements)"},
		"error left off":         {"func f(s string) int { return strconv.Atoi(s) }", "n := strconv.Atoi(`3`); n + f(`4`) + max(strconv.Atoi(`5`), 0)", "12"},
		"error left off, nested": {"url.Parse(url.QueryUnescape(`//a`)).Host", `"a"`},
		"error kept":             {"n, err := strconv.Atoi(`x`)", "err != nil", "true"},
		"flag again":             {"n := flag.Int(`n`, 1, ``)", "n := flag.Int(`n`, 2, ``); flag.Parse(); *n", "2"},
		"unused things":          {"import `os`; func f() { x := 1 }; f()", ""},
	} {
		t.Run(name, func(t *testing.T) {
			u, n := newUser(t), len(cells)
			u.run(cells[:n-2]...)
			u.expect(cells[n-2], cells[n-1])
		})
	}
}

func TestAFailedCellLeavesEarlierDefinitions(t *testing.T) {
	u := newUser(t)
	u.run("a, b := 1, 2; const k = 3; type V int", "func f() int { return a + k }; func (V) M() int { return 4 }")
	const again = "a := 10; b := `s`; const k = 30; func f() int { return 0 }; func (V) M() int { return 40 }; func (V) N() {}; "
	u.fail(again+"missing()", "undefined: missing")
	u.fail("V(0).N()", "undefined")
	u.fail(again+"fresh := 5; panic(1); never := 6", "panic: 1")
	u.expect("fmt.Sprint(a, b, k, f(), V(0).M(), fresh)", `"1 2 3 4 4 5"`)
	u.fail("never", "undefined: never")

	u.fail("h := g", "undefined: g")
	u.run("func g() int { return 7 }", "h := g")
	u.expect("h()", "7")
	u.fail("fmt.Println(y); y := 2", "undefined: y")
}

func TestAConstantThatNoLongerFitsIsReported(t *testing.T) {
	const array = "func f() int { var a [n]int; return len(a) }"
	for cells, want := range map[[2]string]string{
		{"func f() int { return n }", "const n = 2.5"}:                     "does not fit its use at c2:1:23",
		{"f := func() int { var a [n]int; return len(a) }", "const n = 3"}: "does not fit its use at c2:1:25",
		{array, "const n = 3"}:           "",
		{array, "const n = 3; " + array}: "",
	} {
		u := newUser(t)
		u.run("const n = 2", cells[0], cells[1])
		if len(u.warnings) != min(1, len(want)) || !strings.Contains(strings.Join(u.warnings, ""), want) {
			t.Errorf("%q warns %q", cells, u.warnings)
		}
	}
}

func TestAnErrorLeftOffStopsTheRun(t *testing.T) {
	u := newUser(t)
	fault := u.failure("x := 1\ndata := os.ReadFile(`no such file`)\nfmt.Println(`after`)", "c1:2:9: open no such file")
	if !errors.Is(fault, fs.ErrNotExist) || engine.ExitStatus(fault) != 1 || u.out.Len() > 0 {
		t.Errorf("cause %v, status %d, output %q", fault.Unwrap(), engine.ExitStatus(fault), &u.out)
	}
	u.fail("func f() { defer func() { recover() }(); os.Chdir(`no such folder`) }; f()", "chdir no such folder")
	u.fail("package main\nimport `strconv`\nfunc main() { n := strconv.Atoi(`1`) }", "assignment mismatch")
}

func TestStreamsAndArguments(t *testing.T) {
	testenv.SeparateStreams(t)
	u := newUser(t, "flow.go", "-n", "5", "rest")
	u.run(`var k int; var s string; fmt.Scanln(&k, &s)
		line := bufio.NewReader(os.Stdin).ReadString('\n')
		n := flag.Int("n", 0, ""); flag.Parse()
		fmt.Println(k, s, *n, flag.Args(), os.Args[0]); fmt.Fprint(os.Stdout, line); os.Stdout.WriteString("end")
		log.SetFlags(0); log.Print("logged"); fmt.Fprint(os.Stderr, "!"); println(1, "a")`)
	sameText(t, u.out.String(), "12 apples 5 [rest] flow.go\nsecond line\nend")
	sameText(t, u.errOut.String(), "logged\n!1 a\n")
}

func TestRichValues(t *testing.T) {
	u := newUser(t)
	u.run("type Note string; func (n Note) Display() (host.Content, error) { return host.Markdown(n).Display() }")
	for _, cell := range []string{"host.Markdown(`*a*`)", "Note(`*a*`)"} {
		if result, err := u.eval(cell); err != nil || string(result.Value["text/markdown"]) != "*a*" {
			t.Errorf("%s gives %q, %v", cell, result.Value, err)
		}
	}
	if result, _ := u.eval("1.5 * 2"); result.Go != 3.0 {
		t.Errorf("the Go value is %#v", result.Go)
	}
}

func TestCheckAndResetDefineNothing(t *testing.T) {
	u := newUser(t)
	if err := u.Check("c", "a := 1; fmt.Println(a)"); err != nil || u.out.Len() > 0 {
		t.Fatalf("error %v, output %q", err, &u.out)
	}
	u.fail("a", "undefined: a")
	u.run("a := 1")
	u.Reset()
	u.fail("a", "undefined: a")
}

func TestALateCellAllocatesNoMoreThanAnEarlyOne(t *testing.T) {
	u := newUser(t)
	cell := func() {
		u.run(fmt.Sprintf("x%d := 1.5; func f%[1]d() float64 { return math.Sqrt(x%[1]d) }; f%[1]d()", u.cells))
	}
	early := testing.AllocsPerRun(10, cell)
	for u.cells < 1000 {
		cell()
	}
	if late := testing.AllocsPerRun(10, cell); late > 1.2*early {
		t.Errorf("%v allocations for cell 1000, %v for cell 10", late, early)
	}
}

func TestVariablesAndTypes(t *testing.T) {
	u := newUser(t)
	u.run("import `os`; const dt = 0.1; type V []int; wait := time.Second; v := V{1}; func f(x int) {}")
	want := []engine.Variable{
		{Name: "V", Kind: "type", Type: "V", Underlying: "[]int"},
		{Name: "dt", Kind: "const", Type: "float64", Underlying: "float64", Summary: "0.1"},
		{Name: "f", Kind: "func", Type: "func(x int)", Underlying: "func(x int)"},
		{Name: "v", Kind: "var", Type: "V", Underlying: "[]int", Summary: "[1]"},
		{Name: "wait", Kind: "var", Type: "time.Duration", Underlying: "int64", Summary: "1s"},
	}
	if got := u.Variables(); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	for expression, want := range map[string]string{"v[0] + 1": "int", "2 * dt": "float64", "grid.New()": "*grid.Grid", "os.Exit": "func(code int)"} {
		if got, err := u.TypeOf(expression); got != want {
			t.Errorf("%s has type %q (%v), want %s", expression, got, err, want)
		}
	}
	if _, err := u.TypeOf("x := 1"); err == nil {
		t.Error("a statement has a type")
	}
}

func TestCompletion(t *testing.T) {
	u := newUser(t)
	u.run("type V struct{ size int; time.Month }; value := &V{}")
	for source, want := range map[string]string{
		"𝐚 := math.Sqr|t(2)":                 "Sqrt Sqrt2 SqrtE SqrtPhi SqrtPi",
		"val|":                               "value",
		"induc|":                             "induction",
		"fallt|":                             "fallthrough",
		"f(value.|)":                         "Month String size",
		"d := time.Now()\nx := d.UTC().Wee|": "Weekday",
		"step.Options{Dt: 1,\n Unt|":         "Until",
		"step.Options{Until: val|":           "value",
		"missing.|":                          "",
	} {
		before, after, _ := strings.Cut(source, "|")
		c := u.Complete(before+after, len(before))
		if got := strings.Join(c.Matches, " "); got != want || c.End != len(before) || !strings.HasPrefix(got, before[c.Start:]) {
			t.Errorf("%q completes to %+v, want %s", source, c, want)
		}
	}
	u.fail("d", "undefined: d")
}

func TestInspection(t *testing.T) {
	u := newUser(t)
	u.run("g := grid.New(grid.Interval(0, 1, 9))")
	for source, want := range map[string][2]string{
		"field.X|Y":             {"func field.XY(f func(x float64, y float64) (float64, float64)) field.Source", "steady vector field"},
		"field.XY(func() {}, |": {"func field.XY(", "steady vector field"},
		"g|":                    {"var g *grid.Grid", ""},
		"step.Options{Until|":   {"field Until float64", " "},
		"fie|ld.XY":             {"package field", "Package field"},
	} {
		before, after, _ := strings.Cut(source, "|")
		if got, ok := u.Inspect(before+after, len(before)); !ok || !strings.HasPrefix(got.Signature, want[0]) || !strings.Contains(got.Doc, want[1]) {
			t.Errorf("%q gives %q", source, got)
		}
	}
	if got, ok := u.Inspect("missing", 99); ok {
		t.Errorf("an unknown name gives %q", got)
	}
}

func TestIsComplete(t *testing.T) {
	for want, sources := range map[engine.Completeness][]string{
		engine.Complete:   {"", "x := 1", "for {\n}", "// note", "f(`a\nb`)", "undefined()"},
		engine.Incomplete: {"func f() {", "x := 1 +", "f(1,\n", "s := `a", "/* note", "p.", "x :="},
		engine.Invalid:    {"x := )", "f(]", `s := "a`, "1 2", "x = 1 − 2"},
	} {
		for _, source := range sources {
			if got := engine.IsComplete(source); got != want {
				t.Errorf("IsComplete(%q) = %d, want %d", source, got, want)
			}
		}
	}
}

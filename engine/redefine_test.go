package engine_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

// Cells are parted by |, and the last must show the value, with no warning on the way.
func TestEarlierCodeFollowsANewDefinition(t *testing.T) {
	for cells, want := range map[string]string{
		"const k = 1 | func f[T ~int|~int8](x T) T { return x * (k + 1) }; func g() int { return f(5) } | const k = 2 | g()":      "15",
		"const k = 1 | func f() any { h := k; return h / 2 }; func g() any { return f() } | const k = 5.0 | g()":                  "2.5",
		"const k = 1 | f := func() int { const (a = k << iota; b; c); return c } | const k = 3 | f()":                             "12",
		"const k = 1 | func f() int { type A [k]int; return len(A{}) } | const k = 3 | const k = 4 | f()":                         "4",
		"const k = 1; type T int | func (T) m() string { return fmt.Sprintf(`%T`, k) } | const k = 1.0 | T(0).m()":                `"float64"`,
		"const k = 1; type V[T any] []T; func (v V[T]) m() int { var _ T; return k + len(v) } | const k = 2 | V[int]{1}.m()":      "3",
		"const k = 1 | func f() int { a := [k]int{}; return max(len(a), 0) } | max := 0 | const k = 2 | f()":                      "2",
		"const k = 1 | func f(n int) int { if n == 0 { return len([k]int{}) }; return f(n-1) } | const k = 2 | f(3)":              "2",
		"package main\nimport `os`\nconst k = 1\nfunc f() int { os.Chdir(``); return k }\nfunc main() {} | const k = 2 | f()":     "2",
		"const k = 1; func f() int { return k } | package main\nconst k = 2\nfunc main() {} | f()":                                "2",
		"func id[T any](T) int { return 1 }; func g[T any](x T) int { return id(x) } | func id[T any](T) int { return 2 } | g(0)": "2",
		"const k = 2; func f[T int](x T) T { return x * k }; func g() int { return f(1) }; g(); const k = 3; g()":                 "3",

		"type P struct{ x, y int }; p := P{1, 2} | type P struct {\n\tx, y int // sizes\n} | p = P{3, 4}; p.x":                                            "3",
		"const n, eta = 2, 1; type V [n]int | func f(V) int { return 1 } | const n, eta = 2, 5; type V [n]int | f(V{})":                                   "1",
		"type ( A int; B int ) | a := A(1) | type ( A int; B string ) | a + A(1)":                                                                         "2",
		"type L struct{ next *L; d time.Duration }; l := L{} | import `time`; type L struct{ next *L; d time.Duration } | l == L{}":                       "true",
		"type V[T any] []T; func (V[T]) m() int { return 1 } | v := V[int]{} | type V[T any] []T; func (V[T]) m() int { return 1 } | v = V[int]{}; v.m()": "1",
		"type V[T any] []T; func (V[T]) m() int { return 1 } | type V[T any] []T; func (V[T]) m() int { return 2 } | V[int]{}.m()":                        "2",
	} {
		u := newUser(t)
		got := u.run(strings.Split(cells, " | ")...)
		if got != want || len(u.warnings) > 0 {
			t.Errorf("%s\nshows %s and warns %q, want %s", cells, got, u.warnings, want)
		}
	}
}

var lagWarning = regexp.MustCompile(`: (.*) keeps? the old ([\w.]+)`)

// lagsIn returns the warnings in short, as "who: what".
func lagsIn(warnings []string) string {
	var lags []string
	for _, warning := range warnings {
		if match := lagWarning.FindStringSubmatch(warning); match != nil {
			warning = match[1] + ": " + match[2]
		}
		lags = append(lags, warning)
	}
	return strings.Join(lags, "; ")
}

func TestWhatStaysOnAnOldDefinitionIsNamed(t *testing.T) {
	const (
		start = `g := grid.New(grid.Interval(0, 1, 9), grid.Interval(0, 1, 9)); a := 1.0; const k = 1
			func f(x, y float64) (float64, float64) { return x, y }
			type P struct{}; func (P) m(x, y float64) float64 { return 1 }`
		newF = " | func f(x, y float64) (float64, float64) { return y, x }"
	)
	for cells, want := range map[string]string{
		"func u() float64 { return a } | a := 1":                                                            "u: a",
		"func u() { a = 2 }; c := func() any { return a } | a := `s`":                                       "c and u: a",
		"func u() float64 { return a } | const a = 1.0":                                                     "u: a",
		"func u() float64 { return k } | k := 1.0":                                                          "u: k",
		"func u() { f(1, 2) } | func f() {}":                                                                "u: f",
		"func (P) n() any { return a } | a := 1":                                                            "P.n: a",
		"func mk() func() any { return func() any { return a } }; c := mk() | a := 1":                       "c and mk: a",
		"const h = 1.0 / k; type V [k]int | const k = 2":                                                    "V and h: k",
		"c := func() any { h := k; return h } | const k = 1.5":                                              "c: k",
		"p := &P{}; func u(P) {}; type Q struct{ P } | type P struct{ int }":                                "Q, p and u: P",
		"func u() { P{}.m(1, 2) } | func (P) m() {}":                                                        "u: P.m",
		"var i interface{ m(x, y float64) float64 } = P{} | func (*P) m(x, y float64) float64 { return 2 }": "i: P.m",
		"type J struct{ P }; func u() { J{}.m(1, 2) } | func (J) m(x, y float64) float64 { return 2 }":      "u: J.m",
		"s := field.ScalarXY(P{}.m) | func (P) m(x, y float64) float64 { return 2 }":                        "s: P.m",

		"s := field.XY(f)" + newF: "s: f",
		"s := field.XY(f); p := induction.Problem{Velocity: s}; q := p" + newF:                                                "p.Velocity, q.Velocity and s: f",
		"var p induction.Problem; func set() { p.Initial = field.XY(f) }; set()" + newF:                                       "p.Initial: f",
		"var p induction.Problem; func set(q *induction.Problem) { q.Initial = field.XY(f) }; set(&p)" + newF:                 "p.Initial: f",
		"var all []field.Source; for range 2 { s := field.XY(f); all = append(all, s) }" + newF:                               "all: f",
		"all := map[string]field.Source{`a`: field.XY(f)}" + newF:                                                             "all[`a`]: f",
		"func mk() field.Source { return field.XY(f) }; s := mk()" + newF:                                                     "s: f",
		"func mk() field.Source { return field.XY(f) }; s := mk() | func mk() field.Source { return nil }":                    "s: mk",
		"c := func(x, y float64) float64 { return x }; s := field.ScalarXY(c) | c := func(x, y float64) float64 { return y }": "s: c",
		"package main\nfunc f() {}\nvar c = f\nfunc main() {}" + newF:                                                         "c: f",

		"func jet(w float64) func() float64 { return func() float64 { return w } }; c := jet(a * k) | a := 2.0 | const k = 2": "c: a; c: k",
		"func jet() func() int { w := k; return func() int { return w } }; c := jet() | const k = 2":                          "c: k",
		"type J float64; func (J) at() {}; j := J(1); c := j.at | j := J(2)":                                                  "c: j",
		"type J float64; func (*J) at() {}; j := J(1); c := j.at | j := J(2)":                                                 "",
		"func jet(w *float64) func() any { return func() any { return *w * k } }; c := jet(&a) | a := 2.0 | const k = 2":      "",

		"func u() { _ = a }; h := struct{ c func() }{u} | a := 1 | h.c = u | h.c()": "h.c and u: a; h.c: a",

		// What is used before its cell has defined it again.
		"s := field.XY(f)" + newF + "; b := field.Sample(g, s, 0); s := field.XY(f)": "s: f",
		// An input that is repeated warns only when the old definition is used.
		"a := 1 | a := 2.0 | func u() any { return a } | a := 1":             "",
		"a := 1 | a := 2.0 | func u() any { return a } | a := 1 | u() | u()": "u: a",

		"a := 1" + newF + " | type P int | const k = `s`":                                   "",
		"func u() float64 { return a * k } | a := 2.0 | const k = 2.5":                      "",
		"func u() float64 { return a } | a := 1; func u() int { return a }":                 "",
		"s := field.XY(f) | func f(x,y float64) (float64,float64) {\n\treturn x, y // u\n}": "",
		"b := field.Sample(g, field.XY(f), 0); x, _ := f(1, 2)" + newF:                      "",
		"p := induction.Problem{Grid: g, Order: 2, Velocity: field.XY(f), Initial: field.XY(f)}; " +
			"run := p.Solve(step.Options{Until: 0.01})" + newF + "; p.Velocity = field.XY(f); p.Initial = nil; p.Order": "",
		"s := field.XY(func(x, y float64) (float64, float64) { return f(x, y) })" + newF:                   "",
		"var i interface{ m(x, y float64) float64 } = P{} | func (P) m(x, y float64) float64 { return 2 }": "",
		"c := func() int { return 1 } | func twice(f func() int) func() int { return f }; c := twice(c)":   "",
	} {
		u := newUser(t)
		u.run(start)
		u.run(strings.Split(cells, " | ")...)
		if got := lagsIn(u.warnings); got != want {
			t.Errorf("%s\nwarns %q, want %q", cells, u.warnings, want)
		}
	}
}

func TestANotebookRunAgainGivesNoWarning(t *testing.T) {
	u := newUser(t)
	for range 3 {
		u.run("const n = 9; eta := 1; type V [n]float64; type W[T any] struct{ v T }; func (w W[T]) get() T { return w.v }",
			"eta := 0.5; w := W[V]{}",
			"func f(x, y float64) (float64, float64) { return eta * w.get()[0], n }",
			"p := induction.Problem{Velocity: field.XY(f)}",
			"func f(x, y float64) (float64, float64) { return eta, 0 }; p.Velocity = field.XY(f)",
			"p.Velocity != nil")
	}
	if len(u.warnings) > 0 {
		t.Errorf("it warns %q", u.warnings)
	}
}

func TestFunctionsThatAFailedCellLeavesHaveTheirConstants(t *testing.T) {
	u := newUser(t)
	u.run("const k = 2")
	u.fail("const k = 3; func f() int { return k }; func g() int { return len([k]int{}) }; f(); g(); panic(1)", "panic")
	u.fail("missing", "undefined")
	u.expect("10*f() + g()", "22")
}

func TestALongChainOfElseIfs(t *testing.T) {
	var chain strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&chain, "if x == %d { y := x; return y } else ", i)
	}
	function := "func f(x int) int { " + chain.String() + "{ return -1 } }\n"
	for _, source := range []string{function, "package main\n" + function + "func main() {}"} {
		if err := newUser(t).Check("chain", source); err != nil {
			t.Error(err)
		}
	}
}

func TestStructsShowTheirFieldNames(t *testing.T) {
	u := newUser(t)
	u.run(`type V struct{ x, Y float64 }; type S struct{ n int }; func (S) String() string { return "s" }
		type L struct{ next *L }; ring := &L{}; ring.next = ring`)
	for cell, want := range map[string]string{
		"&V{1, 2}":                     "&{x:1 Y:2}",
		"[]*V{{1, 2}, nil}":            "[&{x:1 Y:2} <nil>]",
		"map[int]V{10: {}, 9: {Y: 1}}": "map[9:{x:0 Y:1} 10:{x:0 Y:0}]",
		"[]any{V{}, S{}, nil, 1 + 2i}": "[{x:0 Y:0} s <nil> (1+2i)]",
		"[]r3.Vec{{X: 1}}":             "[{X:1 Y:0 Z:0}]",
		"ring":                         "&{next:&{next:&{next:&{…}}}}",
		"struct{ v V; s S; n *big.Int; d time.Duration }{n: big.NewInt(5)}": "{v:{x:0 Y:0} s:s n:5 d:0s}",
	} {
		u.expect(cell, want)
	}
}

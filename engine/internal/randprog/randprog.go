// Package randprog writes small numerical Go programs from a seed, for comparing the engine with the compiler.
//
// The programs do only what Go defines: no expression both reads a variable and
// calls something that changes it, no map is ranged over in order, and every
// product is rounded, so that no processor fuses it with a sum.
package randprog

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

const header = `package main

import (
	"fmt"
	"math"
	"slices"
)

type Length float64

func (l Length) Half() Length   { return l / 2 }
func (l Length) String() string { return fmt.Sprintf("%gm", float64(l)) }
func (l Length) Area() float64  { return float64(l * l) }

type V struct{ X, y float64 }

func (v V) Area() float64    { v.X++; return float64(v.X * v.y) }
func (v V) Add(w V) V        { return V{v.X + w.X, v.y + w.y} }
func (v V) At(x float64) float64 { return v.X - x }
func (v *V) Shift(d float64) { v.X, v.y = v.y+d, v.X }

type Body struct {
	V
	n    int
	a    [3]float64
	next *Body
}

type Shape interface{ Area() float64 }

func pair(x, y float64) (u, v float64) { u, v = x, y; return -v, u }
func total(xs ...float64) (s float64) {
	for _, x := range xs {
		s += x
	}
	return
}
func larger[T int | float64 | Length](a, b T) T {
	if a > b {
		return a
	}
	return b
}
func whole(x float64) int {
	if !(math.Abs(x) < 1e9) {
		return 7
	}
	return int(x)
}
func half(x float64) float64 { return x / 2 }
func wrap(i, n int) int { return (i%n + n) % n }
func count(n int) func(func(int, float64) bool) {
	return func(yield func(int, float64) bool) {
		for i := 0; i < n && yield(i, float64(i)/4); i++ {
		}
	}
}

var _ = slices.Max[[]int]
`

// Program returns a whole program.
func Program(seed uint64) string { return header + body(seed, "main") }

// Separator is the line that a batch prints after each of its programs.
const Separator = "=====\n"

// Batch returns one program that does what Program does for each of n seeds in turn.
func Batch(first uint64, n int) string {
	var functions, calls strings.Builder
	for seed := first; seed < first+uint64(n); seed++ {
		functions.WriteString(body(seed, fmt.Sprint("main", seed)))
		fmt.Fprintf(&calls, "main%d()\nfmt.Print(%q)\n", seed, Separator)
	}
	return header + functions.String() + "func main() {\n" + calls.String() + "}\n"
}

type variable struct {
	name, typ string
	fixed     bool // it must not be assigned
}

type generator struct {
	*rand.Rand
	strings.Builder
	variables []variable
	names     int
	loops     []string // their labels
	returns   func()   // writes a return statement
	deferring bool     // defer is allowed here
}

func body(seed uint64, name string) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	early, late, helper := fmt.Sprint("early", seed), fmt.Sprint("late", seed), fmt.Sprint("helper", seed)
	g.line("var %s = %s(%s) + 1", early, helper, late)
	g.line("var %s float64 = %s", late, g.constant())
	g.variables = []variable{{name: late, typ: "float64"}}
	g.line("func %s%s", helper, g.capture(func() { g.function(true) }))
	g.variables = append(g.variables, variable{name: early, typ: "float64"}, variable{helper, "func(float64) float64", true})
	g.line("func %s() {", name)
	g.returns, g.deferring = func() { g.line("return") }, true
	for _, typ := range typeNames {
		g.define(typ)
	}
	g.line("defer func() {")
	for _, v := range g.variables {
		g.print(v)
	}
	g.line("}()")
	g.block(3, 8+g.IntN(8))
	g.line("}")
	return g.String()
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(g, format+"\n", args...) }

// capture returns what write writes.
func (g *generator) capture(write func()) string {
	before := g.String()
	g.Reset()
	write()
	text := strings.TrimSuffix(g.String(), "\n")
	g.Reset()
	g.WriteString(before)
	return text
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) name() string {
	g.names++
	return fmt.Sprint("v", g.names)
}

// scoped runs write, and forgets the variables that it declares.
func (g *generator) scoped(write func()) {
	n := len(g.variables)
	write()
	g.variables = g.variables[:n]
}

func (g *generator) add(name, typ string, fixed bool) {
	g.variables = append(g.variables, variable{name, typ, fixed})
	g.line("_ = %s", name)
}

// find returns a variable of the type, or "".
func (g *generator) find(typ string, assignable bool) string {
	var names []string
	for _, v := range g.variables {
		if v.typ == typ && (!assignable || !v.fixed) {
			names = append(names, v.name)
		}
	}
	if names == nil {
		return ""
	}
	return g.pick(names...)
}

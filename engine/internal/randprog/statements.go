package randprog

import (
	"slices"
	"strings"
)

// simple lists statements that need no new name.
var simple = []string{
	"<=float64> += <float64>", "<=float64> /= <!float64>", "<=float64>--", "<=int> *= <int>", "<=int>++", "<=uint8> -= <uint8>", "<=int32> <<= 5",
	"<=float64>, <=float64> = pair(<float64>, <float64>)", "<=V>.Shift(<float64>)", "<=Body>.Shift(<float64>)", "<?*V>.Shift(<c>)",
	"<?map[int]float64>[<int>%3] += <float64>", "<?map[int]float64>[wrap(<int>, 3)], <=int> = <float64>, <int>", "delete(<?map[int]float64>, <int>%3)",
	"<=float64>, <=bool> = <map[int]float64>[<int>%3]", "<=V>, <=bool> = <any>.(V)", "copy(<?[]float64>[1:], <[]float64>)", "clear(<?[]float64>[:1])",
	"fmt.Println(<float64>, <int>, <bool>)", `fmt.Printf("%v %+v %T %6.2f\n", <Length>, <V>, <any>, <[]V>)`,
}

func (g *generator) block(depth, n int) {
	g.scoped(func() {
		for range n {
			g.statement(depth)
		}
	})
}

func (g *generator) write(form string) { g.line("%s", g.fill(form, 2)) }

func (g *generator) statement(depth int) {
	kinds := []func(){
		func() { g.define(g.pick(typeNames...)) },
		func() { g.assign(1) },
		func() { g.assign(2 + g.IntN(2)) },
		func() { g.write(g.pick(simple...)) },
		func() { g.write(g.pick(simple...)) },
		func() { g.print(g.variables[g.IntN(len(g.variables))]) },
		g.leave,
	}
	if depth > 0 {
		for _, compound := range []func(int){g.ifElse, g.loop, g.loop, g.switchCase, g.typeSwitch, g.closure, g.kernel} {
			kinds = append(kinds, func() { g.scoped(func() { compound(depth - 1) }) })
		}
	}
	kinds[g.IntN(len(kinds))]()
}

func (g *generator) define(typ string) {
	name, value := g.name(), g.expr(typ, 2)
	switch g.IntN(5) {
	case 0:
		g.line("var %s %s = %s", name, typ, value)
	case 1:
		other := g.name()
		g.line("%s, %s := %s, %s", name, other, value, g.expr("float64", 1))
		g.add(other, "float64", false)
	default:
		g.line("%s := %s", name, value)
	}
	g.add(name, typ, false)
}

// assign leaves variables of function type alone, so that no function can call itself.
func (g *generator) assign(n int) {
	var left, right []string
	typ := "float64"
	for range n {
		if g.IntN(2) == 0 {
			typ = g.pick(typeNames[:len(typeNames)-1]...)
		}
		left, right = append(left, g.place(typ, 1)), append(right, g.expr(typ, g.IntN(4)))
	}
	g.line("%s = %s", strings.Join(left, ", "), strings.Join(right, ", "))
}

func (g *generator) print(v variable) {
	switch v.typ {
	case function:
		g.line("fmt.Println(%s(0.75))", v.name)
	case "Body":
		g.line("fmt.Println(%[1]s.V, %[1]s.n, %[1]s.a, %[1]s.next == nil)", v.name)
	default:
		g.line("fmt.Println(%s)", v.name)
	}
}

func (g *generator) leave() {
	g.write("if <!bool> && <!int>%3 == 0 {")
	if len(g.loops) > 0 && g.IntN(4) > 0 {
		g.line("%s %s", g.pick("break", "continue"), g.pick("", g.pick(g.loops...)))
	} else {
		g.returns()
	}
	g.line("}")
}

func (g *generator) ifElse(depth int) {
	name := g.name()
	g.write("if " + name + " := <!float64>; " + name + " > 0 != <bool> {")
	g.add(name, "float64", false)
	g.block(depth, 2)
	for range g.IntN(3) {
		g.write("} else if <bool> {")
		g.block(depth, g.IntN(3))
	}
	g.line("} else {")
	g.block(depth, 1)
	g.line("}")
}

func (g *generator) loop(depth int) {
	label, i, x, kept := "L"+g.name(), g.name(), g.name(), g.name()
	g.line("var %s []func() float64", kept)
	g.line("%s:", label)
	element, counted, deferring := "float64", false, g.deferring
	switch g.IntN(7) {
	case 0, 1:
		g.write("for " + i + ", " + x + " := 0, <!float64>; " + i + " < 3; " + i + ", " + x + " = " + i + "+1, " + x + "/2 {")
		counted = true
	case 2:
		g.write("for " + i + " := range wrap(<int>, 4) {\n" + x + " := <!float64>")
	case 3:
		g.write("for " + i + ", " + x + " := range " + g.pick("<[]float64>", "<[3]float64>", "&<=[3]float64>") + " {")
	case 4:
		g.write("for " + i + ", " + x + " := range <[]V> {")
		element = "V"
	case 5:
		g.write("for " + i + ", " + x + " := range fmt.Sprintf(\"%.3s\", <string>) {")
		element = "int32"
	default:
		g.write("for " + i + ", " + x + " := range count(3) {")
		g.deferring = false
	}
	g.line("if %s > 99 {\ncontinue %s\n}", i, label)
	g.scoped(func() {
		g.add(i, "int", counted)
		g.add(x, element, false)
		g.write(kept + " = append(" + kept + ", func() float64 { return float64(" + i + ") + <float64> })")
		g.loops = append(g.loops, label)
		g.block(depth, 1+g.IntN(3))
		g.loops, g.deferring = g.loops[:len(g.loops)-1], deferring
	})
	g.line("}\nfor _, f := range %s {\nfmt.Println(f())\n}", kept)
}

func (g *generator) switchCase(depth int) {
	name, test := g.name(), "<!int> % 4"
	if g.IntN(3) == 0 {
		test = "<!bool>"
		g.line("switch {")
	} else {
		g.write("switch " + name + " := <!int>; " + name + " % 4 {")
	}
	n := 1 + g.IntN(3)
	otherwise := g.IntN(n + 1)
	for i := range n {
		switch {
		case i == otherwise:
			g.line("default:")
		case test == "<!bool>":
			g.write("case <!bool>, <!bool>:")
		default:
			g.write("case " + string(rune('0'+i)) + ", " + test + ":")
		}
		g.block(depth, g.IntN(3))
		if i < n-1 && g.IntN(4) == 0 {
			g.line("fallthrough")
		}
	}
	g.line("}")
}

func (g *generator) typeSwitch(depth int) {
	name := g.name()
	g.write("switch " + name + " := <any>.(type) {")
	cases := []string{"float64", "V", "Shape", "Length", "nil", "int, string"}
	g.Shuffle(len(cases), func(i, j int) { cases[i], cases[j] = cases[j], cases[i] })
	for _, typ := range cases[:3] {
		g.line("case %s:", typ)
		if !slices.Contains(typeNames, typ) {
			typ = "any"
		}
		g.scoped(func() {
			g.add(name, typ, false)
			g.block(depth, 1)
		})
	}
	g.line("}")
}

// closure calls or defers a function literal that may change the variables around it.
func (g *generator) closure(depth int) {
	if g.deferring && g.IntN(3) == 0 {
		g.write(g.pick("defer fmt.Println(<float64>, <V>)", "defer <=V>.Shift(<float64>)"))
		return
	}
	name := g.name()
	argument := g.expr("float64", 2)
	if g.deferring && g.IntN(2) == 0 {
		g.WriteString("defer ")
	}
	g.line("func(%s float64) {", name)
	g.nested(func() { g.line("return") }, func() {
		g.add(name, "float64", false)
		if g.IntN(3) == 0 {
			g.line("defer func() { fmt.Println(recover()) }()")
			g.block(depth, 1)
			g.write(g.pick("fmt.Println(<[]V>[<!int>%4])", "fmt.Println(1 / (<!int> % 2))", "fmt.Println(<any>.(float64))", "panic(<V>)"))
		}
		g.block(depth, 2)
	})
	g.line("}(%s)", argument)
}

func (g *generator) nested(returns, write func()) {
	loops, outer, deferring := g.loops, g.returns, g.deferring
	g.loops, g.returns, g.deferring = nil, returns, true
	g.scoped(write)
	g.loops, g.returns, g.deferring = loops, outer, deferring
}

// function writes the signature and body of a func(float64) float64 that changes nothing outside itself.
func (g *generator) function(long bool) {
	x, result := g.name(), g.name()
	g.line("(%s float64) (%s float64) {", x, result)
	outer := g.variables
	g.variables = nil
	for _, v := range outer {
		if slices.Contains(typeNames[:10], v.typ) {
			g.variables = append(g.variables, variable{v.name, v.typ, true})
		}
	}
	g.add(x, "float64", false)
	g.add(result, "float64", false)
	if g.IntN(3) == 0 {
		g.write("defer func() { " + result + " += <float64> }()")
	}
	g.write(result + " += <float64>")
	if long {
		g.write("for range 2 {\n" + x + ", " + result + " = pair(<float64>, " + x + ")\n}")
	}
	g.write(g.pick("return", "return <float64>", "return "+x+" - "+result))
	g.line("}")
	g.variables = outer
}

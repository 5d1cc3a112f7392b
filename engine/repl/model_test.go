package repl

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// A model makes up inputs for the prompt, and works out by the manual's rules what they must print and
// warn of. It knows nothing of the engine. All its numbers are multiples of ½, so sums are exact.
type model struct {
	*rand.Rand
	constants map[string]constant
	types     map[string]string // the present type of each variable and function
	slots     map[slot]*formula // what each has been defined as last, for every type that it has had
	sources   map[string]source // by what a warning calls them
	born      map[string]int    // the input that last defined each name

	inputs []input
	output strings.Builder
}

type constant struct {
	value   float64
	isFloat bool
}

// A slot is a name with a type. Code stays with the slot that it first saw.
type slot struct{ name, typ string }

// A formula is the text of a number or a function's body, with its value at a point.
type formula struct {
	text  string
	at    func(x, y float64) float64
	slots []slot
	// inferred lists the constants from which a local variable takes its type.
	inferred []string
}

// A source is a field made from a function or a closure.
type source struct {
	*formula
	from      string              // the function's name
	constants map[string]constant // when it was made
}

// An input is one line, with the names that warnings may mention after it, and those that they must have by then.
type input struct {
	text    string
	mayName []string
	// mustName gives for each name the input that defined it, since which the warning must have come.
	mustName map[string]int
}

// The field is sampled at this point of the grid g.
const (
	sampleX, sampleY = 1.0, 0.5
	prelude          = "g := grid.New(grid.Interval(0, 1, 3), grid.Interval(0, 1, 3)); var held struct{ Flow field.Source }"
)

// names lists what the model defines. A formula uses only names that come before its own.
var names = strings.Fields("k0 k1 a0 a1 p h0 P.m f0 c0 f1 f2 s0 s1 held.Flow")

func newModel(seed uint64, length int) *model {
	m := &model{
		Rand: rand.New(rand.NewPCG(seed, 0)), constants: map[string]constant{}, types: map[string]string{},
		slots: map[slot]*formula{}, sources: map[string]source{}, born: map[string]int{},
	}
	m.emit(prelude, nil)
	for _, name := range names {
		m.emit(m.define(name), nil)
	}
	for len(m.inputs) < length {
		switch m.IntN(10) {
		case 0, 1, 2, 3:
			m.emit(m.define(m.pick(names...)), nil)
		case 4:
			name, value := m.pick("a0", "a1"), float64(m.IntN(9))
			m.slots[m.slot(name)] = number(value)
			m.emit(fmt.Sprint(name, " = ", value), nil)
		case 5:
			m.emit("const k0 = 7.5; a0 := 9; func f0(x, y float64) float64 { return k0 }; "+m.pick("panic(a0)", "misspelt"), nil)
		default:
			m.probe(m.pick("f0", "f1", "f2", "c0", "s0", "s1", "held.Flow"))
		}
	}
	return m
}

func (m *model) pick(choices ...string) string { return choices[m.IntN(len(choices))] }
func (m *model) slot(name string) slot         { return slot{name, m.types[name]} }

func number(value float64) *formula {
	return &formula{at: func(_, _ float64) float64 { return value }}
}

// define returns an input that defines a name, perhaps with another type than it had.
func (m *model) define(name string) string {
	m.born[name] = len(m.inputs)
	value := float64(1 + m.IntN(5))
	switch {
	case name[0] == 'k':
		m.constants[name] = constant{value, m.IntN(2) == 0}
		if m.constants[name].isFloat {
			return fmt.Sprintf("const %s = %.1f", name, value)
		}
		return fmt.Sprint("const ", name, " = ", value)
	case name[0] == 'a':
		m.set(name, m.pick("float64", "float64", "int"), number(value))
		return fmt.Sprintf("%s := %s(%v)", name, m.types[name], value)
	case name == "p":
		m.set(name, "P", number(value))
		return fmt.Sprintf("type P %s; p := P{%v}", m.pick("struct{c float64}", "struct { c float64 /* speed */; }"), value)
	case name == "h0":
		f := m.formula(name)
		whole := *f
		whole.at = func(x, y float64) float64 { return math.Trunc(f.at(x, y)) }
		m.set(name, m.pick("float64", "int"), &whole)
		return fmt.Sprintf("func h0(x, y float64) %s { return %[1]s(math.Trunc(%s)) }", m.types[name], f.text)
	case name == "P.m":
		return "func (P) m(x, y float64) float64 { return " + m.set(name, "method", m.formula(name)).text + " }"
	case name[0] == 'f':
		return "func " + name + "(x, y float64) float64 { return " + m.set(name, "func", m.formula(name)).text + " }"
	case name[0] == 'c':
		return name + " := func(x, y float64) float64 { return " + m.set(name, "func", m.formula(name)).text + " }"
	}
	from := m.pick("f0", "f1", "f2", "c0")
	m.sources[name] = source{m.slots[m.slot(from)], from, maps.Clone(m.constants)}
	if name == "held.Flow" {
		return name + " = field.ScalarXY(" + from + ")"
	}
	return name + " := field.ScalarXY(" + from + ")"
}

func (m *model) set(name, typ string, f *formula) *formula {
	m.types[name] = typ
	if old := m.slots[m.slot(name)]; old == nil || f.text == "" || !sameFormula(old, f) {
		m.slots[m.slot(name)] = f
	}
	return f
}

func sameFormula(a, b *formula) bool { return a.text == b.text && slices.Equal(a.slots, b.slots) }

// formula returns a sum for the body of a function.
func (m *model) formula(owner string) *formula {
	sum := &formula{text: "y", at: func(_, y float64) float64 { return y }}
	for range 1 + m.IntN(3) {
		term, rest := m.term(names[m.IntN(slices.Index(names, owner))], owner), sum.at
		sum.text += " + " + term.text
		sum.at = func(x, y float64) float64 { return rest(x, y) + term.at(x, y) }
		sum.slots, sum.inferred = append(sum.slots, term.slots...), append(sum.inferred, term.inferred...)
	}
	return sum
}

func (m *model) term(name, owner string) *formula {
	if name[0] == 'k' {
		return m.constantTerm(name, owner)
	}
	used := m.slot(name)
	term := &formula{slots: []slot{used}, at: func(x, y float64) float64 { return m.slots[used].at(x, y) }}
	switch {
	case name[0] == 'a':
		term.text = "float64(" + name + ")"
	case name == "p":
		term.text = "p.c"
	case name == "P.m":
		term.text = "p.m(x, y)"
	default:
		term.text = "float64(" + name + "(x, y))"
	}
	return term
}

func (m *model) constantTerm(name, owner string) *formula {
	half := func(_, _ float64) float64 {
		if k := m.constants[name]; k.isFloat {
			return k.value / 2
		}
		return math.Trunc(m.constants[name].value / 2)
	}
	switch choice := m.IntN(4); {
	case choice == 0:
		return &formula{text: "float64(" + name + "/2)", at: half}
	case choice == 1 && (owner[0] == 'f' || owner == "P.m"):
		text := "func() float64 { h := " + name + "; return float64(h / 2) }()"
		return &formula{text: text, at: half, inferred: []string{name}}
	case choice == 2:
		text := "func() float64 { const (u = " + name + " + iota; v); return v }()"
		return &formula{text: text, at: func(_, _ float64) float64 { return m.constants[name].value + 1 }}
	}
	return &formula{text: name + "*x", at: func(x, _ float64) float64 { return m.constants[name].value * x }}
}

// probe prints a function both called and sampled, or a source sampled.
func (m *model) probe(name string) {
	s, isSource := m.sources[name]
	must := map[string]int{}
	if m.lags(name, true) {
		must[name] = m.born[name]
	}
	switch {
	case !isSource:
		value := m.slots[m.slot(name)].at(sampleX, sampleY)
		fmt.Fprintf(&m.output, "%v\n%[1]v\n", value)
		m.emit(fmt.Sprintf("fmt.Println(%s(%v, %v))", name, sampleX, sampleY), must)
		m.emit("field.Sample(g, field.ScalarXY("+name+"), 0).At(0, 2, 1)", nil)
	case m.misfits(s): // It has a warning, and no value that the manual promises.
		m.emit("_ = field.Sample(g, "+name+", 0)", must)
	default:
		fmt.Fprintln(&m.output, s.at(sampleX, sampleY))
		m.emit("field.Sample(g, "+name+", 0).At(0, 2, 1)", must)
	}
}

// misfits reports whether a local variable of a source's function would now have another type.
func (m *model) misfits(s source) bool {
	return slices.ContainsFunc(s.inferred, func(k string) bool { return s.constants[k].isFloat != m.constants[k].isFloat })
}

// lags reports whether a name stays on an old definition. One that has since been
// written out again, word for word, counts only if surely is false.
func (m *model) lags(name string, surely bool) bool {
	f := m.slots[m.slot(name)]
	if s, ok := m.sources[name]; ok {
		now := m.slots[m.slot(s.from)]
		if m.misfits(s) || !sameFormula(s.formula, now) || !surely && s.formula != now {
			return true
		}
		f = s.formula
	}
	return f != nil && slices.ContainsFunc(f.slots, func(used slot) bool { return used != m.slot(used.name) })
}

func (m *model) emit(text string, must map[string]int) {
	may := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !m.lags(name, false) })
	m.inputs = append(m.inputs, input{text, may, must})
}

package vectorize_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
)

var functions = flag.Int("functions", 100, "the number of generated field functions to compare with the interpreter")

// A generator writes random field functions. All of them can be translated, and none panics.
type generator struct {
	*rand.Rand
	labels    int
	enclosing []string // the labels of the loops around this statement
}

const captured = `
type vec struct{ x, y float64 }
func (a vec) turn(s float64) vec { return vec{a.y * s, -a.x} }
func (a *vec) shift(s float64) { if s > 0 { a.x += s } }
func clamp(x, hi float64) float64 { if x > hi { return hi } else if x < -hi { return -hi }; return x }
func digit(x float64) int { if math.Abs(x) < 1e6 { return int(math.Abs(x)*7) % 4 }; return 0 }
table, gain, count := []float64{0.5, -1, 2, 0}, 0.8, 2
centre := &vec{x: 0.25, y: -0.5}
`

// one fills in a form chosen at random. In it, $F is a number, $B a condition, $I
// an integer, $V a variable and $S some statements.
func (g *generator) one(depth int, forms ...string) string {
	var b strings.Builder
	form := forms[g.IntN(len(forms))]
	for i := 0; i < len(form); i++ {
		if form[i] != '$' {
			b.WriteByte(form[i])
			continue
		}
		i++
		b.WriteString(map[byte]func(int) string{'F': g.number, 'B': g.condition, 'I': g.integer, 'V': g.variable, 'S': g.statements}[form[i]](depth - 1))
	}
	return b.String()
}

func (g *generator) variable(int) string {
	return g.one(0, "u", "v", "x", "p.x", "p.y", "a[0]", "a[1]")
}

func (g *generator) number(depth int) string {
	if depth <= 0 {
		return g.one(0, "x", "y", "t", "$V", "$V", "gain", "centre.y", "table[1]", "(0.3 * y)")
	}
	return g.one(depth, "($F + $F)", "($F - $F)", "($F * $F)", "($F / $F)", "(-$F)", "min($F, $F)", "float64($I)",
		"math.Sin($F)", "math.Cos($F)", "math.Exp($F)", "math.Sqrt($F)", "math.Log($F)", "math.Floor($F)", "math.Abs($F)",
		"math.Pow($F, 2)", "clamp($F, $F)", "table[digit($F)]", "a[digit($F)/2]", "p.turn($F).x", "$V", "y", "t")
}

func (g *generator) integer(depth int) string {
	if depth <= 0 {
		return g.one(0, "n", "count", "digit($F)", "len(table)")
	}
	return g.one(depth, "($I + $I)", "($I - $I)", "($I * $I)", "($I / 2)", "($I % 3)", "($I & $I)", "digit($F)", "n")
}

func (g *generator) condition(depth int) string {
	if depth <= 0 {
		return g.one(0, "$F < $F", "$F >= 0", "$I == $I", "t > 0.65", "y != 0")
	}
	return g.one(depth, "($B && $B)", "($B || $B)", "!($B)", "$F <= $F", "$F > $F", "$F == $F", "$I < $I", "math.IsNaN($F)")
}

func (g *generator) statements(depth int) string {
	var b strings.Builder
	for range 1 + g.IntN(3) {
		b.WriteString(g.statement(depth) + "; ")
	}
	return b.String()
}

func (g *generator) statement(depth int) string {
	switch choice := g.IntN(10); {
	case depth > 0 && choice < 2:
		g.labels++
		label := fmt.Sprint("loop", g.labels)
		g.enclosing = append(g.enclosing, label)
		defer func() { g.enclosing = g.enclosing[:len(g.enclosing)-1] }()
		return label + ": " + g.one(depth, "for k := range count", "for k := 0; k < digit($F); k++", "for k := range table[1:]") +
			g.one(depth, " { if $B { continue "+label+" }; u += float64(k); $S }")
	case depth > 0 && choice < 5:
		return g.one(depth, "if $B { $S }", "if $B { $S } else { $S }", "if y := $F; $B { $S } else if y < 0 { $S }",
			"switch { case $B: $S case $B, $B: $S default: $S }",
			"switch $I { case 0: $S fallthrough; default: $S case 1, count: if $B { break }; $S }")
	case choice == 5 && len(g.enclosing) > 0:
		return g.one(1, "if $B { break }", "if $B { continue }", "if $B { break "+g.enclosing[0]+" }")
	case choice == 6:
		return g.one(2, "if $B { return $F, $F }", "if $B { return }", "p.shift($F)", "p = p.turn($F)", "n = $I % 5", "bump($F)")
	}
	return g.one(3, "$V = $F", "$V += $F", "$V *= $F", "u, v = v, $F")
}

func TestGenerated(t *testing.T) {
	const batch = 100 // in one session
	count := testenv.Size(*functions, 25)
	for first := 0; first < count; first += batch {
		t.Run(fmt.Sprint("from seed ", first), func(t *testing.T) { compareGenerated(t, first, min(first+batch, count)) })
	}
}

func compareGenerated(t *testing.T, first, end int) {
	s := newSession(t)
	s.eval(captured)
	for seed := first; seed < end; seed++ {
		g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
		code := g.one(4, `func(x, y, t float64) (u, v float64) {
			p, a, n := vec{x: y, y: t}, [2]float64{1, x}, 1
			bump := func(d float64) { if d < 1 { v += d } }
			$S
			$S
			bump(0.5)
			return u + a[0] + float64(n), v + p.x
		}`)
		translated, interpreted := s.define(code)
		compare(t, translated, interpreted, code)
		s.eval(fmt.Sprintf("gain, count, centre.y = %v, %d, %v", g.NormFloat64(), g.IntN(4), g.Float64()))
		compare(t, translated, interpreted, code)
		if s.fallbacks != nil {
			t.Fatalf("seed %d: %s\n%s", seed, s.fallbacks, code)
		}
	}
}

package randprog

// A kernel is a function of plain arithmetic in loops. It calls little, so on the
// fast path its variables stay in the processor's registers, and there are more of them than registers.

import (
	"fmt"
	"regexp"
	"strings"
)

// kernelForms is like forms. A hole is $ and a letter: F for float64, S for float32, I for int, U for uint64,
// H for int16, B for bool and Z for complex128. In lower case it is a place, and so not constant.
var kernelForms = map[byte][]string{
	'F': {
		"$f", "0.5", "-3.25", "($f + $F)", "($F - $f)", "float64($f * $F)", "($F / $f)", "(-$f)", "math.Abs($F)", "math.Sqrt($F)",
		"min($f, $F)", "max($F, $f)", "float64($i)", "float64($s)", "float64($h)", "real($z)", "imag($z)", "float64($u)", "float64(half($F))",
	},
	'S': {"$s", "0.1", "float32($f)", "($s + $S)", "float32($s * $S)", "($S / $s)", "(-$s)", "float32($i)", "max($s, $S)"},
	'I': {
		"$i", "1", "-7", "5000000000", "($i + $I)", "($I - $i)", "($i * $I)", "($I / ($i | 1))", "($I % ($i | 1))", "($i / -1)", "($i % 8)",
		"($i & $I)", "($i ^ $I)", "($i &^ $I)", "(^$i)", "(-$i)", "($i << ($u % 70))", "($i >> ($u % 70))", "($i >> 3)", "min($i, $I)",
		"int($h)", "int($u)", "whole($F)", "len(list[$u%3:])",
	},
	'U': {"$u", "3", "(1<<63 + 5)", "($u + $U)", "($U - $u)", "($u * $U)", "($U / ($u | 1))", "($U % ($u | 1))", "($u >> ($u % 70))", "uint64($i)", "uint64($h)"},
	'H': {"$h", "300", "($h + $H)", "($h * $H)", "($H / ($h | 1))", "($h >> ($u % 20))", "($h << 3)", "(-$h)", "int16($i)", "max($h, $H)"},
	'B': {
		"$b", "($f < $F)", "($F <= $f)", "($f > $F)", "($f == $F)", "($f != $F)", "!($F >= $f)", "($s < $S)", "($i < $I)", "($I <= $i)", "($i == $I)",
		"($u < $U)", "($U >= $u)", "($h > $H)", "($B && $b)", "($b || $B)", "($b != $B)", "($z == $Z)", "(v == *p)",
	},
	// The products are exact, so it does not matter whether they are fused.
	'Z': {"$z", "(1 + 2i)", "($z + $Z)", "($Z - $z)", "($z * (2 - 0.5i))", "complex($f, $F)", "(-$z)", "complex128(complex64($z))"},
}

var kernelPlaces = map[byte][]string{
	'f': {"x", "y", "z", "w", "x", "y", "v.X", "v.y", "p.X", "a[1]", "a[$u%3]", "list[$u%3]", "table[$u%2][$u%3]", "vs[$u%2].y", "outer"},
	's': {"s", "singles[$u%2]"},
	'i': {"i", "j", "k", "l", "m", "n", "counts[$u%3]"},
	'u': {"u", "t"},
	'h': {"h", "shorts[$u%2]"},
	'b': {"b", "flags[$u%2]"},
	'z': {"c", "waves[$u%2]"},
}

const kernelVariables = `x, y, z, w, s, c, b := start, 1.5, -2.0, 0.25, float32(0.3), 1i, false
i, j, k, l, m, n, u, t, h := 1, -2, 3, 1<<62, -1<<63, 0, uint64(2), uint64(1<<64-1), int16(-9)
v, p, a, list, vs := V{1, 2}, &V{3, 4}, [3]float64{1, 2, 3}, []float64{4, 5, 6}, []V{{1, 2}, {3, 4}}
table, singles, counts := [][]float64{{1, 2, 3}, {4, 5, 6}}, []float32{1, 2}, [3]int{7, 8, 9}
shorts, flags, waves := [2]int16{1, 2}, []bool{true, false}, []complex128{1, 2i}`

var kernelHole = regexp.MustCompile(`\$[A-Za-z]`)

func (g *generator) fillKernel(form string, depth int) string {
	return kernelHole.ReplaceAllStringFunc(form, func(hole string) string {
		if places, isPlace := kernelPlaces[hole[1]]; isPlace {
			return g.fillKernel(g.pick(places...), depth)
		}
		forms := kernelForms[hole[1]]
		if depth <= 0 {
			forms = forms[:2]
		}
		return g.fillKernel(g.pick(forms...), depth-1)
	})
}

func (g *generator) kernel(int) {
	g.write("{\nouter := <!float64>")
	g.line("func(start float64) {\n%s", kernelVariables)
	g.kernelLoop(2)
	g.line("fmt.Println(x, y, z, w, s, c, b, i, j, k, l, m, n, u, t, h, outer)")
	g.line("fmt.Println(v, *p, a, list, vs, table, singles, counts, shorts, flags, waves)")
	g.line("}(outer)\n}")
}

func (g *generator) kernelLoop(depth int) {
	g.line("for range %d {", 2+g.IntN(2))
	for range 3 + g.IntN(6) {
		kind := g.pick("F", "F", "F", "S", "I", "I", "I", "U", "H", "B", "Z")
		assignment := fmt.Sprintf("$%s = $%s", strings.ToLower(kind), kind)
		switch choice := g.IntN(12); {
		case choice == 0 && depth > 0:
			g.kernelLoop(depth - 1)
			continue
		case choice < 3:
			assignment = "if $B {\n" + assignment + "\n} else if $B {\n" + g.pick("continue", "break", "i++") + "\n}"
		case choice < 6:
			assignment = g.pick("$f += $F", "$i -= $I", "$u ^= $U", "$h++", "$s -= $S", "$z += $Z", "x, y = y, x", "$f, $f = $F, $F",
				"v = V{v.y, $F}", "*p, vs[$u%2] = v, *p", "table[0], list = list, table[0]", "c = complex(imag(c), real(c))")
		}
		g.line("%s", g.fillKernel(assignment, 3))
	}
	g.line("}")
}

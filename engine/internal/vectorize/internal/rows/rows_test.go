package rows

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
)

var kernels = map[string]*Op{
	"add": Add, "sub": Sub, "mul": Mul, "div": Div, "less": Less, "lessEqual": LessEqual, "equal": Equal,
	"select": choose, "neg": Neg, "abs": Abs, "sqrt": Sqrt, "floor": Floor, "sin": Sin, "cos": Cos, "exp": Exp,
}

//go:noinline
func multiplyAdd(a, b, c float64) float64 { return a*b + c }

// same demands equal bits, unless the compiler fuses operations: package math
// then rounds a little differently from the kernels.
func same(got, want float64) bool {
	if fuses := multiplyAdd(0.1, 10, -1) != 0; fuses && math.Abs(got-want) <= 0x1p-51*math.Abs(want) {
		return true
	}
	return math.Float64bits(got) == math.Float64bits(want) || math.IsNaN(got) && math.IsNaN(want)
}

func TestKernelsMatchGo(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	special := []float64{0, math.Copysign(0, -1), 1, -1, math.NaN(), math.Inf(1), math.Inf(-1), 5e-324, 1e-200,
		707.99, -707.99, 708, 709.7, 710, -720, -746, 1<<29 - 1, 1 << 29, 1e300}
	operand := func(n int) []float64 {
		if r.IntN(4) == 0 {
			n = 1
		}
		row := make([]float64, n)
		for i := range row {
			switch r.IntN(12) {
			case 0:
				row[i] = special[r.IntN(len(special))]
			case 1:
				row[i] = float64(r.IntN(200)-100) * math.Pi / 4
			default:
				row[i] = r.NormFloat64() * math.Pow(10, float64(r.IntN(12)-4))
			}
		}
		return row
	}
	for name, op := range kernels {
		for trial := range 3000 {
			n := 1 + trial%19
			a, b, c, dst := operand(n), operand(n), operand(n), make([]float64, n+1)
			dst[n] = 42
			op.apply(dst[:n], a, b, c)
			for p, got := range dst[:n] {
				x, y, z := a[p%len(a)], b[p%len(b)], c[p%len(c)]
				if want := op.scalar(x, y, z); !same(got, want) {
					t.Fatalf("%s(%v, %v, %v) = %v, want %v", name, x, y, z, got, want)
				}
			}
			if dst[n] != 42 {
				t.Fatalf("%s wrote beyond a row of %d", name, n)
			}
		}
	}
}

func points(product bool, sizes ...int) field.Points {
	at := field.Points{Product: product}
	for k, n := range sizes {
		c := make([]float64, n)
		for i := range c {
			c[i] = float64(i)/7 - float64(k)
		}
		at.Coordinates = append(at.Coordinates, c)
	}
	return at
}

func TestRandomGraphs(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	ops := []*Op{Add, Sub, Mul, Div, Abs, Less, choose, Neg}
	var m Machine
	for range 30 {
		for _, at := range []field.Points{
			points(true, 300), points(true, 3, 258), points(true, 9, 1), points(true, 1, 1), points(true, 0, 4),
			points(true, 3, 4, 5), points(true, 3, 1, 5), points(true, 3, 6, 1), points(false, 270, 270, 270),
		} {
			g := NewGraph(0)
			nodes := []Node{Time, g.Constant(0.3), X, X + 1, X + 2}[:2+len(at.Coordinates)]
			for range 25 {
				pick := func() Node { return nodes[r.IntN(len(nodes))] }
				nodes = append(nodes, g.Apply(ops[r.IntN(len(ops))], []Node{pick(), pick(), pick()}[:1+r.IntN(3)]...))
			}
			results := []Node{nodes[r.IntN(len(nodes))], nodes[len(nodes)-2], nodes[len(nodes)-1]}
			dst := [][]float64{make([]float64, at.Len()), make([]float64, at.Len()), make([]float64, at.Len())}
			program := g.Compile(results...)
			program.Prepare(0.7)
			m.Run(program, dst, at)
			v := make([]float64, g.Len())
			for p := range at.Len() {
				for id, n := range g.nodes {
					if v[id] = n.value; n.op != nil {
						v[id] = n.op.scalar(v[n.args[0]], v[n.args[1]], v[n.args[2]])
					} else if Node(id) == X+2 {
						v[Time] = 0.7
						v[X], v[X+1], v[X+2] = at.Position(p)
					}
				}
				for c, n := range results {
					if !same(dst[c][p], v[n]) {
						t.Fatalf("result %d at point %d of %d is %v, want %v", c, p, at.Len(), dst[c][p], v[n])
					}
				}
			}
		}
	}
}

func TestHoisting(t *testing.T) {
	calls := 0
	counted := Unary(func(a float64) float64 { calls++; return a })
	g := NewGraph(0)
	program := g.Compile(g.Apply(Mul, g.Apply(counted, g.Apply(Add, X, Time)), g.Apply(Mul, g.Apply(counted, X+1), g.Apply(counted, Time))))
	calls = 0
	program.Prepare(1)
	new(Machine).Run(program, [][]float64{make([]float64, 600)}, points(true, 20, 30))
	if want := 20 + 30 + 1; calls != want {
		t.Errorf("%d calls, want %d", calls, want)
	}
}

func TestTablesAreBounded(t *testing.T) {
	testenv.Long(t)
	const terms = 600
	for _, at := range []field.Points{points(true, 90, 90, 2), points(true, 2, 8000, 2)} {
		g, sum := NewGraph(0), Zero
		for k := range terms {
			plane := g.Apply(Add, X, g.Apply(Mul, X+1, g.Constant(float64(k))))
			sum = g.Apply(Add, sum, g.Apply(Mul, plane, X+2))
		}
		var m Machine
		dst := [][]float64{make([]float64, at.Len())}
		m.Run(g.Compile(sum), dst, at)
		if len(m.memory) > tableLimit {
			t.Errorf("%d numbers kept", len(m.memory))
		}
		for p, got := range dst[0] {
			x, y, z := at.Position(p)
			if want := terms * (x + y*(terms-1)/2) * z; math.Abs(got-want) > 1e-12*(1+math.Abs(want)) {
				t.Fatalf("point %d is %v, want %v", p, got, want)
			}
		}
	}
}

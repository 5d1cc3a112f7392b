package rows

import "math"

//go:generate go run -C ../../../../../stdlib/internal/machine/asmgen . rows

// An Op is a pure function of up to three numbers. Truth values are 0 and 1.
type Op struct {
	scalar func(a, b, c float64) float64
	// row applies it along a row, if there is a faster way than calling scalar.
	row kernel
	// reads means that the result depends on memory, which may change between runs.
	reads bool
}

// A kernel sets dst, which overlaps no operand. An operand of length 1 stands
// for every point. The kernel reports whether some a lay beyond its range.
type kernel func(dst, a, b, c []float64) (beyond bool)

// The operations that have kernels.
var (
	Add       = &Op{scalar: func(a, b, _ float64) float64 { return a + b }, row: addGo}
	Sub       = &Op{scalar: func(a, b, _ float64) float64 { return a - b }, row: subGo}
	Mul       = &Op{scalar: func(a, b, _ float64) float64 { return a * b }, row: mulGo}
	Div       = &Op{scalar: func(a, b, _ float64) float64 { return a / b }, row: divGo}
	Less      = Binary(func(a, b float64) float64 { return Truth(a < b) })
	LessEqual = Binary(func(a, b float64) float64 { return Truth(a <= b) })
	Equal     = Binary(func(a, b float64) float64 { return Truth(a == b) })
	Neg       = Unary(func(a float64) float64 { return -a })
	Abs       = Unary(math.Abs)
	Sqrt      = Unary(math.Sqrt)
	Floor     = Unary(math.Floor)
	Sin       = Unary(math.Sin)
	Cos       = Unary(math.Cos)
	Exp       = Unary(math.Exp)
	choose    = Ternary(func(a, b, c float64) float64 {
		if a != 0 {
			return b
		}
		return c
	})
)

// kernelRange is the least magnitude that a kernel may leave to the scalar function.
const kernelRange = 708

// Unary returns the operation f, which must be pure and must not panic.
func Unary(f func(float64) float64) *Op {
	return &Op{scalar: func(a, _, _ float64) float64 { return f(a) }}
}

// Binary is like [Unary].
func Binary(f func(a, b float64) float64) *Op {
	return &Op{scalar: func(a, b, _ float64) float64 { return f(a, b) }}
}

// Ternary is like [Unary].
func Ternary(f func(a, b, c float64) float64) *Op { return &Op{scalar: f} }

// Reader is like [Unary], but f may read memory, and is called anew in each run.
func Reader(f func(float64) float64) *Op {
	op := Unary(f)
	op.reads = true
	return op
}

// Truth returns 1 for true and 0 for false.
func Truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// apply sets each element of dst to the operation's result.
func (op *Op) apply(dst, a, b, c []float64) {
	i, j, k := indexMask(a), indexMask(b), indexMask(c)
	if op.row == nil {
		for p := range dst {
			dst[p] = op.scalar(a[p&i], b[p&j], c[p&k])
		}
	} else if op.row(dst, a, b, c) {
		for p := range dst {
			if x := a[p&i]; !(math.Abs(x) < kernelRange) {
				dst[p] = op.scalar(x, 0, 0)
			}
		}
	}
}

// indexMask turns every index into 0 for an operand of length 1.
func indexMask(operand []float64) int {
	if len(operand) == 1 {
		return 0
	}
	return -1
}

// Arithmetic is too cheap to pay for a call at each point.

func addGo(dst, a, b, _ []float64) bool {
	for p, i, j := 0, indexMask(a), indexMask(b); p < len(dst); p++ {
		dst[p] = a[p&i] + b[p&j]
	}
	return false
}

func subGo(dst, a, b, _ []float64) bool {
	for p, i, j := 0, indexMask(a), indexMask(b); p < len(dst); p++ {
		dst[p] = a[p&i] - b[p&j]
	}
	return false
}

func mulGo(dst, a, b, _ []float64) bool {
	for p, i, j := 0, indexMask(a), indexMask(b); p < len(dst); p++ {
		dst[p] = a[p&i] * b[p&j]
	}
	return false
}

func divGo(dst, a, b, _ []float64) bool {
	for p, i, j := 0, indexMask(a), indexMask(b); p < len(dst); p++ {
		dst[p] = a[p&i] / b[p&j]
	}
	return false
}

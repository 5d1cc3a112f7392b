package kernel

// A quad stands in for a vector register in the plain Go loops. The compiler keeps a struct of up to four
// fields in registers, which it never does for an array.
type quad struct{ a, b, c, d float64 }

// load returns the first four values of x.
func load[T Real](x []T) quad {
	return quad{float64(x[0]), float64(x[1]), float64(x[2]), float64(x[3])}
}

// store sets the first four values of x.
func (q quad) store(x []float64) { x[0], x[1], x[2], x[3] = q.a, q.b, q.c, q.d }

func (q quad) plus(x quad) quad { return quad{q.a + x.a, q.b + x.b, q.c + x.c, q.d + x.d} }

func (q quad) times(x quad) quad { return quad{q.a * x.a, q.b * x.b, q.c * x.c, q.d * x.d} }

func (q quad) scale(f float64) quad { return quad{f * q.a, f * q.b, f * q.c, f * q.d} }

func (q quad) sum() float64 { return (q.a + q.b) + (q.c + q.d) }

// eight returns x[p:p+8] in a form that needs no more checks of bounds.
func eight[T Real](x []T, p int) *[8]T { return (*[8]T)(x[p : p+8]) }

// four does the same for x[p:p+4].
func four[T Real](x []T, p int) *[4]T { return (*[4]T)(x[p : p+4]) }

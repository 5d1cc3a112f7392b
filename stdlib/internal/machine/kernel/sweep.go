package kernel

// Lanes is the number of grid lines that are solved side by side.
const Lanes = 16

// MaxComponents is the most vectors that one [Sweep] or [Product] takes.
const MaxComponents = 3

// A Sweep solves L U x = b on Lanes lines at once, for a few components.
//
// Element (row i, component c, lane l) of b is Src[i·Stride + c·Gap + l], and
// x goes to the same place in Dst, which may be Src. Work holds it at
// (i·Components + c)·Lanes + l; Src and Dst may be Work in that layout.
//
// Program lists, for each row from first to last and then from last to first,
// the number of entries of L or U off the diagonal, and then for each entry
// its column j as j·Components·Lanes. Factors has a set of lanes for each
// entry, and after each row of U one for the reciprocal of its diagonal.
type Sweep struct {
	Dst, Src, Work []float64
	Factors        []float32
	Program        []int32
	Stride, Gap    int
	Rows           int
	Components     int
	// Next, if not nil, is a hint: the first Rows·Lanes values of Next[c·NextGap:] will be read soon.
	Next    []float64
	NextGap int
}

func (s *Sweep) runGo() {
	program, factors := s.Program, s.Factors
	nextRow := func() (columns []int32, entries []float32) {
		columns, program = program[1:1+program[0]], program[1+program[0]:]
		entries, factors = factors[:len(columns)*Lanes], factors[len(columns)*Lanes:]
		return columns, entries
	}
	for i := range s.Rows {
		columns, entries := nextRow()
		x, b := s.Work[i*s.Components*Lanes:], s.Src[i*s.Stride:]
		c := 0
		if len(columns) == 2 && s.Components >= 2 {
			s.forwardPair(x, b, columns, entries)
			c = 2
		}
		for ; c < s.Components; c++ {
			eliminate(lanesAt(x, c*Lanes), lanesAt(b, c*s.Gap), s.Work[c*Lanes:], columns, entries)
		}
	}
	for i := s.Rows - 1; i >= 0; i-- {
		columns, entries := nextRow()
		reciprocal := lanesAt(factors, 0)
		factors = factors[Lanes:]
		x, dst := s.Work[i*s.Components*Lanes:], s.Dst[i*s.Stride:]
		c := 0
		if len(columns) == 2 && s.Components >= 2 {
			s.backwardPair(dst, x, columns, entries, reciprocal)
			c = 2
		}
		for ; c < s.Components; c++ {
			own := lanesAt(x, c*Lanes)
			eliminate(own, own, s.Work[c*Lanes:], columns, entries)
			divide(own, lanesAt(dst, c*s.Gap), reciprocal)
		}
	}
}

func lanesAt[T Real](x []T, p int) *[Lanes]T { return (*[Lanes]T)(x[p : p+Lanes]) }

// pairAt returns the lanes of two components that lie side by side.
func pairAt[T Real](x []T, p int32) *[2 * Lanes]T { return (*[2 * Lanes]T)(x[p:]) }

// forwardPair does a row of L with two entries, as most have at order 4, for two components. Those share the widening of each factor.
func (s *Sweep) forwardPair(row, src []float64, columns []int32, entries []float32) {
	x, y, z := pairAt(row, 0), pairAt(s.Work, columns[0]), pairAt(s.Work, columns[1])
	a, b, factors := lanesAt(src, 0), lanesAt(src, s.Gap), pairAt(entries, 0)
	for l := range Lanes {
		f, g := float64(factors[l]), float64(factors[Lanes+l])
		x[l] = a[l] - f*y[l] - g*z[l]
		x[Lanes+l] = b[l] - f*y[Lanes+l] - g*z[Lanes+l]
	}
}

// backwardPair is forwardPair for a row of U.
func (s *Sweep) backwardPair(dst, row []float64, columns []int32, entries []float32, reciprocal *[Lanes]float32) {
	x, y, z := pairAt(row, 0), pairAt(s.Work, columns[0]), pairAt(s.Work, columns[1])
	a, b, factors := lanesAt(dst, 0), lanesAt(dst, s.Gap), pairAt(entries, 0)
	for l, r := range reciprocal {
		f, g := float64(factors[l]), float64(factors[Lanes+l])
		first := (x[l] - f*y[l] - g*z[l]) * float64(r)
		second := (x[Lanes+l] - f*y[Lanes+l] - g*z[Lanes+l]) * float64(r)
		x[l], a[l] = first, first
		x[Lanes+l], b[l] = second, second
	}
}

// eliminate sets x to b less each entry times the values in its column of work. One pass takes two entries.
func eliminate(x, b *[Lanes]float64, work []float64, columns []int32, entries []float32) {
	e := 0
	for ; e+2 <= len(columns); e += 2 {
		f, g := lanesAt(entries, e*Lanes), lanesAt(entries, (e+1)*Lanes)
		y, z := lanesAt(work, int(columns[e])), lanesAt(work, int(columns[e+1]))
		for l := 0; l < Lanes; l += 2 {
			x[l] = b[l] - float64(f[l])*y[l] - float64(g[l])*z[l]
			x[l+1] = b[l+1] - float64(f[l+1])*y[l+1] - float64(g[l+1])*z[l+1]
		}
		b = x
	}
	if e < len(columns) {
		f, y := lanesAt(entries, e*Lanes), lanesAt(work, int(columns[e]))
		for l := range x {
			x[l] = b[l] - float64(f[l])*y[l]
		}
	} else if b != x {
		*x = *b
	}
}

// divide multiplies x by the reciprocals, and copies the result to dst.
func divide(x, dst *[Lanes]float64, reciprocal *[Lanes]float32) {
	for l := 0; l < Lanes; l += 2 {
		first, second := x[l]*float64(reciprocal[l]), x[l+1]*float64(reciprocal[l+1])
		x[l], dst[l], x[l+1], dst[l+1] = first, first, second, second
	}
}

// transposeGo reads four rows at a time, so that it writes runs of four values.
func transposeGo(dst []float64, dstStride int, src []float64, srcStride, rows, columns int) {
	row := func(i int) []float64 { return src[i*srcStride:][:columns] }
	i := 0
	for ; i+4 <= rows; i += 4 {
		a, b, c, d := row(i), row(i+1), row(i+2), row(i+3)
		for j := range a {
			quad{a[j], b[j], c[j], d[j]}.store(four(dst, j*dstStride+i)[:])
		}
	}
	for ; i < rows; i++ {
		for j, v := range row(i) {
			dst[j*dstStride+i] = v
		}
	}
}

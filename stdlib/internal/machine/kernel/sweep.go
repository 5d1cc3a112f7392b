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
}

func (s *Sweep) runGo() {
	program, factors := s.Program, s.Factors
	for step := range 2 * s.Rows {
		i, backward := step, step >= s.Rows
		if backward {
			i = 2*s.Rows - 1 - step
		}
		columns := program[1 : 1+program[0]]
		program = program[1+len(columns):]
		for c := range s.Components {
			x := (*[Lanes]float64)(s.Work[(i*s.Components+c)*Lanes:])
			if !backward {
				*x = [Lanes]float64(s.Src[i*s.Stride+c*s.Gap:])
			}
			for e, j := range columns {
				f, y := (*[Lanes]float32)(factors[e*Lanes:]), (*[Lanes]float64)(s.Work[int(j)+c*Lanes:])
				// The lanes are written out, since the compiler unrolls no loop.
				load(x[0:]).minus(load(f[0:]).times(load(y[0:]))).store(x[0:])
				load(x[4:]).minus(load(f[4:]).times(load(y[4:]))).store(x[4:])
				load(x[8:]).minus(load(f[8:]).times(load(y[8:]))).store(x[8:])
				load(x[12:]).minus(load(f[12:]).times(load(y[12:]))).store(x[12:])
			}
			if backward {
				f, dst := (*[Lanes]float32)(factors[len(columns)*Lanes:]), (*[Lanes]float64)(s.Dst[i*s.Stride+c*s.Gap:])
				for l := 0; l < Lanes; l += 4 {
					solution := load(four(x[:], l)[:]).times(load(four(f[:], l)[:]))
					solution.store(four(x[:], l)[:])
					solution.store(four(dst[:], l)[:])
				}
			}
		}
		factors = factors[len(columns)*Lanes:]
		if backward {
			factors = factors[Lanes:]
		}
	}
}

func transposeGo(dst []float64, dstStride int, src []float64, srcStride, rows, columns int) {
	for i := range rows {
		for j := range columns {
			dst[j*dstStride+i] = src[i*srcStride+j]
		}
	}
}

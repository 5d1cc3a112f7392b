package field

import "github.com/alfven-go/alfven/stdlib/host"

// A Law is a scalar function of place, of some values there and perhaps of time. Package operator
// makes a coefficient of it, such as a resistivity that depends on B.
type Law interface {
	// Steady reports whether it ignores time.
	Steady() bool
	// Eval sets dst[p] to the law at point p of at, for the values v[0][p], v[1][p], …, at time t.
	// It must not keep or change at or v.
	Eval(dst []float64, at Points, t float64, v [][]float64) error
}

// LawXYZ returns f as a law that ignores time, on any grid. Coordinates that the grid lacks are 0.
// The function must not keep v.
func LawXYZ(f func(x, y, z float64, v []float64) float64) Law {
	return newLaw(f == nil, true, func(x, y, z, _ float64, v []float64) float64 { return f(x, y, z, v) })
}

// LawXYZT is [LawXYZ] for a law that depends on time.
func LawXYZT(f func(x, y, z, t float64, v []float64) float64) Law { return newLaw(f == nil, false, f) }

// A law calls a function once for each point.
type law struct {
	steady bool
	f      func(x, y, z, t float64, v []float64) float64
}

func newLaw(missing, steady bool, f func(x, y, z, t float64, v []float64) float64) Law {
	if missing {
		panic(host.Misusef("the function of a law is nil"))
	}
	return &law{steady, f}
}

func (l *law) Steady() bool { return l.steady }

func (l *law) Eval(dst []float64, at Points, t float64, v [][]float64) error {
	values := make([]float64, len(v))
	pointwise := formula{set: func(_ [][]float64, p int, x, y, z, t float64) {
		for k := range values {
			values[k] = v[k][p]
		}
		dst[p] = l.f(x, y, z, t, values)
	}}
	return pointwise.Eval(nil, at, t)
}

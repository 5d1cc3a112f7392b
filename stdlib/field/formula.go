package field

import "github.com/alfven-go/alfven/stdlib/host"

// X returns f as a steady field on a 1-D grid.
func X(f func(x float64) float64) Source {
	return newFormula(f == nil, Signature{1, 1, true}, func(dst [][]float64, p int, x, _, _, _ float64) {
		dst[0][p] = f(x)
	})
}

// XT returns f as a time-dependent field on a 1-D grid.
func XT(f func(x, t float64) float64) Source {
	return newFormula(f == nil, Signature{1, 1, false}, func(dst [][]float64, p int, x, _, _, t float64) {
		dst[0][p] = f(x, t)
	})
}

// XY returns f as a steady vector field on a 2-D grid.
func XY(f func(x, y float64) (float64, float64)) Source {
	return newFormula(f == nil, Signature{2, 2, true}, func(dst [][]float64, p int, x, y, _, _ float64) {
		dst[0][p], dst[1][p] = f(x, y)
	})
}

// XYT returns f as a time-dependent vector field on a 2-D grid.
func XYT(f func(x, y, t float64) (float64, float64)) Source {
	return newFormula(f == nil, Signature{2, 2, false}, func(dst [][]float64, p int, x, y, _, t float64) {
		dst[0][p], dst[1][p] = f(x, y, t)
	})
}

// XYZ returns f as a steady vector field on a 3-D grid.
func XYZ(f func(x, y, z float64) (float64, float64, float64)) Source {
	return newFormula(f == nil, Signature{3, 3, true}, func(dst [][]float64, p int, x, y, z, _ float64) {
		dst[0][p], dst[1][p], dst[2][p] = f(x, y, z)
	})
}

// XYZT returns f as a time-dependent vector field on a 3-D grid.
func XYZT(f func(x, y, z, t float64) (float64, float64, float64)) Source {
	return newFormula(f == nil, Signature{3, 3, false}, func(dst [][]float64, p int, x, y, z, t float64) {
		dst[0][p], dst[1][p], dst[2][p] = f(x, y, z, t)
	})
}

// ScalarXY returns f as a steady scalar on a 2-D grid.
func ScalarXY(f func(x, y float64) float64) Source {
	return newFormula(f == nil, Signature{2, 1, true}, func(dst [][]float64, p int, x, y, _, _ float64) {
		dst[0][p] = f(x, y)
	})
}

// ScalarXYT returns f as a time-dependent scalar on a 2-D grid.
func ScalarXYT(f func(x, y, t float64) float64) Source {
	return newFormula(f == nil, Signature{2, 1, false}, func(dst [][]float64, p int, x, y, _, t float64) {
		dst[0][p] = f(x, y, t)
	})
}

// ScalarXYZ returns f as a steady scalar on a 3-D grid.
func ScalarXYZ(f func(x, y, z float64) float64) Source {
	return newFormula(f == nil, Signature{3, 1, true}, func(dst [][]float64, p int, x, y, z, _ float64) {
		dst[0][p] = f(x, y, z)
	})
}

// ScalarXYZT returns f as a time-dependent scalar on a 3-D grid.
func ScalarXYZT(f func(x, y, z, t float64) float64) Source {
	return newFormula(f == nil, Signature{3, 1, false}, func(dst [][]float64, p int, x, y, z, t float64) {
		dst[0][p] = f(x, y, z, t)
	})
}

// A formula is a source that calls a function once for each point.
type formula struct {
	signature Signature
	set       func(dst [][]float64, p int, x, y, z, t float64)
}

func newFormula(missing bool, s Signature, set func(dst [][]float64, p int, x, y, z, t float64)) Source {
	if missing {
		panic(host.Misusef("the function of a field is nil"))
	}
	return &formula{s, set}
}

func (f *formula) Signature() Signature { return f.signature }

func (f *formula) String() string { return f.signature.String() }

var origin = []float64{0}

func (f *formula) Eval(dst [][]float64, at Points, t float64) error {
	if !at.Product {
		for p := range at.Len() {
			x, y, z := at.Position(p)
			f.set(dst, p, x, y, z, t)
		}
		return nil
	}
	axes := [3][]float64{origin, origin, origin}
	copy(axes[:], at.Coordinates)
	p := 0
	for _, x := range axes[0] {
		for _, y := range axes[1] {
			for _, z := range axes[2] {
				f.set(dst, p, x, y, z, t)
				p++
			}
		}
	}
	return nil
}

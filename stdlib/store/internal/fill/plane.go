package fill

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// A plane is the function mean + slope · (x − centre).
type plane struct {
	mean          float64
	centre, slope [3]float64
}

func (f plane) value(x [3]float64) float64 {
	sum := f.mean
	for a := range x {
		sum += f.slope[a] * (x[a] - f.centre[a])
	}
	return sum
}

// fitPlane fits the valid values by least squares.
func (g grid) fitPlane(u []float64) (plane, error) {
	var f plane
	valid := 0.0
	for p := range g.shape().points {
		if math.IsNaN(u[p.at]) {
			continue
		}
		valid++
		f.mean += (u[p.at] - f.mean) / valid
		for a, x := range g.position(p) {
			f.centre[a] += (x - f.centre[a]) / valid
		}
	}
	if valid == 0 {
		return f, ErrTooFew
	}

	// The normal equations, with each axis in units of its length. One of a single point gets the slope 0.
	var length, moment [3]float64
	var covariance [3 * 3]float64
	for a, axis := range g {
		length[a] = axis[len(axis)-1] - axis[0]
		if len(axis) == 1 {
			length[a], covariance[3*a+a] = 1, valid
		}
	}
	for p := range g.shape().points {
		if math.IsNaN(u[p.at]) {
			continue
		}
		x := g.position(p)
		for a := range x {
			x[a] = (x[a] - f.centre[a]) / length[a]
			moment[a] += x[a] * (u[p.at] - f.mean)
			for b := range a + 1 {
				covariance[3*b+a] += x[a] * x[b]
			}
		}
	}
	const singular = 1e12
	var factors mat.Cholesky
	if !factors.Factorize(mat.NewSymDense(3, covariance[:])) || factors.Cond() > singular {
		return f, ErrTooFew
	}
	err := factors.SolveVecTo(mat.NewVecDense(3, f.slope[:]), mat.NewVecDense(3, moment[:]))
	for a := range f.slope {
		f.slope[a] /= length[a]
	}
	return f, err
}

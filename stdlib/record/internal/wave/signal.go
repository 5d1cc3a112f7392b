package wave

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat"
)

// A signal is samples with time counted from their middle.
type signal struct {
	t, y []float64
	// logs are ln |y|, in which growth cannot overflow.
	logs []float64
	// weights are those of the trapezoidal rule, so that where samples crowd they count no more.
	weights []float64
}

func newSignal(t, y []float64) *signal {
	n := len(t)
	s := &signal{y: y}
	middle, span := (t[0]+t[n-1])/2, t[n-1]-t[0]
	for i := range n {
		s.t = append(s.t, t[i]-middle)
		s.logs = append(s.logs, math.Log(math.Abs(y[i])))
		s.weights = append(s.weights, (t[min(i+1, n-1)]-t[max(i-1, 0)])/(2*span))
	}
	return s
}

func (s *signal) span() float64 { return s.t[len(s.t)-1] - s.t[0] }

// trend returns the slope of ln |y| against time, by least squares. Zeros are left out.
func (s *signal) trend() float64 {
	var t, logs, weights []float64
	for i, v := range s.y {
		if v != 0 {
			t = append(t, s.t[i])
			logs = append(logs, s.logs[i])
			weights = append(weights, s.weights[i]*float64(len(s.y))) // Gonum takes weights as counts.
		}
	}
	_, slope := stat.LinearRegression(t, logs, weights, false)
	return slope
}

// levelled returns y exp(−γt), scaled so that the largest is 1 in size.
func (s *signal) levelled(growth float64) []float64 {
	z := make([]float64, len(s.y))
	floats.AddScaledTo(z, s.logs, -growth, s.t)
	largest := floats.Max(z)
	for i := range z {
		z[i] = math.Copysign(math.Exp(z[i]-largest), s.y[i])
	}
	return z
}

func (s *signal) inner(u, v []float64) (sum float64) {
	for i, w := range s.weights {
		sum += w * u[i] * v[i]
	}
	return sum
}

func (s *signal) norm(u []float64) float64 { return math.Sqrt(s.inner(u, u)) }

func (s *signal) misfit(r Rates) float64 { return s.norm(s.residual(r)) }

// residual returns what 1, cos ωt and sin ωt leave of the levelled signal, relative to the norm of that.
func (s *signal) residual(r Rates) []float64 {
	n := len(s.t)
	ones, cosines, sines := make([]float64, n), make([]float64, n), make([]float64, n)
	for i, t := range s.t {
		ones[i] = 1
		sines[i], cosines[i] = math.Sincos(r.Frequency * t)
	}
	residual := s.levelled(r.Growth)
	floats.Scale(1/s.norm(residual), residual)

	// Modified Gram–Schmidt. At ω = 0, and at the Nyquist frequency, the three are not independent.
	const dependent = 1e-12
	basis := [][]float64{ones, cosines, sines}
	for k, u := range basis {
		square := s.inner(u, u)
		if square < dependent {
			continue
		}
		for _, v := range basis[k+1:] {
			floats.AddScaled(v, -s.inner(u, v)/square, u)
		}
		floats.AddScaled(residual, -s.inner(u, residual)/square, u)
	}
	return residual
}

// strongestFrequency returns that of the highest peak in the spectrum of the levelled signal.
func (s *signal) strongestFrequency(growth float64) float64 {
	const padding = 4 // It puts the peak within an eighth of a turn of its true place.
	n := len(s.t)
	var between interp.PiecewiseLinear
	_ = between.Fit(s.t, s.levelled(growth)) // It returns no error.
	even := make([]float64, 1<<bits.Len(uint(padding*n)))
	interval := s.span() / float64(n-1)
	for i := range n {
		even[i] = between.Predict(s.t[0] + float64(i)*interval)
	}
	floats.AddConst(-stat.Mean(even[:n], nil), even[:n])

	transform := fourier.NewFFT(len(even))
	peak, height := 0, 0.0
	for k, c := range transform.Coefficients(nil, even) {
		if cmplx.Abs(c) > height {
			peak, height = k, cmplx.Abs(c)
		}
	}
	return 2 * math.Pi * transform.Freq(peak) / interval
}

// refine returns the rates of least misfit near a guess, by the Gauss–Newton method.
// A step that does not lower the misfit is halved.
func (s *signal) refine(r Rates) Rates {
	const iterations, shortest = 50, 1e-11
	for range iterations {
		misfit := s.misfit(r)
		foldings, radians := s.gaussNewtonStep(r)
		for {
			length := math.Hypot(foldings, radians)
			if length < shortest || math.IsNaN(length) || math.IsInf(length, 0) {
				return r
			}
			if length <= 1 && s.misfit(s.moved(r, foldings, radians)) < misfit { // A longer step could leave the peak.
				break
			}
			foldings, radians = foldings/2, radians/2
		}
		r = s.moved(r, foldings, radians)
	}
	return r
}

// moved returns rates that differ from r by so many e-foldings and radians over the span.
func (s *signal) moved(r Rates, foldings, radians float64) Rates {
	return Rates{r.Growth + foldings/s.span(), math.Abs(r.Frequency + radians/s.span())}
}

// gaussNewtonStep returns the move that would make the residual least, if that were linear in the rates.
func (s *signal) gaussNewtonStep(r Rates) (foldings, radians float64) {
	const h = 1e-6
	residual := s.residual(r)
	derivative := func(at Rates) []float64 {
		d := s.residual(at)
		floats.Sub(d, residual)
		floats.Scale(1/h, d)
		return d
	}
	u, v := derivative(s.moved(r, h, 0)), derivative(s.moved(r, 0, h))

	// The normal equations, by Cramer's rule.
	uu, uv, vv := s.inner(u, u), s.inner(u, v), s.inner(v, v)
	ur, vr := s.inner(u, residual), s.inner(v, residual)
	determinant := uu*vv - uv*uv
	return (uv*vr - vv*ur) / determinant, (uv*ur - uu*vr) / determinant
}

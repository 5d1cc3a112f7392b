package study

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/arnoldi"
)

const (
	// worstResidual is the largest with which a pair still counts as a mode.
	worstResidual = 1e-2
	// gridError is how far, as a share of its size, the grid may move an exponent by mixing two modes.
	gridError = 0.02
	// A field whose residual is below nearlyMode is close enough to a mode to be worth polishing.
	nearlyMode = 0.1
)

// target returns the residual to ask of a pair: the Tolerance, unless rounding forbids that.
func (s *search) target(p eigenpair) float64 {
	return max(s.options.Tolerance, rounding*s.matrix.Rates().Bound/s.unit(p.exponent))
}

// measureAll measures the pairs, and returns the worst ratio of a residual to its target.
func (s *search) measureAll(pairs []eigenpair) (excess float64, err error) {
	for i := range pairs {
		pairs[i], err = s.measure(pairs[i])
		if err != nil {
			return 0, err
		}
		excess = max(excess, pairs[i].residual/s.target(pairs[i]))
	}
	return excess, nil
}

// measure returns the pair with the exponent and the residual that the equation itself gives its vector.
func (s *search) measure(p eigenpair) (eigenpair, error) {
	var x, image complexVector
	for i, part := range p.vector {
		y := slices.Clone(part)
		if s.period == 0 {
			s.matrix.Apply(y, part)
		} else if vector.Norm(y) > 0 {
			if err := s.transform.apply(y, false); err != nil {
				return p, err
			}
		}
		x[i], image[i] = s.inUnits(part), s.inUnits(y)
	}
	quotient, residual := rayleigh(x, image)
	if s.period == 0 {
		p.exponent, p.residual = quotient, residual/s.unit(quotient)
	} else {
		p.exponent, p.residual = s.transform.exponent(quotient), residual/s.transform.allowance(quotient)
	}

	// Rounding can split a real eigenvalue that is repeated into a pair that is barely complex.
	frequency := math.Abs(imag(p.exponent))
	if frequency > 0 && frequency <= (p.residual+rounding)*s.unit(p.exponent) && vector.Norm(x[1]) > 0 {
		p.vector[1] = make([]float64, len(x[1]))
		return s.measure(p)
	}
	return p, nil
}

// rayleigh returns the q that makes ‖y − qx‖/‖x‖ least, and that least value. It overwrites y.
func rayleigh(x, y complexVector) (q complex128, residual float64) {
	var work vector.Work
	size := math.Hypot(work.Norm(x[0]), work.Norm(x[1]))
	re := (work.Dot(x[0], y[0]) + work.Dot(x[1], y[1])) / (size * size)
	im := (work.Dot(x[0], y[1]) - work.Dot(x[1], y[0])) / (size * size)
	residual = math.Hypot(
		work.CombineNorm(y[0], vector.Times(1, y[0]), vector.Times(-re, x[0]), vector.Times(im, x[1])),
		work.CombineNorm(y[1], vector.Times(1, y[1]), vector.Times(-re, x[1]), vector.Times(-im, x[0])))
	return complex(re, im), residual / size
}

// verify turns a measured pair of the restricted transform into one of the equation itself.
//
// Near walls, or where η varies, the discrete equation makes a little divergence. So its own
// modes differ from the restricted ones by the grid's error, and polishing finds them.
func (s *search) verify(p eigenpair) (eigenpair, error) {
	if p.residual <= s.target(p) {
		return s.preferSolenoidal(p)
	}
	own, err := s.polish(p)
	if err != nil {
		return p, err
	}
	if s.restrict == nil {
		return s.preferSolenoidal(own)
	}
	agree := distance(own.exponent, p.exponent) <= gridError*(s.unit(p.exponent)+cmplx.Abs(p.exponent))
	inside, err := s.isInside(own)
	if err != nil {
		return p, err
	}
	if !inside && agree && own.residual <= worstResidual {
		// A gradient has nearly the same rate, as in free decay, and the grid's error mixes the two.
		// The restricted field is the physical one.
		p.mixed = true
		p.exponent = complex(real(own.exponent), math.Copysign(imag(own.exponent), imag(p.exponent)))
		return p, nil
	}
	own.outside = !inside
	return own, nil
}

// distance returns that between two exponents, either of which may stand for its conjugate.
func distance(a, b complex128) float64 { return min(cmplx.Abs(a-b), cmplx.Abs(a-cmplx.Conj(b))) }

// isInside reports whether the pair is among the fields that are searched, to within the grid's error.
func (s *search) isInside(p eigenpair) (bool, error) {
	const mostRemoved = 0.1
	var removed complexVector
	for i, part := range p.vector {
		removed[i] = slices.Clone(part)
		if err := s.restrict(removed[i]); err != nil {
			return false, err
		}
		new(vector.Work).Combine(removed[i], vector.Times(1, part), vector.Times(-1, removed[i]))
	}
	return s.norm(removed) <= mostRemoved*s.norm(p.vector) && s.divergence(p) <= mostDivergence, nil
}

// polish returns the mode of the equation itself of which the pair's vector holds most.
func (s *search) polish(p eigenpair) (eigenpair, error) {
	const rounds = 3
	defer func(strictness float64) { s.strictness = strictness }(s.strictness)
	it := s.newIteration(p.vector[0], false, func(q arnoldi.Pair) float64 { return q.Share })
	for range rounds {
		found, _, err := it.Converge(1, 0, it.Applications+s.transform.effort().patience)
		if err != nil || len(found) == 0 {
			return p, err
		}
		own, err := s.measure(s.eigenpairs(found)[0])
		if err != nil {
			return p, err
		}
		own.condition = max(own.condition, p.condition)
		if own.residual < p.residual {
			p = own
		}
		if p.residual <= s.target(p) {
			break
		}
		s.strictness /= 10
	}
	return p, nil
}

// preferSolenoidal returns the solenoidal part of a pair that has a divergence, if that is a mode
// with the same rate. The iteration finds any mixture of the modes of a repeated eigenvalue.
func (s *search) preferSolenoidal(p eigenpair) (eigenpair, error) {
	const slight = 1e-3
	divergence := s.divergence(p)
	if divergence <= slight || s.magnetic.closed {
		return p, nil
	}
	part := p
	for i := range part.vector {
		part.vector[i] = slices.Clone(p.vector[i])
		if err := s.filter(part.vector[i], s.magnetic.solenoidal); err != nil {
			return p, err
		}
	}
	part, err := s.measure(part)
	if err != nil || !(part.residual <= nearlyMode) {
		return p, err
	}
	part, err = s.polish(part)
	if err != nil {
		return p, err
	}
	same := distance(part.exponent, p.exponent) <= (part.residual+s.target(p))*s.unit(p.exponent)
	if same && part.residual <= s.target(part) && s.divergence(part) < divergence/2 {
		return part, nil
	}
	return p, nil
}

// divergence returns ‖div B‖/‖∇B‖ of a pair, or 0 if it is no magnetic field.
func (s *search) divergence(p eigenpair) float64 {
	if s.magnetic == nil {
		return 0
	}
	return s.magnetic.divergence(s.field(p.vector[0], 1), s.field(p.vector[1], 1))
}

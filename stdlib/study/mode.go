package study

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/alfven-go/alfven/stdlib/field"
)

// A Mode is a field that goes as the real part of (Real + i·Imag)·exp((Rate + i·Frequency)t).
// In a periodic flow that holds at whole periods, and Frequency is at most π/Period.
type Mode struct {
	// Rate is the growth rate of B; that of its energy is twice as much.
	Rate, Frequency float64
	// Real and Imag have P-norms whose squares add up to 1.
	Real, Imag *field.Field
	// Divergence is ‖div B‖/‖∇B‖, which is as small as the grid's error for a physical mode.
	Divergence float64
	// Spurious marks a mode that is not solenoidal, is a neutral mean field, or lives in the points of a wall.
	Spurious bool
	// Residual is how far the mode is from obeying the discrete equation dB/dt = AB. With λ its exponent that is
	// ‖AB − λB‖/((|λ| + r)‖B‖), where r is the rate at which the flow crosses the domain or the field diffuses
	// across it. In a periodic flow it is the relative error of B after a period, that of the steps
	// included, over (|λ| + r)·Period if that is less than 1.
	//
	// It is within the Tolerance, or there is a warning. But where the grid's error mixes the mode with a
	// gradient of nearly the same rate, the field is the solenoidal one, and its Residual is that error.
	Residual float64
	// Condition estimates how many times the Residual the relative error of the exponent may be. It is at least 1.
	Condition float64
	// Speed tells how the pattern travels along each axis that holds a wave, as grid.Mode(k) does: it is a function
	// of s − Speed·t. Along φ that is an angular velocity. Where several axes hold one, each Speed alone gives the motion.
	Speed [3]float64

	// travel says that in words.
	travel string
}

// String summarises the mode in one line.
func (m Mode) String() string {
	s := fmt.Sprintf("growth rate %.6g", m.Rate)
	if m.Frequency != 0 {
		s += fmt.Sprintf(" ± %.6gi", m.Frequency)
	}
	s += m.travel
	if m.Spurious {
		s += " (spurious: a mean field, not solenoidal, or confined to the walls)"
	}
	return s
}

const (
	// mostDivergence is the largest ‖div B‖/‖∇B‖ of a physical mode.
	mostDivergence = 0.1
	// A neutral mean field has an exponent below neutral, in its unit, and a uniform part above meanShare.
	neutral, meanShare = 1e-3, 0.1
	// A residual may pass its target by the factor residualSlack, and the error of an exponent by errorSlack.
	residualSlack, errorSlack = 2, 1000
)

// report returns the modes of the verified pairs, and warns of what the user should know.
func (s *search) report(pairs []eigenpair) (modes []Mode) {
	for i, p := range pairs {
		m := s.mode(p)
		s.judge(i, p, &m)
		modes = append(modes, m)
	}
	s.warnOfResolution(pairs)
	if len(modes) < s.options.Count {
		s.task.Warnf("only %d of the %d modes were found: the others are waves of the grid's own scale, "+
			"or decay too fast to be told apart. Use more points, or lower the Count", len(modes), s.options.Count)
	}
	if s.magnetic != nil && s.magnetic.ideal {
		s.task.Warnf("without resistivity a flow draws the field out to ever finer scales, " +
			"so these modes depend on the grid: give a Resistivity")
	}
	if s.gridScaleRate > max(modes[0].Rate, s.options.Tolerance*s.unit(0)) {
		s.task.Warnf("a wave of the grid's own scale grows at the rate %.3g, faster than the leading mode, "+
			"and would take over a run: use more points", s.gridScaleRate)
	}
	return modes
}

// mode returns the pair with a unit norm, and a frequency that is not negative.
func (s *search) mode(p eigenpair) Mode {
	factor := 1 / s.norm(p.vector)
	m := Mode{
		Rate: real(p.exponent), Frequency: imag(p.exponent),
		Real: s.field(p.vector[0], factor), Imag: s.field(p.vector[1], factor),
		Divergence: s.divergence(p), Residual: p.residual, Condition: max(1, p.condition),
	}
	if period := s.options.Period; period > 0 {
		m.Frequency = math.Remainder(m.Frequency, 2*math.Pi/period)
	}
	if m.Frequency < 0 {
		m.Frequency, m.Imag = -m.Frequency, s.field(p.vector[1], -factor)
	}
	s.findSpeed(&m)
	if stepping, ok := s.transform.(*propagator); ok {
		m.Residual = max(m.Residual, stepping.stepError)
	}
	return m
}

func modeName(index int) string {
	if index == 0 {
		return "the leading mode"
	}
	return fmt.Sprintf("mode %d", index)
}

// warnOfResolution names the first mode that the grid does not resolve.
func (s *search) warnOfResolution(pairs []eigenpair) {
	if s.space == nil {
		return
	}
	for i, p := range pairs {
		if verdict := unresolved(modeName(i), s.matrix, s.space.Order, p.vector[:]...); verdict != "" {
			s.task.Warnf("%s", verdict)
			return
		}
	}
}

// judge is where each mode that is returned gets its marks and its warnings. The leading one has the index 0.
func (s *search) judge(index int, p eigenpair, m *Mode) {
	name := modeName(index)
	isNeutral := cmplx.Abs(p.exponent) < neutral*s.unit(0)
	isMean := s.magnetic != nil && !s.magnetic.closed && isNeutral && s.magnetic.meanShare(m.Real) > meanShare
	m.Spurious = m.Divergence > mostDivergence || isMean || p.outside
	if m.Spurious && index == 0 {
		s.task.Warnf("the leading mode is a neutral mean field, or is not solenoidal (‖div B‖/‖∇B‖ = %.2g): "+
			"ask for more modes, or refine the grid", m.Divergence)
	}
	m.Spurious = m.Spurious || s.belongsToWalls(m) // The grid does not resolve it, and that draws the warning.

	uncertainty := m.Condition * max(m.Residual, rounding)
	switch {
	case p.mixed:
	case uncertainty > errorSlack*s.target(p) && m.Condition > m.Residual/s.target(p):
		s.task.Warnf("%s is ill-conditioned (by a factor of %.2g), so its rate %.6g may be wrong by %.2g or more, "+
			"and a run may grow for long before it follows that rate", name, m.Condition, m.Rate,
			uncertainty*s.unit(p.exponent))
	case m.Residual > residualSlack*s.target(p):
		s.task.Warnf("%s has the residual %.2g, above the Tolerance %.2g, so its rate %.6g may be wrong by %.2g",
			name, m.Residual, s.options.Tolerance, m.Rate, uncertainty*s.unit(p.exponent))
	}
}

package vectorize

import "github.com/alfven-go/alfven/stdlib/field"

// A source is a field function of place and time.
type source struct {
	field.Source // calls the function at each point
	*translation
}

func (s *source) String() string { return s.Signature().String() }

// Eval implements [field.Source].
func (s *source) Eval(dst [][]float64, at field.Points, t float64) error {
	pointwise := func() error { return s.Source.Eval(dst, at, t) }
	signature := s.Signature()
	if len(at.Coordinates) != signature.Dims || len(dst) < signature.Components {
		return pointwise()
	}
	return s.orCall(s.run(shape{Signature: signature}, dst, at, t, nil), pointwise)
}

// A law is a field function that also takes some values at each point.
type law struct {
	field.Law // calls the function at each point
	*translation
}

// Eval implements [field.Law].
func (l *law) Eval(dst []float64, at field.Points, t float64, v [][]float64) error {
	call := shape{field.Signature{Dims: len(at.Coordinates), Components: 1, Steady: l.Steady()}, true, len(v)}
	return l.orCall(l.run(call, [][]float64{dst}, at, t, v), func() error { return l.Law.Eval(dst, at, t, v) })
}

package survey_test

import (
	"errors"
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/survey"
)

const eventStart, eventLength = 0.3141, 2e-4 // too short for the coarse pass

// A flash is data on the unit square whose second component has one weak, short event on the face x = 1.
// On the face x = 0 it is a million times as strong, and fails from time failsAt on.
type flash struct{ failsAt float64 }

func (flash) Signature() field.Signature { return field.Signature{Dims: 2, Components: 2} }

func (f flash) Eval(dst [][]float64, at field.Points, t float64) error {
	for p := range at.Len() {
		x, _, _ := at.Position(p)
		dst[0][p], dst[1][p] = 1, 0
		switch {
		case x == 0 && t > f.failsAt:
			return errors.New("no data")
		case x == 0:
			dst[1][p] = 1e6 * math.Sin(t)
		case t > eventStart && t < eventStart+eventLength:
			dst[1][p] = 1e-3
		}
	}
	return nil
}

func TestOneFaceHidesNoEventOnAnother(t *testing.T) {
	const n = 9
	g := grid.New(grid.Interval(0, 1, n), grid.Interval(0, 1, n))
	for _, source := range []flash{{failsAt: 2}, {failsAt: -1}} {
		low, high := canon.Input{Source: source, OnFace: true, Face: grid.LowX}, canon.Input{Source: source, OnFace: true, Face: grid.HighX}
		for j := range n {
			low.Points, high.Points = append(low.Points, g.Index(0, j)), append(high.Points, g.Index(n-1, j))
		}
		s := hosttest.Must(survey.New(g, []canon.Input{low, high}, 0, 1, func() bool { return false }))
		for _, jump := range []float64{eventStart, eventStart + eventLength} {
			if stop := s.NextStop(jump - eventLength/2); math.Abs(stop-jump) > 1e-9 {
				t.Errorf("%+v: a step ends at %v, and the data jumps at %v", source, stop, jump)
			}
		}
	}
}

// Through seven points near Chebyshev's, a polynomial misses a sine on a length L by about 2(L/4)⁷/7!.
// That is 1e-5 at L = 2.4, so halving a run of 24 ends at pieces of 1.5, or in a good phase of 3.
func TestASineIsSmoothForAFewRadians(t *testing.T) {
	g := grid.New(grid.Interval(0, 1, 9))
	sine := canon.Input{Source: field.XT(func(_, t float64) float64 { return math.Sin(t) })}
	s := hosttest.Must(survey.New(g, []canon.Input{sine}, 0, 24, func() bool { return false }))
	for start := range 24 {
		if longest := s.Longest(float64(start)); longest < 1.4 || longest > 3.1 {
			t.Errorf("from t = %d a step may be %v long", start, longest)
		}
	}
}

package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/arnoldi"
)

// A complexVector is the real and the imaginary part of the values of a field.
type complexVector [2][]float64

// An eigenpair is a mode in the making.
type eigenpair struct {
	vector complexVector
	// value is its eigenvalue under the transform, and exponent under the equation.
	value, exponent complex128
	// residual is that of [Mode], once the pair has been measured.
	residual, condition float64
	gridScale           bool
	// mixed tells that the grid's error mixes it with a field that is left out of the search.
	mixed bool
	// outside tells that the equation takes it out of the fields that are searched.
	outside bool
}

// A search finds the leading modes of an equation, by Arnoldi's iteration on a transform.
type search struct {
	*equation
	transform transform
	options   GrowthOptions
	// scale is the unit of the field at each point. In those units the iteration's norm is the plain one.
	scale []float64
	// strictness is the share of the Tolerance that the iteration aims at.
	strictness float64
	// wanted counts the pairs to converge, with those that are passed over.
	wanted int
	// confirmedAt is the number of applications after which no faster mode is expected.
	confirmedAt int
	done        float64

	gauge *roughnessGauge
	// gridScaleRate is that of the fastest wave of the grid's own scale that was passed over.
	gridScaleRate float64
	// suppressed tells that such waves are filtered out.
	suppressed bool
}

const (
	// mostPassedOver is how many modes a search may pass over.
	mostPassedOver = 60
	// mostChanges is how often it may start again, with another transform or other units.
	mostChanges = 40
	// It iterates further for a pair whose residual is up to nearMiss times too large, but only tightenings times.
	nearMiss, tightenings = 100, 2
)

func newSearch(e *equation, t transform, o GrowthOptions) *search {
	s := &search{
		equation: e, transform: t, options: o,
		strictness: t.effort().margin, wanted: o.Count, gridScaleRate: math.Inf(-1),
	}
	for _, w := range e.weights {
		s.scale = append(s.scale, 1/math.Sqrt(w))
	}
	return s
}

// run returns the leading pairs, each checked against the equation, the fastest first.
func (s *search) run() ([]eigenpair, error) {
	var err error
	s.gauge, err = newRoughnessGauge(s.equation)
	if err != nil {
		return nil, err
	}
	start, err := s.transform.prepare()
	if err != nil {
		return nil, err
	}
	for range mostChanges {
		var pairs []eigenpair
		pairs, start, err = s.iterate(start)
		if err != nil {
			return nil, err
		}
		if start == nil {
			return s.verifyAll(pairs)
		}
	}
	return nil, errNotConverged
}

// iterate returns up to Count leading pairs of the transform, measured. If instead it
// changes the transform or the units, it returns a vector from which to start again.
func (s *search) iterate(start []float64) (pairs []eigenpair, restart []float64, err error) {
	if s.restrict != nil {
		if err := s.restrict(start); err != nil {
			return nil, nil, err
		}
	}
	it := s.newIteration(start, true, s.transform.merit)
	s.confirmedAt = 0
	for rounds, tightened := 0, 0; rounds < s.transform.effort().rounds; {
		all, state, err := s.converge(it)
		if err != nil {
			return nil, nil, err
		}
		if s.rebalance(all) {
			return nil, s.fromUnits(s.noise()), nil
		}
		pairs = s.sift(all)
		if state != unconverged && s.suppressGridScale(all, pairs) {
			restart, err = s.transform.prepare()
			return nil, restart, err
		}
		changed, err := s.transform.adapt(all, state)
		if changed || err != nil {
			return nil, s.warmStart(all), err
		}
		if state == unconverged {
			rounds++
			continue
		}
		excess, err := s.measureAll(pairs)
		if err != nil || excess <= 1 || excess > nearMiss || tightened == tightenings {
			return pairs, nil, err
		}
		s.strictness /= 2 * excess
		tightened++
	}
	return nil, nil, errNotConverged
}

// converge iterates for a while. It asks for more pairs until Count of them are not passed over.
func (s *search) converge(it *arnoldi.Iteration) ([]eigenpair, progress, error) {
	effort := s.transform.effort()
	for {
		if err := s.checkMemory(s.wanted); err != nil {
			return nil, unconverged, err
		}
		most := max(s.confirmedAt, it.Applications) + effort.patience + applicationsPerMode*s.wanted
		found, met, err := it.Converge(s.wanted, s.confirmedAt, most)
		if err != nil || !met {
			return s.eigenpairs(found), unconverged, err
		}
		if effort.confirm && s.confirmedAt == 0 {
			s.confirmedAt = confirmation(it.Applications)
			continue
		}
		all := s.eigenpairs(found)
		if len(all) > 0 && all[0].gridScale && !s.suppressed {
			s.gridScaleRate = real(all[0].exponent)
		}
		missing := s.options.Count - len(s.sift(all))
		if missing == 0 {
			return all, converged, nil
		}
		if len(all) < s.wanted || s.wanted >= s.options.Count+mostPassedOver {
			return all, exhausted, nil
		}
		s.wanted += max(missing, (s.wanted-s.options.Count)/2)
	}
}

// suppressGridScale takes waves of the grid's own scale out of the search, if they lead
// by so much that they hide the pairs that are wanted. It reports whether it did.
func (s *search) suppressGridScale(all, pairs []eigenpair) bool {
	const hidden = 1e-4 // beside the leading eigenvalue of the transform
	if s.suppressed || len(all) == 0 || !all[0].gridScale {
		return false
	}
	if len(pairs) > 0 && cmplx.Abs(pairs[0].value) > hidden*cmplx.Abs(all[0].value) {
		return false
	}
	restrict := s.restrict
	s.restrict = func(x []float64) error {
		s.gauge.removeSawtooth(x)
		if restrict == nil {
			return nil
		}
		return restrict(x)
	}
	s.suppressed, s.wanted = true, s.options.Count
	return true
}

// confirmation returns how many applications to reach, after the wanted pairs have converged in so many.
func confirmation(applications int) int {
	const least = 60
	return max(least, 3*applications/2)
}

func (s *search) checkMemory(wanted int) error {
	const bytesPerValue = 8
	values := s.matrix.Components * s.matrix.Grid.Len()
	vectors := min(values, s.transform.effort().vectors(min(wanted, values)))
	return memory.CheckShared("the search for modes", bytesPerValue*float64(values)*float64(vectors))
}

// newIteration begins Arnoldi's iteration on the transform, in the units of the search.
func (s *search) newIteration(start []float64, restricted bool, merit func(arnoldi.Pair) float64) *arnoldi.Iteration {
	effort := s.transform.effort()
	return arnoldi.New(arnoldi.Problem{
		Apply: func(x []float64) ([]float64, error) {
			y := s.fromUnits(x)
			err := s.transform.apply(y, restricted)
			return s.inUnits(y), err
		},
		Start: s.inUnits(start),
		Merit: merit,
		Tolerance: func(mu complex128) float64 {
			return s.strictness * s.options.Tolerance * s.transform.allowance(mu)
		},
		Basis:  effort.basis,
		Stride: effort.stride,
		Progress: func(excess float64) {
			s.done = max(s.done, min(1, 1+math.Log(excess)/math.Log(s.options.Tolerance)))
			s.task.Progress(s.done)
		},
	})
}

// eigenpairs returns what the iteration has found, in the units of the equation.
func (s *search) eigenpairs(found []arnoldi.Pair) (pairs []eigenpair) {
	for _, p := range found {
		v := complexVector{s.fromUnits(p.Real), s.fromUnits(p.Imag)}
		pairs = append(pairs, eigenpair{
			vector: v, value: p.Value, exponent: s.transform.exponent(p.Value),
			condition: p.Condition, gridScale: s.gauge.isGridScale(v),
		})
	}
	return pairs
}

// sift returns up to Count pairs, without those of the grid's own scale and without repeats.
func (s *search) sift(all []eigenpair) (pairs []eigenpair) {
	for _, p := range all {
		repeats := func(q eigenpair) bool {
			return cmplx.Abs(p.value-q.value) <= s.strictness*s.options.Tolerance*s.transform.allowance(q.value)
		}
		if len(pairs) < s.options.Count && !p.gridScale && !slices.ContainsFunc(pairs, repeats) {
			pairs = append(pairs, p)
		}
	}
	return pairs
}

// warmStart returns a vector that is mostly the pairs, with enough noise to reach any other.
func (s *search) warmStart(pairs []eigenpair) []float64 {
	const noiseShare = 1e-3
	var work vector.Work
	x := s.noise()
	terms := []vector.Term{vector.Times(noiseShare/work.Norm(x), x)}
	for _, p := range pairs {
		terms = append(terms, vector.Times(1, s.inUnits(p.vector[0])))
	}
	work.Combine(x, terms...)
	return s.fromUnits(x)
}

// verifyAll checks each pair against the equation. The list ends before the first that is no mode of it.
func (s *search) verifyAll(pairs []eigenpair) (verified []eigenpair, err error) {
	for _, p := range pairs {
		p, err := s.verify(p)
		if err != nil {
			return nil, err
		}
		if !p.mixed && !(p.residual <= max(worstResidual, s.options.Tolerance)) {
			if len(verified) == 0 {
				return nil, fmt.Errorf("%w: the residual is still %.2g", errNotConverged, p.residual)
			}
			break
		}
		repeats := func(q eigenpair) bool {
			return distance(p.exponent, q.exponent) <= s.strictness*s.options.Tolerance*s.unit(q.exponent)
		}
		if !slices.ContainsFunc(verified, repeats) {
			verified = append(verified, p)
		}
	}
	if len(verified) == 0 && math.IsInf(s.gridScaleRate, -1) {
		return nil, errNotConverged
	}
	if len(verified) == 0 {
		return nil, errors.New("all the leading modes are waves of the grid's own scale: use more points")
	}
	slices.SortStableFunc(verified, func(a, b eigenpair) int { return cmp.Compare(real(b.exponent), real(a.exponent)) })
	return verified, nil
}

// Package wave fits exp(γt) (a + b cos ωt + c sin ωt) to samples at any increasing times.
//
// The form covers a mode that grows or decays, its energy, and a saturated cycle. For given γ and ω the
// best a, b and c follow by linear least squares, so only those two are searched for: the variable
// projection of Golub and Pereyra (SIAM J. Numer. Anal. 10, 413, 1973).
package wave

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Rates are γ and ω.
type Rates struct{ Growth, Frequency float64 }

// A Result is a fit, and the signs of how good it is.
type Result struct {
	Rates
	// Spread is the difference between fits to the first and to the last two thirds of the time.
	Spread Rates
	// Misfit is the root mean square of the residual relative to that of the samples, once their growth is taken out.
	Misfit float64
}

const (
	leastSamples = 12
	// leastPeriods leaves a whole period in two thirds of the time.
	leastPeriods = 1.5
	// An oscillation about a mean is believed if it cuts the misfit of plain growth to this share,
	// and that misfit was more than the noise of a solver.
	believedShare, noise = 0.7, 1e-8
)

// Fit returns the rates of the samples y at the times t.
func Fit(t, y []float64) (Result, error) {
	if err := check(t, y); err != nil {
		return Result{}, err
	}
	s := newSignal(t, y)
	plain := Rates{Growth: s.trend()}
	plainMisfit := s.misfit(plain)
	wave := s.refine(Rates{plain.Growth, s.strongestFrequency(plain.Growth)})
	waveMisfit := s.misfit(wave)

	oscillates := wave.Frequency*s.span() >= leastPeriods*2*math.Pi
	changesSign := slices.Min(y) < 0 && slices.Max(y) > 0
	if changesSign && !oscillates {
		return Result{}, fmt.Errorf("it changes sign, but shows less than %g periods: take a longer or a later interval", leastPeriods)
	}
	early, late := twoThirds(t, y)
	believed := plainMisfit > noise && waveMisfit < believedShare*plainMisfit
	if changesSign || oscillates && believed {
		first, last := early.refine(wave), late.refine(wave)
		spread := Rates{math.Abs(last.Growth - first.Growth), math.Abs(last.Frequency - first.Frequency)}
		return Result{wave, spread, waveMisfit}, nil
	}
	return Result{plain, Rates{Growth: math.Abs(late.trend() - early.trend())}, plainMisfit}, nil
}

func check(t, y []float64) error {
	if len(t) < leastSamples {
		return fmt.Errorf("it has %d readings there, and needs %d", len(t), leastSamples)
	}
	zeros := 0
	for i, v := range y {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Errorf("it is %g at t = %.6g", v, t[i])
		}
		if v == 0 {
			zeros++
		}
	}
	if 3*zeros >= len(y) {
		return errors.New("it is zero for much of that time")
	}
	return nil
}

// twoThirds returns the first and the last two thirds of the time, each with at least half of the samples.
func twoThirds(t, y []float64) (early, late *signal) {
	n := len(t)
	third := (t[n-1] - t[0]) / 3
	start, _ := slices.BinarySearch(t, t[0]+third)
	end, _ := slices.BinarySearch(t, t[n-1]-third)
	start, end = min(start, n/2), max(end, n/2)
	return newSignal(t[:end], y[:end]), newSignal(t[start:], y[start:])
}

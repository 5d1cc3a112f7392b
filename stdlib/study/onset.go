package study

import (
	"context"
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/induction"
)

const (
	// onsetTolerance is the relative error of an onset. One within onsetFloor of
	// the first interval's width from zero is measured against that.
	onsetTolerance, onsetFloor = 1e-6, 1e-3
	// The slope between two trials is the local one if they are within localSlope of the onset's size.
	localSlope = 1e-2
	// A rate that stays above jumpInRate of those at the ends does not pass through zero.
	jumpInRate = 1e-3
	mostTrials = 100
)

// Onset returns the parameter between lo and hi at which the leading growth rate of a steady
// problem crosses zero, to about six digits, and the mode there. The field must grow at one end
// and decay at the other. If the rate crosses zero several times, any of them may be found.
//
// It gives the warnings of [GrowthRates] for the mode that it returns.
func Onset(problem func(float64) induction.Problem, lo, hi float64) (onset float64, mode Mode, err error) {
	defer host.Catch(&err)
	if problem == nil {
		return 0, Mode{}, fmt.Errorf("the function that gives the problem is missing")
	}
	if !(lo < hi) || math.IsInf(hi-lo, 0) {
		return 0, Mode{}, fmt.Errorf("the onset needs a finite interval with lo < hi, got %g and %g", lo, hi)
	}
	a, err := tryParameter(problem, lo)
	if err != nil {
		return 0, Mode{}, err
	}
	b, err := tryParameter(problem, hi)
	if err != nil {
		return 0, Mode{}, err
	}
	if a.mode.Rate > 0 && b.mode.Rate > 0 || a.mode.Rate < 0 && b.mode.Rate < 0 {
		a.warn()
		b.warn()
		return 0, Mode{}, fmt.Errorf("the growth rate is %.4g at %g and %.4g at %g: "+
			"give an interval in which it changes sign", a.mode.Rate, lo, b.mode.Rate, hi)
	}
	found, err := findZero(problem, a, b)
	if err != nil {
		return 0, Mode{}, err
	}
	found.warn()
	if math.Abs(found.mode.Rate) > jumpInRate*max(math.Abs(a.mode.Rate), math.Abs(b.mode.Rate)) {
		return 0, Mode{}, fmt.Errorf("the growth rate jumps across zero at %.6g, where it is %.4g: "+
			"the problem must depend continuously on its parameter", found.parameter, found.mode.Rate)
	}
	return found.parameter, found.mode, nil
}

// findZero narrows the interval between two trials by the Illinois rule of false
// position: Dowell and Jarratt, BIT 11 (1971) 168–174.
func findZero(problem func(float64) induction.Problem, other, latest *trial) (*trial, error) {
	if other.mode.Rate == 0 {
		return other, nil
	}
	floor := onsetFloor * math.Abs(latest.parameter-other.parameter)
	otherRate := other.mode.Rate
	for range mostTrials {
		share := latest.mode.Rate / (latest.mode.Rate - otherRate)
		next, err := tryParameter(problem, latest.parameter+share*(other.parameter-latest.parameter))
		if err != nil {
			return nil, err
		}
		if (next.mode.Rate > 0) == (latest.mode.Rate > 0) {
			otherRate /= 2
		} else {
			other, otherRate = latest, latest.mode.Rate
		}
		size := max(math.Abs(next.parameter), floor)
		stride := math.Abs(next.parameter - latest.parameter)
		remaining := stride * math.Abs(next.mode.Rate/(next.mode.Rate-latest.mode.Rate))
		narrow := math.Abs(next.parameter-other.parameter) <= onsetTolerance*size
		if next.mode.Rate == 0 || narrow || stride <= localSlope*size && remaining <= onsetTolerance*size {
			return next, nil
		}
		latest = next
	}
	return nil, fmt.Errorf("the onset was not found in %d trials: it lies between %g and %g",
		mostTrials, min(other.parameter, latest.parameter), max(other.parameter, latest.parameter))
}

// A trial is the leading mode at one parameter. It is the host of its own search, and holds back the warnings.
type trial struct {
	host.Host
	parameter float64
	mode      Mode
	warnings  []string
}

func tryParameter(problem func(float64) induction.Problem, parameter float64) (*trial, error) {
	t := &trial{Host: host.Current(), parameter: parameter}
	modes, err := GrowthRates(problem(parameter), GrowthOptions{Context: host.NewContext(context.Background(), t)})
	if err != nil {
		return nil, fmt.Errorf("at the parameter %g: %w", parameter, err)
	}
	t.mode = modes[0]
	return t, nil
}

// Warn keeps the message.
func (t *trial) Warn(message string) { t.warnings = append(t.warnings, message) }

// warn passes on the warnings.
func (t *trial) warn() {
	for _, message := range t.warnings {
		t.Host.Warn(fmt.Sprintf("at the parameter %.6g: %s", t.parameter, message))
	}
}

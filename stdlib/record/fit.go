package record

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/record/internal/wave"
)

// A Fit describes a quantity as exp(γt) (a + b cos ωt + c sin ωt). Its rates are those of the quantity
// itself: an energy grows, and swings, twice as fast as its field.
type Fit struct {
	// Growth is γ. Frequency is the angular frequency ω, and is 0 if the quantity does not oscillate.
	Growth, Frequency float64
	// The spreads are the differences between fits to the first and to the last two thirds of the interval.
	GrowthSpread, FrequencySpread float64
}

// String gives the rates and their spreads.
func (f Fit) String() string {
	s := fmt.Sprintf("growth rate %.6g ± %.1g", f.Growth, f.GrowthSpread)
	if f.Frequency != 0 {
		s += fmt.Sprintf(", frequency %.6g ± %.1g", f.Frequency, f.FrequencySpread)
	}
	return s
}

// The limits beyond which a fit draws a warning.
const (
	// settledShare bounds a spread, relative to its rate. One that changes the
	// quantity by less than negligibleChange, over the whole interval, does not count.
	settledShare, negligibleChange = 0.02, 0.01
	// greatestMisfit leaves room for the harmonics of a saturated wave.
	greatestMisfit = 0.3
	leastPerPeriod = 5
)

// Fit returns the growth rate and the frequency of a quantity between two times. A profile is fitted at the place
// where it is strongest. It warns if the rates have not settled, or the quantity is not of that form.
//
// The recorder must look several times in each period: no fit can tell a faster wave from its alias.
func (r *Recorder) Fit(name string, from, to float64) (fit Fit, err error) {
	defer host.Catch(&err)
	if from >= to || math.IsNaN(to-from) {
		return Fit{}, fmt.Errorf("a fit runs from one time to a later one, not from %g to %g", from, to)
	}
	h := r.history(name).between(from, to)
	subject := fmt.Sprintf("%q from t = %g to %g", name, from, to)
	found, err := wave.Fit(h.times, h.strongest())
	if err != nil {
		return Fit{}, fmt.Errorf("cannot fit %s: %w", subject, err)
	}
	fit = Fit{found.Growth, found.Frequency, found.Spread.Growth, found.Spread.Frequency}

	span := h.times[len(h.times)-1] - h.times[0]
	unsettled := func(rate, spread float64) bool {
		return spread > settledShare*math.Abs(rate) && spread*span > negligibleChange
	}
	periods := fit.Frequency * span / (2 * math.Pi)
	switch {
	case found.Misfit > greatestMisfit:
		host.Warnf("%s is not one wave that grows or decays: the fit misses %.0f %% of it", subject, 100*found.Misfit)
	case unsettled(fit.Growth, fit.GrowthSpread) || unsettled(fit.Frequency, fit.FrequencySpread):
		host.Warnf("%s has not settled, with a %v: fit a later or a longer interval", subject, fit)
	case float64(len(h.times)) < leastPerPeriod*periods:
		host.Warnf("%s has fewer than %d readings in a period, so its frequency may be an alias: record more often", subject, leastPerPeriod)
	}
	return fit, nil
}

// strongest returns the values at the place where they are largest. All times count alike, however the profile grows.
func (h history) strongest() []float64 {
	strength := make([]float64, h.width())
	for i := range h.times {
		largest := floats.Norm(h.row(i), math.Inf(1))
		if largest == 0 || !float.Finite(largest) {
			continue
		}
		for j, v := range h.row(i) {
			strength[j] += math.Abs(v) / largest
		}
	}
	place := floats.MaxIdx(strength)
	values := make([]float64, len(h.times))
	for i := range values {
		values[i] = h.row(i)[place]
	}
	return values
}

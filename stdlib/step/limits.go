package step

import "math"

// stepLimits bound adaptive steps, for reasons that the estimate of their error cannot see.
type stepLimits struct {
	options   *Options
	stepper   *stepper
	growth    *growthBound
	stability *stabilityLimit // nil without an explicit part
}

const (
	// While data depends on time, a run has at least leastSteps steps and a step
	// crosses at most about maxCells cells, lest it jump over a pulse.
	leastSteps, maxCells = 32, 8
	// A step that crosses resolvedCells cells resolves what the grid resolves.
	resolvedCells = 2
	// Default steps have cΔt at most maxGrowthPerStep. Longer ones would damp a
	// growing mode that is still too small for the estimate to see.
	maxGrowthPerStep = 0.8

	// The shortest step is floorShare of the reference step, or lowOrderFloorShare
	// for default steps of a method below highOrder.
	floorShare, lowOrderFloorShare = 1e-7, 1.0 / 128
	highOrder                      = 4
	// It is also at least floorSlacks times the least difference of two times.
	floorSlacks = 64
)

// transport returns about how many cells the flow crosses in unit time.
func (l stepLimits) transport() (rate float64) {
	for _, p := range l.stepper.parts {
		rate += p.matrix.Rates().TotalTransport()
	}
	return rate
}

// reference returns a step that resolves what the grid resolves.
func (l stepLimits) reference() float64 {
	return min(l.options.span()/leastSteps, resolvedCells/l.transport())
}

// shortest returns the step below which the estimate is overruled: at a jump in
// the data, or where a method of low order would need millions of steps.
func (l stepLimits) shortest() float64 {
	share := floorShare
	if l.options.defaultSteps() && l.stepper.scheme.order < highOrder {
		share = lowOrderFloorShare
	}
	return max(share*l.reference(), floorSlacks*l.options.slack())
}

// longest brings the matrices to time t, and returns the longest step from there.
func (l stepLimits) longest(t float64) (float64, error) {
	for _, p := range l.stepper.parts {
		if err := p.matrix.SetTime(t); err != nil {
			return 0, err
		}
	}
	longest := math.Inf(1)
	if l.stability != nil {
		stable, err := l.stability.longestStep(t)
		if err != nil {
			return 0, err
		}
		longest = stable
	}
	if !l.stepper.autonomous() {
		longest = min(longest, l.options.span()/leastSteps, maxCells/l.transport())
	}
	if l.options.defaultSteps() {
		longest = min(longest, maxGrowthPerStep/l.growth.constant)
	}
	return longest, nil
}

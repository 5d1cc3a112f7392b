package step

import (
	"cmp"
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/survey"
	"github.com/alfven-go/alfven/stdlib/internal/task"
)

// stepLimits bound adaptive steps, for reasons that the estimate of their error cannot see.
type stepLimits struct {
	options   *Options
	stepper   *stepper
	growth    *growthBound
	stability *stabilityLimit // nil without an explicit part
	survey    *survey.Survey  // nil until lookAhead
	// finestCell is, for each axis, the least spacing over the mean one.
	finestCell [3]float64
}

const (
	// While data depends on time, a run has at least leastSteps steps and a step crosses at most about maxCells
	// cells, lest it jump over a pulse that passes between the survey's points. If the survey would
	// have found a pulse of that length anywhere, leastSurveyedSteps are enough.
	leastSteps, maxCells, leastSurveyedSteps = 32, 8, 8
	// A step that crosses resolvedCells cells resolves what the grid resolves.
	resolvedCells = 2
	// Default steps have cΔt at most maxGrowthPerStep. Longer ones would damp a
	// growing mode that is still too small for the estimate to see.
	maxGrowthPerStep = 0.8

	// The shortest step is floorShare of the shortest time scale of the equation. For default
	// steps of a method below highOrder, it is lowOrderFloorShare of the reference step.
	floorShare, lowOrderFloorShare = 1e-9, 1.0 / 128
	highOrder                      = 4
	// It is also at least timeResolution of the time, so that its stages have distinct times.
	timeResolution = 0x1p-44
	// What may be noise in the data shortens a step to no less than noiseShare of the reference step.
	noiseShare = 1.0 / 16
)

// lookAhead surveys the data of the whole run.
func (l *stepLimits) lookAhead(d domain, t *task.Task) (err error) {
	var inputs []canon.Input
	for _, p := range l.stepper.parts {
		inputs = append(inputs, p.matrix.Inputs()...)
	}
	for k := range d.grid.Dims() {
		l.finestCell[k] = finestCell(d.grid.Axis(k))
	}
	l.survey, err = survey.New(d.grid, inputs, l.options.Start, l.options.Until, t.Interrupted)
	return err
}

// finestCell returns the least spacing of an axis, over the mean one.
func finestCell(a grid.Axis) float64 {
	if a.IsUniform() || a.Len() < 2 {
		return 1
	}
	x := a.Points()
	least := math.Inf(1)
	for i := range x[1:] {
		least = min(least, x[i+1]-x[i])
	}
	return least * float64(len(x)-1) / (x[len(x)-1] - x[0])
}

// forPulses returns the longest step that jumps over no pulse which the flow carries, and the survey may have missed.
func (l *stepLimits) forPulses() float64 {
	meanTransport := 0.0
	for _, p := range l.stepper.parts {
		for k, rate := range p.matrix.Rates().Transport {
			meanTransport += rate * l.finestCell[k]
		}
	}
	if min(maxCells/meanTransport, l.options.span()) >= l.survey.ShortestSeen {
		return l.options.span() / leastSurveyedSteps
	}
	return min(l.options.span()/leastSteps, maxCells/l.transport())
}

// dataTime returns the time over which the data is smooth, from time t on.
func (l *stepLimits) dataTime(t float64) float64 {
	return min(l.survey.Longest(t), l.survey.NextTableTime(t)-t)
}

// transport returns about how many cells the flow crosses in unit time.
func (l *stepLimits) transport() (rate float64) {
	for _, p := range l.stepper.parts {
		rate += p.matrix.Rates().TotalTransport()
	}
	return rate
}

// reference returns a step that resolves what the grid resolves.
func (l *stepLimits) reference() float64 {
	return min(l.options.span()/leastSteps, resolvedCells/l.transport())
}

// forData returns the longest step from time t that sees all events in the data.
func (l *stepLimits) forData(t float64) float64 {
	return min(l.survey.Longest(t), cmp.Or(l.options.MaxDt, math.Inf(1)))
}

// stop returns the time at which steps from now must end: the next that the data asks for, or else the given one.
func (l *stepLimits) stop(now, latest float64) float64 {
	margin := timeResolution * max(math.Abs(now), math.Abs(latest))
	next := l.survey.NextStop(now + timeResolution*math.Abs(now))
	if next < latest-margin {
		return next
	}
	return latest
}

// shortest returns the step from time t below which the estimate is overruled: at a
// jump in the data, or where a method of low order would need millions of steps.
func (l *stepLimits) shortest(t float64) float64 {
	betweenTableTimes := l.survey.NextTableTime(l.survey.NextTableTime(t)) - t
	reference := min(l.reference(), l.survey.Longest(t), betweenTableTimes)
	floor := floorShare * min(reference, l.forData(t), 1/l.stepper.normBound())
	if l.options.defaultSteps() && l.stepper.scheme.order < highOrder {
		floor = lowOrderFloorShare * reference
	}
	return max(floor, timeResolution*math.Abs(t))
}

// leastForNoise returns the step below which an error that may be noise in the data is ignored.
func (l *stepLimits) leastForNoise() float64 {
	if l.stepper.autonomous() {
		return 0
	}
	return noiseShare * l.reference()
}

// longest brings the matrices to the current state, at time t, and returns the longest step from there,
// which matters only if it is less than wanted.
func (l *stepLimits) longest(t, wanted float64) (float64, error) {
	if err := l.stepper.followState(); err != nil {
		return 0, err
	}
	if l.stability == nil {
		return l.forAnyMethod(t), nil
	}
	stable, err := l.stability.longestStep(t, max(wanted, l.shortest(t)))
	return min(stable, l.forAnyMethod(t)), err
}

// forAnyMethod returns the longest step from time t, if stability is no concern.
func (l *stepLimits) forAnyMethod(t float64) float64 {
	longest := max(l.forData(t), timeResolution*math.Abs(t))
	if !l.stepper.autonomous() {
		longest = min(longest, l.forPulses())
	}
	if l.options.defaultSteps() {
		longest = min(longest, maxGrowthPerStep/l.growth.constant)
	}
	return longest
}

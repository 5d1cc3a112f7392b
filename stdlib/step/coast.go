package step

import (
	"github.com/alfven-go/alfven/stdlib/internal/checkpoint"
)

// A coast is a run of explicit steps whose error is not estimated, since that would more than double their cost.
//
// It follows a step that was assessed, and its steps are like that one: hardly longer, with hardly
// faster rates, and short beside the time over which the survey has found the data smooth. Coasts
// lengthen while the assessments between them agree. If one ends in a step that was too
// long after all, the ledger charges that step's error to each step of the coast.
type coast struct{ checkpoint.Coast }

const (
	// With an assessment after longestCoast steps, those add less than a tenth to the cost.
	longestCoast = 31
	// A step is like the one that was assessed if Δt and Δt‖A‖ are at most likeStep times as great. If Δt is less than
	// 1/shorterStep of it, the problem has changed.
	likeStep, shorterStep = 1.1, 2
	// The data must be smooth for resolvingSteps steps ahead, and a coast lasts at most coastTimes that long.
	resolvingSteps, coastTimes = 6, 2
	// Two assessments agree if the ideal step has fallen to no less than agreeingShare.
	// They need not if it is still farFromLimit times the step.
	agreeingShare, farFromLimit = 0.8, 2
)

// resembles reports whether a step is like the last that was assessed.
func (c *coast) resembles(step trial) bool {
	longer := step.dt > likeStep*c.Dt || step.dt*step.bound > likeStep*c.Dt*c.Bound
	return !longer && step.dt*shorterStep >= c.Dt && step.end <= c.Stop
}

// covers reports whether a step may go without an assessment, if the data is smooth for dataTime from its start.
func (c *coast) covers(step trial, dataTime float64) bool {
	resolved := resolvingSteps*step.dt <= dataTime && float64(c.Taken)*step.dt <= coastTimes*dataTime
	endsStretch := step.end >= c.Stop // It answers for the coast before it.
	return c.Taken < min(c.Length, longestCoast) && resolved && !endsStretch && c.resembles(step)
}

// begin plans the coast after a step from time start that was assessed and kept.
func (c *coast) begin(start float64, step trial, a assessment, l *stepLimits) {
	stepRatio := a.stepRatio
	ideal := min(step.dt*stepRatio, l.options.span())
	switch {
	case a.idle && !l.stepper.autonomous(): // The step says nothing of those in which the data will act.
		c.Length = 0
	case stepRatio >= farFromLimit:
		c.Length = min(2*c.Length+1, longestCoast)
	case stepRatio < tolerableRatio || l.options.Accuracy > 0: // An Accuracy is a promise for every step.
		c.Length = 0
	case ideal >= agreeingShare*c.Ideal:
		c.Length = min(2*c.Length+1, longestCoast)
	default:
		c.Length /= 2
	}
	c.Taken, c.Dt, c.Bound, c.Ideal = 0, step.dt, step.bound, ideal
	c.Stop = l.stop(start, l.options.Until)
}

package step

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
)

// A candidate is a method that [Auto] may choose, with the parts that it would step.
type candidate struct {
	method             Method
	implicit, explicit *part            // either may be nil
	stability          *stabilityLimit  // nil without an explicit part
	forecast           *linear.Forecast // made when first needed
	// price is the regret at which it is tried again, after a trial that did not pay.
	price float64
}

// The model of what a step takes, beside its linear solves. Times are in nanoseconds for each unknown on one thread.
// They were measured on the first five problems of bench/solvers/problems.go, and only their ratios matter.
const (
	// To apply a matrix of one stage, and a chain of stages; and besides, for each unknown on a face.
	plainTime, chainTime, faceTime = 1.3, 2, 25
	// To sample coefficients or data at a new time, where they are read; and to work out those that read the state.
	samplingTime, lawTime = 30, 10
	// To form a stage of an implicit method, its guess and its slope.
	stageTime = 4
	// The forecast of a solve is for a plain matrix, with which an iteration takes about iterationTime.
	iterationTime = 7
	// A nonlinear stage takes nonlinearRounds of iteration, whose loose solves add up to nonlinearSolves.
	nonlinearRounds, nonlinearSolves = 5, 2
	// No linear solve takes less than leastSolveTime.
	leastSolveTime = 8
)

// onFaces returns about the share of a grid's points that lie on its faces.
func onFaces(g *grid.Grid) (share float64) {
	for _, face := range g.Faces() {
		share += 1 / float64(g.Axis(face.Axis()).Len())
	}
	return share
}

// applyingTime returns that of applying a matrix.
func applyingTime(m *canon.Matrix) float64 {
	if m.IsChained() {
		return chainTime + faceTime*onFaces(m.Grid)
	}
	return plainTime + faceTime*onFaces(m.Grid)
}

// evaluatingTime returns that of working out the right-hand side for another state, at the same time.
func evaluatingTime(m *canon.Matrix) float64 {
	if m.Nonlinear() {
		return applyingTime(m) + lawTime
	}
	return applyingTime(m)
}

// movingTime returns that of bringing a matrix to a new time.
func movingTime(m *canon.Matrix) float64 {
	switch {
	case slices.ContainsFunc(m.Inputs(), func(in canon.Input) bool { return !in.OnFace }):
		return samplingTime
	case len(m.Inputs()) > 0:
		return samplingTime * onFaces(m.Grid)
	}
	return 0
}

// stepTime returns the time of one step, if each linear solve takes solveTime.
func (c *candidate) stepTime(solveTime float64) (time float64) {
	if c.implicit == nil {
		const stages, newTimes = 4, 2
		return stages*evaluatingTime(c.explicit.matrix) + newTimes*movingTime(c.explicit.matrix)
	}
	m, solves := c.implicit.matrix, float64(c.implicit.solves())
	solveTime *= 1 + (applyingTime(m)-plainTime)/iterationTime
	if m.Nonlinear() {
		solveTime = nonlinearSolves*solveTime + nonlinearRounds*evaluatingTime(m)
	}
	time = solves * (stageTime + evaluatingTime(m) + movingTime(m) + solveTime)
	if c.explicit != nil {
		time += solves * (stageTime + evaluatingTime(c.explicit.matrix) + movingTime(c.explicit.matrix))
	}
	return time
}

// forecastTime returns the time of one step of dt, with the matrices as they are.
func (c *candidate) forecastTime(dt float64, settings linear.Settings) float64 {
	p := c.implicit
	if p == nil {
		return c.stepTime(0)
	}
	if c.forecast == nil {
		c.forecast = linear.NewForecast(p.matrix, settings, p.solves())
	}
	last := len(p.a) - 1
	return c.stepTime(c.forecast.Time(dt * p.a[last][last]))
}

// follow brings the matrices to a state.
func (c *candidate) follow(at snapshot) error {
	for _, p := range []*part{c.implicit, c.explicit} {
		if p == nil {
			continue
		}
		if err := p.matrix.SetState(at.time, at.values()); err != nil {
			return err
		}
	}
	return nil
}

// stableStep returns about the longest step that is stable with the matrices as they are. It measures
// the spectrum only once: a method that runs keeps the measurement up to date by itself.
func (c *candidate) stableStep() float64 {
	if c.stability == nil {
		return math.Inf(1)
	}
	bound := c.explicit.matrix.Rates().Bound
	if bound*c.stability.span < c.stability.halfDisc {
		return math.Inf(1)
	}
	if c.stability.measured.bound == 0 {
		c.stability.radius(bound)
	}
	last := c.stability.measured
	return c.stability.halfDisc / (last.radius * bound / last.bound)
}

// accurateStep returns the step at which the method is as accurate as another is at dt.
func (c *candidate) accurateStep(other *scheme, dt float64) float64 {
	ours, _ := schemes[c.method].errorConstants()
	theirs, _ := other.errorConstants()
	return dt * math.Pow(theirs/ours, 1.0/highOrder)
}

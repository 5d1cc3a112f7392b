package step

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
	"github.com/alfven-go/alfven/stdlib/solve"
)

// Options steer a run. Only Until is needed.
//
// At most one of Steps, Dt and Accuracy may be set. With none, steps adapt so
// that the error in time stays well below the error in space.
//
// Steps that adapt look at data that depends on time before they pass over it. They end
// at each time of a table, and find an event in a formula that lasts a ten-thousandth of
// the run, if it covers much of the grid or of a face. For other events set MaxDt.
type Options struct {
	// The run goes from time Start to time Until.
	Start, Until float64
	// Steps divides the run into that many equal steps.
	Steps int
	// Dt is the size of a step. If it does not divide the run, the last step is shorter.
	Dt float64
	// Accuracy makes steps adapt so that the estimated error of each stays below
	// it, in each component and relative to what varies in that.
	Accuracy float64
	// MaxDt, unless it is 0, bounds steps that adapt. An event that lasts as long is not missed.
	MaxDt float64

	// Steady, unless it is 0, ends the run once B has settled: its change is slowing, and at the present rate would
	// be less than this fraction of B in a unit of time, and in as long as the run has lasted. If Until comes first, the run warns.
	Steady float64
	// Stop, if not nil, is asked after each step, and ends the run there by returning true.
	Stop func(State) bool

	Method Method
	Solver solve.Solver
	// Tolerance is the relative residual of each implicit stage, by default 1e-10.
	Tolerance float64
	// MaxIterations bounds each linear solve, by default at 20,000.
	MaxIterations int

	Observers []Observer

	// Checkpoint is a file in which the run saves its state: every
	// CheckpointEvery (by default a minute), when it is interrupted, and at the
	// end. If the file exists the run goes on from there, and gives the same bits
	// as an unbroken one. The file of another problem is refused.
	Checkpoint      string
	CheckpointEvery time.Duration

	// Context, if not nil, interrupts the run when it is cancelled: see [Solve].
	// If it carries a host, progress and warnings go there.
	Context context.Context
}

const (
	// maxSteps keeps the time of every step exact enough to tell from the next.
	maxSteps = 1e12
	// finestAccuracy is the least error that can be told from rounding.
	finestAccuracy = 1e-14
)

func (o *Options) span() float64 { return o.Until - o.Start }

func (o *Options) solverSettings() linear.Settings {
	return linear.Settings{Kind: linear.Kind(o.Solver), Tolerance: o.Tolerance, MaxIterations: o.MaxIterations}
}

// fixedStep returns the size of a step, or 0 if steps adapt.
func (o *Options) fixedStep() float64 {
	if o.Steps > 0 {
		return o.span() / float64(o.Steps)
	}
	return o.Dt
}

// adaptive reports whether steps adapt, to an Accuracy or by the default rule.
func (o *Options) adaptive() bool { return o.fixedStep() == 0 }

// defaultSteps reports whether steps adapt by the default rule.
func (o *Options) defaultSteps() bool { return o.adaptive() && o.Accuracy == 0 }

// tolerance returns the relative residual of each linear solve.
func (o *Options) tolerance() float64 { return cmp.Or(o.Tolerance, linear.DefaultTolerance) }

// slack returns how far apart two times may be, in a run, and count as one.
func (o *Options) slack() float64 {
	const (
		rounding    = 0x1p-50 // of a time, relative to its size
		shareOfStep = 1e-9
	)
	return rounding*o.largestTime() + shareOfStep*min(o.fixedStep(), o.span())
}

func (o *Options) largestTime() float64 { return max(math.Abs(o.Start), math.Abs(o.Until)) }

// atEnd reports whether a run that has reached time t is over.
func (o *Options) atEnd(t float64) bool { return t >= o.Until-o.slack() }

func (o *Options) check() error {
	switch {
	case !float.Finite(o.span()):
		return fmt.Errorf("the run needs finite times, got Start = %g and Until = %g", o.Start, o.Until)
	case o.Until == 0 && o.Start == 0:
		return errors.New("the end time Until is missing")
	case o.Until <= o.Start:
		return fmt.Errorf("the end time Until = %g must be later than the start, %g", o.Until, o.Start)
	case o.Dt < 0 || !float.Finite(o.Dt):
		return fmt.Errorf("the step Dt must be positive and finite, got %g", o.Dt)
	case o.Steps < 0:
		return fmt.Errorf("the number of Steps must be positive, got %d", o.Steps)
	case o.Accuracy != 0 && !(o.Accuracy >= finestAccuracy && o.Accuracy < 1):
		return fmt.Errorf("the Accuracy is a relative error between %g and 1, got %g", finestAccuracy, o.Accuracy)
	case o.Steps > 0 && o.Dt > 0:
		return errors.New("both Steps and Dt are set: give one, or neither")
	case o.Accuracy > 0 && o.fixedStep() > 0:
		return errors.New("the Accuracy is for steps that adapt: leave out Steps and Dt, or Accuracy")
	case o.fixedStep() > 0 && o.largestTime()/o.fixedStep() > maxSteps:
		return fmt.Errorf("a step of %g is too short for times as large as %g", o.fixedStep(), o.Until)
	case o.MaxDt < 0 || math.IsNaN(o.MaxDt):
		return fmt.Errorf("the longest step MaxDt must be positive, got %g", o.MaxDt)
	case o.MaxDt > 0 && o.fixedStep() > 0:
		return errors.New("MaxDt is for steps that adapt: leave out Steps and Dt, or MaxDt")
	case o.MaxDt > 0 && o.largestTime()/o.MaxDt > maxSteps:
		return fmt.Errorf("a MaxDt of %g is too short for times as large as %g", o.MaxDt, o.largestTime())
	case o.Steady != 0 && !(o.Steady >= finestAccuracy && o.Steady < 1):
		return fmt.Errorf("the drift Steady is a fraction between %g and 1, got %g", finestAccuracy, o.Steady)
	case o.Method < 0 || o.Method > Auto:
		return fmt.Errorf("there is no %v: use one of the constants of package step", o.Method)
	case o.CheckpointEvery < 0:
		return fmt.Errorf("CheckpointEvery must not be negative, got %v", o.CheckpointEvery)
	}
	for i := range o.Observers {
		if err := o.Observers[i].check(o); err != nil {
			return fmt.Errorf("observer %d: %w", i, err)
		}
	}
	return o.solverSettings().Check()
}

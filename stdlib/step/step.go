// Package step advances an equation dv/dt = A(t) v + f(t) in time, where A may also depend on v.
//
// Every method is a Runge–Kutta tableau behind one loop, which chooses steps,
// calls observers, saves checkpoints, and factors again only when it must.
package step

import (
	"fmt"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/solve"
	"github.com/alfven-go/alfven/stdlib/store"
)

// A Form names the way in which an equation was made discrete, where it has several.
type Form string

// A System is the equation dv/dt = Rate(v) + Stiff(v). Either may be nil.
type System struct {
	Rate *operator.Operator
	// Stiff is what IMEXEuler and ARK4 take implicitly. Other methods add it to Rate.
	Stiff *operator.Operator
	// Filter, if not nil, replaces the solution after every FilterEvery steps (by default 1).
	Filter      func(*field.Field) (*field.Field, error)
	FilterEvery int
	// FilterCorrects tells that what the Filter removes is error, as a divergence of B is.
	// Default steps then do not shorten to follow the ripples that it leaves.
	FilterCorrects bool
	// Form, which may be empty, is passed on to the [Run]. It changes no step.
	Form Form
	// Watch, if not nil, looks for signs that the solution is not to be trusted.
	// [Solve] calls it once with the initial state, even if the run resumes from a
	// checkpoint.
	//
	// The function that it returns, which may be nil, is called with the state after
	// any filter: after step 8; then whenever the count of steps has grown by a
	// quarter, but by at least 8 and at most 256; and at the end of a run that is
	// not interrupted. It is not shown a state that has overflowed. If it returns a
	// text, the run gives that to its host as a warning, and calls it no more.
	//
	// Unlike an observer, it changes no step and costs no copy: for both functions
	// State.B is the run's own storage, which they must neither keep nor change.
	Watch func(start State) func(State) string
}

// filterInterval returns the number of steps from one filtering to the next, or 0 if there is no filter.
func (s System) filterInterval() int {
	if s.Filter == nil {
		return 0
	}
	return max(1, s.FilterEvery)
}

// A Run is the result of [Solve].
type Run struct {
	B    *field.Field
	Time float64
	// Steps counts the steps taken, and Rejected those that adaptation did again.
	Steps, Rejected int
	// Dt is the size of a step; if steps adapt, of the last.
	Dt float64
	// Method is the one that took the last step, and so never [Auto].
	Method Method
	// Solver is the one that took the last step, or Auto if the method needs none.
	Solver solve.Solver
	// Iterations counts the Krylov iterations of all solves.
	Iterations int
	// Form is that of the system.
	Form Form
	// Stopped tells that the option Steady or Stop has ended the run.
	Stopped bool

	settings store.Settings
	memories *[]Memory // behind a pointer, so that runs can be compared
}

// Save writes B to a file with its time and, in .npz and .h5, the settings of the run: see [store.Write].
func (r *Run) Save(path string) error {
	return store.WriteSnapshot(path, store.Snapshot{B: r.B, Time: r.Time, Settings: r.settings})
}

// String summarises the run in one line.
func (r *Run) String() string {
	s := fmt.Sprintf("run to t = %.6g in %d steps of %v", r.Time, r.Steps, r.Method)
	if r.Stopped {
		s = "stopped " + s
	}
	switch r.Solver {
	case solve.Auto: // The method needs no solver.
	case solve.Band:
		s += ", solved by Band"
	default:
		s += fmt.Sprintf(", solved by %v in %d iterations", r.Solver, r.Iterations)
	}
	if r.Form != "" {
		s += ", in the " + string(r.Form) + " form"
	}
	return s
}

// Solve advances the system from the initial field, sampled at o.Start.
//
// If the user interrupts it, or o.Context is cancelled, the run holds the last
// whole step, which is also saved to the checkpoint. The error then wraps
// [host.ErrInterrupted], and the cause of a cancellation. With any other error
// the run is nil.
func Solve(system System, initial field.Source, o Options) (run *Run, err error) {
	defer host.Catch(&err)
	if err := o.check(); err != nil {
		return nil, err
	}
	longest := min(o.MaxDt, o.span()) // MaxDt may be infinite.
	numbers := []float64{o.Start, o.Until, o.fixedStep(), o.Accuracy, longest, o.Steady, o.Tolerance, float64(o.Method)}
	if err := agree.Same("an option of the run", numbers...); err != nil {
		return nil, err
	}
	stepping := task.Begin(o.Context, "stepping")
	defer stepping.End()
	r, err := newRunner(system, initial, &o, stepping)
	if err != nil {
		return nil, err
	}
	return r.run()
}

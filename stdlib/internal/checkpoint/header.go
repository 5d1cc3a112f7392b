// Package checkpoint reads and writes the file from which a run goes on. The
// format is described in docs/formats.md; the JSON names here are part of it.
package checkpoint

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A Header is all of a checkpoint but the solution.
type Header struct {
	Problem  Problem  `json:"problem"`
	Progress Progress `json:"progress"`
	Solver   Solver   `json:"solver"`
	// Times are those of the stored states, the newest first.
	Times []float64 `json:"times"`
	// Samples record the equation at some times up to the newest.
	Samples []Sample `json:"samples"`
	// MemorySizes count the bytes of each observer's memory. Those follow the states.
	MemorySizes []int64 `json:"memories,omitempty"`
}

// possible reports whether the counts, steps and times are such as a run has.
func (h Header) possible() bool {
	p := h.Progress
	newestFirst := slices.IsSortedFunc(h.Times, func(a, b float64) int { return cmp.Compare(b, a) })
	if len(h.Times) == 0 || !newestFirst || min(p.Steps, p.Coast.Taken) < 0 || min(p.Dt, p.Proposed, p.Solvable) < 0 {
		return false
	}
	elapsed, dt := h.Times[0]-h.Problem.Start, h.Problem.Dt
	if dt == 0 {
		return elapsed >= 0
	}
	// Fixed steps are counted, and the count must lead to the time. Rounding is far within these bounds.
	return math.Abs(p.Dt-dt) <= 1e-9*dt && math.Abs(elapsed-float64(p.Steps)*dt) < dt/2
}

// A Problem is what must stay the same for a run to go on.
type Problem struct {
	Shape       []int         `json:"shape"`
	Periodic    []bool        `json:"periodic"`
	Components  int           `json:"components"`
	Order       int           `json:"order"`
	Method      string        `json:"method"`
	Start       float64       `json:"start"`
	Dt          float64       `json:"dt"` // 0 if steps adapt
	Accuracy    float64       `json:"accuracy"`
	Tolerance   float64       `json:"tolerance"`
	FilterEvery int           `json:"filter_every"` // 0 without a filter
	Points      []Fingerprint `json:"points"`       // of each coordinate
	Initial     Fingerprint   `json:"initial"`
}

// Progress is a copy of what the parts of a run carry from one step to the next.
type Progress struct {
	Steps    int     `json:"steps"`
	Rejected int     `json:"rejected"`
	Dt       float64 `json:"dt"`       // of the last step
	Proposed float64 `json:"proposed"` // for the next, if steps adapt
	// Excess and Allowed are those of an [Account] for the whole field. They count only if there are no Accounts.
	Excess  float64 `json:"excess"`
	Allowed float64 `json:"allowed"`
	Growth  float64 `json:"growth"` // the c of the theorem
	// Radius is the spectral radius of the explicit part when its row sums were Bound.
	Radius float64 `json:"radius"`
	Bound  float64 `json:"bound"`
	// Ripple is how much of the next step's estimate a filter may explain. It is left out if it is 0.
	Ripple float64 `json:"ripple,omitempty"`
	// Solvable bounds the steps since a linear solve has failed. It is left out if there is no such bound.
	Solvable float64 `json:"solvable,omitempty"`
	// Rate is the norm of the last step's change over its length, in a run that waits to be steady.
	// Slowing tells that it was no more than that of the step before.
	Rate    float64 `json:"rate,omitempty"`
	Slowing bool    `json:"slowing,omitempty"`
	// Accounts has one for each component, if steps adapt.
	Accounts []Account `json:"accounts,omitempty"`
	Coast    Coast     `json:"coast,omitzero"`
	Survival Survival  `json:"survival,omitzero"`
	Choice   Choice    `json:"choice,omitzero"`
}

// A Coast is a run of explicit steps whose error is not estimated.
type Coast struct {
	// It has at most Length steps, of which so many are Taken.
	Length int `json:"length"`
	Taken  int `json:"taken"`
	// The step before it had size Dt, with ‖A‖ ≤ Bound, and could have had the size Ideal.
	Dt    float64 `json:"dt"`
	Bound float64 `json:"bound"`
	Ideal float64 `json:"ideal"`
	// The data may jump at the time Stop.
	Stop float64 `json:"stop"`
}

// A Survival holds, for each component, an estimate of a step's error and the share of that which
// outlives diffusion. It is trusted Until a time.
type Survival struct {
	Estimates []float64 `json:"estimates"`
	Shares    []float64 `json:"shares"`
	Until     float64   `json:"until"`
}

// A Choice is the state of a run that chooses its own method. Costs are modelled times for each unknown.
type Choice struct {
	// Method has taken the last step, and Next is to take the coming one.
	Method string `json:"method"`
	Next   string `json:"next"`
	// Since Method was chosen, it has cost Spent, which is Saved less than the next best.
	// Regret is how much more than the best it has cost of late.
	Spent  float64 `json:"spent"`
	Saved  float64 `json:"saved"`
	Regret float64 `json:"regret"`
	// Candidates describe RK4, ARK4 and DIRK4.
	Candidates [3]Candidate `json:"candidates"`
}

// A Candidate is a method that a run may choose.
type Candidate struct {
	// Price is the regret at which it is tried again, after a trial that did not pay.
	Price float64 `json:"price"`
	// Radius is the spectral radius of its explicit part when the row sums of that were Bound.
	Radius float64 `json:"radius"`
	Bound  float64 `json:"bound"`
}

// An Account sums the errors of the steps so far, in one component.
type Account struct {
	// Excess is the error of steps that could not be made short enough, and
	// Allowed the error in space, or of the accuracy, that it is held against.
	Excess  float64 `json:"excess"`
	Allowed float64 `json:"allowed"`
	// Variation is the norm of what varies in the component.
	Variation float64 `json:"variation"`
}

// Solver is the state of the choice among linear solvers.
type Solver struct {
	Asked      string  `json:"asked"`
	Chosen     string  `json:"chosen"`
	Gamma      float64 `json:"gamma"`
	Regret     float64 `json:"regret"`
	Iterations int     `json:"iterations"`
}

// A Sample records A(t), by what it does to a fixed vector, and f(t), for each part of a method.
type Sample struct {
	Time     float64       `json:"time"`
	Steps    int           `json:"steps"`
	Operator []Fingerprint `json:"operator"`
	Forcing  []Fingerprint `json:"forcing"`
	// Size is the norm of the state, if coefficients read that. They are then sampled for noise of that norm.
	Size float64 `json:"size,omitempty"`
}

// A Fingerprint stands for a long vector: its norm, and its products with fixed
// pseudo-random vectors. Unlike a hash it survives a change of rounding, so a
// run can go on with another build or processor.
type Fingerprint [4]float64

// How far two numbers may differ, relative to their size, and count as equal.
const (
	vectorRounding = 1e-12
	stepRounding   = 1e-14
)

// Matches reports whether two vectors were equal to within rounding.
func (p Fingerprint) Matches(q Fingerprint) bool {
	norm := p[0]
	for i := range p {
		equal := math.Abs(p[i]-q[i]) <= vectorRounding*norm // False for NaN.
		if !equal {
			return false
		}
	}
	return true
}

// Difference returns what the saved problem p has that q has not, or "".
func (p Problem) Difference(q Problem) string {
	switch {
	case !slices.Equal(p.Shape, q.Shape):
		return fmt.Sprintf("a grid of %v points, not %v", p.Shape, q.Shape)
	case !slices.Equal(p.Periodic, q.Periodic):
		return "a grid with other periodic axes"
	case !slices.EqualFunc(p.Points, q.Points, Fingerprint.Matches):
		return "a grid with its points elsewhere"
	case p.Components != q.Components:
		return fmt.Sprintf("%d components, not %d", p.Components, q.Components)
	case p.Order != q.Order:
		return fmt.Sprintf("order %d, not %d", p.Order, q.Order)
	case p.Method != q.Method:
		return fmt.Sprintf("the method %s, not %s", p.Method, q.Method)
	case p.Start != q.Start:
		return fmt.Sprintf("the start time %g, not %g", p.Start, q.Start)
	case math.Abs(p.Dt-q.Dt) > stepRounding*p.Dt || p.Accuracy != q.Accuracy:
		return p.steps() + ", not " + q.steps()
	case p.Tolerance != q.Tolerance:
		return fmt.Sprintf("the tolerance %g, not %g", p.Tolerance, q.Tolerance)
	case p.FilterEvery != q.FilterEvery:
		return "another filter or divergence cleaning"
	case !p.Initial.Matches(q.Initial):
		return "another initial field"
	}
	return ""
}

// steps says in words how steps are chosen.
func (p Problem) steps() string {
	switch {
	case p.Dt > 0:
		return fmt.Sprintf("steps of %.13g", p.Dt)
	case p.Accuracy > 0:
		return fmt.Sprintf("steps that adapt to an accuracy of %g", p.Accuracy)
	}
	return "default steps"
}

// Difference returns what the saved sample s has that t has not, or "".
func (s Sample) Difference(t Sample) string {
	switch {
	case !slices.EqualFunc(s.Operator, t.Operator, Fingerprint.Matches):
		return fmt.Sprintf("another velocity, resistivity, penalty, term or kind of wall (they differ at t = %.6g)", s.Time)
	case !slices.EqualFunc(s.Forcing, t.Forcing, Fingerprint.Matches):
		return fmt.Sprintf("other boundary data or another source term (they differ at t = %.6g)", s.Time)
	}
	return ""
}

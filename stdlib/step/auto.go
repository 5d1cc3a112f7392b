package step

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
)

// A chooser picks the method of a run that has asked for [Auto].
//
// With steps that adapt it compares, every few steps, what each method would take to
// advance by a unit of time. While a method other than the cheapest runs, it sums the time that is lost, and changes
// once that regret exceeds what a change costs. So the choice follows a problem that becomes stiff, or ceases
// to be. The times come from a model and no clock is read, so a run is repeatable.
type chooser struct {
	options *Options
	system  System
	domain  domain
	// whole is the matrix of the whole system, which RK4 and DIRK4 share.
	whole *canon.Matrix
	// semiImplicit has no parts until it is first considered, and none at all if the system does not split.
	explicit, semiImplicit, implicit candidate

	// current has taken the last step, and next is to take the coming one.
	current, next *candidate
	// Since current was chosen it has cost spent, which is saved less than the next best would have.
	spent, saved, regret float64
}

const (
	// The model may be wrong by so much, so a method must be cheaper by this factor to count as better.
	clearlyCheaper = 1.15
	// The split adds an error of its own, so ARK4 is expected to take splittingShare of the step of DIRK4.
	splittingShare = 0.7
	// A change costs about changeSteps steps of the method that is left: the new one must find its step, and its factors.
	changeSteps = 3
	// A trial that did not pay is repeated only once the regret is retrialFactor times what it cost, and
	// each further one waits priceRise times as long. So the share of a run that trials waste falls as it goes on.
	retrialFactor, priceRise = 3, 4
)

// newChooser returns a chooser whose method is RK4.
func newChooser(system System, d domain, o *Options) (*chooser, error) {
	_, explicit, err := newParts(&schemes[RK4], system, d, o.Start)
	if err != nil {
		return nil, err
	}
	c := &chooser{options: o, system: system, domain: d, whole: explicit.matrix}
	c.explicit = candidate{method: RK4, explicit: explicit}
	c.explicit.stability = newStabilityLimit(&schemes[RK4], nil, explicit, d, o.span())
	c.semiImplicit = candidate{method: ARK4}
	c.implicit = candidate{method: DIRK4, implicit: &part{tableau: schemes[DIRK4].implicit, matrix: c.whole}}
	c.current, c.next = &c.explicit, &c.explicit
	return c, nil
}

func (c *chooser) candidates() [3]*candidate {
	return [...]*candidate{&c.explicit, &c.semiImplicit, &c.implicit}
}

// split gives ARK4 its parts, at time t, and reports whether it is a candidate. With
// a nonlinear stiff part it would have to iterate as DIRK4 does, and might carry waves in both parts.
func (c *chooser) split(t float64) (bool, error) {
	if c.system.Rate == nil || c.system.Stiff == nil {
		return false, nil
	}
	ark := &c.semiImplicit
	if ark.implicit == nil {
		implicit, explicit, err := newParts(&schemes[ARK4], c.system, c.domain, t)
		if err != nil {
			return false, err
		}
		ark.implicit, ark.explicit = implicit, explicit
		ark.stability = newStabilityLimit(&schemes[ARK4], implicit, explicit, c.domain, c.options.span())
	}
	return !ark.implicit.matrix.Nonlinear(), nil
}

// An offer is what a candidate would take.
type offer struct {
	*candidate
	// dt is its step, and rate its time for a unit of the run's.
	dt, rate float64
}

// A prospect holds the steps that the error allows.
type prospect struct {
	// measured is that of the current method, and hoped the one that the field's own pace allows it.
	measured, hoped float64
	// longest bounds those of all methods.
	longest float64
}

// offerOf returns the offer of a candidate from a state.
func (c *chooser) offerOf(m *candidate, at snapshot, p prospect) (offer, error) {
	if err := m.follow(at); err != nil {
		return offer{}, err
	}
	dt := min(m.stableStep(), c.accurateStep(m, p))
	return offer{m, dt, m.forecastTime(dt, c.options.solverSettings()) / dt}, nil
}

// accurateStep returns the step that the error should allow a candidate. The estimate of an explicit part is swollen
// by stiff errors that a more implicit method would not make, so that is given the hoped step until it runs.
func (c *chooser) accurateStep(m *candidate, p prospect) float64 {
	dt := p.measured
	if m.implicit != nil && m != c.current && c.current != &c.implicit {
		dt = max(dt, p.hoped)
	}
	if m == &c.semiImplicit && m != c.current {
		dt *= splittingShare
	}
	return min(m.accurateStep(&schemes[c.current.method], dt), p.longest)
}

// offers returns that of the current method, and the best of the others. The latter has an infinite
// rate if none could be cheaper.
func (c *chooser) offers(at snapshot, p prospect) (own, rival offer, err error) {
	own, err = c.offerOf(c.current, at, p)
	if err != nil {
		return own, rival, err
	}
	rival.rate = math.Inf(1)
	// Most runs that suit RK4 need go no further, and never make the parts of ARK4.
	if c.current == &c.explicit && own.rate <= c.implicit.stepTime(leastSolveTime)/c.accurateStep(&c.implicit, p) {
		return own, rival, nil
	}
	splits, err := c.split(at.time)
	if err != nil {
		return own, rival, err
	}
	// One that is waiting for another trial comes after any that is better than the current one.
	isReady := func(o offer) bool { return o.rate*clearlyCheaper < own.rate && o.price <= c.regret }
	for _, m := range c.candidates() {
		if m == c.current || m == &c.semiImplicit && !splits {
			continue
		}
		other, err := c.offerOf(m, at, p)
		if err != nil {
			return own, rival, err
		}
		if isReady(other) && !isReady(rival) || isReady(other) == isReady(rival) && other.rate < rival.rate {
			rival = other
		}
	}
	return own, rival, nil
}

// begin chooses the method of the first step that adapts, taking one of dt to be accurate for DIRK4.
func (c *chooser) begin(at snapshot, dt float64) error {
	step := c.explicit.accurateStep(&schemes[DIRK4], dt)
	own, rival, err := c.offers(at, prospect{measured: step, hoped: step, longest: dt})
	if err == nil && rival.rate*clearlyCheaper < own.rate {
		c.next = rival.candidate
	}
	return err
}

// reconsider follows so many steps, which have led to a state. If
// another method is to go on, it returns the step to begin with, and otherwise 0.
func (c *chooser) reconsider(at snapshot, steps int, p prospect) (dt float64, err error) {
	own, rival, err := c.offers(at, p)
	if err != nil {
		return 0, err
	}
	elapsed := own.dt * float64(steps) // Steps that are still growing count as those that they will grow to.
	c.spent += own.rate * elapsed
	if rival.candidate == nil {
		c.saved, c.regret = c.spent, 0
		return 0, nil
	}
	c.saved += (rival.rate - own.rate) * elapsed
	c.regret = max(0, c.regret+(own.rate-clearlyCheaper*rival.rate)*elapsed)
	if c.regret <= max(changeSteps*own.rate*own.dt, rival.price) {
		return 0, nil
	}
	// The step of RK4 is never a mere hope, so it pays no price.
	if c.saved > 0 || c.current == &c.explicit {
		c.current.price = 0
	} else {
		c.current.price = max(priceRise*c.current.price, retrialFactor*c.spent)
	}
	c.next = rival.candidate
	c.spent, c.saved, c.regret = 0, 0, 0
	return rival.dt, nil
}

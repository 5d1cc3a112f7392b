package step

import (
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/checkpoint"
	"github.com/alfven-go/alfven/stdlib/internal/task"
)

// A ledger sums, for each component, the errors of the steps that were kept.
type ledger []checkpoint.Account

// worthWarning is the least error, relative to what varies, that gets a warning. It is
// about what the negligible errors of a run add up to.
const worthWarning = 100 * negligible

// add enters a step. Components with a stepRatio below leastRatio are charged their excess.
// Earlier errors are taken to decay with the field, lest they hide those of a field that is now small.
func (l ledger) add(a assessment, leastRatio float64) {
	for c, e := range a.errors {
		l.enter(c, a, 1, e.stepRatio < leastRatio || e.unmet)
	}
}

// addCoast enters so many steps that went without an assessment, as if each were the one that followed them.
//
// A component that is smaller than the error in space of another is not charged. It is likely to be all ripples
// from that one, whose estimate leaps near the limit of stability although they die away.
func (l ledger) addCoast(a assessment, leastRatio float64, steps int) {
	inSpace := 0.0
	for _, account := range l {
		inSpace = max(inSpace, wallFactor*account.Allowed)
	}
	for c, e := range a.errors {
		l.enter(c, a, float64(steps), e.stepRatio < leastRatio && e.variation > inSpace)
	}
}

func (l ledger) enter(c int, a assessment, steps float64, charged bool) {
	account, e, decay := &l[c], a.errors[c], math.Pow(a.decay, steps)
	if charged {
		account.Excess += steps * e.excess
	}
	account.Excess *= decay
	account.Allowed = decay * (account.Allowed + steps*e.allowed)
	account.Variation = decay * max(account.Variation, e.variation)
}

// worstError returns the greatest relative error in time of a component that has more than it is allowed, or 0.
func (l ledger) worstError() (worst float64) {
	for _, account := range l {
		if account.Variation > 0 && account.Excess > max(account.Allowed, worthWarning*account.Variation) {
			worst = max(worst, account.Excess/account.Variation)
		}
	}
	return worst
}

// warnIfInaccurate warns if steps that could not be made short enough have left their mark on a run.
func (l ledger) warnIfInaccurate(t *task.Task, o *Options, method *scheme) {
	worst := l.worstError()
	if worst == 0 {
		return
	}
	goal := "below the error in space"
	if o.Accuracy > 0 {
		goal = "within the Accuracy"
	}
	cure := "The data may jump, or be singular: smooth it, or end the run there and start another from its result, " +
		"with time counted from 0"
	if method.order < highOrder {
		cure = fmt.Sprintf("Use a method of fourth order, such as %v, or set a Dt and halve it until the result settles",
			DIRK4)
	}
	t.Warnf("%s could not keep the error in time %s, even with its shortest steps; "+
		"it may be %.2g of what varies in the solution. %s", method.name, goal, worst, cure)
}

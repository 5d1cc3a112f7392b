package vectorize

import (
	"fmt"
	"go/token"
	"sync"
	"time"

	"github.com/alfven-go/alfven/stdlib/host"
)

// A refusal is why a statement is left to the interpreter. Tracing panics with one.
type refusal struct {
	pos    token.Pos // not valid if the field function itself cannot be seen
	reason string
}

const (
	tooLong = "the function takes too many steps at each point"
	tooDeep = "this loop or recursion goes on too long at some points"
	// In the short form, such an error stops the run.
	droppedError = "this line leaves off an error result"
)

func (tr *tracer) refuse(format string, args ...any) *refusal {
	return &refusal{tr.pos, fmt.Sprintf(format, args...)}
}

// A fallback is worth a warning once it has taken noticeable time, and one part in five of all the time since it began.
var noticeable, share = 500 * time.Millisecond, time.Duration(5)

type fallbackCost struct {
	sync.Mutex
	since  time.Time
	spent  time.Duration
	warned bool
}

// charge puts the time since start down to a refusal.
func (t *translator) charge(why *refusal, start time.Time) {
	entry, _ := t.fallbacks.LoadOrStore(why.pos, &fallbackCost{since: start})
	cost := entry.(*fallbackCost)
	cost.Lock()
	defer cost.Unlock()
	cost.spent += time.Since(start)
	if cost.warned || cost.spent < noticeable {
		return
	}
	if cost.spent*share < time.Since(cost.since) {
		// Start afresh, or a pause at the prompt would hide the next run's cost.
		cost.since, cost.spent = time.Now(), 0
		return
	}
	cost.warned = true
	const message = "much of this run goes in interpreting a field function point by point, because "
	if why.pos.IsValid() {
		host.Warnf("%s: %s%s", t.machine.Fset.Position(why.pos), message, why.reason)
	} else {
		host.Warnf("%sit is generic, or was made by a generic function", message)
	}
}

package vectorize

import (
	"fmt"
	"go/token"
	"sync"
	"time"

	"github.com/alfven-go/alfven/stdlib/host"
)

// A refusal is why a function must be called point by point. Tracing panics with one.
type refusal struct {
	pos    token.Pos
	reason string
}

const (
	tooLong = "the function takes too many steps at each point"
	tooDeep = "this loop or recursion goes on too long at some points"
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
	host.Warnf("%s: much of this run goes in calling a field function point by point, because %s", t.machine.Fset.Position(why.pos), why.reason)
}

package vectorize

import (
	"reflect"
	"slices"
	"sync"
	"time"

	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
)

const (
	maxTraces = 16 // kept for one source
	// Loops that end at different steps for different points, and recursions,
	// are followed this far at first, and further if some point needs it.
	firstUnroll, maxUnroll = 16, 1024
	// grace is how long a run may go on after an interruption, as a script's
	// own code may. A solver that finishes its step can save its state.
	grace = 400 * time.Millisecond
)

// A shape tells what a function is called with, and how many results it has.
type shape struct {
	field.Signature
	// A law takes all three coordinates, and a slice of so many values. Any other function takes none.
	isLaw  bool
	values int
}

// A translation is a field function with its traces.
type translation struct {
	translator *translator
	fn         reflect.Value

	mu       sync.Mutex // a script may share a source between goroutines
	shape    shape      // of the traces
	traces   []*trace   // the last one used comes first
	unroll   int
	hopeless *refusal // why tracing again would be a waste
	machine  rows.Machine
	stop     <-chan struct{} // closed to interrupt this run
	stopped  time.Time       // when the run first saw that
}

// A trace is a translation, and the conditions under which it holds.
type trace struct {
	program *rows.Program
	watches []watch
	traps   []*refusal
}

func (c *trace) stale() bool {
	return slices.ContainsFunc(c.watches, func(changed watch) bool { return changed() })
}

// orCall calls the function at each point, if there is a reason why the translation has not.
func (s *translation) orCall(why *refusal, pointwise func() error) error {
	if why == nil {
		return nil
	}
	start := time.Now()
	err := pointwise()
	s.translator.charge(why, start)
	return err
}

// run evaluates the translated function, or tells why it cannot.
func (s *translation) run(call shape, dst [][]float64, at field.Points, t float64, values [][]float64) *refusal {
	s.mu.Lock()
	defer s.mu.Unlock()
	if call != s.shape {
		s.shape, s.traces = call, nil
	}
	if s.machine.Poll == nil {
		s.machine.Poll = s.poll
	}
	s.stop, s.stopped = s.translator.machine.Stopped(), time.Time{}
	for s.hopeless == nil {
		trace := s.prepare(t)
		trap, sprung := s.machine.Run(trace.program, dst, at, values...)
		if !sprung {
			return nil
		}
		switch why := trace.traps[trap]; {
		case why.reason == tooLong:
			s.hopeless, s.traces = why, nil
		case why.reason == tooDeep && s.unroll < maxUnroll:
			s.unroll, s.traces = 4*s.unroll, nil
		default:
			return why
		}
	}
	return s.hopeless
}

// prepare returns a trace that holds now, ready to run at time t.
func (s *translation) prepare(t float64) *trace {
	i := slices.IndexFunc(s.traces, func(c *trace) bool { return !c.stale() && c.program.Prepare(t) })
	if i < 0 {
		// A stale trace keeps old slices alive. Two are spared, for buffers that take turns.
		recent := min(2, len(s.traces))
		older := slices.DeleteFunc(s.traces[recent:], (*trace).stale)
		i = min(recent+len(older), maxTraces-1)
		s.traces = append(s.traces[:i], s.trace(t))
	}
	found := s.traces[i]
	copy(s.traces[1:], s.traces[:i])
	s.traces[0] = found
	return found
}

func (s *translation) trace(t float64) *trace {
	tr := newTracer(t, s.unroll)
	args := []value{rows.X, rows.X + 1, rows.X + 2}[:s.shape.Dims]
	for s.shape.isLaw && len(args) < 3 {
		args = append(args, rows.Zero)
	}
	if !s.shape.Steady {
		args = append(args, rows.Time)
	}
	if s.shape.isLaw {
		values := new(record)
		for range s.shape.values {
			values.parts = append(values.parts, tr.Input())
		}
		args = append(args, tr.newSlice(values))
	}
	results := make([]rows.Node, s.shape.Components)
	tr.attempt(func() {
		for c, v := range tr.call(tr.load(s.fn), args) {
			results[c] = tr.number(v)
		}
	})
	return &trace{tr.Compile(results...), tr.watches, tr.traps}
}

// poll ends a long run that the user has interrupted.
func (s *translation) poll() {
	select {
	case <-s.stop:
	default:
		return
	}
	if s.stopped.IsZero() {
		s.stopped = time.Now()
	} else if time.Since(s.stopped) > grace {
		panic(&machine.Panic{Value: host.ErrInterrupted, Fatal: true})
	}
}

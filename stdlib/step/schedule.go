package step

import (
	"math"
	"slices"
)

// A schedule knows when each observer is next due.
type schedule struct {
	options   *Options
	observers []Observer // with their Times sorted
	due       []float64
}

// newSchedule returns the schedule of all calls after time t.
func newSchedule(o *Options, t float64) *schedule {
	s := &schedule{options: o, observers: slices.Clone(o.Observers), due: make([]float64, len(o.Observers))}
	for i := range s.observers {
		w := &s.observers[i]
		w.Times = slices.Clone(w.Times)
		slices.Sort(w.Times)
		s.due[i] = s.next(w, t)
	}
	return s
}

// next returns an observer's first time after t, or +Inf.
func (s *schedule) next(w *Observer, t float64) float64 {
	o := s.options
	after := t + o.slack()
	next := math.Inf(1)
	i, _ := slices.BinarySearch(w.Times, math.Nextafter(after, math.Inf(1)))
	if i < len(w.Times) {
		next = w.Times[i]
	}
	if w.Every > 0 && after < o.Until {
		k := max(0, math.Floor((after-o.Start)/w.Every))
		for o.Start+k*w.Every <= after {
			k++
		}
		next = min(next, o.Start+k*w.Every, o.Until)
	}
	if math.Abs(next-o.Until) <= o.slack() {
		return o.Until
	}
	return next
}

// stop returns the next time at which an observer is due, or the run ends.
func (s *schedule) stop() float64 {
	stop := s.options.Until
	for _, t := range s.due {
		stop = min(stop, t)
	}
	return stop
}

// interval returns the time from one call of an observer to the next, around time t, or +Inf. No step is longer.
func (s *schedule) interval(t float64) float64 {
	shortest := math.Inf(1)
	for i := range s.observers {
		next := s.next(&s.observers[i], t)
		if next < s.options.Until {
			shortest = min(shortest, max(next-t, s.next(&s.observers[i], next)-next))
		}
	}
	return shortest
}

// endAt makes the observers that are called at the end of a run due at time t, unless they already are.
func (s *schedule) endAt(t float64) {
	for i, w := range s.observers {
		if w.Every > 0 && s.due[i] > t+s.options.slack() {
			s.due[i] = t
		}
	}
}

// take reports whether observer i is due at a state at time t, which may end a
// step, and counts the call as made. The time to show it is free of rounding.
func (s *schedule) take(i int, t float64, endsStep bool) (shown float64, due bool) {
	w, o := &s.observers[i], s.options
	switch {
	case w.Do == nil:
		return 0, false
	case !w.timed() && o.atEnd(t):
		return o.Until, endsStep
	case !w.timed():
		return t, endsStep
	case s.due[i] > t+o.slack():
		return 0, false
	}
	shown = s.due[i]
	s.due[i] = s.next(w, shown)
	return shown, true
}

package step

import "github.com/alfven-go/alfven/stdlib/field"

// A snapshot is the solution at one time.
type snapshot struct {
	time  float64
	field *field.Field
}

func (s snapshot) values() []float64 { return s.field.Local() }

// A history holds the latest states of a run. Their fields go round, so that no step allocates.
type history struct {
	// states holds the current state, and then earlier ones.
	states []snapshot
	// unused holds the fields of states that the run has not yet reached.
	unused []*field.Field
}

// newHistory returns a history of at most depth states, which holds the first.
func newHistory(d domain, first snapshot, depth int) history {
	h := history{states: []snapshot{first}}
	for range depth - 1 {
		h.unused = append(h.unused, d.newField())
	}
	return h
}

// extend makes the history n states long, or as long as it can be. The new states are the oldest, and hold nothing yet.
func (h *history) extend(n int) {
	for len(h.states) < n && len(h.unused) > 0 {
		h.states = append(h.states, snapshot{field: h.unused[0]})
		h.unused = h.unused[1:]
	}
}

// push makes latest the current state, and returns one whose field is free to be overwritten.
func (h *history) push(latest snapshot) (free snapshot) {
	h.extend(len(h.states) + 1)
	free = h.states[len(h.states)-1]
	copy(h.states[1:], h.states)
	h.states[0] = latest
	return free
}

// values returns the storage of each state, the newest first.
func (h *history) values() (values [][]float64) {
	for _, state := range h.states {
		values = append(values, state.values())
	}
	return values
}

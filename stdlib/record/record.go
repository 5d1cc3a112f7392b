// Package record follows named numbers and profiles through a run, and then plots, saves and fits them.
//
//	r := record.New(0.1).Number("energy", measure.Energy)
//	p.Solve(step.Options{Until: 100, Observers: []step.Observer{r.Observer()}})
//	r.Plot().LogY().Save("energy.png")
//	fit := r.Fit("energy", 50, 100)
package record

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A Recorder holds quantities against time. It serves one run at a time, and is part of that run's checkpoint.
//
// A run replaces what was recorded from its start on, and keeps what came before. So
// running again starts afresh, and a run that continues another extends the record.
type Recorder struct {
	every float64

	mu         sync.Mutex // An interrupted run may still be ending its step when the prompt returns.
	quantities []*quantity
}

// New returns a recorder that looks at the start of a run, at each multiple of every
// after it, and at the end. For 0 it looks after each step.
func New(every float64) *Recorder {
	if every < 0 || math.IsNaN(every) || math.IsInf(every, 0) {
		panic(host.Misusef("a recorder's interval must be positive and finite, or 0 for each step, got %g", every))
	}
	return &Recorder{every: every}
}

// Of returns the first recorder that observed a run, such as the one from [step.Interrupted].
func Of(run *step.Run) (*Recorder, error) {
	if run == nil {
		return nil, errors.New("the run is missing")
	}
	for _, m := range run.Memories() {
		if own, ok := m.(memory); ok {
			return own.recorder, nil
		}
	}
	return nil, errors.New("no recorder has observed this run")
}

// Number adds a number that depends on the field, and returns r.
func (r *Recorder) Number(name string, f func(b *field.Field) float64) *Recorder {
	return r.add(name, f == nil, func(s step.State) (reading, error) {
		return reading{values: []float64{f(s.B)}}, nil
	})
}

// NumberT is [Recorder.Number] for one that also depends on time.
func (r *Recorder) NumberT(name string, f func(b *field.Field, t float64) float64) *Recorder {
	return r.add(name, f == nil, func(s step.State) (reading, error) {
		return reading{values: []float64{f(s.B, s.Time)}}, nil
	})
}

// Profile adds a scalar field along one axis, such as a slice or an average, and returns r.
func (r *Recorder) Profile(name string, f func(b *field.Field) *field.Field) *Recorder {
	return r.add(name, f == nil, func(s step.State) (reading, error) { return readProfile(f(s.B)) })
}

// Curve adds a profile that is given as values at increasing places, such as a cut or a spectrum, and returns r.
// The places must stay the same.
func (r *Recorder) Curve(name string, f func(b *field.Field) (places, values []float64)) *Recorder {
	return r.add(name, f == nil, func(s step.State) (reading, error) { return readCurve(f(s.B)) })
}

func (r *Recorder) add(name string, missing bool, read func(step.State) (reading, error)) *Recorder {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case name == "":
		panic(host.Misusef("a recorded quantity needs a name"))
	case missing:
		panic(host.Misusef("the function of %q is missing", name))
	case r.lookup(name) != nil:
		panic(host.Misusef("the recorder already has a %q: give another name, or start again from record.New", name))
	}
	r.quantities = append(r.quantities, &quantity{name: name, read: read})
	return r
}

// Observer returns what fills the recorder, for the Observers of [step.Options].
func (r *Recorder) Observer() step.Observer {
	return step.Observer{Every: r.every, Do: r.observe, Memory: memory{r}}
}

// observe enters a state in all quantities or, if one fails, in none.
func (r *Recorder) observe(s step.State) error {
	quantities := slices.DeleteFunc(r.all(), func(q *quantity) bool { return q.read == nil })
	readings := make([]reading, len(quantities))
	for i, q := range quantities {
		own := s
		if i < len(quantities)-1 { // A function may change its field, and the next must not see that.
			own.B = s.B.Clone()
		}
		var err error
		readings[i], err = q.read(own)
		if err == nil {
			err = q.checkPlaces(s.Time, readings[i])
		}
		if err != nil {
			return fmt.Errorf("cannot record %q at t = %.6g: %w", q.name, s.Time, err)
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for i, q := range quantities {
		q.add(s.Time, readings[i])
	}
	return nil
}

// Values returns the times at which a number was recorded, and its values.
func (r *Recorder) Values(name string) (times, values []float64) {
	h := r.history(name)
	if h.isProfile() {
		panic(host.Misusef("%q is a profile: use Profiles", name))
	}
	return h.times, h.values
}

// Profiles returns the times at which a profile was recorded, its places, and for each time its values there.
func (r *Recorder) Profiles(name string) (times, places []float64, values [][]float64) {
	h := r.history(name)
	if !h.isProfile() && len(h.times) > 0 {
		panic(host.Misusef("%q is a number: use Values", name))
	}
	return h.times, h.places, slices.Collect(slices.Chunk(h.values, h.width()))
}

// String names the quantities, and the times that they cover.
func (r *Recorder) String() string {
	times := allTimes(r.histories())
	names := strings.Join(r.names(), ", ")
	if len(times) == 0 {
		return fmt.Sprintf("recorder of [%s], still empty", names)
	}
	return fmt.Sprintf("record of [%s] at %d times from %.6g to %.6g", names, len(times), times[0], times[len(times)-1])
}

func (r *Recorder) all() []*quantity {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.quantities)
}

func (r *Recorder) names() (names []string) {
	for _, q := range r.all() {
		names = append(names, q.name)
	}
	return names
}

// lookup returns the quantity of that name, or nil. The caller holds the lock.
func (r *Recorder) lookup(name string) *quantity {
	for _, q := range r.quantities {
		if q.name == name {
			return q
		}
	}
	return nil
}

// history returns a copy of what is recorded under a name.
func (r *Recorder) history(name string) named {
	names := r.names()
	if !slices.Contains(names, name) {
		panic(host.Misusef("the recorder has no %q, only %q", name, names))
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return named{name, r.lookup(name).clone()}
}

// histories returns copies of those with the given names, or of all.
func (r *Recorder) histories(names ...string) (all []named) {
	if len(names) == 0 {
		names = r.names()
	}
	for _, name := range names {
		all = append(all, r.history(name))
	}
	return all
}

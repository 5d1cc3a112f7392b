package record

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A quantity is something to record, with what is known of it so far.
type quantity struct {
	name string
	// read is nil for a quantity that a checkpoint held, and the script no longer asks for.
	read func(step.State) (reading, error)
	history
}

// A reading is a quantity at one time. A number has one value, and no places.
type reading struct {
	axis           string // the name of the places' coordinate, if they have one
	places, values []float64
}

// A history is the readings of one quantity, at increasing times.
type history struct {
	axis          string
	places, times []float64
	values        []float64 // those of the first time, then those of the next
}

// A named is a copy of a quantity's history.
type named struct {
	name string
	history
}

func (h history) isProfile() bool { return len(h.places) > 0 }

// width returns the number of values at each time.
func (h history) width() int { return max(1, len(h.places)) }

// row returns the values at time number i.
func (h history) row(i int) []float64 { return h.values[i*h.width():][:h.width()] }

func (h history) clone() history {
	return history{h.axis, slices.Clone(h.places), slices.Clone(h.times), slices.Clone(h.values)}
}

// before returns the number of readings before time t.
func (h history) before(t float64) int {
	n, _ := slices.BinarySearch(h.times, t)
	return n
}

// between returns the part from one time to another, both included. It shares storage with h.
func (h history) between(from, to float64) history {
	first, end := h.before(from), h.before(math.Nextafter(to, math.Inf(1)))
	h.times, h.values = h.times[first:end], h.values[first*h.width():end*h.width()]
	return h
}

// checkPlaces returns an error unless a reading at time t can follow the earlier ones.
func (h *history) checkPlaces(t float64, r reading) error {
	if h.before(t) > 0 && !slices.EqualFunc(h.places, r.places, samePlace) {
		return errors.New("its places are not those of the earlier times: use a new recorder, or cut along a fixed line")
	}
	return nil
}

// samePlace allows for the rounding of another processor, on which a run may resume.
func samePlace(a, b float64) bool { return math.Abs(a-b) <= 1e-12*max(1, math.Abs(a)) }

// add enters a reading in place of all from time t on.
func (h *history) add(t float64, r reading) {
	kept := h.before(t)
	h.times = append(h.times[:kept], t)
	h.values = append(h.values[:kept*h.width()], r.values...)
	h.axis, h.places = r.axis, r.places
}

// allTimes returns the times at which any of the histories has a reading.
func allTimes(histories []named) (times []float64) {
	for _, h := range histories {
		times = append(times, h.times...)
	}
	slices.Sort(times)
	return slices.Compact(times)
}

// readProfile returns the whole of a scalar field that extends along one axis.
func readProfile(f *field.Field) (reading, error) {
	if f == nil {
		return reading{}, errors.New("its function has returned no field")
	}
	if f.Components() != 1 {
		return reading{}, fmt.Errorf("a profile has one component, not %d: choose one with Component, or take the Magnitude", f.Components())
	}
	g := f.Grid()
	axis := slices.Index(g.Shape(), g.Len())
	if axis < 0 || g.Len() < 2 || geometry.Waves(g) != nil {
		return reading{}, fmt.Errorf("a profile extends along one axis, and this is on a %v: take a Slice or an average", g)
	}
	return reading{g.AxisName(axis), g.Axis(axis).Points(), slab.Gather(g, f.Local())}, nil
}

func readCurve(places, values []float64) (reading, error) {
	if len(places) != len(values) || len(places) < 2 {
		return reading{}, fmt.Errorf("a curve has a value for each of 2 places or more, not %d for %d", len(values), len(places))
	}
	for i, x := range places {
		increases := i == 0 || x > places[i-1]
		if !increases || !float.Finite(x) {
			return reading{}, fmt.Errorf("the places of a curve must be finite and increase, but number %d is %g", i, x)
		}
	}
	return reading{places: slices.Clone(places), values: slices.Clone(values)}, nil
}

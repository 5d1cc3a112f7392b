package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
)

const (
	// A stream is fetched fetchAhead values before it is read.
	fetchAhead = 128
	// Asking costs a sixth of the time, so a stage asks only if it reads and writes more than cachedValues.
	cachedValues = 1 << 20
)

// A stream is an array that a stage passes through, with the furthest place that it reads from a point.
type stream struct {
	values *[]float64
	offset int
}

// findStreams returns, for each function, the streams that it is the first to meet. It returns nil for a small stage.
func (s *stage) findStreams() (streams [][]stream) {
	var met []stream
	for c, f := range s.functions {
		before := len(met)
		meet := func(values *[]float64, offset int) {
			covers := func(t stream) bool { return sameArray(t.values, values) && t.offset >= offset }
			if !slices.ContainsFunc(met, covers) {
				met = append(met, stream{values, offset})
			}
		}
		meet(&f.values, 0)
		for k, r := range s.reads[c] {
			if coef := s.threads[0][c].Terms[k].Coef; coef != nil {
				meet(&coef, 0)
			}
			meet(&r.from.values, r.furthest())
		}
		streams = append(streams, met[before:])
	}
	if len(met)*s.rows*s.n <= cachedValues {
		return nil
	}
	return streams
}

// sameArray reports whether two variables are one, or hold the same storage.
func sameArray(a, b *[]float64) bool {
	return a == b || len(*a) > 0 && len(*b) > 0 && &(*a)[0] == &(*b)[0]
}

// furthest returns the greatest offset into another row that is read in the middle of the grid.
func (r *read) furthest() (offset int) {
	if r.taps != nil {
		for _, tap := range r.taps[len(r.taps)/2] {
			offset = max(offset, tap.Offset)
		}
	}
	return offset
}

// fetch gives the kernel's row for function c its streams.
func (s *stage) fetch(r *kernel.Row, c int) {
	r.Ahead = r.Ahead[:0]
	for _, t := range s.streams[c] {
		r.Ahead = append(r.Ahead, kernel.Stream{Values: *t.values, Offset: t.offset + fetchAhead})
	}
	if s.blend.base != nil {
		r.Ahead = append(r.Ahead, kernel.Stream{Values: r.Base, Offset: fetchAhead})
	}
}

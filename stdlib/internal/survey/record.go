package survey

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A record holds samples at increasing times.
type record struct {
	times   []float64
	samples [][]float64
}

// part returns the samples from first to last, inclusive.
func (r record) part(first, last int) record {
	return record{times: r.times[first : last+1], samples: r.samples[first : last+1]}
}

const (
	// jitter is the share of an interval by which a sample may be late.
	jitter = 0.2
	// interruptInterval is the number of times between two looks for an interruption.
	interruptInterval = 1024
)

// unevenTimes returns the ends of so many intervals from one time to another. The
// intervals are uneven, and never repeat, so that no period can hide behind them.
func unevenTimes(from, to float64, intervals int) []float64 {
	times := make([]float64, intervals+1)
	for i := range intervals {
		place := float64(i) + jitter*fraction(float64(i*i)*math.Phi)
		times[i] = from + (to-from)*place/float64(intervals)
	}
	times[intervals] = to
	return times
}

// record samples the ends of so many intervals from one time to another.
func (p *probes) record(from, to float64, intervals int) (record, error) {
	records, err := newSampler(p).record(unevenTimes(from, to, intervals))
	return records[0], err
}

// A sampler serves several sets of probes with one call of their source. With
// as few points as a face has, the call costs more than the arithmetic.
type sampler struct {
	sets   []*probes
	at     field.Points // this process's points of each set in turn
	values [][]float64  // by component
}

func newSampler(sets ...*probes) *sampler {
	s := &sampler{sets: sets}
	s.at.Coordinates = make([][]float64, len(sets[0].at.Coordinates))
	for _, p := range sets {
		for k, coordinates := range p.at.Coordinates {
			s.at.Coordinates[k] = append(s.at.Coordinates[k], coordinates...)
		}
	}
	for range sets[0].components {
		s.values = append(s.values, make([]float64, s.at.Len()))
	}
	return s
}

// record returns the record of each set.
func (s *sampler) record(times []float64) ([]record, error) {
	records, storage := make([]record, len(s.sets)), make([][]float64, len(s.sets))
	for k, p := range s.sets {
		width := p.components * p.count
		storage[k] = make([]float64, len(times)*width)
		records[k] = record{times, slices.AppendSeq(make([][]float64, 0, len(times)), slices.Chunk(storage[k], width))}
	}
	for i := range times {
		if i%interruptInterval == 0 && s.sets[0].interrupted() {
			return records, host.ErrInterrupted
		}
		s.sample(records, i)
	}
	for _, values := range storage {
		vector.Totals(values)
	}
	return records, nil
}

// sample fills in this process's part of sample i of each record. Where the source fails it leaves
// zeros. The run may never read it there; and if it does, the jump leads a step to the fault.
func (s *sampler) sample(records []record, i int) {
	if s.at.Len() == 0 {
		return
	}
	err := agree.Alone(func() error { return s.sets[0].source.Eval(s.values, s.at, records[0].times[i]) })
	first := 0
	for k, p := range s.sets {
		switch {
		case err == nil:
			for c, values := range s.values {
				copyFinite(records[k].samples[i][c*p.count+p.first:], values[first:][:p.at.Len()])
			}
		case len(s.sets) > 1: // The fault may lie with another set.
			newSampler(p).sample(records[k:], i)
		}
		first += p.at.Len()
	}
}

func copyFinite(dst, src []float64) {
	for i, v := range src {
		if float.Finite(v) {
			dst[i] = v
		}
	}
}

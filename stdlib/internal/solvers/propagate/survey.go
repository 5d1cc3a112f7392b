package propagate

import (
	"errors"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

const (
	// A is sampled at leastSamples times in a period or more, and at samplesPerPiece in a piece or more.
	leastSamples, samplesPerPiece = 10_000, 4
	// In a smooth piece A strays from a parabola by less than smoothness of what it changes there.
	smoothness = 1e-3
	// signalRounding is the share of a signal that is only rounding.
	signalRounding = 1e-12
	// mostPieces is how many pieces the survey may add.
	mostPieces = 1 << 16
)

// ErrErratic is the error of a survey that finds no end of events.
var ErrErratic = errors.New("the data changes too erratically in a period for any steps to follow it")

// A signal is a few numbers that change whenever A does: products of A·noise with other noise.
type signal [3]float64

// A surveyor cuts a period into pieces in which A is smooth.
type surveyor struct {
	m            *canon.Matrix
	interrupted  func() bool
	probe, image []float64
	tests        [][]float64
	work         vector.Work

	// allowed bounds the length of a piece times its signal's distance from a parabola.
	allowed float64
	// rounding is the distance that counts as none.
	rounding float64
	limit    int
	mesh     Mesh
}

// Survey returns a mesh of at least so many pieces from time 0 to period. It looks at A
// far more often than that, and halves a piece until A is nearly a parabola in it. So
// the steps close in on each short event, and on each jump, until they miss only the
// share neglect of all that A varies in a period.
func Survey(m *canon.Matrix, period float64, pieces int, neglect float64, interrupted func() bool) (Mesh, error) {
	s := &surveyor{m: m, interrupted: interrupted, image: make([]float64, m.Len()), limit: pieces + mostPieces}
	for seed := range len(signal{}) + 1 {
		noise := make([]float64, m.Len())
		m.Slab.Noise(noise, uint64(seed+1))
		s.tests = append(s.tests, noise)
	}
	s.probe, s.tests = s.tests[0], s.tests[1:]

	each := samplesPerPiece
	for each*pieces < leastSamples {
		each *= 2
	}
	samples := make([]signal, each*pieces+1)
	for i := range samples {
		var err error
		samples[i], err = s.sample(period * float64(i) / float64(each*pieces))
		if err != nil {
			return nil, err
		}
	}
	variation, size := spread(samples)
	s.allowed, s.rounding = period*neglect*variation, signalRounding*size
	length := period / float64(pieces)
	for i := range pieces {
		if err := s.cover(float64(i)*length, length, samples[i*each:][:each+1]); err != nil {
			return nil, err
		}
	}
	return s.mesh, nil
}

func (s *surveyor) sample(t float64) (value signal, err error) {
	if s.interrupted() {
		return value, host.ErrInterrupted
	}
	if err := s.m.SetTime(t); err != nil {
		return value, err
	}
	s.m.Apply(s.image, s.probe)
	s.work.Dots(value[:], s.image, s.tests...)
	return value, nil
}

// spread returns the mean distance of the samples from their median, and the greatest size of any.
func spread(samples []signal) (variation, size float64) {
	values := make([]float64, len(samples))
	for c := range len(signal{}) {
		for i := range samples {
			values[i] = samples[i][c]
		}
		slices.Sort(values)
		for _, v := range values {
			variation += math.Abs(v-values[len(values)/2]) / float64(len(values)*len(signal{}))
			size = max(size, math.Abs(v))
		}
	}
	return variation, size
}

// cover adds the pieces of a span. Its samples are evenly spaced, from end to end, and odd in number.
func (s *surveyor) cover(start, length float64, samples []signal) error {
	if len(s.mesh) > s.limit {
		return ErrErratic
	}
	if len(samples) == 3 { // They say nothing against a parabola.
		early, err := s.sample(start + length/4)
		if err != nil {
			return err
		}
		late, err := s.sample(start + 3*length/4)
		if err != nil {
			return err
		}
		samples = []signal{samples[0], early, samples[1], late, samples[2]}
	}
	distance, change := compareWithParabola(samples)
	if distance <= max(smoothness*change, s.rounding, s.allowed/length) || start+length/4 == start {
		return s.add(start, length)
	}
	middle := len(samples) / 2
	if err := s.cover(start, length/2, samples[:middle+1]); err != nil {
		return err
	}
	return s.cover(start+length/2, length/2, samples[middle:])
}

// compareWithParabola returns how far the samples stray from the parabola through
// the first, middle and last, and how much that changes.
func compareWithParabola(samples []signal) (distance, change float64) {
	n := len(samples) - 1
	first, middle, last := samples[0], samples[n/2], samples[n]
	for i, sample := range samples {
		x := 2*float64(i)/float64(n) - 1
		for c, v := range sample {
			parabola := middle[c] + x*(last[c]-first[c])/2 + x*x*((last[c]+first[c])/2-middle[c])
			distance = max(distance, math.Abs(v-parabola))
			change = max(change, math.Abs(parabola-first[c]))
		}
	}
	return distance, change
}

// add appends a piece, with the steps that A needs at its ends and in its middle.
func (s *surveyor) add(start, length float64) error {
	var largest canon.Rates
	for _, share := range []float64{0, 0.5, 1} {
		if err := s.m.SetTime(start + share*length); err != nil {
			return err
		}
		rates := s.m.Rates()
		largest.Bound = max(largest.Bound, rates.Bound)
		largest.Pointwise = max(largest.Pointwise, rates.Pointwise)
		for k, rate := range rates.Transport {
			largest.Transport[k] = max(largest.Transport[k], rate)
		}
	}
	s.mesh = append(s.mesh, NewPiece(start, length, 1, largest))
	return nil
}

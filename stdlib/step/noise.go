package step

import (
	"math"
	"slices"
)

const (
	// roundingError is what rounding leaves in the estimate of an error, relative to the terms that were summed.
	roundingError = 0x1p-50
	// leastNormal is the least number that has all its digits.
	leastNormal = 0x1p-1022
)

// A noiseFloor knows the error in each component that shorter steps would not remove, or that cannot matter.
type noiseFloor struct {
	stepper *stepper
	growth  *growthBound
	// underflow is the norm of a component that is about to lose digits.
	underflow float64
	// feeders holds, for each component, those whose noise reaches it, itself among them.
	feeders [][]int
	peaks   []forcingPeak
}

// A forcingPeak is the norm of each component of f, at a time when the data is greatest.
type forcingPeak struct {
	time  float64
	norms []float64
}

func newNoiseFloor(s *stepper, g gauge, growth *growthBound) *noiseFloor {
	n := &noiseFloor{stepper: s, growth: growth, underflow: leastNormal * g.unitNorm}
	n.feeders = make([][]int, s.components)
	for to := range n.feeders {
		for from := range s.components {
			couples := func(p *part) bool { return p.matrix.Couples(to, from) }
			if from == to || slices.ContainsFunc(s.parts, couples) {
				n.feeders[to] = append(n.feeders[to], from)
			}
		}
	}
	return n
}

// notePeaks measures f at the given times. Data that fails there is left for the run to report.
func (n *noiseFloor) notePeaks(times []float64) {
	s := n.stepper
	for _, p := range s.parts {
		for _, t := range times {
			if !p.matrix.Forced() || p.matrix.SetTime(t) != nil {
				continue
			}
			clear(s.scratch)
			p.matrix.AddForcing(s.scratch, 1)
			peak := forcingPeak{time: t}
			for c := range s.components {
				peak.norms = append(peak.norms, s.work.Norm(s.component(s.scratch, c)))
			}
			n.peaks = append(n.peaks, peak)
		}
	}
}

// rounding returns what rounding leaves in a step of dt, of a component of this size.
func (n *noiseFloor) rounding(size, dt float64) float64 {
	terms := 1 + dt*n.stepper.normBound()
	// The slopes underflow too, and are then multiplied by dt.
	return terms*(roundingError*size+n.underflow) + dt*n.underflow
}

// of returns the floor of component c in a step of dt, if each component is
// uncertain by the given share of its variation.
func (n *noiseFloor) of(c int, scales []scale, share, dt float64) (floor float64) {
	for _, feeder := range n.feeders[c] {
		floor += share*scales[feeder].variation + n.rounding(scales[feeder].size, dt)
	}
	// The far tail of a pulse to come is lost in the rounding of its peak, unless it grows until then.
	for _, peak := range n.peaks {
		wait := peak.time - n.stepper.result.time
		if wait > 0 {
			floor = max(floor, roundingError*dt*peak.norms[c]*math.Exp(-n.growth.constant*wait))
		}
	}
	return floor
}

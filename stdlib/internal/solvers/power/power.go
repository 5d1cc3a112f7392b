// Package power probes the spectrum of a matrix by applying it, again and again, to noise.
package power

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// An Iteration holds a matrix, and the vectors to work in.
type Iteration struct {
	matrix  *canon.Matrix
	x, y, z []float64 // made when first needed
	work    vector.Work
}

// New returns the iteration for a matrix, at whatever time that is at.
func New(m *canon.Matrix) *Iteration { return &Iteration{matrix: m} }

// start fills x with a unit vector that holds every mode.
func (p *Iteration) start() {
	if p.x == nil {
		n := p.matrix.Len()
		p.x, p.y, p.z = memory.Make[float64](n), memory.Make[float64](n), memory.Make[float64](n)
	}
	p.matrix.Slab.Noise(p.x, 0)
	p.normalise()
}

// normalise scales x to unit length, and returns the length that it had.
func (p *Iteration) normalise() float64 {
	norm := p.work.Norm(p.x)
	if norm > 0 {
		p.work.Combine(p.x, vector.Times(1/norm, p.x))
	}
	return norm
}

// Dominant returns ρ and cos φ of the largest eigenvalue ρe^{iφ}. One in the
// right half plane counts as imaginary.
func (p *Iteration) Dominant(iterations int) (radius, cosine float64) {
	p.start()
	// The radius is the geometric mean of the gains, once the other modes have faded.
	transient := iterations / 2
	logGain, norm := 0.0, 1.0
	for i := range iterations {
		p.matrix.Fused(p.y, 1/norm, p.x, 0, 0, p.x)
		p.x, p.y = p.y, p.x
		norm = p.work.Norm(p.x)
		if norm == 0 {
			return 0, 0
		}
		if i >= transient {
			logGain += math.Log(norm)
		}
	}
	radius = math.Exp(logGain / float64(iterations-transient))

	// If the unit vector x lies in the plane of ρe^{±iφ}, then A²x + ρ²x = 2ρ cos φ·Ax.
	p.matrix.Fused(p.y, 1/(radius*norm), p.x, 0, 0, p.x) // y = Ax/ρ
	p.matrix.Fused(p.z, 1/radius, p.y, 0, 1/norm, p.x)   // z = A²x/ρ² + x
	cosine = p.work.Dot(p.z, p.y) / (2 * p.work.Dot(p.y, p.y))
	return radius, min(0, max(-1, cosine))
}

// StepNoise takes steps from noise, each from v to out. It returns the gain in the
// later half of them, and the rate ‖Ax‖/‖x‖ of the x that they leave.
func (p *Iteration) StepNoise(step func(out, scratch, v []float64), steps int) (gain, rate float64) {
	p.start()
	gain = 1
	for i := range steps {
		step(p.y, p.z, p.x)
		p.x, p.y = p.y, p.x
		norm := p.normalise()
		if i >= steps/2 {
			gain *= norm
		}
	}
	p.matrix.Apply(p.y, p.x)
	return gain, p.work.Norm(p.y)
}

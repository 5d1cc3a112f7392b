package step

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
)

// A hornerRule holds the factors r_k, innermost first, with which an explicit step
// of an equation dv/dt = F(v) = Av + f that ignores time is
//
//	v + r₁Δt F(v + r₂Δt F(…)).
//
// That takes one pass over the grid for each factor, and stores no slopes.
type hornerRule []float64

func newHornerRule(t *tableau) (factors hornerRule) {
	previous := 1.0
	for k := 1; t.series(t.b, k) != 0; k++ {
		coefficient := t.series(t.b, k)
		factors = append(factors, coefficient/previous)
		previous = coefficient
	}
	slices.Reverse(factors)
	return factors
}

// Whether a step includes f.
const (
	withForcing    = true
	withoutForcing = false
)

// step sets out to the result of a step from v.
func (factors hornerRule) step(m *canon.Matrix, dt float64, out, scratch, v []float64, forced bool) {
	// The passes write to the two vectors in turn, and the last must write to out.
	if len(factors)%2 == 0 {
		out, scratch = scratch, out
	}
	inner := v
	for _, r := range factors {
		m.Fused(out, r*dt, inner, 0, 1, v)
		if forced {
			m.AddForcing(out, r*dt)
		}
		inner = out
		out, scratch = scratch, out
	}
}

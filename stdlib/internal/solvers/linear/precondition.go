package linear

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/dissect"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/lines"
)

// stiffness returns γ times the size of A along the stiffest axis, and along the next.
func stiffness(r canon.Rates, gamma float64) (first, second float64) {
	var axes [3]float64
	for k := range axes {
		axes[k] = gamma * (r.Transport[k] + r.Damping[k])
	}
	slices.Sort(axes[:])
	return axes[2], axes[1]
}

// lineFactors precondition with Π_k (I − sγA_k). With s = 1 its error γ²A_xA_y
// swamps large steps; s balances that error against the (1 − s)γA that s leaves.
type lineFactors struct {
	*lines.Factors
	m *canon.Matrix
}

func (l lineFactors) Factor(gamma float64) {
	_, second := stiffness(l.m.Rates(), gamma)
	l.Factors.Factor(gamma / math.Sqrt(max(1, second/1.5)))
}

// A variant is one form of the dissection.
type variant struct {
	coupled bool // whether the factors hold the couplings C
	single  bool // their precision
}

// dissection preconditions with the inverse of I − γA. If that lacks the
// couplings, I + γC stands for them.
type dissection struct {
	solver    *Solver
	variant   variant
	factors   preconditioner
	couplings *canon.Matrix
	coupled   []float64
	gamma     float64 // for the couplings; 0 leaves them out
}

func (d *dissection) Factor(gamma float64) {
	s, m := d.solver, d.solver.m
	if v := s.variant(gamma); d.factors == nil || v != d.variant {
		d.factors, d.variant = nil, v
		if v.single {
			d.factors = dissect.New[float32](m, v.coupled, s.gmres.interrupted)
		} else {
			d.factors = dissect.New[float64](m, v.coupled, s.gmres.interrupted)
		}
	}
	d.factors.Factor(gamma)
	if d.gamma = 0; !d.variant.coupled && len(m.Couplings) > 0 && gamma*m.Rates().Pointwise < 0.5 {
		if d.gamma = gamma; d.couplings == nil {
			d.couplings = canon.Fixed(m.Grid, m.Components, nil, m.Couplings)
			d.coupled = make([]float64, m.Len())
		}
	}
}

func (d *dissection) Solve(x, b []float64) {
	if d.gamma != 0 {
		d.couplings.Fused(d.coupled, d.gamma, b, 1, 0, b)
		b = d.coupled
	}
	d.factors.Solve(x, b)
}

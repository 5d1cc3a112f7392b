package linear

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/dissect"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/lines"
)

// lineFactors precondition with Π_k (I − sγA_k). With s = 1 its error γ²A_xA_y
// swamps large steps; s balances that error against the (1 − s)γA that s leaves.
type lineFactors struct {
	*lines.Factors
	m *canon.Matrix
}

// s is 1 while the stiffness of the second axis is below balancedStiffness. The transport of an
// approximation overdoes that of A on the fields that it does not stand for, so it has a lower limit.
const balancedStiffness, balancedTransport = 1.5, 0.4

func (l lineFactors) Factor(gamma float64) {
	rates := l.m.Rates()
	_, second := stiffness(alongAxes(rates), gamma)
	excess := max(1, second/balancedStiffness)
	if l.m.IsApproximated() {
		_, carried := stiffness(rates.Transport, gamma)
		excess = max(excess, carried/balancedTransport)
	}
	l.Factors.Factor(gamma / math.Sqrt(excess))
}

// A variant is one form of the dissection.
type variant struct {
	coupled bool // whether the factors are of all of A, and not of its parts along the axes
	single  bool // their precision
}

// dissection preconditions with the inverse of I − γA. If that lacks the
// couplings C, I + γC stands for them while γC is below weakCoupling.
type dissection struct {
	solver    *Solver
	variant   variant
	factors   preconditioner
	couplings *canon.Matrix
	coupled   []float64
	gamma     float64 // for the couplings; 0 leaves them out
}

const weakCoupling = 0.5

func (d *dissection) Factor(gamma float64) {
	s, m := d.solver, d.solver.m
	v := s.variant(gamma)
	if d.factors == nil || v != d.variant {
		d.factors, d.variant = nil, v // The old factors may go before the new ones come.
		if v.single {
			d.factors = dissect.New[float32](m, v.coupled, s.gmres.interrupted)
		} else {
			d.factors = dissect.New[float64](m, v.coupled, s.gmres.interrupted)
		}
	}
	d.factors.Factor(gamma)

	d.gamma = 0
	coupling := gamma * m.Rates().Pointwise
	if v.coupled || coupling == 0 || coupling >= weakCoupling {
		return
	}
	d.gamma = gamma
	if d.couplings == nil {
		d.couplings = m.Couplings()
		d.coupled = make([]float64, m.Len())
	}
}

func (d *dissection) Solve(x, b []float64) {
	if d.gamma != 0 {
		d.couplings.Fused(d.coupled, d.gamma, b, 1, 0, b)
		b = d.coupled
	}
	d.factors.Solve(x, b)
}

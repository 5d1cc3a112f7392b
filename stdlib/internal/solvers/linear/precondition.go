package linear

import (
	"math"

	"github.com/alfven-go/alfven/internal/cost"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/dissect"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/lines"
)

// iterative is the preconditioner of the kind Krylov. It is one of two, as each γ and matrix ask.
type iterative struct {
	preconditioner
	solver              *Solver
	lines, diagonalised preconditioner // made when first needed
}

func (p *iterative) Factor(gamma float64) {
	m := p.solver.m
	if p.solver.diagonalises(gamma) {
		if p.diagonalised == nil {
			p.diagonalised = newDiagonalised(m)
		}
		p.preconditioner = p.diagonalised
	} else {
		if p.lines == nil {
			p.lines = lineFactors{lines.New(m), m}
		}
		p.preconditioner = p.lines
	}
	p.preconditioner.Factor(gamma)
}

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

// dissection preconditions with the inverse of I − γA. If that lacks the
// couplings C, I + γC stands for them while γC is below weakCoupling.
type dissection struct {
	solver *Solver
	// whole tells that the factors are of all of A, and not of its parts along the axes; single is their precision.
	whole, single bool
	factors       preconditioner
	couplings     *canon.Matrix
	coupled       []float64
	gamma         float64 // for the couplings; 0 leaves them out
}

const weakCoupling = 0.5

func (d *dissection) Factor(gamma float64) {
	s, m := d.solver, d.solver.m
	whole, single := s.couples(gamma), s.model.system(cost.Dissection, gamma).Single
	if d.factors == nil || whole != d.whole || single != d.single {
		d.factors, d.whole, d.single = nil, whole, single // The old factors may go before the new ones come.
		if single {
			d.factors = dissect.New[float32](m, whole, s.gmres.interrupted)
		} else {
			d.factors = dissect.New[float64](m, whole, s.gmres.interrupted)
		}
	}
	d.factors.Factor(gamma)

	d.gamma = 0
	coupling := gamma * m.Rates().Pointwise
	if whole || coupling == 0 || coupling >= weakCoupling {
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

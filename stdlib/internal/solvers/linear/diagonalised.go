package linear

import (
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/machine/team"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/diffusion"
)

// diagonalised preconditions with the inverse of the diffusion alone.
//
// That inverse is wrong for the shortest waves where η changes within a few cells, and at walls where the mixed
// derivatives of curl curl and grad div do not cancel. There a step of Jacobi's iteration follows, as in multigrid.
type diagonalised struct {
	inverse *diffusion.Inverse
	m       *canon.Matrix
	gamma   float64
	// relaxation holds the reciprocals of Jacobi's diagonal, if that is needed.
	relaxation, residual []float64
	x                    []float64 // of the solve in progress
	relaxBody            func(thread, piece int)
}

const (
	// Jacobi's diagonal has these shares of the row sums: of the diffusion, so that the shortest
	// wave is overshot by no more than a half; and of the other terms, lest the step magnify them.
	diffusionShare, othersShare = 2.0 / 3, 0.5
	// A thread relaxes relaxedPiece values at a time.
	relaxedPiece = 4096
)

// needsRelaxing reports whether the inverse of m's diffusion is followed by Jacobi's step.
func needsRelaxing(m *canon.Matrix) bool {
	least, greatest := m.DiffusionRange()
	return least < greatest || m.IsChained() && len(m.Grid.Faces()) > 0
}

func newDiagonalised(m *canon.Matrix) *diagonalised {
	d := &diagonalised{inverse: diffusion.New(m), m: m}
	d.relaxBody = d.relax
	return d
}

func (d *diagonalised) Factor(gamma float64) {
	d.gamma = gamma
	d.inverse.Factor(gamma)
	if !needsRelaxing(d.m) {
		d.relaxation = nil
		return
	}
	if d.relaxation == nil {
		d.relaxation, d.residual = memory.Make[float64](d.m.Len()), memory.Make[float64](d.m.Len())
	}
	rates := d.m.Rates()
	others := othersShare * (rates.TotalTransport() + rates.Pointwise)
	d.inverse.RowSums(d.relaxation)
	for p, sum := range d.relaxation {
		d.relaxation[p] = 1 / (1 + gamma*(diffusionShare*sum+others))
	}
}

func (d *diagonalised) Solve(x, b []float64) {
	d.inverse.Solve(x, b)
	if d.relaxation == nil {
		return
	}
	d.m.Fused(d.residual, d.gamma, x, -1, 1, b)
	d.x = x
	team.For(team.Size(len(x)), (len(x)+relaxedPiece-1)/relaxedPiece, d.relaxBody)
}

func (d *diagonalised) relax(_, piece int) {
	from := piece * relaxedPiece
	x := d.x[from:min(len(d.x), from+relaxedPiece)]
	relaxation, residual := d.relaxation[from:][:len(x)], d.residual[from:][:len(x)]
	for p := range x {
		x[p] += relaxation[p] * residual[p]
	}
}

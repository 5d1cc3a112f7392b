package linear

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/band"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// An ordering numbers the unknowns so that the band is narrow. The components
// of a point stand side by side, and one axis runs slowest. If that axis is
// periodic it is folded, 0, n−1, 1, n−2, …, which doubles the band where the
// plain order would fill the matrix.
type ordering struct {
	slowest, n int
	folded     bool
	width      int // diagonals on each side
}

func (o ordering) place(i int) int {
	switch {
	case !o.folded:
		return i
	case 2*i < o.n:
		return 2 * i
	}
	return 2*(o.n-1-i) + 1
}

// narrowest returns the best ordering of m.
func narrowest(m *canon.Matrix) (best ordering) {
	best.width = math.MaxInt
	for k := range m.Grid.Dims() {
		if m.FarAxis() >= 0 && m.FarAxis() != k {
			continue
		}
		o := ordering{slowest: k, n: m.Grid.Axis(k).Len(), folded: m.Grid.Axis(k).IsPeriodic()}
		reach := 0
		for i, columns := range m.Pattern(k) {
			for _, j := range columns {
				reach = max(reach, o.place(i)-o.place(j), o.place(j)-o.place(i))
			}
		}
		plane := m.Len() / o.n
		// A column lies in the row's own plane, or reach planes on at the same point, or anywhere there.
		o.width = max(plane-1, reach*plane+m.Components-1)
		if m.Mixed() {
			o.width = min((reach+1)*plane, m.Len()) - 1
		}
		if o.width < best.width {
			best = o
		}
	}
	return best
}

// A bandSolver factors all of I − γA.
type bandSolver struct {
	m       *canon.Matrix
	number  []int // of each point's first component
	matrix  *band.Matrix
	lu      band.LU
	ordered []float64
	gamma   float64
	version int
}

func newBandSolver(m *canon.Matrix, o ordering) *bandSolver {
	s := &bandSolver{m: m, matrix: band.New(m.Len(), o.width, o.width), ordered: make([]float64, m.Len())}
	stride := form.Stride(m.Grid, o.slowest)
	s.number = slices.Grow(s.number, m.Grid.Len())
	for p := range m.Grid.Len() {
		line := p/(stride*o.n)*stride + p%stride
		s.number = append(s.number, (o.place(p/stride%o.n)*(m.Grid.Len()/o.n)+line)*m.Components)
	}
	return s
}

func (s *bandSolver) factor(gamma float64) error {
	if gamma == s.gamma && s.m.Version == s.version {
		return nil
	}
	if s.gamma != 0 {
		s.matrix.Zero()
	}
	for i := range s.m.Len() {
		s.matrix.Set(i, i, 1)
	}
	s.m.Entries(func(p, c, q, d int, v float64) { s.matrix.Add(s.number[p]+c, s.number[q]+d, -gamma*v) })
	s.gamma, s.version = math.NaN(), s.m.Version
	if err := s.lu.FactorizeInPlace(s.matrix); err != nil {
		return err
	}
	s.gamma = gamma
	return nil
}

func (s *bandSolver) solve(x, b []float64) {
	n := len(s.number)
	for c := range s.m.Components {
		for p, at := range s.number {
			s.ordered[at+c] = b[c*n+p]
		}
	}
	s.lu.SolveInPlace(s.ordered)
	for c := range s.m.Components {
		for p, at := range s.number {
			x[c*n+p] = s.ordered[at+c]
		}
	}
}

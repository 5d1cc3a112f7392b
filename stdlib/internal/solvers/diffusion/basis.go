package diffusion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A basis holds the modes of the second derivative L along one axis: L = V Λ V⁻¹. L is symmetric
// under the norm P, so P^½ L P^-½ = Q Λ Qᵀ with an orthogonal Q, and V = P^-½ Q.
type basis struct {
	of *mat.Dense
	// decay holds −Λ, and rowSums the sum of magnitudes in each row of L.
	decay, rowSums []float64
	// toModes is V⁻¹ and toPoints is V.
	toModes, toPoints transform
}

// A transform is a square matrix and its transpose, each stored by rows.
type transform struct{ plain, transposed []float64 }

func newTransform(n int, entry func(i, j int) float64) transform {
	t := transform{plain: make([]float64, n*n), transposed: make([]float64, n*n)}
	for i := range n {
		for j := range n {
			t.plain[i*n+j], t.transposed[j*n+i] = entry(i, j), entry(i, j)
		}
	}
	return t
}

// symmetrised returns the symmetric part of P^½ L P^-½, and whether that is all of it.
func symmetrised(l *mat.Dense, weights []float64) (s *mat.SymDense, whole bool) {
	const rounding = 1e-6
	s = mat.NewSymDense(len(weights), nil)
	largest, skew := 0.0, 0.0
	for i := range weights {
		for j := range i + 1 {
			ratio := math.Sqrt(weights[i] / weights[j])
			below, above := ratio*l.At(i, j), l.At(j, i)/ratio
			s.SetSym(i, j, (below+above)/2)
			largest, skew = max(largest, math.Abs(below)), max(skew, math.Abs(below-above))
		}
	}
	return s, skew <= rounding*largest
}

func newBasis(l *mat.Dense, weights []float64) *basis {
	n := len(weights)
	b := &basis{of: l, decay: make([]float64, n)}
	for i := range n {
		b.rowSums = append(b.rowSums, floats.Norm(l.RawRowView(i), 1))
	}
	var q mat.Dense
	var eigen mat.EigenSym
	if s, _ := symmetrised(l, weights); eigen.Factorize(s, true) {
		eigen.VectorsTo(&q)
		for i, value := range eigen.Values(nil) {
			b.decay[i] = max(0, -value)
		}
	} else { // This axis is then left to the iteration.
		q.CloneFrom(mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)))
	}
	b.toModes = newTransform(n, func(mode, i int) float64 { return q.At(i, mode) * math.Sqrt(weights[i]) })
	b.toPoints = newTransform(n, func(i, mode int) float64 { return q.At(i, mode) / math.Sqrt(weights[i]) })
	return b
}

// bases keeps each basis once. Most axes and components share theirs, and steps keep them.
type bases struct{ current, previous []*basis }

// renew begins a new set. A basis that it does not ask for is dropped at the next call.
func (all *bases) renew() { all.current, all.previous = nil, all.current }

func (all *bases) find(l *mat.Dense, weights []float64) *basis {
	same := func(b *basis) bool { return mat.Equal(b.of, l) }
	if i := slices.IndexFunc(all.current, same); i >= 0 {
		return all.current[i]
	}
	if i := slices.IndexFunc(all.previous, same); i >= 0 {
		all.current = append(all.current, all.previous[i])
	} else {
		all.current = append(all.current, newBasis(l, weights))
	}
	return all.current[len(all.current)-1]
}

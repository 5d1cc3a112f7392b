package linear

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A preconditioner approximates the inverse of I − γA.
type preconditioner interface {
	Factor(gamma float64)
	Solve(x, b []float64)
}

const (
	// kept is how many preconditioned vectors a cycle keeps. Most solves need no
	// more, and are spared a last application of the preconditioner.
	kept = 6
	// A cycle has up to usualRestart iterations, or as many as fit in
	// usualBasis bytes. If that stalls, it grows up to largestBasis bytes.
	usualRestart, leastRestart = 30, 8
	usualBasis, largestBasis   = 600e6, 4e9
	epsilon                    = 0x1p-52
	// worstFloor is the most rounding, relative to the right-hand side, that a result may hold.
	worstFloor = 1e-6
)

// gmres is restarted GMRES, preconditioned from the right, so that the residual
// it makes small is the true one.
type gmres struct {
	m           *canon.Matrix
	interrupted func() bool
	work        vector.Work

	// The basis is stored unnormalised, which saves a pass; scale normalises it.
	basis, preconditioned [][]float64
	scale                 []float64
	columns               [][]float64 // of the triangular factor of the Hessenberg matrix
	rotations             [][2]float64
	rhs                   []float64
	terms                 []vector.Term
}

// A goal tells when to stop iterating.
type goal struct {
	tolerance float64
	// lenient accepts a residual above the tolerance if rounding alone explains it.
	lenient bool
	limit   int
}

type outcome struct {
	iterations int
	residual   float64 // relative
	converged  bool
	atNoise    bool // whether rounding keeps the residual from falling
}

func restartLength(n int) int { return max(leastRestart, min(usualRestart, int(usualBasis/8)/n)) }

func (g *gmres) vector(list *[][]float64, k int) []float64 {
	if k == len(*list) {
		*list = append(*list, memory.Make[float64](g.m.Len()))
	}
	return (*list)[k]
}

// solve improves x until ‖b − (I − γA)x‖ ≤ tolerance·‖b‖, where size is ‖b‖.
// It iterates at least once: a guess that passes can hide all of a small step.
func (g *gmres) solve(x, b []float64, size, gamma float64, p preconditioner, want goal) (o outcome) {
	share := g.m.Components * g.m.Grid.Len() / ranks.Size() // the same on all ranks
	restart, target := restartLength(share), want.tolerance*size
	// Rounding leaves about this much, for each unit of ‖x‖, in any residual.
	noise := epsilon * (1 + gamma*g.m.Rates().Bound)
	for previous, norm := math.Inf(1), 0.0; ; {
		r := g.vector(&g.basis, 0)
		g.m.Fused(r, gamma, x, -1, 1, b)
		residual := g.work.Norm(r)
		if o.iterations == 0 && !(residual <= size) {
			clear(x) // No guess is better than this one.
			copy(r, b)
			residual = size
		}
		o.residual = residual / size
		stalled := residual > previous/2
		floor := noise * max(size, norm)
		o.atNoise = stalled && residual <= 4*floor
		o.converged = residual == 0 || o.iterations > 0 && residual <= target || o.atNoise && want.lenient
		if floor > max(worstFloor*size, target) { // The system is so near singular that its residual means nothing.
			o.residual, o.converged, o.atNoise = max(o.residual, floor/size), false, o.iterations > 0
		}
		if o.converged || o.atNoise || o.iterations >= want.limit || math.IsNaN(residual) || g.interrupted() {
			return o
		}
		if more := 16 * float64(restart*share); stalled && more <= largestBasis && !ranks.Any(more > memory.Available()) {
			restart *= 2
		}
		count, estimate := g.cycle(residual, target, gamma, p, min(restart, want.limit-o.iterations))
		o.iterations += count
		norm = g.update(x, count, p)
		// After a short cycle the estimate is the true residual, unless rounding is near.
		if estimate <= target && count <= kept && 10*noise*max(size, norm) <= target {
			o.residual, o.converged = estimate/size, true
			return o
		}
		previous = residual
	}
}

// cycle builds a basis from the residual in basis[0], and returns its size and the residual it would leave.
func (g *gmres) cycle(residual, target, gamma float64, p preconditioner, length int) (count int, estimate float64) {
	g.scale, g.rhs, g.rotations = append(g.scale[:0], 1/residual), append(g.rhs[:0], residual), g.rotations[:0]
	for k := range length {
		z, w := g.vector(&g.preconditioned, min(k, kept)), g.vector(&g.basis, k+1)
		p.Solve(z, g.basis[k])
		g.m.Fused(w, -gamma*g.scale[k], z, g.scale[k], 0, z)

		if k == len(g.columns) {
			g.columns = append(g.columns, make([]float64, k+2))
		}
		g.work.Dots(g.columns[k], w, g.basis[:k+2]...)
		h, squares := g.columns[k][:k+1], g.columns[k][k+1]
		left := squares
		g.terms = append(g.terms[:0], vector.Times(1, w))
		for j := range h {
			h[j] *= g.scale[j]
			g.terms, left = append(g.terms, vector.Times(-h[j]*g.scale[j], g.basis[j])), left-h[j]*h[j]
		}
		for j, r := range g.rotations {
			h[j], h[j+1] = r[0]*h[j]+r[1]*h[j+1], r[0]*h[j+1]-r[1]*h[j]
		}
		// If Pythagoras, with room for rounding, shows that this is the last vector, it need not be formed.
		rest := math.Sqrt(max(left, 0) + 1e-10*squares)
		if k >= kept || !(math.Abs(g.rhs[k])*rest/math.Hypot(h[k], rest) < 0.99*target) {
			rest = g.work.CombineNorm(w, g.terms...)
		}
		g.scale = append(g.scale, 1/rest)
		diagonal := math.Hypot(h[k], rest)
		cos, sin := h[k]/diagonal, rest/diagonal
		h[k], g.rotations = diagonal, append(g.rotations, [2]float64{cos, sin})
		g.rhs = append(g.rhs, -sin*g.rhs[k])
		g.rhs[k] *= cos
		// Classical Gram–Schmidt is good for about eleven digits in one cycle.
		if count, estimate = k+1, math.Abs(g.rhs[k+1]); !(estimate > max(target, 1e-11*residual)) || g.interrupted() {
			break
		}
	}
	return count, estimate
}

// update adds to x the best combination of the first count basis vectors, and returns its norm.
func (g *gmres) update(x []float64, count int, p preconditioner) float64 {
	y := g.rhs[:count]
	for k := range slices.Backward(y) {
		y[k] /= g.columns[k][k]
		for j := range k {
			y[j] -= g.columns[k][j] * y[k]
		}
	}
	g.terms = g.terms[:0]
	if count > kept {
		for k := kept; k < count; k++ {
			g.terms = append(g.terms, vector.Times(y[k]*g.scale[k], g.basis[k]))
		}
		g.work.Combine(g.basis[count], g.terms...)
		p.Solve(g.preconditioned[kept], g.basis[count])
		g.terms = append(g.terms[:0], vector.Times(1, g.preconditioned[kept]))
	}
	for k := range min(count, kept) {
		g.terms = append(g.terms, vector.Times(y[k]*g.scale[k], g.preconditioned[k]))
	}
	g.terms = append(g.terms, vector.Times(1, x))
	return g.work.CombineNorm(x, g.terms...)
}

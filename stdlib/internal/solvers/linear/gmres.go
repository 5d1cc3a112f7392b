package linear

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A preconditioner P approximates I − γA. Solve sets x = P⁻¹b.
type preconditioner interface {
	Factor(gamma float64)
	Solve(x, b []float64)
}

// The length of a cycle, and the memory that it takes.
const (
	// kept is how many preconditioned vectors a cycle keeps. Most solves need no
	// more, and are spared a last application of the preconditioner.
	kept = 6
	// A cycle has up to usualRestart iterations, or as many as fit in usualBasis
	// bytes, but at least leastRestart. If that stalls, it grows up to largestBasis bytes.
	usualRestart, leastRestart = 30, 8
	usualBasis, largestBasis   = 600e6, 4e9
	bytesPerBasisValue         = 8
	// A cycle has stalled if it leaves more than stallRatio of the residual.
	stallRatio = 0.5
)

// The limits that rounding sets. The floor is the residual that rounding alone leaves.
const (
	epsilon = 0x1p-52
	// worstFloor is the highest floor, relative to the right-hand side, that a result may have.
	worstFloor = 1e-6
	// A residual that stalls below nearFloor times the floor can fall no further.
	nearFloor = 4
	// A target of clearOfFloor times the floor, or more, is not disturbed by rounding.
	clearOfFloor = 10
	// gramSchmidtReduction is how far classical Gram–Schmidt can reduce the residual in one cycle.
	gramSchmidtReduction = 1e-11
	// pythagorasRounding bounds the rounding in ‖w‖² − Σ hⱼ², relative to ‖w‖².
	pythagorasRounding = 1e-10
	// A residual that is predicted, and not computed, must be below predictionMargin of the target.
	predictionMargin = 0.99
)

// gmres solves M x = b, with M = I − γA, by the restarted GMRES of Saad and
// Schultz, SIAM J. Sci. Stat. Comput. 7 (1986) 856–869.
//
// From the residual r = b − Mx, a cycle of Arnoldi's process builds an orthonormal
// basis V of the Krylov space of MP⁻¹, and a Hessenberg matrix H with MP⁻¹Vₖ = Vₖ₊₁H.
// It then adds P⁻¹Vₖy to x, where y minimises ‖ ‖r‖e₁ − Hy ‖. The preconditioner
// stands on the right, so the residual that is made small is the true one.
type gmres struct {
	m           *canon.Matrix
	interrupted func() bool
	work        vector.Work

	// The basis is stored unnormalised, which saves a pass: vₖ = scale[k]·basis[k].
	basis [][]float64
	scale []float64
	// preconditioned[k] is P⁻¹basis[k] for k < kept. One more vector serves all later k.
	preconditioned [][]float64
	hessenberg     hessenbergQR
	terms          []vector.Term
}

// A goal tells when to stop iterating.
type goal struct {
	tolerance float64
	// lenient accepts a residual above the tolerance if rounding alone explains it.
	lenient bool
	limit   int
}

// An outcome tells how a solve ended.
type outcome struct {
	iterations int
	residual   float64 // relative
	converged  bool
	atNoise    bool // whether rounding keeps the residual from falling
}

// restartLength returns the usual length of a cycle, for vectors of n values.
func restartLength(n int) int {
	fit := int(usualBasis/bytesPerBasisValue) / n
	return max(leastRestart, min(usualRestart, fit))
}

// solve improves x until ‖b − Mx‖ ≤ tolerance·‖b‖, where size is ‖b‖.
// It iterates at least once: a guess that passes can hide all of a small step.
func (g *gmres) solve(x, b []float64, size, gamma float64, p preconditioner, want goal) (o outcome) {
	restart := restartLength(g.valuesPerProcess())
	target := want.tolerance * size
	// Rounding leaves about this much in any residual, for each unit of the larger of ‖b‖ and ‖x‖.
	noise := epsilon * (1 + gamma*g.m.Rates().Bound)
	magnitude := size
	previous := math.Inf(1)
	residual := g.initialResidual(x, b, size, gamma)
	for {
		stalled := residual > stallRatio*previous
		o = want.judge(o.iterations, residual, size, noise*magnitude, stalled)
		hopeless := o.atNoise || o.iterations >= want.limit || math.IsNaN(residual)
		if o.converged || hopeless || g.interrupted() {
			return o
		}
		if stalled && g.basisFits(2*restart) {
			restart *= 2
		}

		count := g.cycle(residual, target, gamma, p, min(restart, want.limit-o.iterations))
		o.iterations += count
		estimate := g.hessenberg.residual()
		magnitude = max(size, g.update(x, count, p))

		// After a short cycle the estimate is the true residual, unless rounding is near.
		trusted := count <= kept && clearOfFloor*noise*magnitude <= target
		if trusted && estimate <= target {
			o.residual = estimate / size
			o.converged = true
			return o
		}
		previous = residual
		residual = g.residual(x, b, gamma)
	}
}

// judge returns the outcome of a solve that has reached this residual, given the size ‖b‖ and the floor.
func (want goal) judge(iterations int, residual, size, floor float64, stalled bool) outcome {
	o := outcome{iterations: iterations, residual: residual / size}
	target := want.tolerance * size
	nearlySingular := floor > max(worstFloor*size, target)
	if nearlySingular { // The residual means nothing, however small it is.
		o.residual = max(o.residual, floor/size)
		o.atNoise = iterations > 0
		return o
	}
	reached := residual == 0 || iterations > 0 && residual <= target
	o.atNoise = stalled && residual <= nearFloor*floor
	o.converged = reached || o.atNoise && want.lenient
	return o
}

// valuesPerProcess returns the mean length of a vector, which is the same on all processes.
func (g *gmres) valuesPerProcess() int {
	return g.m.Components * g.m.Grid.Len() / agree.Processes()
}

// basisFits reports whether every process has memory for a cycle of this length.
func (g *gmres) basisFits(length int) bool {
	bytes := bytesPerBasisValue * float64(length*g.valuesPerProcess())
	return bytes <= largestBasis && !agree.Any(bytes > memory.Available())
}

// vector returns entry k of a list, which it extends by one if it must.
func (g *gmres) vector(list *[][]float64, k int) []float64 {
	if k == len(*list) {
		*list = append(*list, memory.Make[float64](g.m.Len()))
	}
	return (*list)[k]
}

// residual sets basis[0] to b − Mx, and returns its norm.
func (g *gmres) residual(x, b []float64, gamma float64) float64 {
	r := g.vector(&g.basis, 0)
	g.m.Fused(r, gamma, x, -1, 1, b)
	return g.work.Norm(r)
}

// initialResidual is residual, but replaces a guess that is worse than zero, or not a number, by zero.
func (g *gmres) initialResidual(x, b []float64, size, gamma float64) float64 {
	residual := g.residual(x, b, gamma)
	if residual <= size {
		return residual
	}
	clear(x)
	copy(g.basis[0], b)
	return size
}

// cycle runs Arnoldi's process from the residual in basis[0], for at most length
// iterations, and returns how many it took.
func (g *gmres) cycle(residual, target, gamma float64, p preconditioner, length int) (count int) {
	g.scale = append(g.scale[:0], 1/residual)
	g.hessenberg.start(residual)
	enough := max(target, gramSchmidtReduction*residual)
	for k := range length {
		g.expand(k, gamma, p)
		h, remainder := g.project(k)
		g.hessenberg.applyRotations(h)
		// The last vector of a short cycle is never read, so it need not be formed.
		last := k < kept && g.hessenberg.predict(h, remainder) < predictionMargin*target
		if !last {
			remainder = g.orthogonalise(k)
		}
		g.scale = append(g.scale, 1/remainder)
		g.hessenberg.eliminate(h, remainder)

		estimate := g.hessenberg.residual()
		if estimate <= enough || math.IsNaN(estimate) || g.interrupted() {
			return k + 1
		}
	}
	return length
}

// expand sets basis[k+1] to w = MP⁻¹vₖ.
func (g *gmres) expand(k int, gamma float64, p preconditioner) {
	z := g.vector(&g.preconditioned, min(k, kept))
	w := g.vector(&g.basis, k+1)
	p.Solve(z, g.basis[k])
	g.m.Fused(w, -gamma*g.scale[k], z, g.scale[k], 0, z)
}

// project is the first half of classical Gram–Schmidt. It returns column k of H down to the
// diagonal, hⱼ = ⟨w, vⱼ⟩, and leaves in g.terms those of the remainder w − Σ hⱼvⱼ. It also
// returns a bound on the norm of that remainder, from ‖w‖² − Σ hⱼ².
func (g *gmres) project(k int) (h []float64, remainderBound float64) {
	w := g.basis[k+1]
	products := g.hessenberg.column(k)
	g.work.Dots(products, w, g.basis[:k+2]...)
	h = products[:k+1]
	squaredNorm := products[k+1]

	squaredRemainder := squaredNorm
	g.terms = append(g.terms[:0], vector.Times(1, w))
	for j := range h {
		h[j] *= g.scale[j]
		squaredRemainder -= h[j] * h[j]
		g.terms = append(g.terms, vector.Times(-h[j]*g.scale[j], g.basis[j]))
	}
	return h, math.Sqrt(max(squaredRemainder, 0) + pythagorasRounding*squaredNorm)
}

// orthogonalise is the second half. It replaces w by the remainder, and returns the norm of that.
func (g *gmres) orthogonalise(k int) float64 {
	return g.work.CombineNorm(g.basis[k+1], g.terms...)
}

// update adds P⁻¹Vy to x, for the first count basis vectors, and returns the norm of x.
func (g *gmres) update(x []float64, count int, p preconditioner) float64 {
	y := g.hessenberg.backSubstitute()
	g.terms = g.terms[:0]
	if count > kept {
		// The vectors whose P⁻¹v was not kept are summed, and preconditioned at once.
		for k := kept; k < count; k++ {
			g.terms = append(g.terms, vector.Times(y[k]*g.scale[k], g.basis[k]))
		}
		sum := g.basis[count] // No later iteration reads it.
		g.work.Combine(sum, g.terms...)
		p.Solve(g.preconditioned[kept], sum)
		g.terms = append(g.terms[:0], vector.Times(1, g.preconditioned[kept]))
	}
	for k := range min(count, kept) {
		g.terms = append(g.terms, vector.Times(y[k]*g.scale[k], g.preconditioned[k]))
	}
	g.terms = append(g.terms, vector.Times(1, x))
	return g.work.CombineNorm(x, g.terms...)
}

// A hessenbergQR solves the least-squares problem of a cycle, min ‖βe₁ − Hy‖. As each
// column of H arrives, Givens rotations Qᵀ turn it into one of a triangular R.
type hessenbergQR struct {
	columns   [][]float64 // of R
	rotations []givensRotation
	rhs       []float64 // Qᵀβe₁
}

type givensRotation struct{ cos, sin float64 }

func (r givensRotation) apply(a, b float64) (float64, float64) {
	return r.cos*a + r.sin*b, r.cos*b - r.sin*a
}

// start begins with no columns.
func (q *hessenbergQR) start(beta float64) {
	q.rotations = q.rotations[:0]
	q.rhs = append(q.rhs[:0], beta)
}

// column returns the storage of column k, which has k + 2 entries.
func (q *hessenbergQR) column(k int) []float64 {
	if k == len(q.columns) {
		q.columns = append(q.columns, make([]float64, k+2))
	}
	return q.columns[k]
}

// applyRotations applies the rotations so far to a new column h.
func (q *hessenbergQR) applyRotations(h []float64) {
	for j, rotation := range q.rotations {
		h[j], h[j+1] = rotation.apply(h[j], h[j+1])
	}
}

// predict returns the residual that eliminate would leave.
func (q *hessenbergQR) predict(h []float64, subdiagonal float64) float64 {
	k := len(q.rotations)
	return q.residual() * subdiagonal / math.Hypot(h[k], subdiagonal)
}

// eliminate adds the rotation that zeroes the subdiagonal entry of the new column h.
func (q *hessenbergQR) eliminate(h []float64, subdiagonal float64) {
	k := len(q.rotations)
	diagonal := math.Hypot(h[k], subdiagonal)
	rotation := givensRotation{cos: h[k] / diagonal, sin: subdiagonal / diagonal}
	h[k] = diagonal
	q.rotations = append(q.rotations, rotation)
	q.rhs = append(q.rhs, -rotation.sin*q.rhs[k])
	q.rhs[k] *= rotation.cos
}

// residual returns the least ‖βe₁ − Hy‖ with the columns so far.
func (q *hessenbergQR) residual() float64 { return math.Abs(q.rhs[len(q.rhs)-1]) }

// backSubstitute returns the y that attains it, from Ry = Qᵀβe₁. It overwrites the right-hand side.
func (q *hessenbergQR) backSubstitute() []float64 {
	y := q.rhs[:len(q.rotations)]
	for k := range slices.Backward(y) {
		y[k] /= q.columns[k][k]
		for j := range k {
			y[j] -= q.columns[k][j] * y[k]
		}
	}
	return y
}

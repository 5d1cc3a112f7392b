package linear

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// A gmresCase is a system (I − γA) x = b, with its matrix also written out.
type gmresCase struct {
	solver *gmres
	gamma  float64
	dense  *mat.Dense
	b      []float64
}

func newGMRESCase(a *operator.Operator, gamma float64) gmresCase {
	m := hosttest.Must(canon.New((*form.Operator)(a), 1, 0, nil))
	n := a.Grid().Len()
	c := gmresCase{
		solver: &gmres{m: m, interrupted: func() bool { return false }},
		gamma:  gamma,
		dense:  mat.NewDense(n, n, nil),
		b:      make([]float64, n),
	}
	random := rand.New(rand.NewPCG(1, 2))
	for j := range n {
		unit := field.New(a.Grid(), 1)
		unit.Local()[j] = 1
		column := hosttest.Must(a.Apply(unit, 0)).Local()
		floats.Scale(-gamma, column)
		column[j]++
		c.dense.SetCol(j, column)
		c.b[j] = random.NormFloat64()
	}
	return c
}

// inflowCase is transport through an interval of n points, whose matrix is far from symmetric.
func inflowCase(n int, gamma float64) gmresCase {
	g := grid.New(grid.Interval(0, 1, n))
	d := sbp.New(g, 4)
	u := operator.Coefficients("u", g, field.X(func(x float64) float64 { return 1 + x }))
	return newGMRESCase(operator.Sum(d.D(0).Times(u[0]).Scale(-1), sat.Inflow(d, u, 1, nil)), gamma)
}

// solve starts from the guess x, and overwrites it.
func (c gmresCase) solve(x []float64, p preconditioner, want goal) outcome {
	return c.solver.solve(x, c.b, c.solver.work.Norm(c.b), c.gamma, p, want)
}

func (c gmresCase) zero() []float64 { return make([]float64, len(c.b)) }

func (c gmresCase) exact() []float64 {
	x := c.zero()
	newDenseInverse(c.dense).Solve(x, c.b)
	return x
}

// residual returns ‖b − Mx‖/‖b‖.
func (c gmresCase) residual(x []float64) float64 {
	var product mat.VecDense
	product.MulVec(c.dense, mat.NewVecDense(len(x), x))
	return relativeDistance(product.RawVector().Data, c.b)
}

func relativeDistance(got, want []float64) float64 {
	return floats.Distance(got, want, 2) / floats.Norm(want, 2)
}

type noPreconditioner struct{}

func (noPreconditioner) Factor(float64)       {}
func (noPreconditioner) Solve(x, b []float64) { copy(x, b) }

// denseInverse preconditions with gonum's LU of a matrix.
type denseInverse struct{ lu mat.LU }

func newDenseInverse(m *mat.Dense) *denseInverse {
	p := &denseInverse{}
	p.lu.Factorize(m)
	return p
}

func (*denseInverse) Factor(float64) {}

func (p *denseInverse) Solve(x, b []float64) {
	if err := p.lu.SolveVecTo(mat.NewVecDense(len(x), x), false, mat.NewVecDense(len(b), b)); err != nil {
		panic(err)
	}
}

func TestGMRESAgreesWithADenseSolve(t *testing.T) {
	const n = 100
	// These take a short cycle, a long one, and several.
	for _, gamma := range []float64{1e-5, 2e-3, 0.05} {
		c := inflowCase(n, gamma)
		for _, p := range []preconditioner{noPreconditioner{}, newDenseInverse(inflowCase(n, gamma/3).dense)} {
			x := c.zero()
			o := c.solve(x, p, goal{tolerance: 1e-10, limit: 5000})
			residual := c.residual(x)
			if !o.converged || !(residual <= 1e-10) || !(math.Abs(o.residual-residual) < 1e-12) {
				t.Errorf("γ = %g, %T: %+v, and the true residual is %g", gamma, p, o, residual)
			}
			distance := relativeDistance(x, c.exact())
			if !(distance <= 1e-10*mat.Cond(c.dense, 2)) {
				t.Errorf("γ = %g, %T: x is wrong by %g", gamma, p, distance)
			}
		}
	}
}

// After k iterations the residual is the least of any x in the span of b, Mb, …, Mᵏ⁻¹b.
func TestGMRESMinimisesTheResidualOverTheKrylovSpace(t *testing.T) {
	const n = 40
	c := inflowCase(n, 0.02)
	b := mat.NewVecDense(n, c.b)
	for k := 1; k <= kept+3; k++ {
		images := mat.NewDense(n, k, nil) // Mb, …, Mᵏb
		power := b
		for j := range k {
			next := mat.NewVecDense(n, nil)
			next.MulVec(c.dense, power)
			images.SetCol(j, next.RawVector().Data)
			power = next
		}
		var weights, nearest mat.VecDense
		if err := weights.SolveVec(images, b); err != nil {
			t.Fatal(err)
		}
		nearest.MulVec(images, &weights)
		least := relativeDistance(nearest.RawVector().Data, c.b)

		x := c.zero()
		o := c.solve(x, noPreconditioner{}, goal{tolerance: 1e-10, limit: k})
		if o.converged || o.iterations != k || !(math.Abs(c.residual(x)-least) < 1e-9*least) {
			t.Errorf("limit %d: %+v, with the residual %g where the least is %g", k, o, c.residual(x), least)
		}
	}
}

func TestGMRESTakesOneIterationForEachDistinctEigenvalue(t *testing.T) {
	g := grid.New(grid.Interval(0, 59, 60))
	for distinct := 1; distinct <= kept+2; distinct++ {
		rate := field.X(func(x float64) float64 { return -float64(int(math.Round(x)) % distinct) })
		c := newGMRESCase(operator.Identity(g).Times(operator.Coefficients("rate", g, rate)[0]), 1)
		x := c.zero()
		o := c.solve(x, noPreconditioner{}, goal{tolerance: 1e-9, limit: 100})
		if !o.converged || o.iterations != distinct || !(c.residual(x) <= 1e-9) {
			t.Errorf("%d eigenvalues: %+v, and the true residual is %g", distinct, o, c.residual(x))
		}
	}
}

func TestGMRESTakesOneIterationWithTheExactInverse(t *testing.T) {
	c := inflowCase(50, 0.3)
	for _, tolerance := range []float64{1e-3, 1e-10} { // At the first, the last basis vector is not formed.
		x := c.zero()
		o := c.solve(x, newDenseInverse(c.dense), goal{tolerance: tolerance, limit: 100})
		if !o.converged || o.iterations != 1 || !(c.residual(x) < 1e-9) {
			t.Errorf("tolerance %g: %+v, and the true residual is %g", tolerance, o, c.residual(x))
		}
	}
}

func TestGMRESImprovesAGuessThatAlreadyPasses(t *testing.T) {
	c := inflowCase(50, 1e-13)
	x := slices.Clone(c.b)
	before := c.residual(x)
	o := c.solve(x, noPreconditioner{}, goal{tolerance: 1e-10, limit: 100})
	if !o.converged || !(c.residual(x) < before/100) {
		t.Errorf("%+v: the residual went from %g to %g", o, before, c.residual(x))
	}
}

func TestGMRESDropsAGuessThatIsWorseThanZero(t *testing.T) {
	c, want := inflowCase(50, 0.01), goal{tolerance: 1e-10, limit: 1000}
	fromZero := c.zero()
	c.solve(fromZero, noPreconditioner{}, want)
	for _, bad := range []float64{1e30, math.Inf(1), math.NaN()} {
		x := c.zero()
		x[7] = bad
		o := c.solve(x, noPreconditioner{}, want)
		if !o.converged || !slices.Equal(x, fromZero) {
			t.Errorf("from a guess with %g: %+v, and x differs by %g", bad, o, relativeDistance(x, fromZero))
		}
	}
}

// The eigenvalues 1 − γλ of a periodic derivative lie on a line that passes close
// to 0, compared with its length. Short cycles then gain almost nothing.
func TestGMRESLengthensACycleThatStalls(t *testing.T) {
	const n = 101
	c := newGMRESCase(sbp.New(grid.New(grid.Periodic(0, 1, n)), 2).D(0), 100)
	x := c.zero()
	// Cycles of 30, 60 and 120: the last spans the whole space.
	o := c.solve(x, noPreconditioner{}, goal{tolerance: 1e-8, limit: 4 * n})
	if !o.converged || !(c.residual(x) <= 1e-8) {
		t.Errorf("%+v, and the true residual is %g", o, c.residual(x))
	}
}

func TestGMRESStopsAtRounding(t *testing.T) {
	c := inflowCase(50, 0.01)
	for _, lenient := range []bool{false, true} {
		x := c.zero()
		o := c.solve(x, noPreconditioner{}, goal{tolerance: 1e-30, lenient: lenient, limit: 5000})
		if !o.atNoise || o.converged != lenient || o.iterations == 5000 || !(c.residual(x) < 1e-14) {
			t.Errorf("lenient = %v: %+v, and the true residual is %g", lenient, o, c.residual(x))
		}
	}
}

func TestGMRESRefusesANearlySingularSystem(t *testing.T) {
	c := newGMRESCase(operator.Identity(grid.New(grid.Interval(0, 1, 9))), 1-1e-13)
	o := c.solve(c.zero(), noPreconditioner{}, goal{tolerance: 1e-10, lenient: true, limit: 100})
	if o.converged || !o.atNoise {
		t.Errorf("1e-13·x = b, in which rounding leaves three digits: %+v", o)
	}
}

func TestGMRESStopsWhenInterrupted(t *testing.T) {
	c, asked := inflowCase(100, 0.05), 0
	c.solver.interrupted = func() bool {
		asked++
		return asked > 3
	}
	o := c.solve(c.zero(), noPreconditioner{}, goal{tolerance: 1e-10, limit: 5000})
	if o.converged || o.iterations > 3 {
		t.Errorf("%+v", o)
	}
}

func TestGMRESDoesNotAllocateAfterItsFirstSolve(t *testing.T) {
	c := inflowCase(100, 0.01)
	x := c.zero()
	allocations := testing.AllocsPerRun(5, func() {
		clear(x)
		c.solve(x, noPreconditioner{}, goal{tolerance: 1e-10, limit: 5000})
	})
	if allocations != 0 {
		t.Errorf("a solve allocates %v times", allocations)
	}
}

// Package optest makes random operators for tests, each beside its dense matrix.
// The matrices come from index arithmetic and gonum's products, not from the operators.
package optest

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// Time is that at which the matrices are right.
const Time = 0.7

// A Case is an operator v ↦ A v + F.
type Case struct {
	Operator *operator.Operator
	A        *mat.Dense
	F        *mat.VecDense
}

// A Maker makes cases on one grid.
type Maker struct {
	*rand.Rand
	D *sbp.Operators
}

// New returns a maker on a small grid of random axes. Its rows have at least so many points.
func New(seed uint64, dims, row int) Maker {
	r := rand.New(rand.NewPCG(seed, 1))
	axes := make([]grid.Axis, dims)
	for k := range axes {
		n := 3 + r.IntN(9/dims)
		if k == dims-1 {
			n += row
		}
		kinds := []grid.Axis{grid.Interval(0, 1, n), grid.Periodic(0, 1, n), grid.Stretched(0, 1, n, math.Exp)}
		axes[k] = kinds[r.IntN(len(kinds))]
	}
	return Maker{r, sbp.New(grid.New(axes...), 2)}
}

// Operator returns a tree of sums, products and transposes, of the given depth and shape.
func (m Maker) Operator(depth, out, in int) Case {
	if depth == 0 {
		return Product(m.Matrix(out, in), m.scalar(in))
	}
	switch m.IntN(6) {
	case 0:
		return sum(m.Operator(depth-1, out, in), m.data(out, in))
	case 1:
		return transpose(m.Operator(depth-1, in, out))
	case 2, 3:
		return sum(m.Operator(depth-1, out, in), m.Operator(depth-1, out, in))
	}
	between := 1 + m.IntN(3)
	return Product(m.Operator(depth-1, out, between), m.Operator(depth-1, between, in))
}

// scalar returns an operator that acts on each of so many components alike.
func (m Maker) scalar(components int) Case {
	faces := m.D.Grid().Faces()
	if len(faces) > 0 && m.IntN(4) == 0 {
		return m.restriction(faces[m.IntN(len(faces))], components)
	}
	return m.Stencil(m.IntN(m.D.Grid().Dims()), components)
}

// Coefficient returns a coefficient that is constant, steady or neither, and its values.
func (m Maker) Coefficient() (*operator.Coefficient, []float64) {
	g := m.D.Grid()
	w := wave{dims: g.Dims(), components: 1, phase: m.NormFloat64(), steady: m.IntN(2) == 0}
	if m.IntN(2) == 0 {
		w.dims = 0
		return operator.Constant(g, w.at(0, 0, 0, 0, Time)), w.values(g)
	}
	return operator.Coefficients("a coefficient", g, w)[0], w.values(g)
}

// Matrix returns a matrix of coefficients.
func (m Maker) Matrix(out, in int) Case {
	g := m.D.Grid()
	c, n := m.zero(out, in), g.Len()
	rows := make([][]*operator.Operator, out)
	for i := range rows {
		rows[i] = make([]*operator.Operator, in)
		for j := range rows[i] {
			if i+j > 0 && m.IntN(3) == 0 {
				continue
			}
			coef, values := m.Coefficient()
			rows[i][j] = operator.Identity(g).Times(coef)
			for p, v := range values {
				c.A.Set(i*n+p, j*n+p, v)
			}
		}
	}
	c.Operator = operator.Block(rows)
	return c
}

// Stencil returns random weights along an axis, the same in all rows that they fit.
func (m Maker) Stencil(axis, components int) Case {
	a := m.D.Grid().Axis(axis)
	n, before := a.Len(), m.IntN(2)
	weights := []float64{m.NormFloat64(), m.NormFloat64(), m.NormFloat64()}
	if m.IntN(2) == 0 {
		before, weights = 1, []float64{weights[0], -2 * weights[0], weights[0]}
	}
	first := func(i int) int {
		if a.IsPeriodic() {
			return i - before
		}
		return max(0, min(i-before, n-len(weights)))
	}
	c := m.along(axis, components, func(i int, row []float64) {
		for k, w := range weights {
			row[(first(i)+k+n)%n] += w
		}
	})
	c.Operator = m.D.Stencil(axis, func(i int) (int, []float64) { return first(i), weights })
	return c
}

func (m Maker) restriction(face grid.Face, components int) Case {
	c := m.along(face.Axis(), components, func(i int, row []float64) {
		if face.IsHigh() && i == len(row)-1 || !face.IsHigh() && i == 0 {
			row[i] = 1
		}
	})
	c.Operator = m.D.Restriction(face)
	return c
}

// along returns the case, without its operator, whose matrix along an axis has the rows that fill sets.
func (m Maker) along(axis, components int, fill func(i int, row []float64)) Case {
	g := m.D.Grid()
	n, stride := g.Axis(axis).Len(), 1
	for _, later := range g.Shape()[axis+1:] {
		stride *= later
	}
	c := m.zero(components, components)
	for p := range components * g.Len() {
		i, row := p/stride%n, make([]float64, n)
		fill(i, row)
		for j, w := range row {
			c.A.Set(p, p+(j-i)*stride, w)
		}
	}
	return c
}

func (m Maker) data(out, in int) Case {
	g := m.D.Grid()
	w := wave{dims: g.Dims(), components: out, phase: m.NormFloat64(), steady: m.IntN(2) == 0}
	c := m.zero(out, in)
	c.Operator, c.F = operator.Source(g, w), mat.NewVecDense(out*g.Len(), w.values(g))
	return Product(m.scalar(out), c)
}

func (m Maker) zero(out, in int) Case {
	n := m.D.Grid().Len()
	return Case{A: mat.NewDense(out*n, in*n, nil), F: mat.NewVecDense(out*n, nil)}
}

// Vector returns random values for so many components.
func (m Maker) Vector(components int) *mat.VecDense {
	v := mat.NewVecDense(components*m.D.Grid().Len(), nil)
	for i := range v.Len() {
		v.SetVec(i, m.NormFloat64())
	}
	return v
}

func sum(a, b Case) Case {
	c := Case{operator.Sum(a.Operator, b.Operator), &mat.Dense{}, &mat.VecDense{}}
	c.A.Add(a.A, b.A)
	c.F.AddVec(a.F, b.F)
	return c
}

// Product returns the case that applies b, and then a.
func Product(a, b Case) Case {
	c := Case{operator.Product(a.Operator, b.Operator), &mat.Dense{}, &mat.VecDense{}}
	c.A.Mul(a.A, b.A)
	c.F.MulVec(a.A, b.F)
	c.F.AddVec(c.F, a.F)
	return c
}

func transpose(a Case) Case {
	_, in := a.A.Dims()
	return Case{a.Operator.Transpose(), mat.DenseCopyOf(a.A.T()), mat.NewVecDense(in, nil)}
}

// Residual returns ‖b − (I − γA)x‖/‖b‖.
func (c Case) Residual(x []float64, b *mat.VecDense, gamma float64) float64 {
	var r mat.VecDense
	solution := mat.NewVecDense(len(x), x)
	r.MulVec(c.A, solution)
	r.AddScaledVec(b, gamma, &r)
	r.SubVec(&r, solution)
	return r.Norm(2) / b.Norm(2)
}

// EnergyRate returns the largest eigenvalue of A + A* under P, or 0.
func EnergyRate(d *sbp.Operators, a *mat.Dense) float64 {
	w := d.Weights().Local()
	n, _ := a.Dims()
	sum := mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i + 1 {
			ratio := math.Sqrt(w[i%len(w)] / w[j%len(w)])
			sum.SetSym(i, j, ratio*a.At(i, j)+a.At(j, i)/ratio)
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(sum, false) {
		panic("no eigenvalues")
	}
	return max(0, slices.Max(eigen.Values(nil)))
}

// A wave is a source of period 1 along each axis. With no dimensions it is a constant.
type wave struct {
	dims, components int
	phase            float64
	steady           bool
}

func (w wave) Signature() field.Signature {
	return field.Signature{Dims: w.dims, Components: w.components, Steady: w.steady}
}

func (w wave) at(c int, x, y, z, t float64) float64 {
	if w.steady {
		t = 0
	}
	if w.dims == 0 {
		return w.phase
	}
	return 0.3 + math.Sin(2*math.Pi*(x+y-z)+w.phase*float64(c+1)+t)
}

func (w wave) Eval(dst [][]float64, at field.Points, t float64) error {
	for c := range dst {
		for p := range at.Len() {
			x, y, z := at.Position(p)
			dst[c][p] = w.at(c, x, y, z, t)
		}
	}
	return nil
}

func (w wave) values(g *grid.Grid) (values []float64) {
	for c := range w.components {
		for p := range g.Len() {
			x, y, z := g.Position(p)
			values = append(values, w.at(c, x, y, z, Time))
		}
	}
	return values
}

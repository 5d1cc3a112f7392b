package field

import (
	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// Sum returns a + b + ….
func Sum(a *Field, others ...*Field) *Field {
	mustExist(a)
	sum := a.Clone()
	for _, b := range others {
		sum.add(1, b)
	}
	return sum
}

// Difference returns a − b.
func Difference(a, b *Field) *Field {
	difference := Sum(a)
	difference.add(-1, b)
	return difference
}

func (f *Field) add(sign float64, b *Field) {
	mustShareGrid(f, b)
	mustShareComponents(f, b)
	floats.AddScaled(f.data, sign, b.data)
	f.noWave = f.noWave || b.noWave
}

// Scaled returns factor·f.
func Scaled(factor float64, f *Field) *Field {
	scaled := Sum(f)
	floats.Scale(factor, scaled.data)
	return scaled
}

// Product returns a·b, where one of the two is a scalar.
//
// The product of two waves is not a wave. So in this and the other products, if one factor
// has a [grid.Mode] that is not 0, the other must be on the same grid with Mode(0) in its place.
func Product(a, b *Field) *Field {
	a, b = factors(a, b)
	if b.components > 1 {
		a, b = b, a
	}
	if b.components > 1 {
		panic(host.Misusef("a Product needs a scalar as one factor: for two vectors use field.Dot or field.Cross"))
	}
	product := productOf(a, b, a.components)
	for c, values := range product.locals() {
		floats.MulTo(values, a.local(c), b.data)
	}
	return product
}

// Quotient returns a/b, where b is a scalar. Where b is 0 that is infinite, or NaN.
func Quotient(a, b *Field) *Field {
	mustExist(b)
	mustHoldNoWave("the reciprocal", b)
	if b.components > 1 {
		panic(host.Misusef("the divisor has %d components: take its Magnitude, or one Component", b.components))
	}
	a, b = factors(a, b)
	quotient := productOf(a, b, a.components)
	for c, values := range quotient.locals() {
		floats.DivTo(values, a.local(c), b.data)
	}
	return quotient
}

// Dot returns the scalar a·b. Components that one vector lacks are 0. For waves, see [Product].
func Dot(a, b *Field) *Field {
	a, b = factors(a, b)
	mustBeVectors("Dot", a, b)
	dot := productOf(a, b, 1)
	for c := range min(a.components, b.components) {
		addProduct(dot.data, 1, a.local(c), b.local(c))
	}
	return dot
}

// Cross returns a × b. Components that one vector lacks are 0. Of two vectors
// with two components it is the scalar along z. For waves, see [Product].
func Cross(a, b *Field) *Field {
	a, b = factors(a, b)
	mustBeVectors("Cross", a, b)
	cross := productOf(a, b, 3)
	for i, values := range cross.locals() {
		j, k := (i+1)%3, (i+2)%3
		if j < a.components && k < b.components {
			addProduct(values, 1, a.local(j), b.local(k))
		}
		if k < a.components && j < b.components {
			addProduct(values, -1, a.local(k), b.local(j))
		}
	}
	if a.components == 2 && b.components == 2 {
		return cross.Component(2)
	}
	return cross
}

func addProduct(sum []float64, sign float64, a, b []float64) {
	for p := range sum {
		sum[p] += sign * a[p] * b[p]
	}
}

// Apply returns the scalar that a law gives at each point. The law's v holds
// the components of all the fields, in order:
//
//	pitch := field.Apply(field.LawXYZ(func(x, y, z float64, v []float64) float64 { return math.Atan2(v[1], v[0]) }), b)
func Apply(law Law, f *Field, others ...*Field) *Field {
	if law == nil || !law.Steady() {
		panic(host.Misusef("field.Apply needs a law that ignores time: make it with field.LawXYZ"))
	}
	mustExist(f)
	mustHoldNoWave("a function", f)
	values := f.locals()
	for _, other := range others {
		mustShareGrid(f, other)
		values = append(values, other.locals()...)
	}
	result := New(f.grid, 1)
	err := agree.Separately(func() error {
		if len(result.data) == 0 {
			return nil
		}
		return law.Eval(result.data, LocalPoints(f.grid), 0, values)
	})
	if err != nil {
		panic(host.Misusef("%w", err))
	}
	return result
}

// factors returns two factors on one grid. If one is a wave, the other is repeated along its modes.
func factors(a, b *Field) (*Field, *Field) {
	mustExist(a, b)
	switch {
	case a.grid.Equal(b.grid):
		mustHoldNoWave("a product", a)
	case a.grid.Equal(geometry.Symmetric(b.grid)):
		a = Sample(b.grid, a, 0)
	case b.grid.Equal(geometry.Symmetric(a.grid)):
		b = Sample(a.grid, b, 0)
	}
	mustShareGrid(a, b)
	return a, b
}

// productOf returns zeros in which to multiply two factors.
func productOf(a, b *Field, components int) *Field {
	product := New(a.grid, components)
	product.noWave = a.noWave || b.noWave
	return product
}

func mustExist(fields ...*Field) {
	for _, f := range fields {
		if f == nil || f.grid == nil {
			panic(host.Misusef("a field is missing"))
		}
	}
}

func mustShareGrid(a, b *Field) {
	mustExist(a, b)
	if !a.grid.Equal(b.grid) {
		panic(host.Misusef("the fields are on different grids: a %v, and a %v. "+
			"Put one on the other's with field.Sample", a.grid, b.grid))
	}
}

func mustShareComponents(a, b *Field) {
	if a.components != b.components {
		panic(host.Misusef("one field has %s, and the other %d", countComponents(a.components), b.components))
	}
}

func mustBeVectors(operation string, fields ...*Field) {
	for _, f := range fields {
		isVector := f.components <= 3 && f.components >= min(2, f.grid.Dims())
		if !isVector {
			panic(host.Misusef("%s needs vectors, but got a field with %s: to multiply by a scalar use field.Product",
				operation, countComponents(f.components)))
		}
	}
}

func mustHoldNoWave(result string, f *Field) {
	for _, k := range geometry.Waves(f.grid) {
		panic(host.Misusef("axis %s holds one wave (%v), and %s of such waves is not that wave. "+
			"To multiply by what does not vary along %[1]s, sample that on the grid with grid.Mode(0) there. "+
			"Otherwise field.Sample the waves on a grid with grid.Periodic there, clear of r = 0 and the poles",
			f.grid.AxisName(k), f.grid.Axis(k), result))
	}
}

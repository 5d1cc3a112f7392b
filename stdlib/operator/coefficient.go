package operator

import (
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// A Coefficient is a scalar on a grid, which may depend on time: a component of
// the velocity or of the [State], or something worked out from those. It never changes.
type Coefficient form.Coefficient

func (c *Coefficient) form() *form.Coefficient {
	if c == nil || (*form.Coefficient)(c).Grid() == nil {
		panic(host.Misusef("a coefficient is missing"))
	}
	return (*form.Coefficient)(c)
}

func forms(coefficients []*Coefficient) (all []*form.Coefficient) {
	for _, c := range coefficients {
		all = append(all, c.form())
	}
	return all
}

// Coefficients returns one coefficient for each component of the source.
// Errors call the source by name. It must not vary along a [grid.Mode].
func Coefficients(name string, g *grid.Grid, source field.Source) []*Coefficient {
	data := form.NewData(name, source, g)
	data.IsCoefficient = true
	all := make([]*Coefficient, source.Signature().Components)
	for c := range all {
		all[c] = (*Coefficient)(form.Sample(g, data, c))
	}
	return all
}

// Constant returns the coefficient that has one value everywhere and always.
func Constant(g *grid.Grid, value float64) *Coefficient {
	if g == nil {
		panic(host.Misusef("the grid is missing"))
	}
	return (*Coefficient)(form.Constant(g, 1).Scale(value))
}

// Plus returns c + d.
func (c *Coefficient) Plus(d *Coefficient) *Coefficient {
	return (*Coefficient)(c.form().AddScaled(1, d.form()))
}

// Minus returns c − d.
func (c *Coefficient) Minus(d *Coefficient) *Coefficient {
	return (*Coefficient)(c.form().AddScaled(-1, d.form()))
}

// Times returns the product of c and d.
func (c *Coefficient) Times(d *Coefficient) *Coefficient {
	return (*Coefficient)(c.form().Times(d.form()))
}

// Scale returns c times a number.
func (c *Coefficient) Scale(factor float64) *Coefficient {
	return (*Coefficient)(c.form().Scale(factor))
}

// Positive returns c where it is positive, and 0 elsewhere.
func (c *Coefficient) Positive() *Coefficient { return (*Coefficient)(c.form().Positive()) }

// String summarises the coefficient in one line.
func (c *Coefficient) String() string { return "coefficient on a " + c.form().Grid().String() }

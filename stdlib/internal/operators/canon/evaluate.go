package canon

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// Values are a coefficient at the current time: Scale·Data[p], or Scale alone if Data is nil.
type Values struct {
	Scale float64
	Data  []float64
}

// At returns the value at point p.
func (v Values) At(p int) float64 {
	if v.Data == nil {
		return v.Scale
	}
	return v.Scale * v.Data[p]
}

// An update brings some stored values to time t.
type update func(t float64) error

// An evaluator gives storage to coefficients. It computes steady ones on the
// spot, and for the others it collects updates, in the order of their
// dependence. What no update and no term holds on to goes with the evaluator.
type evaluator struct {
	grid    *grid.Grid
	slab    slab.Slab
	time    float64
	points  field.Points
	samples map[*form.Data][][]float64
	nodes   map[*form.Node]Values
	sums    map[*form.Coefficient]Values
	updates []update
	err     error
}

func newEvaluator(g *grid.Grid, t float64) *evaluator {
	return &evaluator{
		grid: g, slab: slab.Of(g), time: t,
		samples: map[*form.Data][][]float64{},
		nodes:   map[*form.Node]Values{},
		sums:    map[*form.Coefficient]Values{},
	}
}

// schedule runs u now, and keeps it unless it is steady.
func (e *evaluator) schedule(steady bool, u update) {
	if e.err == nil {
		e.err = u(e.time)
	}
	if !steady {
		e.updates = append(e.updates, u)
	}
}

func (e *evaluator) coefficient(c *form.Coefficient) Values {
	if v, ok := e.sums[c]; ok {
		return v
	}
	constant, parts := c.Parts()
	var terms []vector.Term
	for _, part := range parts {
		if v := e.node(part.Node); v.Data == nil {
			constant += part.Weight * v.Scale
		} else {
			terms = append(terms, vector.Times(part.Weight*v.Scale, v.Data))
		}
	}
	v := Values{Scale: constant}
	if len(terms) == 1 && constant == 0 {
		v = Values{terms[0].Factor, terms[0].Values}
	} else if len(terms) > 0 {
		v = Values{1, memory.Make[float64](e.slab.Len())}
		var work vector.Work
		e.schedule(c.Steady(), func(float64) error {
			work.Combine(v.Data, terms...)
			if constant != 0 {
				for p := range v.Data {
					v.Data[p] += constant
				}
			}
			return nil
		})
	}
	e.sums[c] = v
	return v
}

func (e *evaluator) node(n *form.Node) Values {
	v, ok := e.nodes[n]
	switch {
	case ok:
	case n.Data != nil:
		v = Values{1, e.sample(n.Data)[n.Component]}
		if n.Steady {
			v = flatten(v, 0)
		}
	case n.Values != nil:
		v = Values{1, n.Values}
	case n.Line != nil:
		v = e.derivative(n)
	default:
		v = e.product(n)
	}
	e.nodes[n] = v
	return v
}

func (e *evaluator) sample(d *form.Data) [][]float64 {
	if values, ok := e.samples[d]; ok {
		return values
	}
	if e.points.Coordinates == nil {
		e.points = field.LocalPoints(e.grid)
	}
	signature, points := d.Source.Signature(), e.points
	values := make([][]float64, signature.Components)
	for c := range values {
		values[c] = memory.Make[float64](e.slab.Len())
	}
	e.schedule(signature.Steady, func(t float64) error { return field.Eval(d.Name, d.Source, values, points, t) })
	e.samples[d] = values
	return values
}

func (e *evaluator) derivative(n *form.Node) Values {
	operand := e.coefficient(n.Factors[0])
	if operand.Data == nil {
		operand = Values{1, slices.Repeat([]float64{operand.Scale}, e.slab.Len())}
	}
	m := Fixed(e.grid, 1, []Line{{Line: n.Line, Axis: n.Axis, Coef: Values{Scale: 1}}}, nil)
	v := Values{operand.Scale, memory.Make[float64](e.slab.Len())}
	e.schedule(n.Steady, func(float64) error {
		m.Apply(v.Data, operand.Data)
		return nil
	})
	if n.Steady {
		rounding := 4 * epsilon * slices.Max(rowSums(n.Line)) * vector.MaxAbs(operand.Data)
		v = flatten(v, rounding)
	}
	return v
}

const epsilon = 0x1p-52

// flatten returns v as a constant if its data is one to within rounding. That
// saves the kernels a stream, and keeps rigid rotation exactly neutral.
func flatten(v Values, rounding float64) Values {
	lo, hi := vector.Range(v.Data)
	switch {
	case max(-lo, hi) <= rounding:
		return Values{}
	case hi-lo <= 2*rounding:
		// Take the shortest number in the range: the slope of −y is −1, not nearly so.
		middle := lo + (hi-lo)/2
		for digits := 0.0; digits < 53; digits++ {
			unit := math.Exp2(math.Logb(middle) - digits)
			if short := math.Round(middle/unit) * unit; lo <= short && short <= hi {
				return Values{Scale: v.Scale * short}
			}
		}
	}
	return v
}

func (e *evaluator) product(n *form.Node) Values {
	a, b := e.coefficient(n.Factors[0]), e.coefficient(n.Factors[1])
	v := Values{Scale: a.Scale * b.Scale}
	switch {
	case v.Scale == 0:
	case a.Data == nil:
		v.Data = b.Data
	case b.Data == nil:
		v.Data = a.Data
	default:
		v.Data = memory.Make[float64](e.slab.Len())
		e.schedule(n.Steady, func(float64) error {
			for p := range v.Data {
				v.Data[p] = a.Data[p] * b.Data[p]
			}
			return nil
		})
	}
	return v
}

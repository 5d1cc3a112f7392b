package canon

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

const epsilon = 0x1p-52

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

func (v Values) times(factor float64) Values { return Values{factor * v.Scale, v.Data} }

// equal reports whether v and w are the same at all times.
func (v Values) equal(w Values) bool { return v.Scale == w.Scale && v.Proportional(w) }

// Proportional reports whether v and w differ by no more than a constant factor, at all times.
func (v Values) Proportional(w Values) bool {
	return len(v.Data) == len(w.Data) && (v.Data == nil || &v.Data[0] == &w.Data[0])
}

// An evaluator gives storage to coefficients. It computes steady ones on the
// spot, and for the others it collects updates, in the order of their
// dependence. What no update and no term holds on to goes with the evaluator.
type evaluator struct {
	grid    *grid.Grid
	slab    slab.Slab
	host    host.Host
	time    float64
	updates []scheduled
	state   *state
	err     error
	warned  map[string]bool // by the name of the data

	// What has been evaluated.
	points      field.Points
	samples     map[*form.Data][][]float64
	sampled     []*form.Data // the keys of samples, in order
	nodes       []evaluated[form.Node]
	sums        []evaluated[form.Coefficient]
	laws        []*form.Node // those that depend on time themselves
	gains       []*gains
	faceSamples []*faceSamples
}

type evaluated[T form.Node | form.Coefficient] struct {
	of     *T
	values Values
}

func newEvaluator(g *grid.Grid, t float64, h host.Host) *evaluator {
	return &evaluator{
		grid: g, slab: slab.Of(g), host: h, time: t,
		state:   &state{},
		warned:  map[string]bool{},
		samples: map[*form.Data][][]float64{},
	}
}

// schedule runs u now, and keeps it if it depends on anything.
func (e *evaluator) schedule(on form.Dependence, u update) {
	if e.err == nil {
		e.err = u(e.time)
	}
	if on != 0 {
		e.updates = append(e.updates, scheduled{on, u})
	}
}

// takeClock returns the updates that have been collected since the last call.
func (e *evaluator) takeClock() clock {
	c := clock{e.time, e.updates}
	e.updates = nil
	return c
}

func (e *evaluator) coefficient(c *form.Coefficient) Values {
	for _, known := range e.sums {
		ratio := c.Ratio(known.of)
		if ratio != 0 {
			return known.values.times(ratio)
		}
	}
	constant, parts := c.Parts()
	var terms []vector.Term
	for _, part := range parts {
		v := e.node(part.Node).times(part.Weight)
		if v.Data == nil {
			constant += v.Scale
		} else {
			terms = append(terms, vector.Times(v.Scale, v.Data))
		}
	}
	if len(terms) == 0 {
		return Values{Scale: constant}
	}
	if len(terms) == 1 && constant == 0 {
		return Values{terms[0].Factor, terms[0].Values}
	}
	sum := memory.Make[float64](e.slab.Len())
	var work vector.Work
	e.schedule(c.Dependence(), func(float64) error {
		work.Combine(sum, terms...)
		for p := 0; constant != 0 && p < len(sum); p++ {
			sum[p] += constant
		}
		return nil
	})
	e.sums = append(e.sums, evaluated[form.Coefficient]{c, Values{1, sum}})
	return Values{1, sum}
}

func (e *evaluator) node(n *form.Node) (v Values) {
	if e.state.dropped && n.Dependence&form.OnState != 0 {
		return Values{}
	}
	for _, known := range e.nodes {
		if known.of.Equal(n) {
			return known.values
		}
	}
	switch n.Kind {
	case form.Sampled:
		v = Values{1, e.sample(n.Data)[n.Component]}
		if n.Dependence == 0 && e.err == nil {
			v = flatten(v, 0)
		}
	case form.Given:
		v = Values{1, n.Values}
	case form.Derivative:
		v = e.derivative(n)
	case form.Product:
		v = e.product(n)
	case form.PositivePart:
		v = e.positivePart(n)
	case form.Mapped:
		v = e.mapped(n)
	case form.State:
		v = e.stateComponent(n)
	case form.Function:
		v = e.function(n)
	}
	e.nodes = append(e.nodes, evaluated[form.Node]{n, v})
	return v
}

// pointwise returns c as a function of the point. It stores no sum or product,
// so it suits a term that reads few points.
func (e *evaluator) pointwise(c *form.Coefficient) func(p int) float64 {
	constant, parts := c.Parts()
	nodes := make([]func(int) float64, len(parts))
	for k, part := range parts {
		nodes[k] = e.pointwiseNode(part.Node)
	}
	return func(p int) float64 {
		sum := constant
		for k, node := range nodes {
			sum += parts[k].Weight * node(p)
		}
		return sum
	}
}

func (e *evaluator) pointwiseNode(n *form.Node) func(p int) float64 {
	switch n.Kind {
	case form.Product:
		a, b := e.pointwise(n.Arguments[0]), e.pointwise(n.Arguments[1])
		return func(p int) float64 { return a(p) * b(p) }
	case form.PositivePart:
		a := e.pointwise(n.Arguments[0])
		return func(p int) float64 { return max(a(p), 0) }
	default:
		return e.node(n).At
	}
}

// stored returns the values of c with their Data, even if c is constant.
func (e *evaluator) stored(c *form.Coefficient) Values {
	v := e.coefficient(c)
	if v.Data == nil {
		return Values{1, slices.Repeat([]float64{v.Scale}, e.slab.Len())}
	}
	return v
}

func (e *evaluator) mapped(n *form.Node) Values {
	operand, within := e.stored(n.Arguments[0]), newPlaneTerm(e.grid, n.Map)
	v := Values{operand.Scale, memory.Make[float64](e.slab.Len())}
	e.schedule(n.Dependence, func(float64) error {
		within.apply(v.Data, operand.Data)
		return nil
	})
	return v
}

func (e *evaluator) derivative(n *form.Node) Values {
	if n.Axis == 0 && e.err == nil {
		e.err = checkThickness(e.slab, planesNeeded(n.Line))
	}
	operand := e.stored(n.Arguments[0])
	line := form.Term{Coef: form.Constant(e.grid, 1), Line: n.Line, Axis: n.Axis, Operand: &form.Operand{}}
	derivative := compile(e, 1, [][]form.Term{{line}})
	v := Values{operand.Scale, memory.Make[float64](e.slab.Len())}
	e.schedule(n.Dependence, func(float64) error {
		derivative.run(v.Data, operand.Data, blend{alpha: 1})
		return nil
	})
	if n.Dependence != 0 || e.err != nil {
		return v
	}
	rounding := 4 * epsilon * slices.Max(rowSums(n.Line)) * vector.MaxAbs(operand.Data)
	return flatten(v, rounding)
}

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
			short := math.Round(middle/unit) * unit
			if lo <= short && short <= hi {
				return Values{Scale: v.Scale * short}
			}
		}
	}
	return v
}

func (e *evaluator) product(n *form.Node) Values {
	a, b := e.coefficient(n.Arguments[0]), e.coefficient(n.Arguments[1])
	v := Values{Scale: a.Scale * b.Scale}
	switch {
	case v.Scale == 0:
	case a.Data == nil:
		v.Data = b.Data
	case b.Data == nil:
		v.Data = a.Data
	default:
		v.Data = memory.Make[float64](e.slab.Len())
		e.schedule(n.Dependence, func(float64) error {
			for p := range v.Data {
				v.Data[p] = a.Data[p] * b.Data[p]
			}
			return nil
		})
	}
	return v
}

func (e *evaluator) positivePart(n *form.Node) Values {
	a := e.coefficient(n.Arguments[0])
	if a.Data == nil {
		return Values{Scale: max(a.Scale, 0)}
	}
	positive := memory.Make[float64](e.slab.Len())
	e.schedule(n.Dependence, func(float64) error {
		for p := range positive {
			positive[p] = max(a.At(p), 0)
		}
		return nil
	})
	return Values{1, positive}
}

package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// A term is coef ∘ line ∘ from, with the line along axis. A nil line is the identity.
type term struct {
	coef Values
	line *form.Line
	axis int
	from *function
}

// A function is a scalar grid function: a component of v, sampled data, or the sum of some terms.
type function struct {
	values []float64
	// level is 0 for what is given, and otherwise more than that of anything it reads.
	level     int
	component int // of v, at level 0
	terms     []term
	boundary  []*BoundaryTerm
	// within, if not nil, is applied to the operand of the only term.
	within *planeTerm
}

func (f *function) isZero() bool { return len(f.terms)+len(f.boundary) == 0 }

// A program computes its outputs from its inputs, one stage for each level.
type program struct {
	grid            *grid.Grid
	slab            slab.Slab
	strides         [3]int
	inputs, outputs []*function
	// levels holds the functions between those. Each level reads only the ones before.
	levels [][]*function
	stages []*stage // laid out at the first run
}

// A compiler gives storage to the operands of one program.
type compiler struct {
	*evaluator
	program   *program
	functions map[*form.Operand]*function
}

// compile returns the program that sums each list of terms, for a v with so many components.
func compile(e *evaluator, components int, outputs [][]form.Term) *program {
	p := &program{grid: e.grid, slab: e.slab}
	for k := range e.grid.Dims() {
		p.strides[k] = form.Stride(e.grid, k)
	}
	for c := range components {
		p.inputs = append(p.inputs, &function{component: c})
	}
	c := compiler{e, p, map[*form.Operand]*function{}}
	for _, terms := range outputs {
		p.outputs = append(p.outputs, c.sum(terms))
	}
	return p
}

// sum returns the function with the given terms, but for those that prove to be zero.
func (c compiler) sum(terms []form.Term) *function {
	f := &function{level: 1}
	for _, t := range terms {
		if t.Line.IsBoundary() {
			c.addBoundaryTerm(f, t)
			continue
		}
		coef := c.coefficient(t.Coef)
		if coef.Scale == 0 {
			continue
		}
		from := c.operand(t.Operand)
		if from != nil {
			f.terms = append(f.terms, term{coef, t.Line, t.Axis, from})
			f.level = max(f.level, from.level+1)
		}
	}
	return f
}

func (c compiler) addBoundaryTerm(f *function, t form.Term) {
	b := c.boundaryTerm(t.Coef, t.Axis, t.Line)
	if t.Operand.Data != nil {
		b.data = c.sampleNearFace(t.Operand.Data, b).values[t.Operand.Component]
	} else {
		b.from = c.operand(t.Operand)
		if b.from == nil {
			return
		}
		f.level = max(f.level, b.from.level+1)
	}
	f.boundary = append(f.boundary, b)
}

// operand returns the function that holds o, or nil if that is zero.
func (c compiler) operand(o *form.Operand) *function {
	f, known := c.functions[o]
	switch {
	case known:
	case o.IsStage():
		f = c.intermediate(o)
	case o.Data != nil:
		f = &function{values: c.sample(o.Data)[o.Component]}
	default:
		f = c.program.inputs[o.Component]
	}
	c.functions[o] = f
	return f
}

func (c compiler) intermediate(o *form.Operand) *function {
	f, p := c.sum(o.Terms), c.program
	if f.isZero() {
		return nil
	}
	if o.Map != nil {
		f.within = newPlaneTerm(p.grid, o.Map)
	}
	f.values = memory.Make[float64](p.slab.Len())
	if f.level > len(p.levels) {
		p.levels = append(p.levels, nil)
	}
	p.levels[f.level-1] = append(p.levels[f.level-1], f)
	return f
}

// computed returns the functions that have terms, each after all that it reads.
func (p *program) computed() []*function { return append(slices.Concat(p.levels...), p.outputs...) }

// runLevels computes all but the outputs.
func (p *program) runLevels() {
	for k, level := range p.levels {
		if k == len(p.stages) {
			onKernel := slices.DeleteFunc(slices.Clone(level), func(f *function) bool { return f.within != nil })
			p.stages = append(p.stages, newStage(p.grid, onKernel))
		}
		p.stages[k].run(blend{alpha: 1})
		for _, f := range level {
			if f.within != nil {
				f.within.apply(f.values, f.terms[0].from.values)
			}
		}
	}
}

// run computes the outputs for the inputs x, and blends them into out.
func (p *program) run(out, x []float64, b blend) {
	n := p.slab.Len()
	for c, f := range p.inputs {
		f.values = x[c*n : (c+1)*n]
	}
	for c, f := range p.outputs {
		f.values = out[c*n : (c+1)*n]
	}
	p.runLevels()
	if len(p.stages) == len(p.levels) {
		p.stages = append(p.stages, newStage(p.grid, p.outputs))
	}
	p.stages[len(p.levels)].run(b)
}

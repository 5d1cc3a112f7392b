package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// A forcing is the f of a matrix. Its outputs have no lines but boundary terms,
// so that boundary data costs no pass over the grid.
type forcing struct{ *program }

func newForcing(e *evaluator, components [][]form.Term) *forcing {
	outputs := make([][]form.Term, len(components))
	for c, terms := range components {
		outputs[c] = stageLines(terms)
	}
	f := &forcing{compile(e, 0, outputs)}
	if len(f.levels) > 0 {
		e.schedule(form.DependenceOf(slices.Concat(components...)), func(float64) error {
			f.runLevels()
			return nil
		})
	}
	return f
}

// stageLines makes one stage of the terms that have a line throughout the grid.
func stageLines(terms []form.Term) (result []form.Term) {
	var lines []form.Term
	for _, t := range terms {
		if t.Line == nil || t.Line.IsBoundary() {
			result = append(result, t)
		} else {
			lines = append(lines, t)
		}
	}
	if lines == nil {
		return result
	}
	one := form.Constant(lines[0].Coef.Grid(), 1)
	return append(result, form.Term{Coef: one, Operand: &form.Operand{Terms: lines}})
}

// add adds factor·f to dst.
func (f *forcing) add(dst []float64, factor float64) {
	n := f.slab.Len()
	for c, output := range f.outputs {
		out := dst[c*n : (c+1)*n]
		for _, b := range output.boundary {
			b.apply(out, factor, 0, n)
		}
		for _, t := range output.terms {
			for p, v := range t.from.values {
				out[p] += factor * t.coef.At(p) * v
			}
		}
	}
}

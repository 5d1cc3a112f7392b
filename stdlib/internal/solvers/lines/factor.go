package lines

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
)

// The slots of a tile's factorisation are the entries of the pattern, then the
// coefficient of each line term in each row, then the weights.

func (a *axis) coefficientSlot(term, i int) int { return a.pattern.size() + term*a.N + i }

// planAssembly lists the steps that subtract γ·A_k from the identity and factor the result.
func (a *axis) planAssembly() {
	firstWeight := a.coefficientSlot(len(a.Lines), 0)
	slot := map[float64]int{}
	for k, l := range a.Lines {
		for i := range a.N {
			for j, w := range l.Entries(i) {
				w *= l.Coef.Scale
				if _, ok := slot[w]; !ok {
					slot[w], a.weights = firstWeight+len(a.weights), append(a.weights, w)
				}
				a.steps = append(a.steps, kernel.NewStep(kernel.SubtractProduct, a.pattern.entry(i, j), a.coefficientSlot(k, i), slot[w]))
			}
		}
	}
	a.steps, a.slots = slices.Concat(a.steps, a.pattern.elimination()), firstWeight+len(a.weights)
}

func (a *axis) factor(thread, tile int) {
	line, point, count := a.locate(tile)
	slots := a.threads[thread].values
	fill := func(slot int, v float64) {
		for l := range (*[lanes]float64)(slots[slot*lanes:]) {
			slots[slot*lanes+l] = v
		}
	}
	clear(slots[:a.pattern.size()*lanes])
	for _, d := range a.pattern.diagonal {
		fill(d, 1)
	}
	for k, w := range a.weights {
		fill(a.slots-len(a.weights)+k, a.gamma*w)
	}
	for k, l := range a.Lines {
		if l.Coef.Data != nil {
			a.gather(slots[a.coefficientSlot(k, 0)*lanes:], lanes, l.Coef.Data[point:], count)
			continue
		}
		for i := range a.N {
			fill(a.coefficientSlot(k, i), 1)
		}
	}
	for _, p := range a.Penalties {
		for i := range p.Lift {
			for j, w := range p.Trace {
				entry := slots[a.pattern.entry(p.FromFace(i, a.N), p.FromFace(j, a.N))*lanes:]
				for l := range count {
					entry[l] -= a.gamma * w * p.Gain[(line+l)*len(p.Lift)+i]
				}
			}
		}
	}
	kernel.RunSteps(slots, a.steps)
	kernel.Narrow(a.factors[tile*len(a.order)*lanes:], slots, a.order)
}

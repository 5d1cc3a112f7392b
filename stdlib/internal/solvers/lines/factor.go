package lines

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
)

// The slots of a tile's factorisation are the entries of the pattern, then the
// coefficient of each path in each row, then the weights.

func (a *axis) coefficientSlot(path, i int) int { return a.pattern.size() + path*a.N + i }

// planAssembly lists the steps that subtract γ·A_k from the identity and factor the result.
// A path gives entry (i, j) the sum over k of Left(i, k)·Coef(k)·Right(k, j).
func (a *axis) planAssembly() {
	firstWeight := a.coefficientSlot(len(a.Paths), 0)
	slots := map[float64]int{}
	weightSlot := func(w float64) int {
		if _, known := slots[w]; !known {
			slots[w] = firstWeight + len(a.weights)
			a.weights = append(a.weights, w)
		}
		return slots[w]
	}
	for number, p := range a.Paths {
		for i := range a.N {
			for k, left := range p.Left.Entries(i) {
				for j, right := range p.Right.Entries(k) {
					entry, weight := a.pattern.entry(i, j), weightSlot(left*right*p.Coef.Scale)
					step := kernel.NewStep(kernel.SubtractProduct, entry, a.coefficientSlot(number, k), weight)
					a.steps = append(a.steps, step)
				}
			}
		}
	}
	a.steps = slices.Concat(a.steps, a.pattern.elimination())
	a.slots = firstWeight + len(a.weights)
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
	for k, p := range a.Paths {
		if p.Coef.Data != nil {
			a.gather(slots[a.coefficientSlot(k, 0)*lanes:], lanes, p.Coef.Data[point:], count)
			continue
		}
		for i := range a.N {
			fill(a.coefficientSlot(k, i), 1)
		}
	}
	for _, b := range a.Boundary {
		for i, row := range b.Rows {
			for j, w := range row {
				entry := slots[a.pattern.entry(b.FromFace(i, a.N), b.FromFace(j, a.N))*lanes:]
				for l := range count {
					entry[l] -= a.gamma * w * b.Gain[(line+l)*len(b.Rows)+i]
				}
			}
		}
	}
	kernel.RunSteps(slots, a.steps)
	kernel.Narrow(a.factors[tile*len(a.order)*lanes:], slots, a.order)
}

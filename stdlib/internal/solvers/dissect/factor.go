package dissect

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

// factoring is the workspace of Factor.
type factoring struct {
	updates [2][]float64 // Schur complements, by parity of depth
	threads []assembler
}

type assembler struct {
	eliminator
	front    []float64
	position []int32 // of each point in the front, plus 1; 0 for the others
}

func (t *tree[T]) newFactoring() *factoring {
	w := &factoring{threads: make([]assembler, len(t.threads))}
	w.updates = [2][]float64{memory.Make[float64](t.updates[0]), memory.Make[float64](t.updates[1])}
	for i := range w.threads {
		w.threads[i].reserve(t.largest)
		w.threads[i].front, w.threads[i].position = make([]float64, t.largest*t.largest), make([]int32, len(t.parts)*t.points)
	}
	return w
}

func (t *tree[T]) factor(thread, i int) {
	f, w := t.levels[t.depth][t.first+i], &t.factoring.threads[thread]
	n := len(f.points)
	a := w.front[:n*n]
	t.assemble(a, f, w.position)
	w.eliminate(a, n, f.own, 0)
	pack(t.lower[f.lower:], a, n, n, f.own)
	pack(t.upper[f.upper:], a[f.own:], n, f.own, f.around())
	update := t.factoring.updates[t.depth%2][f.update:]
	for i := range f.around() {
		copy(update[i*f.around():][:f.around()], a[(f.own+i)*n+f.own:])
	}
}

// assemble fills a front with the entries in its own rows and columns, and its children's updates.
func (t *tree[T]) assemble(a []float64, f *front, position []int32) {
	n := len(f.points)
	clear(a)
	for at, p := range f.points {
		position[p] = int32(at + 1)
	}
	for i, unknown := range f.points {
		c, p := int(unknown)/t.points, int(unknown)%t.points
		add := func(offset int, v float64) {
			if j := int(position[int(unknown)+offset]) - 1; j >= 0 && min(i, j) < f.own {
				a[i*n+j] -= t.gamma * v
			}
		}
		if i < f.own {
			a[i*n+i] = 1
		}
		for _, part := range t.parts[c] {
			part.Row(p, add)
		}
		for _, k := range t.couplings {
			if k.To == c {
				add((k.From-c)*t.points, k.Coef.At(p))
			}
		}
	}
	for _, p := range f.points {
		position[p] = 0
	}
	for _, child := range f.children {
		update := t.factoring.updates[(t.depth+1)%2][child.update:]
		for k, i := range child.inParent {
			row, values := a[int(i)*n:], update[k*len(child.inParent):][:len(child.inParent)]
			for l, j := range child.inParent {
				row[j] += values[l]
			}
		}
	}
}

// pack stores a matrix in the kernel's panels. Values too small to matter become zero, not denormal.
func pack[T kernel.Real](panels []T, a []float64, stride, rows, columns int) {
	for i := 0; i < rows && columns > 0; i++ {
		to := panels[i/kernel.PanelRows*kernel.PanelRows*columns+i%kernel.PanelRows:]
		for j, v := range a[i*stride:][:columns] {
			if math.Abs(v) < 1e-30 {
				v = 0
			}
			to[j*kernel.PanelRows] = T(v)
		}
	}
}

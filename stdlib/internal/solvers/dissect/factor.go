package dissect

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
)

// factoring is the workspace of Factor.
type factoring struct {
	updates [2][]float64 // Schur complements, by parity of depth
	threads []assembler
}

type assembler struct {
	eliminator
	front    []float64
	position []int32 // of each unknown in the front, plus 1; 0 for the others

	// Of the row that is being assembled: its values, how many of them belong to this front, and −γ.
	row     []float64
	columns int
	factor  float64
	points  int // of the grid
	visit   canon.Visitor
}

func (w *assembler) add(component, point int, v float64) {
	j := int(w.position[component*w.points+point]) - 1
	if j >= 0 && j < w.columns {
		w.row[j] += w.factor * v
	}
}

func (t *tree[T]) newFactoring() *factoring {
	w := &factoring{threads: make([]assembler, len(t.threads))}
	w.updates = [2][]float64{memory.Make[float64](t.updates[0]), memory.Make[float64](t.updates[1])}
	for i := range w.threads {
		a := &w.threads[i]
		a.reserve(t.largest)
		a.front = make([]float64, t.largest*t.largest)
		a.position = make([]int32, t.components*t.points)
		a.points, a.visit = t.points, a.add
	}
	return w
}

func (t *tree[T]) factor(thread, i int) {
	f, w := t.levels[t.depth][t.first+i], &t.factoring.threads[thread]
	n := len(f.points)
	a := w.front[:n*n]
	t.assemble(a, f, w)
	w.eliminate(a, n, f.own, 0)
	pack(t.lower[f.lower:], a, n, n, f.own)
	pack(t.upper[f.upper:], a[f.own:], n, f.own, f.around())
	update := t.factoring.updates[t.depth%2][f.update:]
	for i := range f.around() {
		copy(update[i*f.around():][:f.around()], a[(f.own+i)*n+f.own:])
	}
}

// assemble fills a front with the entries in its own rows and columns, and its children's updates.
func (t *tree[T]) assemble(a []float64, f *front, w *assembler) {
	n, position := len(f.points), w.position
	clear(a)
	for at, p := range f.points {
		position[p] = int32(at + 1)
	}
	w.factor = -t.gamma
	for i, unknown := range f.points {
		w.row, w.columns = a[i*n:][:n], f.own
		if i < f.own {
			w.row[i], w.columns = 1, n
		}
		t.system.Row(int(unknown)/t.points, int(unknown)%t.points, w.visit)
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

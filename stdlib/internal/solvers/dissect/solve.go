package dissect

import "github.com/alfven-go/alfven/stdlib/internal/machine/kernel"

// tasksPerLevel bounds how finely a level of a solve is shared out.
const tasksPerLevel = 64

func (t *tree[T]) tasks() int { return min(tasksPerLevel, len(t.levels[t.depth])) }

func (t *tree[T]) task(i int) []*front {
	level := t.levels[t.depth]
	return level[i*len(level)/t.tasks() : (i+1)*len(level)/t.tasks()]
}

// gap returns how far apart the components of a front's values lie.
func (f *front) gap() int { return kernel.Padded(len(f.points)) }

// forward solves for each front's own points as if those around it were zero, and leaves what that adds to their equations.
func (t *tree[T]) forward(thread, task int) {
	m := &t.threads[thread].product
	for _, f := range t.task(task) {
		m.Gap, m.Y = f.gap(), t.vectors[t.depth%2][f.vector:][:f.gap()*t.Count]
		clear(m.Y)
		for _, child := range f.children {
			passed := t.vectors[(t.depth+1)%2][child.vector+child.own:]
			addAt(m.Y, m.Gap, child.inParent, passed, child.gap(), t.Count)
		}
		own := f.points[:f.own]
		for c := range t.Count {
			x, y, b := m.X[c*m.Gap:][:len(own)], m.Y[c*m.Gap:][:len(own)], t.b[c*t.points:]
			for k, p := range own {
				x[k], y[k] = b[p]+y[k], 0
			}
		}
		multiply(m, t.lower[f.lower:], len(f.points), f.own)
		for c := range t.Count {
			y, x := m.Y[c*m.Gap:][:len(own)], t.x[c*t.points:]
			for k, p := range own {
				x[p] = y[k]
			}
		}
	}
}

// backward corrects each front's own points for the values around it.
func (t *tree[T]) backward(thread, task int) {
	m := &t.threads[thread].product
	for _, f := range t.task(task) {
		m.Gap, m.Y = f.gap(), t.threads[thread].y
		gather(m.X, m.Gap, f.points[f.own:], t.x, t.points, t.Count)
		own := f.points[:f.own]
		for c := range t.Count {
			clear(m.Y[c*m.Gap:][:kernel.Padded(f.own)])
		}
		multiply(m, t.upper[f.upper:], f.own, f.around())
		for c := range t.Count {
			y, x := m.Y[c*m.Gap:][:len(own)], t.x[c*t.points:]
			for k, p := range own {
				x[p] -= y[k]
			}
		}
	}
}

// addAt adds src[k] to dst[at[k]], in each of so many components that lie their gaps apart. Two of them share a pass.
func addAt(dst []float64, dstGap int, at []int32, src []float64, srcGap, components int) {
	c := 0
	for ; c+2 <= components; c += 2 {
		first, second := dst[c*dstGap:][:dstGap], dst[(c+1)*dstGap:][:dstGap]
		a, b := src[c*srcGap:][:len(at)], src[(c+1)*srcGap:][:len(at)]
		for k, i := range at {
			first[i] += a[k]
			second[i] += b[k]
		}
	}
	if c < components {
		last, a := dst[c*dstGap:], src[c*srcGap:][:len(at)]
		for k, i := range at {
			last[i] += a[k]
		}
	}
}

// gather sets dst[k] to src[at[k]], in the same way.
func gather(dst []float64, dstGap int, at []int32, src []float64, srcGap, components int) {
	c := 0
	for ; c+2 <= components; c += 2 {
		first, second := dst[c*dstGap:][:len(at)], dst[(c+1)*dstGap:][:len(at)]
		a, b := src[c*srcGap:][:srcGap], src[(c+1)*srcGap:][:srcGap]
		for k, i := range at {
			first[k], second[k] = a[i], b[i]
		}
	}
	if c < components {
		last, a := dst[c*dstGap:][:len(at)], src[c*srcGap:]
		for k, i := range at {
			last[k] = a[i]
		}
	}
}

// multiply runs the product with a matrix of the given size. A front may be left with nothing of its own, or nothing around it.
func multiply[T kernel.Real](m *kernel.Product[T], a []T, rows, columns int) {
	if rows > 0 && columns > 0 {
		m.A, m.Panels, m.Columns = a, kernel.Padded(rows)/kernel.PanelRows, columns
		m.Run()
	}
}

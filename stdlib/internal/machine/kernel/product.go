package kernel

// PanelRows is the number of rows of a dense matrix that are stored together.
const PanelRows = 8

// Real is the precision in which a matrix is stored.
type Real interface{ float32 | float64 }

// Padded rounds a number of rows up to whole panels.
func Padded(rows int) int { return (rows + PanelRows - 1) / PanelRows * PanelRows }

// A Product adds A X to Y, for a few vectors at once.
//
// A has whole panels of rows, each stored column by column. Vector c is at
// X[c·Gap:] and Y[c·Gap:], and there are at most MaxComponents of them.
type Product[T Real] struct {
	Y, X            []float64
	A               []T
	Panels, Columns int
	Gap, Components int
}

func (m *Product[T]) runGo() {
	for panel := range m.Panels {
		a := m.A[panel*m.Columns*PanelRows:][:m.Columns*PanelRows]
		x := func(c int) []float64 { return m.X[c*m.Gap:][:m.Columns] }
		y := func(c int) []float64 { return m.Y[c*m.Gap+panel*PanelRows:] }
		c := 0
		for ; c+2 <= m.Components; c += 2 {
			halfPanelTimesTwo(y(c), y(c+1), a, 0, x(c), x(c+1))
			halfPanelTimesTwo(y(c), y(c+1), a, 4, x(c), x(c+1))
		}
		if c < m.Components {
			panelTimesOne(y(c), a, x(c))
		}
	}
}

// halfPanelTimesTwo multiplies four rows of a panel, from row on, by two vectors, which share the widening of each entry.
func halfPanelTimesTwo[T Real](y, z []float64, a []T, row int, x, w []float64) {
	first, second := load(y[row:]), load(z[row:])
	w = w[:len(x)]
	for j := range x {
		column := load(four(a, j*PanelRows+row)[:])
		first, second = first.plus(column.scale(x[j])), second.plus(column.scale(w[j]))
	}
	first.store(y[row:])
	second.store(z[row:])
}

func panelTimesOne[T Real](y []float64, a []T, x []float64) {
	upper, lower := load(y), load(y[4:])
	for j, v := range x {
		column := eight(a, j*PanelRows)
		upper, lower = upper.plus(load(column[:4]).scale(v)), lower.plus(load(column[4:]).scale(v))
	}
	upper.store(y)
	lower.store(y[4:])
}

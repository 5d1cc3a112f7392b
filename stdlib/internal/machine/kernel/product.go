package kernel

// PanelRows is the number of rows of a dense matrix that are stored together.
const PanelRows = 8

// Real is the precision in which a matrix is stored.
type Real interface{ float32 | float64 }

// Padded rounds a number of rows up to whole panels.
func Padded(rows int) int { return (rows + PanelRows - 1) / PanelRows * PanelRows }

// A Product computes Y = A X for a few vectors at once.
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
		a := m.A[panel*m.Columns*PanelRows:]
		for c := range m.Components {
			for row := 0; row < PanelRows; row += 4 {
				var sum quad
				for j, x := range m.X[c*m.Gap:][:m.Columns] {
					sum = sum.plus(load(four(a, j*PanelRows+row)[:]).scale(x))
				}
				sum.store(m.Y[c*m.Gap+panel*PanelRows+row:])
			}
		}
	}
}

package fill

import "slices"

const (
	// With these a gap of one point converges to 0.8¹⁰⁰ = 2e-10, and one of ten by ten to about 1%.
	plateSweeps    = 100
	overRelaxation = 1.8
	// overshoot is how far the plate may leave the range of the values, as a part of that range.
	overshoot = 0.25
)

// relaxPlate lowers the bending energy Σ (δᵢδⱼu)² by successive over-relaxation of the gaps. The edges are free.
// The differences δ are in units of the local spacing, so that no axis is stiffer than another.
func (g grid) relaxPlate(u []float64, gaps []point) {
	low, high := slices.Min(u), slices.Max(u)
	margin := overshoot * (high - low)
	bending := [3][][5]float64{bendingMatrix(g[0]), bendingMatrix(g[1]), bendingMatrix(g[2])}
	s := g.shape()
	strides := s.strides()
	for range plateSweeps {
		for _, p := range gaps {
			var force, stiffness float64 // half of the energy's first and second derivatives by u at p
			for a, i := range p.index {
				row := &bending[a][i]
				for k := max(-2, -i); k <= min(2, s[a]-1-i); k++ {
					force += row[2+k] * u[p.at+k*strides[a]]
				}
				stiffness += row[2]
			}
			twist, cells := s.twist(u, p)
			force += 2 * twist // δᵢδⱼ and δⱼδᵢ
			stiffness += 2 * cells
			relaxed := u[p.at] - overRelaxation*force/stiffness
			u[p.at] = min(max(relaxed, low-margin), high+margin)
		}
	}
}

// bendingMatrix returns the five diagonals of DᵀD. A row of D is the second difference at an inner point of the axis,
// which vanishes on a straight line and is 1, −2, 1 where the spacing is even.
func bendingMatrix(x []float64) [][5]float64 {
	rows := make([][5]float64, len(x))
	for i := 1; i < len(x)-1; i++ {
		width := x[i+1] - x[i-1]
		difference := [3]float64{2 * (x[i+1] - x[i]) / width, -2, 2 * (x[i] - x[i-1]) / width}
		for j, left := range difference {
			for k, right := range difference {
				rows[i-1+j][2+k-j] += left * right
			}
		}
	}
	return rows
}

// twist sums the mixed differences over the rectangles that have p as a corner, and counts those.
func (s shape) twist(u []float64, p point) (sum, cells float64) {
	var steps [6]int // to the neighbours along the axes so far
	n := 0
	for a, stride := range s.strides() {
		earlier := steps[:n]
		if p.index[a] > 0 {
			steps[n] = -stride
			n++
		}
		if p.index[a] < s[a]-1 {
			steps[n] = stride
			n++
		}
		for _, along := range steps[len(earlier):n] {
			for _, across := range earlier {
				sum += u[p.at] - u[p.at+along] - u[p.at+across] + u[p.at+along+across]
				cells++
			}
		}
	}
	return sum, cells
}

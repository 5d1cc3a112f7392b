package fill

import "math"

// membraneSweeps is enough to smooth the steps that a coarser grid leaves.
const membraneSweeps = 20

// stretchMembrane gives the gaps values near to the solution of Laplace's equation, by cascadic multigrid: it solves
// on a grid of half the size, and smooths that by Gauss–Seidel. Every value is a mean of valid ones.
func stretchMembrane(s shape, u []float64, gaps []point) {
	if len(gaps) == 0 {
		return
	}
	half := shape{(s[0] + 1) / 2, (s[1] + 1) / 2, (s[2] + 1) / 2}
	block := func(p point) int { return (p.index[0]/2*half[1]+p.index[1]/2)*half[2] + p.index[2]/2 }
	coarse := make([]float64, half[0]*half[1]*half[2])
	valid := make([]uint8, len(coarse))
	for p := range s.points {
		if !math.IsNaN(u[p.at]) {
			coarse[block(p)] += u[p.at]
			valid[block(p)]++
		}
	}
	for i := range coarse {
		coarse[i] /= float64(valid[i]) // A block with no valid point is a gap: 0/0 is NaN.
	}
	stretchMembrane(half, coarse, half.gaps(coarse))

	for _, p := range gaps {
		u[p.at] = coarse[block(p)]
	}
	strides := s.strides()
	for range membraneSweeps {
		for _, p := range gaps {
			var sum, neighbours float64
			for a, i := range p.index {
				if i > 0 {
					sum += u[p.at-strides[a]]
					neighbours++
				}
				if i < s[a]-1 {
					sum += u[p.at+strides[a]]
					neighbours++
				}
			}
			u[p.at] = sum / neighbours
		}
	}
}

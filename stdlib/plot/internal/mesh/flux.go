package mesh

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// A Flux is the function ψ of a vector field (u, v) = (∂ψ/∂y, −∂ψ/∂x). Its contours are the field lines.
type Flux struct {
	// Mesh has a value for every node: with a mean field, ψ differs at the two ends of a period.
	Mesh   *Mesh
	Values []float64
	// Jump is the largest such difference.
	Jump float64
	// Misfit is the part of the field that no ψ gives, as a ratio of root mean squares.
	// It is 1 if the field is not finite.
	Misfit float64
}

// Flux returns the ψ whose steps along the edges best fit the flux across them, in the sense of least
// squares. That is a Poisson equation, so an error in one place spreads evenly and leaves no streak.
func (m *Mesh) Flux(u, v []float64) Flux {
	// The work is done in units of the strongest component, so that nothing overflows.
	unit := cmp.Or(max(floats.Norm(u, math.Inf(1)), floats.Norm(v, math.Inf(1))), 1)
	across := func(e edge) float64 { // by the trapezoidal rule
		a, b := m.number(e.i, e.j), m.number(e.end())
		return Point{(u[a]/unit + u[b]/unit) / 2, (v[a]/unit + v[b]/unit) / 2}.cross(m.step(e))
	}

	// Each axis has one weight, the inverse square of its edges' typical length, so that waves solve the equation.
	var weight, meanFlux [2]float64
	source := make([]float64, m.grid.Len())
	for axis := range 2 {
		edges, squares := m.edgesAlong(axis), 0.0
		for _, e := range edges {
			squares += math.Pow(m.step(e).length(), 2)
			meanFlux[axis] += across(e) / float64(len(edges))
		}
		weight[axis] = float64(len(edges)) / squares
		for _, e := range edges {
			source[m.number(e.i, e.j)] -= weight[axis] * across(e)
			source[m.number(e.end())] += weight[axis] * across(e)
		}
	}
	periodicPart := m.solvePoisson(source, weight)

	opened := *m
	opened.opened = true
	flux := Flux{Mesh: &opened}
	var slope [2]float64
	for axis, n := range m.shape {
		if m.grid.Axis(axis).IsPeriodic() {
			slope[axis] = meanFlux[axis]
			flux.Jump = max(flux.Jump, math.Abs(slope[axis])*float64(n))
		}
	}
	for i := range m.axes[0] {
		for j := range m.axes[1] {
			mean := slope[0]*(float64(i)-float64(m.shape[0])/2) + slope[1]*(float64(j)-float64(m.shape[1])/2)
			flux.Values = append(flux.Values, periodicPart[m.number(i, j)]+mean)
		}
	}
	missed := m.norm(func(e edge) float64 {
		return flux.Values[opened.index(e.end())] - flux.Values[opened.index(e.i, e.j)] - across(e)
	})
	if missed != 0 {
		flux.Misfit = missed / m.norm(across)
	}
	if math.IsNaN(flux.Misfit) {
		flux.Misfit = 1
	}
	floats.Scale(unit, flux.Values)
	flux.Jump *= unit
	return flux
}

func (m *Mesh) step(e edge) Point { return m.node(e.end()).minus(m.node(e.i, e.j)) }

// edgesAlong lists the edges that follow an axis, and those on the seam of a period once.
func (m *Mesh) edgesAlong(axis int) (edges []edge) {
	count := m.shape
	count[axis] = len(m.axes[axis]) - 1
	for i := range count[0] {
		for j := range count[1] {
			edges = append(edges, edge{i, j, axis})
		}
	}
	return edges
}

// norm returns the root of the integral of |B|², for the field with the given flux across each edge.
func (m *Mesh) norm(across func(edge) float64) (norm float64) {
	for i := range len(m.axes[0]) - 1 {
		for j := range len(m.axes[1]) - 1 {
			bottom, top, left, right := edge{i, j, 0}, edge{i, j + 1, 0}, edge{i, j, 1}, edge{i + 1, j, 1}
			a, b := m.step(bottom).plus(1, m.step(top)), m.step(left).plus(1, m.step(right))
			area := math.Abs(a.cross(b)) / 4
			// B × a and B × b are the fluxes.
			field := Point{}.plus((across(left)+across(right))/a.cross(b), a).plus(-(across(bottom)+across(top))/a.cross(b), b)
			norm = math.Hypot(norm, field.length()*math.Sqrt(area))
		}
	}
	return norm
}

// solvePoisson inverts minus the weighted second differences in the indices, for a solution of mean zero.
// A bounded axis is joined to its mirror image, which makes it periodic, with no slope at its ends.
func (m *Mesh) solvePoisson(source []float64, weight [2]float64) []float64 {
	size := m.shape
	for axis := range size {
		if !m.grid.Axis(axis).IsPeriodic() {
			size[axis] *= 2
		}
	}
	mirror := func(axis, i int) int { return min(i, 2*m.shape[axis]-1-i) }
	eigenvalue := func(axis, k int) float64 {
		return weight[axis] * math.Pow(2*math.Sin(math.Pi*float64(k)/float64(size[axis])), 2)
	}
	first, second := fourier.NewCmplxFFT(size[0]), fourier.NewFFT(size[1])

	waves, row := make([][]complex128, m.shape[0]), make([]float64, size[1])
	for i := range waves {
		for j := range row {
			row[j] = source[m.number(i, mirror(1, j))]
		}
		waves[i] = second.Coefficients(nil, row)
	}
	column := make([]complex128, size[0])
	for l := range waves[0] {
		for i := range column {
			column[i] = waves[mirror(0, i)][l]
		}
		first.Coefficients(column, column)
		for k := range column {
			column[k] /= complex((eigenvalue(0, k)+eigenvalue(1, l))*float64(size[0]*size[1]), 0)
		}
		if l == 0 {
			column[0] = 0
		}
		first.Sequence(column, column)
		for i := range waves {
			waves[i][l] = column[i]
		}
	}
	var solution []float64
	for _, w := range waves {
		solution = append(solution, second.Sequence(row, w)[:m.shape[1]]...)
	}
	return solution
}

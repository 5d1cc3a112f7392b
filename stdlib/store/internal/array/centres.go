package array

import "slices"

// Centres returns the mean over the corners of each cell, given the values at the nodes of a grid.
// An axis of one node stays as it is.
func (a Array) Centres() Array {
	for k, n := range a.Shape {
		if n < 2 {
			continue
		}
		run := a.Strides()[k]
		means := make([]float64, 0, len(a.Data)/n*(n-1))
		for block := range slices.Chunk(a.Data, run*n) {
			for p := range run * (n - 1) {
				means = append(means, (block[p]+block[p+run])/2)
			}
		}
		a = Array{slices.Clone(a.Shape), means}
		a.Shape[k]--
	}
	return a
}

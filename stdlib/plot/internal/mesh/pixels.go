package mesh

// Pixels returns the values of a picture whose pixel (i, j) reaches from x[i] to x[i+1] and from y[j] to y[j+1].
// A pixel is covered if its centre is on the mesh. It has the mean of the bilinear interpolant, so that
// finer detail makes no false pattern; on a curvilinear mesh it has the value at its centre.
func (m *Mesh) Pixels(values, x, y []float64) func(i, j int) (value float64, covered bool) {
	if m.grid.IsCurvilinear() {
		locate := m.Locator()
		return func(i, j int) (float64, bool) {
			spot, covered := locate(Point{x[i]/2 + x[i+1]/2, y[j]/2 + y[j+1]/2})
			return spot.Value(values), covered
		}
	}
	columns, rows := meansAlong(m.axes[0], x), meansAlong(m.axes[1], y)
	return func(i, j int) (mean float64, covered bool) {
		for _, a := range columns[i] {
			for _, b := range rows[j] {
				mean += a.weight * b.weight * values[m.index(a.node, b.node)]
			}
		}
		return mean, columns[i] != nil && rows[j] != nil
	}
}

// A share is the weight of a node in a mean.
type share struct {
	node   int
	weight float64
}

// meansAlong returns the weights that average a broken line between each pair of neighbouring borders.
func meansAlong(axis, borders []float64) [][]share {
	first, last := axis[0], axis[len(axis)-1]
	means := make([][]share, len(borders)-1)
	for i := range means {
		if centre := borders[i]/2 + borders[i+1]/2; centre < first || centre > last {
			continue
		}
		lo, hi := max(borders[i], first), min(borders[i+1], last)
		cell, part := locate(axis, lo)
		if lo == hi { // The pixel is narrower than rounding.
			means[i] = []share{{cell, 1 - part}, {cell + 1, part}}
			continue
		}
		shares := []share{{node: cell}}
		for ; axis[cell] < hi; cell++ {
			// Within a cell the mean is the value halfway.
			from, to := max(lo, axis[cell]), min(hi, axis[cell+1])
			weight := (to - from) / (hi - lo)
			halfway := (from/2 + to/2 - axis[cell]) / (axis[cell+1] - axis[cell])
			shares[len(shares)-1].weight += weight * (1 - halfway)
			shares = append(shares, share{cell + 1, weight * halfway})
		}
		means[i] = shares
	}
	return means
}

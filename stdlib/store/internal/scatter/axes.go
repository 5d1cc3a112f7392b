package scatter

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Axes returns even axes over the bounding box of the points, whose product has about as many points as they are.
// A coordinate that does not vary gets one point. It returns nil if no point is finite.
func Axes(points [][]float64) [][]float64 {
	sites, _ := distinctSites(points, nil)
	if len(sites) == 0 {
		return nil
	}
	low, high := bounds(sites)
	extent := high.plus(-1, low)
	axes := make([][]float64, len(points))
	for a, n := range counts(extent[:len(points)], len(sites)) {
		axes[a] = make([]float64, n)
		if n > 1 {
			floats.Span(axes[a], low[a], high[a])
		}
		axes[a][n-1] = high[a]
	}
	return axes
}

// counts shares points among axes so that their spacings are equal. But a short axis gets at least a third of
// an equal share, since its unit may be another, or the flow may vary quickly along it.
func counts(extent []float64, points int) []int {
	n := slices.Repeat([]int{1}, len(extent))
	var open []int // the axes yet to get their share, shortest first
	for a, length := range extent {
		if length > 0 {
			open = append(open, a)
		}
	}
	slices.SortStableFunc(open, func(a, b int) int { return cmp.Compare(extent[a], extent[b]) })
	left := float64(points)
	least := max(2, math.Pow(left, 1/float64(len(open)))/3)
	for ; len(open) > 0; open = open[1:] {
		a := open[0]
		share := left
		for _, b := range open {
			share *= extent[a] / extent[b]
		}
		n[a] = int(math.Round(max(least, math.Pow(share, 1/float64(len(open))))))
		left /= float64(n[a])
	}
	return n
}

package scatter

import (
	"math/rand/v2"
	"slices"
)

// onHull is how far outside a hull, in units of the points' spacing, a place still counts as on it.
const onHull = 1e-4

// surround reports whether the origin is in the convex hull of the points.
//
// If it is not, some n has n·p ≥ 1 for all of them, and the shortest such n has the length 1/distance.
func surround(points []vector) bool {
	// The method takes linear time only in a shuffled order. The seed is fixed.
	points = slices.Clone(points)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	_, separated := separate(points, vector{}, make([]vector, 0, 3))
	return !separated
}

// separate returns the shortest n with n·p ≥ 1 for all points, among those that differ from start at right angles to
// the orthogonal vectors held. It is Seidel's incremental method: a point that n fails must be met with equality.
func separate(points []vector, start vector, held []vector) (n vector, ok bool) {
	n = start
	for i, p := range points {
		if n.dot(p) >= 1-onHull {
			continue
		}
		free := p
		for _, h := range held {
			free = free.plus(-free.dot(h)/h.dot(h), h)
		}
		n = start.plus((1-start.dot(p))/free.dot(free), free)
		if short := n.dot(n) < 1/(onHull*onHull); !short || len(held) == len(n) {
			return n, false
		}
		if n, ok = separate(points[:i], n, append(held, free)); !ok {
			return n, false
		}
	}
	return n, true
}

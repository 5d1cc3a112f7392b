package slab

import "github.com/alfven-go/alfven/internal/ranks"

// Fetch fills dst, on every rank, with the values at consecutive points of the
// grid from first on, given each rank's own. The points must lie in one plane.
func (s Slab) Fetch(dst, values []float64, first int) {
	owner := ranks.Owner(s.Planes, first/s.Plane)
	if owner == ranks.Rank() {
		copy(dst, values[first-s.Offset():])
	}
	ranks.Broadcast(dst, owner)
}

package field

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// RelativeError returns ‖got − want‖/‖want‖, where ‖·‖² is the plain sum of
// squares over all points and components. It is 0 for equal fields, and +Inf
// if only want is zero.
func RelativeError(got, want *Field) float64 {
	distance := vector.Norm(Difference(got, want).data)
	if distance == 0 {
		return 0
	}
	return distance / vector.Norm(want.data)
}

// Max returns the largest magnitude of the field at any point.
func Max(f *Field) float64 {
	m := f.Magnitude().data
	if agree.Any(slices.ContainsFunc(m, math.IsNaN)) {
		return math.NaN()
	}
	return vector.MaxAbs(m)
}

// Package float tells finite numbers from the others.
package float

import "math"

// Finite reports whether v is neither NaN nor infinite.
func Finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// NotFinite is the opposite of [Finite], for searches of a slice.
func NotFinite(v float64) bool { return !Finite(v) }

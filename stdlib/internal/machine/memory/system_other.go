//go:build !linux && !darwin && !windows

package memory

import "math"

// systemFree knows no limit here; GOMEMLIMIT can set one.
func systemFree() float64 { return math.Inf(1) }

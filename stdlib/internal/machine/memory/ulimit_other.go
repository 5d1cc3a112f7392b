//go:build !linux

package memory

import "math"

// ulimitFree knows no limit here.
func ulimitFree() float64 { return math.Inf(1) }

//go:build !unix

package machine

// Fits reports whether an allocation of this many bytes is worth trying.
func Fits(bytes float64) bool { return bytes < 1<<40 }

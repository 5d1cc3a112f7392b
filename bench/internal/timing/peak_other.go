//go:build !unix

package timing

import (
	"math"
	"os"
)

// Peak returns NaN: this system does not tell a finished process's memory.
func Peak(*os.ProcessState) float64 { return math.NaN() }

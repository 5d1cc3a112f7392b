package memory

import (
	"math"

	"golang.org/x/sys/unix"
)

// systemFree returns three quarters of the installed memory: macOS keeps little
// free, and gives it back on demand.
func systemFree() float64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return math.Inf(1)
	}
	return 0.75 * float64(total)
}

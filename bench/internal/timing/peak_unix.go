//go:build unix

package timing

import (
	"os"
	"runtime"
	"syscall"
)

// Peak returns the most memory that a finished process held, in MB.
func Peak(p *os.ProcessState) float64 {
	peak := float64(p.SysUsage().(*syscall.Rusage).Maxrss) / 1e6
	if runtime.GOOS == "darwin" {
		return peak
	}
	return 1024 * peak
}

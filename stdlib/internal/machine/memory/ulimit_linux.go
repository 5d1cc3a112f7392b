package memory

import (
	"math"
	"syscall"
)

// headroom is kept from a limit, since beyond it Go crashes: the heap grows by arenas
// of 64 MiB, and the runtime needs stacks and tables of its own.
const headroom = 128 << 20

// ulimitFree returns what the process may still map under ulimit -v and ulimit -d.
func ulimitFree() float64 {
	return min(leftOf(syscall.RLIMIT_AS, "VmSize:"), leftOf(syscall.RLIMIT_DATA, "VmData:")) - headroom
}

// leftOf returns what is left of a resource, whose use /proc gives in KiB after a key.
func leftOf(resource int, key string) float64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil || limit.Cur == math.MaxUint64 {
		return math.Inf(1)
	}
	return float64(limit.Cur) - 1024*number("/proc/self/status", key, 0)
}

// Package memory tells whether an allocation can succeed, so that work too
// large for the machine is refused at once and not killed half-way.
package memory

import (
	"fmt"
	"runtime/debug"
	"runtime/metrics"

	"github.com/alfven-go/alfven/internal/ranks"
)

// small is a size that is granted without asking the system.
const small = 64 << 20

// Available returns the bytes that the process can still allocate: what the
// system has free and what the Go heap holds idle, within GOMEMLIMIT.
func Available() float64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/gc/gomemlimit:bytes"},
	}
	metrics.Read(samples)
	value := func(i int) float64 { return float64(samples[i].Value.Uint64()) }
	return max(0, min(systemFree()+value(0), value(2)-value(1)))
}

// Check returns an error with the estimate if what, needing so many bytes,
// cannot fit. Under MPI the ranks share those bytes, and must all ask.
func Check(what string, bytes float64) (err error) {
	if bytes /= float64(ranks.Size()); bytes <= small {
		return nil
	}
	if bytes > Available() {
		debug.FreeOSMemory()
	}
	if free := Available(); bytes > free {
		err = fmt.Errorf("%s needs about %s of memory, and %s is free", what, Format(bytes), Format(free))
	}
	return ranks.Agree(err)
}

// Format writes a size in decimal units.
func Format(bytes float64) string {
	units := []string{"B", "kB", "MB", "GB", "TB", "PB", "EB"}
	for bytes >= 999.5 && len(units) > 1 {
		bytes, units = bytes/1000, units[1:]
	}
	return fmt.Sprintf("%.3g %s", bytes, units[0])
}

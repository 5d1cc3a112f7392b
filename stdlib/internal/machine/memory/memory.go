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

// Available returns the bytes that the process can still allocate: its share of what the
// machine has free, and what the Go heap holds idle, within ulimit and GOMEMLIMIT.
func Available() float64 {
	idle := metric("/memory/classes/heap/free:bytes")
	// What the heap has given back to the system still counts against ulimit, and can be used again.
	released := metric("/memory/classes/heap/released:bytes")
	onMachine := systemFree()/float64(ranks.OnNode()) + idle
	inProcess := ulimitFree() + idle + released
	inHeap := metric("/gc/gomemlimit:bytes") - metric("/memory/classes/heap/objects:bytes")
	return max(0, min(onMachine, inProcess, inHeap))
}

func metric(name string) float64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}

// collectWithinUlimit tells the garbage collector of ulimit. Left alone it lets
// the heap grow to twice what is in use, which would crash a run that fits.
func collectWithinUlimit() {
	limit := metric("/memory/classes/total:bytes") + ulimitFree()
	if limit < metric("/gc/gomemlimit:bytes") {
		debug.SetMemoryLimit(int64(max(0, limit)))
	}
}

// Check returns an error with the estimate if what, needing so many bytes in this process, cannot fit.
func Check(what string, bytes float64) error {
	if bytes*float64(ranks.OnNode()) <= small {
		return nil
	}
	collectWithinUlimit()
	if bytes > Available() {
		debug.FreeOSMemory()
	}
	free := Available()
	switch {
	case bytes <= free:
		return nil
	case ranks.OnNode() > 1:
		return fmt.Errorf("%s needs about %s of memory in each of the %d ranks on a node, and %s is free for each",
			what, Format(bytes), ranks.OnNode(), Format(free))
	}
	return fmt.Errorf("%s needs about %s of memory, and %s is free", what, Format(bytes), Format(free))
}

// CheckShared is [Check] for bytes that are divided among the ranks of an MPI job, which must all ask.
func CheckShared(what string, bytes float64) error {
	if bytes <= small {
		return nil
	}
	err := Check(what, bytes/float64(ranks.Size()))
	if ranks.IsApart() {
		return err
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

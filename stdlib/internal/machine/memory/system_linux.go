package memory

import (
	"math"
	"os"
	"path"
	"strconv"
	"strings"
)

// systemFree returns the least of what the machine and each control group
// around the process have left.
func systemFree() float64 { return freeUnder("") }

// freeUnder is systemFree for the /proc and /sys in a folder.
func freeUnder(root string) float64 {
	free := 1024 * number(root+"/proc/meminfo", "MemAvailable:", math.Inf(1))
	groups, _ := os.ReadFile(root + "/proc/self/cgroup") // Without the file there are no limits to read.
	for line := range strings.Lines(string(groups)) {
		if dir, ok := strings.CutPrefix(strings.TrimSpace(line), "0::"); ok {
			free = min(free, groupFree(root+"/sys/fs/cgroup", dir, "memory.max", "anon "))
			// Beyond memory.high a process is not killed, but is slowed almost to a halt.
			free = min(free, groupFree(root+"/sys/fs/cgroup", dir, "memory.high", "anon "))
		} else if _, dir, ok := strings.Cut(strings.TrimSpace(line), ":memory:"); ok {
			free = min(free, groupFree(root+"/sys/fs/cgroup/memory", dir, "memory.limit_in_bytes", "total_rss "))
		}
	}
	return free
}

func groupFree(root, dir, limitFile, usedKey string) float64 {
	limit := number(path.Join(root, dir, limitFile), "", math.Inf(1))
	free := limit - number(path.Join(root, dir, "memory.stat"), usedKey, 0)
	if parent := path.Dir(dir); parent != dir {
		return min(free, groupFree(root, parent, limitFile, usedKey))
	}
	return free
}

// number returns the number after key at the start of a line of the file.
func number(file, key string, otherwise float64) float64 {
	text, _ := os.ReadFile(file) // A missing file has no lines.
	for line := range strings.Lines(string(text)) {
		rest, ok := strings.CutPrefix(line, key)
		if words := strings.Fields(rest); ok && len(words) > 0 {
			if v, err := strconv.ParseFloat(words[0], 64); err == nil {
				return v
			}
		}
	}
	return otherwise
}

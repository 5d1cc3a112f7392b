package memory

import (
	"math"
	"os"
	"runtime/debug"
	"strings"
	"syscall"
	"testing"
	"testing/fstest"
)

func TestTheTightestControlGroupCounts(t *testing.T) {
	for _, c := range []struct {
		jobMax, taskHigh string
		want             float64
	}{{"max", "max", 9 * 1024}, {"5000", "max", 4700}, {"5000", "2000", 1900}} {
		files := fstest.MapFS{}
		for name, text := range map[string]string{
			"proc/meminfo":                       "MemTotal: 99 kB\nMemAvailable: 9 kB",
			"proc/self/cgroup":                   "0::/job/task",
			"sys/fs/cgroup/job/memory.max":       c.jobMax,
			"sys/fs/cgroup/job/memory.stat":      "anon 300",
			"sys/fs/cgroup/job/task/memory.high": c.taskHigh,
			"sys/fs/cgroup/job/task/memory.stat": "anon 100",
		} {
			files[name] = &fstest.MapFile{Data: []byte(text + "\n")}
		}
		root := t.TempDir()
		if err := os.CopyFS(root, files); err != nil {
			t.Fatal(err)
		}
		if got := freeUnder(root); got != c.want {
			t.Errorf("%+v: got %g", c, got)
		}
	}
}

func TestUlimitCounts(t *testing.T) {
	for resource, key := range map[int]string{syscall.RLIMIT_AS: "VmSize:", syscall.RLIMIT_DATA: "VmData:"} {
		var before syscall.Rlimit
		if err := syscall.Getrlimit(resource, &before); err != nil {
			t.Fatal(err)
		}
		used := 1024 * uint64(number("/proc/self/status", key, 0))
		if err := syscall.Setrlimit(resource, &syscall.Rlimit{Cur: used + 400e6, Max: before.Max}); err != nil {
			t.Skip("the limit is lower already:", err)
		}
		var now syscall.Rlimit
		if err := syscall.Getrlimit(resource, &now); err == nil && now == before {
			t.Skip("the system ignores the limit, as qemu-user does")
		}
		fits, tooMuch := Check("a part", 100e6), Check("the whole", 400e6)
		if collectAt := debug.SetMemoryLimit(math.MaxInt64); collectAt > int64(used)+400e6 {
			t.Errorf("with a limit on %s garbage may grow to %d bytes", key, collectAt)
		}
		if err := syscall.Setrlimit(resource, &before); err != nil {
			t.Fatal(err)
		}
		if fits != nil || tooMuch == nil || !strings.Contains(tooMuch.Error(), "the whole needs about 400 MB") {
			t.Errorf("with a limit on %s got %v and %v", key, fits, tooMuch)
		}
	}
}

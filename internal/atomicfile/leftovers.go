package atomicfile

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

const hidden = ".alfven-"

// temporaryPrefix ties a temporary file to its target, however long that one's name is.
func temporaryPrefix(name string) string {
	return fmt.Sprintf("%s%08x-", hidden, crc32.ChecksumIEEE([]byte(name)))
}

var (
	// started allows for the clock of file times, which lags by a tick.
	started = time.Now().Add(-20 * time.Millisecond)
	// leftovers lists each folder once, since a series may put thousands of files there.
	leftovers sync.Map
)

// removeLeftovers removes the temporary files for target that have not changed
// since this process started. Newer ones may belong to a writer that is alive.
func removeLeftovers(target string) {
	folder, name := filepath.Split(target)
	found, listed := leftovers.Load(folder)
	if !listed {
		var names []string
		entries, _ := os.ReadDir(folder + ".") // What cannot be listed stays.
		for _, e := range entries {
			if strings.HasPrefix(e.Name(), hidden) && strings.HasSuffix(e.Name(), ".tmp") {
				names = append(names, e.Name())
			}
		}
		found, _ = leftovers.LoadOrStore(folder, names)
	}
	for _, leftover := range found.([]string) {
		if !strings.HasPrefix(leftover, temporaryPrefix(name)) {
			continue
		}
		if info, err := os.Lstat(folder + leftover); err == nil && info.ModTime().Before(started) {
			os.Remove(folder + leftover)
		}
	}
}

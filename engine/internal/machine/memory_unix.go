//go:build unix

package machine

import "golang.org/x/sys/unix"

// Fits reports whether the system would grant this many bytes. Go cannot recover
// from a refusal, so a large allocation is first tried here, without touching it.
func Fits(bytes float64) bool {
	if bytes < 1<<30 {
		return true
	}
	if bytes > 1<<42 {
		return false
	}
	block, err := unix.Mmap(-1, 0, int(bytes), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	return err == nil && unix.Munmap(block) == nil
}

// Package timing has what the benchmarks share.
package timing

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
)

// Median returns the middle value of x; of two, the larger.
func Median(x []float64) float64 { return slices.Sorted(slices.Values(x))[len(x)/2] }

// Run checks a benchmark's flag -rounds, and lends the benchmark a folder for what it builds and writes.
func Run(rounds int, benchmark func(folder string) error) error {
	if rounds < 1 {
		return fmt.Errorf("-rounds must be at least 1")
	}
	folder, err := os.MkdirTemp("", "alfven-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	return benchmark(folder)
}

// Build compiles the alfven command with the given tags, to the given file.
func Build(file, tags string) error {
	if out, err := exec.Command("go", "build", "-tags", tags, "-o", file, "./cmd/alfven").CombinedOutput(); err != nil {
		return fmt.Errorf("building alfven, which must be done from the root of the repository: %w\n%s", err, out)
	}
	return nil
}

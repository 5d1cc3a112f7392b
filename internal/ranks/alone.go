//go:build !mpi

package ranks

// With one rank, nothing below is reached.

func reduce([]float64, operation) {}

func broadcast([]byte, int) {}

func exchange([]byte, int, []byte, int) {}

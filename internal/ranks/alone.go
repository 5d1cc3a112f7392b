//go:build !mpi

package ranks

import (
	"errors"
	"os"
)

// Library names the MPI library that is built in, or is empty.
func Library() string { return "" }

// StopSignals returns none, since there is no job to interrupt.
func StopSignals() []os.Signal { return nil }

// Start fails, since there is no MPI.
func (Job) Start() error {
	return errors.New("this build has no MPI, so each rank would run the whole job: build it with -tags mpi, or start one process")
}

// Finish returns status.
func (Job) Finish(status int) int { return status }

// Sent returns nothing.
func Sent() Traffic { return Traffic{} }

// With one rank, nothing below is reached.

func reduce([]float64, operation) {}

func broadcast([]byte, int) {}

func exchange([]byte, int, []byte, int) {}

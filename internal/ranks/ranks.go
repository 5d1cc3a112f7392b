// Package ranks is the seam behind which MPI stands. Until a job is started, and
// always in a build without the tag mpi, there is one rank and nothing is sent.
//
// The functions that communicate are collective: every rank must call them, in
// the same order, from one goroutine at a time.
package ranks

import (
	"errors"
	"sync/atomic"
	"syscall"
)

var rank, size, onNode = 0, 1, 1

// Rank returns the number of this process, from 0.
func Rank() int { return rank }

// Size returns the number of processes.
func Size() int { return size }

// OnNode returns the number of processes that share this one's machine, itself included.
func OnNode() int { return onNode }

// Share returns the part [first, end) of n things that belongs to a rank.
func Share(n, rank int) (first, end int) { return rank * n / size, (rank + 1) * n / size }

// Owner returns the rank whose share of n things holds thing i.
func Owner(n, i int) int { return ((i+1)*size - 1) / n }

// apart counts the calls of Apart that are running.
var apart atomic.Int32

// ErrApart is what a collective function panics with inside [Apart].
var ErrApart = errors.New("under MPI a field function cannot use At, a norm, a file to write or anything else that needs all ranks: work that out beforehand")

// Apart runs f, which does something different on each rank and so must not communicate.
func Apart(f func() error) error {
	if size > 1 {
		apart.Add(1)
		defer apart.Add(-1)
	}
	return f()
}

// together reports whether there is anyone to talk to.
func together() bool {
	if size > 1 && apart.Load() > 0 {
		panic(ErrApart)
	}
	return size > 1
}

type operation int

const (
	sum operation = iota
	maximum
)

// SumAll replaces each value by its total over the ranks. All get the same bits.
func SumAll(values []float64) {
	if together() && len(values) > 0 {
		reduce(values, sum)
	}
}

func reduceOne(v float64, op operation) float64 {
	if !together() {
		return v
	}
	values := [1]float64{v}
	reduce(values[:], op)
	return values[0]
}

// Sum returns the total of v over the ranks.
func Sum(v float64) float64 { return reduceOne(v, sum) }

// Max returns the largest v of any rank. None may be NaN.
func Max(v float64) float64 { return reduceOne(v, maximum) }

// Any reports whether b is true on some rank.
func Any(b bool) bool {
	v := 0.0
	if b {
		v = 1
	}
	return Max(v) > 0
}

// Broadcast gives every rank the values of one.
func Broadcast[T float64 | byte](values []T, from int) {
	if together() && len(values) > 0 {
		broadcast(bytesOf(values), from)
	}
}

// Agree returns nil if every rank's err is nil. Otherwise all get the message
// of the first rank that failed, which itself keeps its error.
func Agree(err error) error {
	if !together() {
		return err
	}
	failed := size
	if err != nil {
		failed = rank
	}
	if failed = -int(Max(-float64(failed))); failed == size {
		return nil
	}
	var text string
	var errno syscall.Errno
	if failed == rank {
		text = err.Error()
		errors.As(err, &errno)
	}
	if text, errno = Text(text, failed), syscall.Errno(Max(float64(errno))); failed == rank {
		return err
	}
	if errno == 0 {
		return errors.New(text)
	}
	return systemError{text, errno}
}

// A systemError is another rank's error, which errors.Is judges as it does there.
type systemError struct {
	text  string
	errno syscall.Errno
}

func (e systemError) Error() string { return e.text }
func (e systemError) Unwrap() error { return e.errno }

// OnFirst runs f on rank 0 alone, once all ranks have come, and returns its error on all.
func OnFirst(f func() error) (err error) {
	Any(false) // Another rank may still be reading a file that f changes.
	if rank == 0 {
		err = Apart(f)
	}
	return Agree(err)
}

// Swap sends to each neighbour and receives from it. The ranks form a ring if
// periodic; otherwise the buffers beyond the two ends are left alone.
func Swap(toLow, fromLow, toHigh, fromHigh []float64, periodic bool) {
	if !together() {
		return
	}
	low, high := (rank+size-1)%size, (rank+1)%size
	if !periodic && rank == 0 {
		low = nobody
	}
	if !periodic && rank == size-1 {
		high = nobody
	}
	exchange(bytesOf(toLow), low, bytesOf(fromHigh), high)
	exchange(bytesOf(toHigh), high, bytesOf(fromLow), low)
}

// Pass sends to the rank that lies so far on in the ring, and receives from the one that lies as far back.
func Pass(distance int, out, in []float64) {
	if distance%size == 0 || !together() {
		copy(in, out)
		return
	}
	exchange(bytesOf(out), (rank+distance)%size, bytesOf(in), (rank+size-distance)%size)
}

// A Request tells a rank what to put in its answer.
type Request [4]int

// Lead runs lead on rank 0 alone, and returns its error on all. Meanwhile the
// ranks serve it: ask(rank, request, dst) has that rank's answer fill dst. So
// one process can write a file that no process could hold.
func Lead(answer func(request Request, dst []float64), lead func(ask func(rank int, request Request, dst []float64)) error) error {
	type order struct {
		request Request
		count   int // negative once there is no more to do
	}
	Any(false) // as in OnFirst
	if rank != 0 {
		var buffer []float64
		for orders := make([]order, 1); ; {
			if exchange(nil, nobody, bytesOf(orders), 0); orders[0].count < 0 {
				return Agree(nil)
			}
			buffer = append(buffer[:0], make([]float64, orders[0].count)...)
			answer(orders[0].request, buffer)
			exchange(bytesOf(buffer), 0, nil, nobody)
		}
	}
	err := Apart(func() error {
		return lead(func(from int, request Request, dst []float64) {
			if from == 0 {
				answer(request, dst)
			} else {
				exchange(bytesOf([]order{{request, len(dst)}}), from, bytesOf(dst), from)
			}
		})
	})
	for other := 1; other < size; other++ {
		exchange(bytesOf([]order{{count: -1}}), other, nil, nobody)
	}
	return Agree(err)
}

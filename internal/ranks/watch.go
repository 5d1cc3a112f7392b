//go:build mpi

package ranks

import (
	"errors"
	"fmt"
	"time"
)

// Waits are counted in rounds and naps, so that a job survives being suspended.
const (
	round = 100 * time.Millisecond
	// afterFailure is how long the other ranks may take to meet the same failure.
	afterFailure = 3 * time.Second
	// afterEnd and deadlock are how long all ranks may wait for one another,
	// if one of them has ended and if none has.
	afterEnd, deadlock = 2 * time.Second, 20 * time.Second
	// silence is how long a rank may fail to answer the watch.
	silence = 2 * time.Minute
)

var errDiverged = errors.New("the ranks have taken different paths through the script: " +
	"it must not depend on the clock, the process or the order of goroutines")

var ending, ended = make(chan int), make(chan int)

// Finish ends this rank's part with an exit status, and returns that of the
// job. If other ranks cannot end, it aborts the job and does not return.
func (Job) Finish(status int) int {
	ending <- status & 0xff
	return <-ended
}

// What a round of the watch learns. Each is the largest value of any rank.
const (
	someMove     = iota // 1 if neither ended nor in the same call as a round ago
	someGoOn            // 1 if not ended
	someEnded           // 1 if ended
	firstFailure        // the status, and above it a number that falls with the rank
	highStatus
	lowStatus // negated
	findings
)

// watch runs beside the script on every rank, and ends the job. All ranks learn
// the same in each round, so they agree on the end, and on who reports it.
func (j Job) watch() {
	status, over := 0, false
	var lastCalls int64
	var stuck, failing time.Duration
	found := make([]int64, findings)
	for {
		select {
		case status = <-ending:
			over = true
		case <-time.After(round):
		}
		now := calls.Load()
		clear(found)
		found[highStatus], found[lowStatus] = int64(status), -int64(status)
		if over {
			found[someEnded] = 1
		}
		if !over || now%2 == 1 { // A goroutine that was left in a call keeps MPI from closing.
			found[someGoOn] = 1
		}
		if !over && (now%2 == 0 || now != lastCalls) {
			found[someMove] = 1
		}
		if lastCalls = now; status != 0 {
			found[firstFailure] = int64(size-rank)<<8 | int64(status)
		}
		if !compare(found) {
			j.Report(fmt.Errorf("a rank has not answered for %v: it has died, or cannot be reached", silence), false)
			abort(1)
		}

		jobStatus, failed := int(found[firstFailure]&0xff), size-int(found[firstFailure]>>8)
		if stuck += round; found[someMove] == 1 {
			stuck = 0
		}
		if jobStatus != 0 {
			failing += round
		}
		switch {
		case found[someGoOn] == 0:
			if failed == rank {
				j.Report(nil, found[highStatus] == -found[lowStatus])
			}
			compare(found) // A launcher kills all ranks once one has left with a failure.
			finalize()
			ended <- jobStatus
			return
		case jobStatus != 0:
			if failed == rank && (failing >= afterFailure || stuck >= 3*round) {
				j.Report(nil, false)
				abort(jobStatus)
			}
		case rank == 0 && (stuck >= deadlock || stuck >= afterEnd && found[someEnded] == 1):
			j.Report(errDiverged, false)
			abort(1)
		}
	}
}

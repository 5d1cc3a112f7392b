// Package team runs the iterations of a loop on several threads, without
// allocating, and cheaply enough for loops that take some ten microseconds.
package team

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// spinTime is how long an idle helper polls before it sleeps. Waking a thread
// costs about as much as one pass over a small grid.
const spinTime = 200 * time.Microsecond

// minShare is the number of values below which a thread is not worth having:
// they fit in one core's cache, and moving them to another costs what it saves.
const minShare = 32768

// Size returns how many threads to use on a loop over so many values.
func Size(values int) int {
	return max(1, min(runtime.GOMAXPROCS(0), maxThreads, values/minShare))
}

const maxThreads = 64

// A share is the range of iterations that one thread takes first, so that it
// meets the same data in its cache on every pass.
type share struct {
	next atomic.Int64
	end  int64
	_    [112]byte // Keeps shares on cache lines of their own.
}

type helper struct {
	asleep atomic.Bool
	wake   chan struct{}
}

var (
	owner   sync.Mutex // Held by the one loop that has the helpers.
	helpers []*helper
	round   atomic.Uint64 // Odd while a loop is open.
	inside  atomic.Int32  // Helpers that may be reading the loop.

	loop struct {
		body    func(thread, i int)
		threads int
		shares  [maxThreads]share
	}
)

// For calls body(thread, i) once for each i in [0, n), on at most the given
// number of threads, and returns when all calls have. Calls that run at the
// same time differ in thread, which is below threads. Body must not panic.
func For(threads, n int, body func(thread, i int)) {
	threads = min(threads, n)
	if threads <= 1 || !owner.TryLock() {
		for i := range n {
			body(0, i)
		}
		return
	}
	defer owner.Unlock()
	for len(helpers) < threads-1 {
		h := &helper{wake: make(chan struct{}, 1)}
		helpers = append(helpers, h)
		go h.serve(len(helpers))
	}
	loop.body, loop.threads = body, threads
	for t := range threads {
		loop.shares[t].next.Store(int64(t * n / threads))
		loop.shares[t].end = int64((t + 1) * n / threads)
	}
	round.Add(1)
	for _, h := range helpers[:threads-1] {
		if h.asleep.Load() {
			select {
			case h.wake <- struct{}{}:
			default:
			}
		}
	}
	work(0)
	round.Add(1)
	for spins := 1; inside.Load() != 0; spins++ {
		if spins%(1<<16) == 0 {
			runtime.Gosched()
		}
	}
	loop.body = nil
}

// work does the thread's own share, and then what is left of the others'.
func work(thread int) {
	for k := range loop.threads {
		s := &loop.shares[(thread+k)%loop.threads]
		for i := s.next.Add(1) - 1; i < s.end; i = s.next.Add(1) - 1 {
			loop.body(thread, int(i))
		}
	}
}

func (h *helper) serve(thread int) {
	for seen := uint64(0); ; {
		seen = h.await(seen)
		inside.Add(1)
		if round.Load() == seen && thread < loop.threads {
			work(thread)
		}
		inside.Add(-1)
	}
}

// await returns the number of an open round other than seen.
func (h *helper) await(seen uint64) uint64 {
	for idle := time.Now(); ; {
		for range 1024 {
			if r := round.Load(); r != seen && r%2 == 1 {
				return r
			}
		}
		if time.Since(idle) > spinTime {
			// A wake-up that is missed here costs one loop's help, nothing more.
			h.asleep.Store(true)
			<-h.wake
			h.asleep.Store(false)
			idle = time.Now()
		}
	}
}

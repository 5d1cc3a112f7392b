package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/alfven-go/alfven/stdlib/host"
)

const pollInterval = 20 * time.Millisecond

// watch does work as a task of the host. The work stores the number of cases
// that have ended, and its context is cancelled when the user interrupts.
func watch(cases int, work func(ctx context.Context, ended *atomic.Int64) error) error {
	task := host.Current().Begin(count(cases))
	defer task.End()
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var ended atomic.Int64
	result := make(chan error)
	go func() { result <- work(ctx, &ended) }()
	for tick := time.Tick(pollInterval); ; {
		select {
		case err := <-result:
			if task.Interrupted() {
				return host.ErrInterrupted
			}
			return err
		case <-tick:
			if task.Progress(float64(ended.Load()) / float64(cases)); task.Interrupted() {
				cancel()
			}
		}
	}
}

// runHere runs cases as processes, so many at a time, which share the threads.
func (s site) runHere(cases []combination, jobs int) error {
	threads := runtime.GOMAXPROCS(0)
	jobs = min(cmp.Or(jobs, threads), len(cases))
	return watch(len(cases), func(ctx context.Context, ended *atomic.Int64) error {
		var (
			workers sync.WaitGroup
			next    atomic.Int64
		)
		faults := make([]error, jobs) // The first of each worker.
		for w := range jobs {
			workers.Go(func() {
				for i := next.Add(1) - 1; i < int64(len(cases)) && ctx.Err() == nil; i = next.Add(1) - 1 {
					if _, err := s.run(ctx, cases[i], strconv.Itoa(max(1, threads/jobs))); err != nil && faults[w] == nil {
						faults[w] = fmt.Errorf("case %s: %w", cases[i].folder(), err)
					}
					ended.Add(1)
				}
			})
		}
		workers.Wait()
		return errors.Join(faults...)
	})
}

func count(cases int) string {
	if cases == 1 {
		return "1 case"
	}
	return fmt.Sprintf("%d cases", cases)
}

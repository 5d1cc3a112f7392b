package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/alfven-go/alfven/stdlib/host"
)

const pollInterval = 20 * time.Millisecond

// watch does work as a task of the host of ctx. The work stores the number of cases that have ended.
//
// Meanwhile Ctrl-C and SIGTERM cancel the work's context, so that the cases can save their checkpoints.
// At any other time a sweep has nothing to save, and they end the process.
func watch(ctx context.Context, cases int, work func(ctx context.Context, ended *atomic.Int64) error) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	ctx, cancel := context.WithCancel(ctx) // Unlike stop, this goes on catching signals.
	defer cancel()
	task := host.From(ctx).Begin(count(cases))
	defer task.End()
	var ended atomic.Int64
	result := make(chan error)
	go func() { result <- work(ctx, &ended) }()
	for tick := time.Tick(pollInterval); ; {
		select {
		case err := <-result:
			if ctx.Err() != nil || task.Interrupted() {
				return host.ErrInterrupted
			}
			return err
		case <-tick:
			task.Progress(float64(ended.Load()) / float64(cases))
			if task.Interrupted() {
				cancel()
			}
		}
	}
}

// runHere runs cases as processes, so many at a time, which share the threads.
func (s site) runHere(ctx context.Context, cases []combination, jobs int) error {
	threads := runtime.GOMAXPROCS(0)
	jobs = min(cmp.Or(jobs, threads), len(cases))
	return watch(ctx, len(cases), func(ctx context.Context, ended *atomic.Int64) error {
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

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/host"
)

// trafficVariable, if set, has each rank print what it has sent.
const trafficVariable = "ALFVEN_TRAFFIC"

// executeAsRank is execute for a process that a launcher has started, and that may be one of several.
func executeAsRank(launch ranks.Launch) int {
	cmd, _, _ := newRoot().Find(os.Args[1:])
	isRun := cmd.Name() == "run" && cmd.Parent() == cmd.Root()
	var err error
	switch {
	case launch.Size == 1 && (!isRun || ranks.Library() == ""):
		// Only MPI could tell whether there are other ranks. If there are, they refuse.
		ranks.Disown()
		return execute()
	case isRun:
		var status int
		if status, err = runAsRank(); err == nil {
			return status
		}
	case slices.Contains([]string{"version", "check", "example", "doc"}, cmd.Name()),
		slices.ContainsFunc(os.Args[1:], func(arg string) bool { return arg == "help" || arg == "--help" || arg == "-h" }):
		if launch.Rank > 0 {
			return 0
		}
		return execute()
	default:
		err = errors.New("only alfven run can use several ranks: start this command without mpirun or srun")
	}
	if launch.Speaks() {
		report(os.Stderr, fmt.Errorf("started as %v: %w", launch, err))
	} else {
		time.Sleep(2 * time.Second) // Or the launcher might kill the rank that speaks before it has done so.
	}
	return 1
}

// runAsRank runs the command line as part of an MPI job. The error is one of starting that.
func runAsRank() (status int, err error) {
	stderr := os.Stderr
	var kept *os.File // the standard error of a rank other than 0
	var failure error
	job := ranks.Job{Report: func(cause error, everywhere bool) {
		var text bytes.Buffer
		_, silent := errors.AsType[*engine.ExitError](failure)
		switch {
		case cause != nil:
			report(&text, cause)
		case everywhere:
			report(&text, failure)
		case silent:
			fmt.Fprintf(&text, "%srank %d: %v\n", lastLine(kept), ranks.Rank(), failure)
		default:
			fmt.Fprintf(&text, "rank %d: ", ranks.Rank())
			report(&text, failure)
		}
		_, _ = text.WriteTo(stderr) // There is nowhere else to say it.
	}}
	if err := job.Start(); err != nil {
		return 0, err
	}
	ranks.Disown()
	var broken error
	if ranks.Rank() > 0 {
		kept, broken = silence()
	}
	if failure = ranks.Agree(broken); failure == nil {
		failure = newRoot().Execute()
	}
	status = job.Finish(engine.ExitStatus(failure))
	if sent := ranks.Sent(); os.Getenv(trafficVariable) != "" {
		fmt.Fprintf(stderr, "rank %d sent %d bytes in %d messages, and made %d reductions\n", ranks.Rank(), sent.Bytes, sent.Messages, sent.Reductions)
	}
	return status, nil
}

// silence discards standard output, and keeps standard error in a file with no
// name. The descriptors stay as they are, so a crash of the runtime still shows.
func silence() (kept *os.File, err error) {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	if kept, err = os.CreateTemp("", "alfven-"); err != nil {
		kept = null
	} else {
		_ = os.Remove(kept.Name()) // At worst a small file stays.
	}
	unused = append(unused, os.Stdout)
	os.Stdout, os.Stderr = null, kept
	log.SetOutput(kept)
	return kept, nil
}

// unused keeps files from being closed by the collector.
var unused []*os.File

// lastLine returns the last line of a file, which holds the words of log.Fatal.
func lastLine(f *os.File) []byte {
	end, err := f.Seek(0, io.SeekCurrent)
	if err != nil || end == 0 {
		return nil
	}
	tail := make([]byte, min(end, 4096))
	n, _ := f.ReadAt(tail, end-int64(len(tail)))
	tail = bytes.TrimRight(tail[:n], "\n")
	return append(tail[bytes.LastIndexByte(tail, '\n')+1:], '\n')
}

// A rankHost holds back a signal until long work has ended, so that all ranks
// meet it at the same check and can save a checkpoint together.
type rankHost struct {
	host.Terminal
	cancel    context.CancelFunc
	signalled atomic.Bool
	mu        sync.Mutex
	tasks     int
}

// newRankHost returns a host, and a context that a signal to stop cancels outside its tasks.
func newRankHost(parent context.Context) (host.Host, context.Context) {
	ctx, cancel := context.WithCancel(parent)
	h := &rankHost{cancel: cancel}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, ranks.StopSignals()...)
	go func() {
		<-signals
		h.signalled.Store(true)
		h.count(0)
	}()
	return h, ctx
}

func (h *rankHost) count(change int) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.tasks += change; h.tasks == 0 && h.signalled.Load() {
		h.cancel()
	}
}

func (h *rankHost) Begin(label string) host.Task {
	h.count(1)
	return rankTask{h.Terminal.Begin(label), h}
}

type rankTask struct {
	host.Task
	host *rankHost
}

func (t rankTask) Interrupted() bool { return t.host.signalled.Load() }

func (t rankTask) End() {
	t.Task.End()
	t.host.count(-1)
}

// Package jupyter is a Jupyter kernel for Alfven's scripts, in pure Go.
// [Install] registers it, and Jupyter then starts a process that calls [Serve].
package jupyter

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/alfven-go/alfven/kernels/internal/cell"
	"github.com/alfven-go/alfven/kernels/jupyter/internal/widgets"
	"github.com/alfven-go/alfven/kernels/jupyter/internal/zmtp"
)

// Options adjust [Serve]. The zero value will do.
type Options struct {
	// Log takes a line about each of the first messages that are dropped.
	Log io.Writer
	// Interrupts stops the running cell each time it delivers, as a request to interrupt does.
	Interrupts <-chan struct{}
}

type kernel struct {
	*codec
	shell, control, stdin, iopub, heartbeat *zmtp.Socket

	log     *log.Logger
	dropped atomic.Int64
	stop    context.CancelFunc
	status  status

	queue    chan *request
	received atomic.Int64
	answers  chan *request // to input requests

	cells   *cell.Executor
	widgets *widgets.Board

	mu      sync.Mutex
	cancel  context.CancelFunc // of the request in hand
	waiting map[*zmtp.Peer]int // how many unanswered requests each client has

	// The rest belongs to the goroutine that works through the queue.
	count        int
	history      []entry
	abortThrough int64
	console      *zmtp.Peer // the last to ask whether code is complete, as consoles do before they run it
}

// Serve runs a kernel on the addresses in a connection file, until a client
// shuts it down or ctx ends.
func Serve(ctx context.Context, connectionFile string, options Options) error {
	c, err := readConnection(connectionFile)
	if err != nil {
		return err
	}
	if options.Log == nil {
		options.Log = io.Discard
	}
	k := &kernel{
		log: log.New(options.Log, "alfven kernel: ", 0), waiting: map[*zmtp.Peer]int{}, cancel: func() {},
		queue: make(chan *request, 1<<14), answers: make(chan *request, 16),
	}
	if k.codec, err = newCodec(c.Scheme, *c.Key); err != nil {
		return fmt.Errorf("%s: %w", connectionFile, err)
	}
	// Output comes first, so that a client hears it by the time that it can ask.
	sockets := []**zmtp.Socket{&k.iopub, &k.stdin, &k.heartbeat, &k.control, &k.shell}
	for i, port := range []int{c.IOPub, c.Stdin, c.Heartbeat, c.Control, c.Shell} {
		if *sockets[i], err = c.listen(port); err != nil {
			return fmt.Errorf("%s: %w", connectionFile, err)
		}
		defer (*sockets[i]).Close()
	}
	ctx, k.stop = context.WithCancel(ctx)
	defer k.stop()
	k.status.publish = k.publish
	k.cells = cell.NewExecutor()
	k.widgets = widgets.NewBoard(ctx, k.cells)
	go k.iopub.Serve("PUB", func(*zmtp.Peer, [][]byte) {})
	go k.heartbeat.Serve("REP", (*zmtp.Peer).Send)
	go k.route(k.stdin, k.receiveInput)
	go k.route(k.control, k.answerAtOnce)
	go k.route(k.shell, func(r *request) { k.receiveShell(ctx, r) })
	done := make(chan struct{})
	go func() {
		defer close(done)
		k.work(ctx)
		k.cells.Session.Wait(context.Background()) // A solve may have a checkpoint to write.
	}()
	for ctx.Err() == nil {
		select {
		case <-options.Interrupts:
			k.interrupt()
		case <-ctx.Done():
		}
	}
	select {
	case <-done:
	case <-time.After(2 * time.Second): // Jupyter soon kills a kernel that lingers.
	}
	return nil
}

// route serves a socket, and hands on the messages that are sound.
func (k *kernel) route(socket *zmtp.Socket, handle func(*request)) {
	socket.Serve("ROUTER", func(from *zmtp.Peer, frames [][]byte) {
		r, err := k.decode(frames)
		if err != nil {
			if k.dropped.Add(1) <= 20 {
				k.log.Printf("dropped a message: %v", err)
			}
			return
		}
		r.socket, r.peer = socket, from
		handle(r)
	})
}

// receiveShell keeps each client's requests in order. A client that has only
// just connected is told about the kernel even while a cell runs.
func (k *kernel) receiveShell(ctx context.Context, r *request) {
	k.mu.Lock()
	overtakes := r.kind == "kernel_info_request" && k.waiting[r.peer] == 0 && len(k.waiting) > 0
	if !overtakes {
		k.waiting[r.peer]++
	}
	k.mu.Unlock()
	if overtakes {
		k.answerAtOnce(r)
		return
	}
	r.number = k.received.Add(1)
	select {
	case k.queue <- r:
	case <-ctx.Done():
	}
}

func (k *kernel) work(ctx context.Context) {
	for ctx.Err() == nil {
		if len(k.queue) == 0 {
			k.widgets.Resume()
		}
		select {
		case r := <-k.queue:
			running, cancel := context.WithCancel(ctx)
			k.mu.Lock()
			k.cancel = cancel
			k.mu.Unlock()
			k.answer(r, func() (object, error) { return k.handleShell(running, r) })
			cancel()
			k.mu.Lock()
			if k.waiting[r.peer]--; k.waiting[r.peer] == 0 {
				delete(k.waiting, r.peer)
			}
			k.mu.Unlock()
		case <-ctx.Done():
		}
	}
}

func (k *kernel) interrupt() {
	k.widgets.Interrupt()
	k.mu.Lock()
	defer k.mu.Unlock()
	k.cancel()
}

func (k *kernel) answerAtOnce(r *request) {
	k.answer(r, func() (object, error) { return k.handleControl(r) })
}

// answer sends busy, the reply and idle, whatever the handler does.
func (k *kernel) answer(r *request, handle func() (object, error)) {
	k.status.begin(r)
	content, err := func() (_ object, err error) {
		defer func() {
			if cause := recover(); cause != nil {
				k.log.Printf("%v\n%s", cause, debug.Stack())
				err = fmt.Errorf("internal error: %v", cause)
			}
		}()
		return handle()
	}()
	if err != nil {
		content = failed(cell.Failure{Name: "Error", Value: err.Error(), Traceback: []string{err.Error()}})
	}
	if name, ok := strings.CutSuffix(r.kind, "_request"); ok {
		if peer := r.socket.Find(r.peer); peer != nil {
			_, frames := k.encode(r.route, r, name+"_reply", content)
			peer.Send(frames)
		}
	}
	if r.kind == "shutdown_request" && err == nil {
		k.publish(r, "shutdown_reply", content)
		defer k.stop()
	}
	k.status.end(r)
}

func failed(f cell.Failure) object {
	return object{"status": "error", "ename": f.Name, "evalue": f.Value, "traceback": f.Traceback}
}

func (k *kernel) publish(parent *request, kind string, content any) {
	_, frames := k.encode([][]byte{[]byte(kind)}, parent, kind, content)
	k.iopub.Broadcast(frames)
}

// parse reads a request's content over the defaults in v.
func parse[T any](r *request, v T) (T, error) {
	if err := json.Unmarshal(r.content, &v); err != nil {
		return v, fmt.Errorf("malformed %s: %w", r.kind, err)
	}
	return v, nil
}

// handleControl answers the requests that need no session, on either channel.
func (k *kernel) handleControl(r *request) (object, error) {
	switch r.kind {
	case "kernel_info_request":
		return kernelInfo(), nil
	case "interrupt_request":
		k.interrupt()
		return object{"status": "ok"}, nil
	case "shutdown_request": // To restart, the client starts a new process.
		c, err := parse(r, struct{ Restart bool }{})
		return object{"status": "ok", "restart": c.Restart}, err
	}
	return nil, fmt.Errorf("%s is not supported on this channel", r.kind)
}

func kernelInfo() object {
	version, language := "(devel)", cell.Go
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" {
		version = build.Main.Version
	}
	language.Version = strings.TrimPrefix(runtime.Version(), "go")
	return object{
		"status": "ok", "protocol_version": protocolVersion, "language_info": language,
		"implementation": cell.KernelName, "implementation_version": version,
		"banner":   "Alfven: Go scripts for the magnetic induction equation. Type a name and ? for help.",
		"debugger": false, "help_links": []object{},
	}
}

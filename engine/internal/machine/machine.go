// Package machine is the run-time support of lowered scripts: their storage,
// calls, panics, goroutines and dynamic types. The fast path or yaegi runs the
// body of a function; the choice, and all that lies between the two, is here.
package machine

import (
	"context"
	"errors"
	"go/token"
	"go/types"
	"reflect"
	"sync"
	"sync/atomic"
	"time"

	"github.com/alfven-go/alfven/internal/ambient"
	"github.com/alfven-go/alfven/stdlib/host"
	"golang.org/x/tools/go/types/typeutil"
)

// A Machine holds the state that outlives one input.
type Machine struct {
	Fset *token.FileSet
	// Background is told of a panic in a goroutine while no input is running.
	Background func(*Panic)
	// Scope holds the goroutines that run the script. The library finds the script's host in it.
	Scope ambient.Scope
	// Tier is the way in which functions are run.
	Tier Tier

	mu      sync.Mutex // guards the tables below
	erased  typeutil.Map
	patches []func()
	types   typeutil.Map
	storage map[types.Object]reflect.Value
	generic map[types.Object][]Instance
	methods map[*types.TypeName][]method // all that each type has had

	run      atomic.Pointer[run]
	busy     atomic.Int32
	epoch    atomic.Int64 // counts the changes to methods
	calls    atomic.Int64 // in progress, in all goroutines
	working  atomic.Int32
	tidying  atomic.Int32
	handoffs handoffs
}

// New returns a machine for scripts whose positions are in fset.
func New(fset *token.FileSet) *Machine {
	m := &Machine{
		Fset:    fset,
		storage: map[types.Object]reflect.Value{},
		generic: map[types.Object][]Instance{},
		methods: map[*types.TypeName][]method{},
	}
	m.run.Store(m.newRun())
	return m
}

// A run lasts until something stops all of a script's goroutines.
type run struct {
	m     *Machine
	cause atomic.Pointer[Panic]
	done  chan struct{}
	stack atomic.Int64 // bytes, on the fast path
	// goroutines counts those that have entered the script and not yet ended.
	goroutines atomic.Int64
	// tasks counts the library's long work in progress; graceEnds is when it must have seen an interruption.
	tasks     atomic.Int32
	graceEnds atomic.Pointer[time.Time]
}

func (m *Machine) newRun() *run { return &run{m: m, done: make(chan struct{})} }

func (r *run) stop(p *Panic) {
	if r.cause.CompareAndSwap(nil, p) {
		close(r.done)
	}
}

// Poll panics if the run is stopped. After an interruption it first lets the callbacks
// of long work go on for a moment, so that the work can stop itself and save its state.
// If err, the result of a call, says how that was interrupted, it is the cause.
func (r *run) Poll(err error) {
	p := r.cause.Load()
	if p == nil {
		return
	}
	if errors.Is(err, host.ErrInterrupted) {
		panic(&Panic{Value: err, Fatal: true})
	}
	if p.Value == host.ErrInterrupted && r.tasks.Load() > 0 {
		ends := time.Now().Add(grace)
		if r.graceEnds.CompareAndSwap(nil, &ends); time.Now().Before(*r.graceEnds.Load()) {
			return
		}
	}
	r.halt()
}

func (r *run) halt() {
	if p := r.cause.Load(); p != nil {
		panic(&Panic{Value: p.Value, Fatal: true, Exit: p.Exit})
	}
}

// Interrupt stops every goroutine of the script at its next loop or call.
func (m *Machine) Interrupt() { m.run.Load().stop(&Panic{Value: host.ErrInterrupted, Fatal: true}) }

// Exit ends the script as os.Exit would, with status as its error. It does not return.
func (m *Machine) Exit(status error) {
	r := m.run.Load()
	r.stop(&Panic{Value: status, Fatal: true, Exit: true})
	r.halt()
}

// Stopped returns a channel that is closed when the code now running must stop.
func (m *Machine) Stopped() <-chan struct{} { return m.run.Load().done }

// HasGoroutines reports whether an interruption would stop anything.
func (m *Machine) HasGoroutines() bool {
	r := m.run.Load()
	return r.cause.Load() == nil && r.goroutines.Load() > 0
}

// Working tells the machine that the library has begun long work, which ends when done is called.
func (m *Machine) Working() (done func()) {
	r := m.run.Load()
	r.tasks.Add(1)
	m.working.Add(1)
	return func() {
		r.tasks.Add(-1)
		m.working.Add(-1)
	}
}

// IsWorking reports whether any long work is in progress.
func (m *Machine) IsWorking() bool { return m.working.Load() > 0 }

// Wait returns when the library's long work has ended, or ctx is done.
func (m *Machine) Wait(ctx context.Context) {
	for m.working.Load() > 0 && ctx.Err() == nil {
		time.Sleep(10 * time.Millisecond)
	}
}

// Tidying tells the machine that library code has seen the interruption and is
// finishing, perhaps by saving its state. Do waits for it until done is called.
func (m *Machine) Tidying() (done func()) {
	m.tidying.Add(1)
	return func() { m.tidying.Add(-1) }
}

const (
	// patience is how long a stopped script may stay in a library call before it is left behind.
	patience = 600 * time.Millisecond
	// grace is how long callbacks may go on after an interruption.
	grace = 400 * time.Millisecond
	// maxTidying bounds the wait that Tidying asks for.
	maxTidying = time.Minute
	// maxUnwinding bounds the wait for the backtrace of a stack overflow.
	maxUnwinding = 10 * time.Second
)

// Do calls f, which may call functions of the script, and returns what stopped it, or nil.
func (m *Machine) Do(ctx context.Context, f func()) *Panic {
	if m.run.Load().cause.Load() != nil {
		m.run.Store(m.newRun())
	}
	r := m.run.Load()
	m.busy.Add(1)
	defer m.busy.Add(-1)
	interrupt := func() { r.stop(&Panic{Value: host.ErrInterrupted, Fatal: true}) }
	if ctx.Err() != nil {
		interrupt()
	}
	defer context.AfterFunc(ctx, interrupt)()

	ended := make(chan *Panic, 1)
	go func() {
		p := &Panic{Value: "runtime.Goexit was called outside a goroutine", Fatal: true}
		defer func() { ended <- p }()
		p = m.enter(f)
	}()
	var p *Panic
	select {
	case p = <-ended:
	case <-r.done:
		p = m.await(ended, r.cause.Load())
	}
	// A goroutine's panic has the better backtrace; an interruption has none of its own.
	if cause := r.cause.Load(); cause != nil && (p == nil || !p.Fatal || len(cause.Trace) > 0) {
		return cause
	}
	return p
}

// enter calls f as the whole life of one of the script's goroutines, and returns its panic, or nil.
func (m *Machine) enter(f func()) *Panic {
	r := m.run.Load()
	r.goroutines.Add(1)
	defer r.goroutines.Add(-1)
	return try(func() { m.Scope.Run(f) })
}

func (m *Machine) await(ended <-chan *Panic, cause *Panic) *Panic {
	for start, tidying := time.Now(), true; tidying && time.Since(start) < maxTidying; {
		select {
		case p := <-ended:
			return p
		case <-time.After(patience):
			tidying = m.tidying.Load() > 0 || cause.Value == errOverflow && time.Since(start) < maxUnwinding
		}
	}
	return nil
}

// Guard calls f as the body of a goroutine: a panic stops the script, not the process.
func (m *Machine) Guard(f func()) {
	r := m.run.Load()
	p := m.enter(f)
	if p != nil && r.cause.Load() == nil {
		r.stop(p)
		if m.busy.Load() == 0 && m.Background != nil {
			m.Background(p)
		}
	}
}

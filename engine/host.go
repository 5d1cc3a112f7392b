package engine

import (
	"context"
	"io"
	"os"
	"sync"

	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/host"
)

// replaceHost keeps a host that a script chooses to its own session, which can still interrupt it.
func (l *library) replaceHost() {
	const path = "github.com/alfven-go/alfven/stdlib/host"
	l.replace(path+".Use", l.useHost)
	l.replace(path+".NewContext", l.hostContext)
}

// useHost is [host.Use] for the script's goroutines alone.
func (l *library) useHost(h host.Host) (restore func()) {
	return l.m.Scope.Use(l.hostContext(context.Background(), h))
}

// hostContext is [host.NewContext], with the session's interruption added to the tasks of h.
func (l *library) hostContext(parent context.Context, h host.Host) context.Context {
	return host.NewContext(parent, sessionHost{h, l})
}

// sessionHost lets a session's interruption reach the library's long work.
type sessionHost struct {
	host.Host
	library *library
}

func (h sessionHost) Begin(label string) host.Task {
	m := h.library.m
	return &sessionTask{Task: h.Host.Begin(label), library: h.library, m: m, stopped: m.Stopped(), worked: m.Working()}
}

type sessionTask struct {
	host.Task
	library        *library
	m              *machine.Machine
	stopped        <-chan struct{}
	notice         sync.Once
	tidied, worked func()
}

func (t *sessionTask) Interrupted() bool {
	select {
	case <-t.stopped:
	default:
		if !t.Task.Interrupted() {
			return false
		}
		if ranks.Size() == 1 { // Ranks need their callbacks to save a checkpoint together.
			t.m.Interrupt()
		}
	}
	t.notice.Do(func() { t.tidied = t.m.Tidying() })
	return true
}

func (t *sessionTask) End() {
	t.Task.End()
	t.worked()
	if t.notice.Do(func() {}); t.tidied != nil {
		if ranks.Size() > 1 && !t.m.IsWorking() {
			t.m.Interrupt()
		}
		t.tidied()
	}
}

// serialize returns w, or standard if w is nil, made safe for a script's goroutines.
func serialize(w io.Writer, standard *os.File, turn *sync.Mutex) io.Writer {
	switch w.(type) {
	case nil:
		return standard
	case *os.File:
		return w
	}
	return &serialWriter{w, turn}
}

type serialWriter struct {
	w    io.Writer
	turn *sync.Mutex
}

func (s *serialWriter) Write(p []byte) (int, error) {
	s.turn.Lock()
	defer s.turn.Unlock()
	return s.w.Write(p)
}

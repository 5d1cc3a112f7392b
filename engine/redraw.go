package engine

import (
	"context"

	"github.com/alfven-go/alfven/internal/ambient"
	"github.com/alfven-go/alfven/internal/panel"
	"github.com/alfven-go/alfven/stdlib/host"
)

// ShowPanel hands a widget on to the host, with the means to call its function after the input has ended.
func (h sessionHost) ShowPanel(p panel.Panel) (shown bool, err error) {
	notebook, ok := h.Host.(panel.Host)
	if !ok {
		return false, nil
	}
	p.Redraw = func(interrupt, wanted context.Context, values []float64) error {
		return h.redraw(interrupt, wanted, func() error { return p.Draw(values) })
	}
	return notebook.ShowPanel(p)
}

// redraw calls draw as an input would. The machine can only stop all of a script's goroutines at once.
// So if any others are running, a call that is no longer wanted has its solves stopped, but not its loops.
func (h sessionHost) redraw(interrupt, wanted context.Context, draw func() error) error {
	m := h.library.m
	defer m.Scope.Use(host.NewContext(context.Background(), h))() // A script's own host.Use ends with the call.

	wanted, end := context.WithCancel(wanted)
	defer end()
	var scope ambient.Scope
	scope.Use(host.NewContext(context.Background(), redrawHost{h, wanted}))

	stop, cancel := context.WithCancel(interrupt)
	defer cancel()
	if !m.HasGoroutines() {
		defer context.AfterFunc(wanted, cancel)()
	}
	result := make(chan error, 1)
	p := m.Do(stop, func() {
		scope.Run(func() { result <- draw() })
	})
	if stop.Err() != nil {
		m.Interrupt()     // Do's own interruption may be late, and must not hit the next call.
		m.Wait(interrupt) // A solve in the middle of a long step may yet call the script.
	}
	if p != nil {
		return failure(m, "", p)
	}
	return <-result
}

// A redrawHost serves one call while it is wanted. A call that was left behind
// in the library thus cannot put its figure under the values of the next.
type redrawHost struct {
	host.Host
	wanted context.Context
}

func (h redrawHost) Display(id string, content host.Content) error {
	if h.wanted.Err() != nil {
		return host.ErrInterrupted
	}
	return h.Host.Display(id, content)
}

func (h redrawHost) Warn(message string) {
	if h.wanted.Err() == nil {
		h.Host.Warn(message)
	}
}

func (h redrawHost) Begin(label string) host.Task { return redrawTask{h.Host.Begin(label), h.wanted} }

// A redrawTask does not keep an interrupted run, so a drag leaves the result of step.Interrupted alone.
type redrawTask struct {
	host.Task
	wanted context.Context
}

func (t redrawTask) Interrupted() bool { return t.Task.Interrupted() || t.wanted.Err() != nil }

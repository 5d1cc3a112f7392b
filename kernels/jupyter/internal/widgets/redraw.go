package widgets

import (
	"context"
	"slices"
	"time"
)

// patience is how long a call may run although its values are out of date.
// Without it, nothing would be drawn while a slider is moving.
const patience = 300 * time.Millisecond

// A redraw is a call of a widget's function in progress.
type redraw struct {
	widget            *widget
	overdue           bool // it has run for longer than patience
	interrupt, cancel context.CancelFunc
	done              chan struct{}
}

// Pause returns when no widget is being drawn, and keeps it so until Resume.
// A call that it has to cancel is then made again.
func (b *Board) Pause() {
	b.mu.Lock()
	b.paused = true
	r := b.running
	if r != nil {
		b.cancelIfStale(r.widget)
	}
	b.mu.Unlock()
	if r != nil {
		<-r.done
	}
}

// Resume lets the widgets that have moved be drawn.
func (b *Board) Resume() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.paused = false
	b.startNext()
}

// Interrupt stops the call in progress, as if it were a cell.
func (b *Board) Interrupt() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.running != nil {
		b.running.interrupt()
	}
}

// enqueue has w drawn once, at the values that it has when its turn comes.
func (b *Board) enqueue(w *widget) {
	if !slices.Contains(b.waiting, w) {
		b.waiting = append(b.waiting, w)
	}
	if r := b.running; r != nil && r.overdue {
		w.showProgress("")
	}
}

// abandon has w drawn no more.
func (b *Board) abandon(w *widget) {
	b.waiting = slices.DeleteFunc(b.waiting, func(other *widget) bool { return other == w })
	w.publish = discard
	if b.running != nil && b.running.widget == w {
		b.running.cancel()
	}
}

// cancelIfStale cancels an overdue call of w whose values have changed, or that holds up a cell.
// A player is let finish each frame, since the next is always due.
func (b *Board) cancelIfStale(w *widget) {
	r := b.running
	if r == nil || r.widget != w || !r.overdue {
		return
	}
	stale := slices.Contains(b.waiting, w) && !w.playing
	if stale || b.paused {
		r.cancel()
	}
}

func (b *Board) startNext() {
	if b.paused || b.running != nil || len(b.waiting) == 0 || b.ctx.Err() != nil {
		return
	}
	w := b.waiting[0]
	b.waiting = slices.Delete(b.waiting, 0, 1)
	interrupt, stop := context.WithCancel(b.ctx)
	wanted, cancel := context.WithCancel(context.Background())
	b.running = &redraw{widget: w, interrupt: stop, cancel: cancel, done: make(chan struct{})}
	go b.draw(interrupt, wanted, b.running, slices.Clone(w.values))
}

func (b *Board) draw(interrupt, wanted context.Context, r *redraw, values []float64) {
	defer close(r.done)
	defer r.interrupt()
	w := r.widget
	progress := func(text string) {
		b.mu.Lock()
		defer b.mu.Unlock()
		if b.running == r {
			r.overdue = true
			w.showProgress(text)
			b.cancelIfStale(w)
		}
	}
	timer := time.AfterFunc(patience, func() { progress("") })
	defer timer.Stop()

	drawing := b.cells.Redraw(interrupt, wanted, w.panel, values, progress)

	b.mu.Lock()
	defer b.mu.Unlock()
	b.running = nil
	switch {
	case wanted.Err() == nil || interrupt.Err() != nil:
		w.show(drawing)
	case slices.Contains(b.widgets, w): // Even a drawing with no error may be of a solve that was cut short.
		b.enqueue(w)
	}
	b.startNext()
}

package host

import (
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// Terminal is the host of an ordinary program. Warnings and progress go to
// standard error: a bar on a terminal, and a line now and then in a log.
// It interrupts nothing: that is left to the context of the work.
type Terminal struct{}

const (
	barInterval = 100 * time.Millisecond
	logInterval = 30 * time.Second
	barTicks    = 1000
)

// openTasks counts tasks, so that only the outermost draws.
var openTasks atomic.Int32

// Warn writes the message to standard error.
func (Terminal) Warn(message string) {
	if openTasks.Load() > 0 && interactive() {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
	fmt.Fprintln(os.Stderr, "warning:", message)
}

// Begin starts a task whose progress is drawn, unless another is running.
func (Terminal) Begin(label string) Task {
	t := &terminalTask{label: label, drawn: time.Now(), interval: logInterval}
	t.silent = openTasks.Add(1) > 1
	if interactive() {
		t.interval = barInterval
	}
	return t
}

func interactive() bool { return term.IsTerminal(int(os.Stderr.Fd())) }

type terminalTask struct {
	label    string
	silent   bool
	interval time.Duration
	drawn    time.Time
	bar      *progressbar.ProgressBar
}

func (*terminalTask) Interrupted() bool { return false }

func (t *terminalTask) Progress(done float64) {
	if t.silent || time.Since(t.drawn) < t.interval {
		return
	}
	t.drawn = time.Now()
	if t.interval == logInterval {
		fmt.Fprintf(os.Stderr, "%s: %.0f%%\n", t.label, 100*done)
		return
	}
	if t.bar == nil {
		t.bar = progressbar.NewOptions(barTicks,
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetDescription(t.label),
			progressbar.OptionSetWidth(30),
			progressbar.OptionSetPredictTime(true),
			progressbar.OptionClearOnFinish())
	}
	_ = t.bar.Set(min(int(done*barTicks), barTicks-1)) // A bar that cannot be drawn must not stop the work.
}

func (t *terminalTask) End() {
	openTasks.Add(-1)
	if t.bar != nil {
		_ = t.bar.Finish()
	}
}

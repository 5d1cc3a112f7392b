package cell

import (
	"crypto/rand"
	"fmt"
	"html"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/alfven-go/alfven/stdlib/host"
)

const (
	barDelay    = 300 * time.Millisecond // quick cells get no bar
	barInterval = 100 * time.Millisecond
	barPrefix   = "progress-" // of the id of its output
)

// IsProgress reports whether an output is a progress bar. One that has ended has no text.
func (o Output) IsProgress() bool { return strings.HasPrefix(o.ID, barPrefix) }

// A bar is a cell's one progress bar. It follows the outermost task that has
// reported progress, and is emptied when no task is left.
type bar struct {
	box *outbox

	mu      sync.Mutex
	id      string
	due     time.Time
	visible bool
	tasks   []*task
}

func newBar(box *outbox) *bar {
	return &bar{box: box, id: barPrefix + rand.Text(), due: time.Now().Add(barDelay)}
}

type task struct {
	bar   *bar
	label string
	begun time.Time
	done  float64
}

func (b *bar) begin(label string) host.Task {
	b.mu.Lock()
	defer b.mu.Unlock()
	t := &task{bar: b, label: label, begun: time.Now()}
	b.tasks = append(b.tasks, t)
	return t
}

// Interrupted is left to the session, which adds its own answer.
func (*task) Interrupted() bool { return false }

func (t *task) Progress(done float64) {
	b := t.bar
	b.mu.Lock()
	defer b.mu.Unlock()
	t.done = min(done, 1)
	first := slices.IndexFunc(b.tasks, func(t *task) bool { return t.done > 0 })
	if first < 0 || time.Now().Before(b.due) {
		return
	}
	t = b.tasks[first]
	b.due, b.visible = time.Now().Add(barInterval), true
	left := time.Duration(float64(time.Since(t.begun)) * (1 - t.done) / t.done).Round(time.Second)
	text := fmt.Sprintf("%s: %.0f%%, %v left", t.label, 100*t.done, left)
	b.show(Bundle{
		"text/plain": text,
		"text/html":  fmt.Sprintf(`<progress value="%.3f" max="1" style="width:20em"></progress> %s`, t.done, html.EscapeString(text)),
	})
}

func (t *task) End() {
	b := t.bar
	b.mu.Lock()
	defer b.mu.Unlock()
	b.tasks = slices.DeleteFunc(b.tasks, func(other *task) bool { return other == t })
	if len(b.tasks) == 0 && b.visible {
		b.visible = false
		b.show(Bundle{"text/plain": ""})
	}
}

// show ignores a full outbox: a bar that cannot be drawn must not stop the work.
func (b *bar) show(data Bundle) { _ = b.box.display(b.id, data) }

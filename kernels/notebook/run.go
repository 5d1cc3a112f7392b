package notebook

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/kernels/internal/cell"
	"github.com/alfven-go/alfven/stdlib/host"
)

// How long a solve that was stopped has, to end its step and write its checkpoint.
const (
	timeoutGrace   = 3 * time.Second
	interruptGrace = 30 * time.Second
)

// skipTag is nbclient's.
const skipTag = "skip-execution"

// Options adjust a run. The zero value runs the notebook as it is.
type Options struct {
	Parameters []Parameter
	// Timeout bounds each cell, if it is positive.
	Timeout time.Duration
	// Stdout and Stderr, unless nil, get a copy of the cells' text as it comes.
	Stdout, Stderr io.Writer
}

// A CellError reports that a cell failed. The notebook then holds the error,
// and is worth saving.
type CellError struct {
	message string
	cause   error
}

func (e *CellError) Error() string { return e.message }

// Interrupted reports whether the cell was stopped by the run's context.
func (e *CellError) Interrupted() bool { return errors.Is(e.cause, host.ErrInterrupted) }

// Run runs the code cells in order, in a new session, and replaces their
// outputs. It stops at the first that fails, with a [*CellError]. Any other
// error means that the notebook or its parameters were refused.
//
// A cell tagged "skip-execution" is passed over and keeps its outputs. One
// tagged "raises-exception" may fail.
func (n *Notebook) Run(ctx context.Context, options Options) error {
	if language := n.language(); language != cell.Go.Name {
		return fmt.Errorf("%s is a %s notebook: only Go can be run", n.path, language)
	}
	defaults, err := n.parametersCell(options.Parameters)
	if err != nil {
		return err
	}
	if defaults != nil {
		n.cells = slices.DeleteFunc(n.cells, func(b *block) bool { return b.tagged(injectedTag) })
	}
	for _, b := range n.cells {
		if !b.tagged(skipTag) {
			b.count, b.outputs = 0, nil
		}
	}
	r := &runner{Options: options, cells: cell.NewExecutor(), records: map[*block][]*record{}, displays: map[string]*record{}}
	defer r.store()
	for i, count := 0, 0; i < len(n.cells); i++ {
		b := n.cells[i]
		if b.kind == code && strings.TrimSpace(b.source) != "" && !b.tagged(skipTag) {
			count++
			b.count = count
			outcome, stopped := r.run(ctx, b)
			if outcome.Err != nil && (stopped || !b.tagged("raises-exception")) {
				return &CellError{n.explain(b, outcome.Err), outcome.Err}
			}
			if outcome.Exited {
				break
			}
		}
		if b == defaults {
			injected, err := r.inject(defaults)
			if err != nil {
				return err
			}
			n.cells = slices.Insert(n.cells, i+1, injected)
		}
	}
	n.ours = true
	return nil
}

// explain names the failed cell, and for a script the line of the file.
func (n *Notebook) explain(failed *block, err error) string {
	text := err.Error()
	if fault, ok := errors.AsType[*engine.Error](err); ok {
		text = fault.Report()
		for _, b := range n.cells {
			if b.line > 0 && b.count > 0 && fault.Pos.Filename == cell.Name(b.count) && fault.Pos.IsValid() {
				return fmt.Sprintf("%s:%d:%d: %s", n.path, b.line+fault.Pos.Line-1, fault.Pos.Column, fault.Message)
			}
		}
	}
	if name := cell.Name(failed.count); !strings.HasPrefix(text, name) {
		text = name + ": " + text
	}
	return n.path + ": " + text
}

type runner struct {
	Options
	cells *cell.Executor

	mu       sync.Mutex
	records  map[*block][]*record
	displays map[string]*record
	ended    bool
}

// A record is an output that may yet grow or be replaced.
type record struct {
	cell.Output
	text    strings.Builder
	failure *cell.Failure
}

func (r *runner) inject(defaults *block) (*block, error) {
	source, err := injection(r.cells.Session, r.Parameters)
	if err != nil {
		return nil, err
	}
	b := &block{kind: code, source: source, metadata: object{}.set("tags", []string{injectedTag})}
	_, read := assigned(defaults.source)
	for _, p := range r.Parameters {
		if slices.Contains(read, p.Name) {
			r.add(b, cell.Output{Kind: cell.Stream, Name: "stderr", Text: fmt.Sprintf(
				"warning: the parameters cell itself uses %s, and what it worked out from the default stays as it is: move that to a later cell\n", p.Name)})
		}
	}
	return b, nil
}

// run also reports whether the cell was stopped from outside.
func (r *runner) run(ctx context.Context, b *block) (outcome cell.Outcome, stopped bool) {
	limited := ctx
	if r.Timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, r.Timeout)
		defer cancel()
	}
	outcome = r.cells.Run(limited, cell.Cell{
		Count: b.count, Source: b.source, Emit: func(o cell.Output) { r.add(b, o) }, Begin: host.Terminal{}.Begin,
	})
	if stopped = limited.Err() != nil; stopped {
		outcome.Err = cmp.Or(outcome.Err, host.ErrInterrupted)
		grace := timeoutGrace
		if ctx.Err() != nil {
			grace = interruptGrace
		}
		waiting, cancel := context.WithTimeout(context.Background(), grace)
		defer cancel()
		r.cells.Session.Wait(waiting)
	}
	switch {
	case outcome.Err != nil:
		failure := r.cells.Describe(outcome.Err)
		if stopped && ctx.Err() == nil {
			outcome.Err = fmt.Errorf("timed out after %v: give a longer timeout", r.Timeout)
			failure = cell.Failure{Name: "Timeout", Value: outcome.Err.Error(), Traceback: append(failure.Traceback, outcome.Err.Error())}
		}
		r.mu.Lock()
		defer r.mu.Unlock()
		r.records[b] = append(r.records[b], &record{failure: &failure})
	case outcome.Value != nil:
		r.add(b, cell.Output{Kind: cell.Result, Data: outcome.Value})
	}
	return outcome, stopped
}

func (r *runner) add(b *block, o cell.Output) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.ended {
		return
	}
	if o.Kind == cell.Update {
		r.displays[o.ID].Data = o.Data
		return
	}
	records := r.records[b]
	if o.Kind != cell.Stream || len(records) == 0 || records[len(records)-1].Name != o.Name {
		records = append(records, &record{Output: o})
	}
	last := records[len(records)-1]
	last.text.WriteString(o.Text)
	r.records[b], r.displays[o.ID] = records, last

	copyTo, text := r.Stdout, o.Text
	if o.Name == "stderr" {
		copyTo = r.Stderr
	}
	if o.Kind != cell.Stream {
		text = strings.TrimSuffix(o.Data["text/plain"], "\n") + "\n"
	}
	if copyTo != nil {
		_, _ = io.WriteString(copyTo, text) // The notebook has it, whatever becomes of the copy.
	}
}

// store puts the outputs in their cells, in the form of the file.
func (r *runner) store() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.ended = true
	for b, records := range r.records {
		for _, rec := range records {
			b.outputs = append(b.outputs, rec.object(b.count))
		}
	}
}

func (rec *record) object(count int) object {
	o := object{}.set("output_type", rec.Kind)
	switch f := rec.failure; {
	case f != nil:
		return o.set("output_type", "error").set("ename", f.Name).set("evalue", f.Value).set("traceback", f.Traceback)
	case rec.Kind == cell.Stream:
		return o.set("name", rec.Name).set("text", split(rec.text.String()))
	case rec.Kind == cell.Result:
		o.set("execution_count", count)
	}
	data := object{}
	for media, form := range rec.Data {
		if cell.IsBinary(media) {
			data.set(media, form)
		} else {
			data.set(media, split(form))
		}
	}
	return o.set("data", data).set("metadata", object{})
}

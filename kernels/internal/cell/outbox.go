package cell

import (
	"fmt"
	"slices"
	"sync"
	"time"
	"unicode/utf8"
)

const (
	// Output is sent in batches, at most so many in each interval, so that a
	// front end keeps up with a loop that prints.
	batchInterval = 50 * time.Millisecond
	batchOutputs  = 32

	// What one cell may show. Of text beyond the limit, the end is kept.
	textLimit    = 16 << 20
	tailLimit    = 16 << 10
	displayLimit = 256 << 20
	// outputCost stands for the wrapping of an output, so that small ones count too.
	outputCost = 200
)

// An outbox gathers a cell's outputs, in order, and bounds them.
type outbox struct {
	mu      sync.Mutex
	emit    func(Output)
	drawing *Drawing // if not nil, it takes outputs in place of emit
	pending []queued
	timer   *time.Timer
	partial map[string][]byte // by stream, the first bytes of an unfinished character
	shown   map[string]bool   // ids of displays

	text, displayed int // bytes so far
	lastStream      string
	dropped         int
	tail            []byte
}

type queued struct {
	Output
	text []byte
}

// open sends what is pending to the last cell, and all else from now on to emit.
func (o *outbox) open(emit func(Output)) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.send()
	o.setDrawing(nil)
	o.emit, o.text, o.displayed, o.lastStream = emit, 0, 0, ""
}

// divert sends outputs to d, until endDiversion or open. It reports false if they are diverted already.
func (o *outbox) divert(d *Drawing) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.drawing != nil {
		return false
	}
	o.send()
	o.setDrawing(d)
	return true
}

func (o *outbox) endDiversion(d *Drawing) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.drawing == d {
		o.send()
		o.setDrawing(nil)
	}
}

// setDrawing also forgets the ids in the last drawing, which the front end has not been told and so cannot update.
func (o *outbox) setDrawing(d *Drawing) {
	if o.drawing != nil {
		for _, output := range o.drawing.Outputs {
			delete(o.shown, output.ID)
		}
	}
	o.drawing = d
}

// forward queues outputs that have been counted already.
func (o *outbox) forward(outputs []Output) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, output := range outputs {
		o.push(queued{output, []byte(output.Text)})
	}
}

// A stream is stdout or stderr.
type stream struct {
	box  *outbox
	name string
}

func (s stream) Write(p []byte) (int, error) {
	o := s.box
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.lastStream != s.name {
		o.text, o.lastStream = o.text+outputCost, s.name
	}
	room := min(max(textLimit-o.text, 0), len(p))
	o.text += room
	o.write(s.name, p[:room])
	if rest := p[room:]; len(rest) > 0 {
		if o.dropped == 0 {
			o.write("stderr", fmt.Appendf(nil, "\nwarning: this cell has printed %d MB, so only the end of the rest will be shown: write long output to a file\n", textLimit>>20))
		}
		o.dropped += len(rest)
		if o.tail = append(o.tail, rest[max(len(rest)-tailLimit, 0):]...); len(o.tail) > 2*tailLimit {
			o.tail = slices.Delete(o.tail, 0, len(o.tail)-tailLimit)
		}
	}
	return len(p), nil
}

func (o *outbox) write(name string, p []byte) {
	if held := o.partial[name]; len(held) > 0 {
		p = append(held, p...)
		delete(o.partial, name)
	}
	for i := len(p) - 1; i >= max(len(p)-utf8.UTFMax+1, 0); i-- {
		if utf8.RuneStart(p[i]) && !utf8.FullRune(p[i:]) {
			p, o.partial[name] = p[:i], slices.Clone(p[i:])
			break
		}
	}
	if n := len(o.pending) - 1; n >= 0 && o.pending[n].Name == name {
		o.pending[n].text = append(o.pending[n].text, p...)
	} else if len(p) > 0 {
		o.push(queued{Output{Kind: Stream, Name: name}, slices.Clone(p)})
	}
}

// display shows data, in place of what has the same id if that is not empty.
func (o *outbox) display(id string, data Bundle) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.shown[id] {
		if i := slices.IndexFunc(o.pending, func(q queued) bool { return q.ID == id }); i >= 0 {
			o.pending[i].Data = data
		} else {
			o.push(queued{Output: Output{Kind: Update, ID: id, Data: data}})
		}
		return nil
	}
	for _, form := range data {
		o.displayed += len(form) + outputCost
	}
	if o.displayed > displayLimit {
		return fmt.Errorf("this cell has shown %d MB: use a plot.Live, or save to files", displayLimit>>20)
	}
	o.shown[id] = id != ""
	o.push(queued{Output: Output{Kind: Display, ID: id, Data: data}})
	return nil
}

func (o *outbox) push(q queued) {
	if o.pending = append(o.pending, q); len(o.pending) >= batchOutputs {
		time.Sleep(batchInterval)
		o.send()
	} else if o.timer == nil {
		o.timer = time.AfterFunc(batchInterval, o.flush)
	}
}

func (o *outbox) flush() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.send()
}

// finish sends all that is held back, at the end of a cell.
func (o *outbox) finish() {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.dropped > len(o.tail) {
		o.write("stderr", fmt.Appendf(nil, "… %d bytes left out …\n", o.dropped-len(o.tail)))
	}
	o.write(o.lastStream, o.tail)
	o.dropped, o.tail = 0, nil
	for _, name := range []string{"stdout", "stderr"} {
		if len(o.partial[name]) > 0 {
			delete(o.partial, name)
			o.write(name, []byte(string(utf8.RuneError)))
		}
	}
	o.send()
}

func (o *outbox) send() {
	if o.timer != nil {
		o.timer.Stop()
		o.timer = nil
	}
	for _, q := range o.pending {
		q.Text = string(q.text)
		if o.drawing != nil && o.drawing.takes(q.Output) {
			o.drawing.add(q.Output)
		} else {
			o.emit(q.Output)
		}
	}
	o.pending = nil
}

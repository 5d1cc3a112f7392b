package jupyter

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"time"

	"github.com/alfven-go/alfven/kernels/internal/cell"
	"github.com/alfven-go/alfven/stdlib/host"
)

// outputLead is the time by which an error, or any output to a console, is sent before the reply, which takes
// another socket. On the reply qtconsole shows its prompt, and an error that comes later lands in the input line.
const outputLead = 50 * time.Millisecond

type execution struct {
	Code         string
	Silent       bool
	StoreHistory bool              `json:"store_history"`
	AllowStdin   bool              `json:"allow_stdin"`
	StopOnError  bool              `json:"stop_on_error"`
	Expressions  map[string]string `json:"user_expressions"`
}

func (k *kernel) execute(ctx context.Context, r *request) (object, error) {
	if r.number <= k.abortThrough {
		return object{"status": "aborted", "execution_count": k.count}, nil
	}
	x, err := parse(r, execution{StoreHistory: true, AllowStdin: true, StopOnError: true})
	if err != nil {
		return nil, err
	}
	k.widgets.Pause()
	c := cell.Cell{Source: x.Code, Emit: func(cell.Output) {}}
	if !x.Silent {
		owner, deleted := cellsOf(r, x.Code)
		k.widgets.CloseCells(k.publisher(r), append(deleted, owner))
		if x.StoreHistory {
			k.count++
			c.Count = k.count
		}
		c.Emit, c.Widgets = k.emitter(r, owner), true
		k.publish(r, "execute_input", object{"code": x.Code, "execution_count": k.count})
	}
	if x.AllowStdin {
		c.Input = func(ctx context.Context) (string, error) { return k.ask(ctx, r) }
	}
	outcome := k.cells.Run(ctx, c)
	if c.Count > 0 {
		k.history = append(k.history, entry{c.Count, x.Code, outcome.Value["text/plain"]})
	}
	if outcome.Err != nil {
		failure := k.cells.Describe(outcome.Err)
		if !x.Silent {
			if x.StopOnError {
				k.abortQueued()
			}
			k.publish(r, "error", failure)
			time.Sleep(outputLead)
		}
		reply := failed(failure)
		reply["execution_count"] = k.count
		return reply, nil
	}
	if outcome.Value != nil && !x.Silent {
		k.publish(r, cell.Result, object{"execution_count": k.count, "data": outcome.Value, "metadata": object{}})
	}
	if r.peer == k.console {
		time.Sleep(outputLead)
	}
	payload := []object{}
	if outcome.Help != nil {
		payload = append(payload, object{"source": "page", "data": outcome.Help, "start": 0})
	}
	return object{"status": "ok", "execution_count": k.count, "payload": payload, "user_expressions": k.evaluate(ctx, x.Expressions, c.Emit)}, nil
}

// cellsOf returns the id of a request's cell, and those of the cells that the user has deleted.
// With a front end that gives no ids, a cell is known by its code.
func cellsOf(r *request, code string) (id string, deleted []string) {
	var metadata struct {
		CellID       string
		DeletedCells []string
	}
	_ = json.Unmarshal(r.metadata, &metadata) // The protocol does not fix its form.
	return cmp.Or(metadata.CellID, code), metadata.DeletedCells
}

// emitter returns the function that takes the outputs of r's cell, which has the id owner.
func (k *kernel) emitter(r *request, owner string) func(cell.Output) {
	send := func(o cell.Output) { k.emit(r, owner, o) }
	if r.peer == k.console {
		return (&consoleBar{send: send}).emit
	}
	return (&notebookBar{send: send}).emit
}

// emit publishes an output of the cell with the id owner.
func (k *kernel) emit(r *request, owner string, o cell.Output) {
	switch o.Kind {
	case cell.Stream:
		k.publish(r, o.Kind, object{"name": o.Name, "text": o.Text})
		return
	case clearOutput:
		k.publish(r, o.Kind, object{"wait": false})
		return
	}
	transient := object{}
	if o.ID != "" {
		transient["display_id"] = o.ID
	}
	data := object{}
	for media, form := range o.Data {
		data[media] = form
	}
	if o.Widget != nil {
		data[cell.WidgetType] = k.widgets.Open(k.publisher(r), owner, o.Widget)
	}
	k.publish(r, o.Kind, object{"data": data, "metadata": object{}, "transient": transient})
}

func (k *kernel) evaluate(ctx context.Context, expressions map[string]string, emit func(cell.Output)) object {
	values := object{}
	for name, source := range expressions {
		switch outcome := k.cells.Run(ctx, cell.Cell{Source: source, Emit: emit}); {
		case outcome.Err != nil:
			values[name] = failed(k.cells.Describe(outcome.Err))
		case outcome.Value == nil:
			values[name] = object{"status": "ok", "data": object{}, "metadata": object{}}
		default:
			values[name] = object{"status": "ok", "data": outcome.Value, "metadata": object{}}
		}
	}
	return values
}

// abortQueued marks every request that was sent before the client could know of
// a failure. A cell can fail before the rest of a "run all" has arrived, so it
// first waits for a pause.
func (k *kernel) abortQueued() {
	for range 20 {
		k.abortThrough = k.received.Load()
		time.Sleep(50 * time.Millisecond)
		if k.received.Load() == k.abortThrough {
			return
		}
	}
	k.abortThrough = k.received.Load()
}

func (k *kernel) receiveInput(r *request) {
	if r.kind == "input_reply" {
		select {
		case k.answers <- r:
		default: // No one has asked.
		}
	}
}

// ask gets a line from the client that sent r. It gives up if that client stays away.
func (k *kernel) ask(ctx context.Context, r *request) (string, error) {
	const poll, patience = 50 * time.Millisecond, 5 * time.Second
	for len(k.answers) > 0 {
		<-k.answers
	}
	var id string
	for seen := time.Now(); time.Since(seen) < patience; {
		if peer := k.stdin.Find(r.peer); peer != nil {
			if seen = time.Now(); id == "" {
				var frames [][]byte
				id, frames = k.encode(r.route, r, "input_request", object{"prompt": "", "password": false})
				peer.Send(frames)
			}
		}
		select {
		case answer := <-k.answers:
			if answer.parentID != "" && answer.parentID != id { // Many clients name no parent.
				continue
			}
			c, err := parse(answer, struct{ Value string }{})
			if c.Value == "\x04" { // Ctrl-D, in a console.
				return "", io.EOF
			}
			return c.Value, err
		case <-ctx.Done():
			return "", host.ErrInterrupted
		case <-time.After(poll):
		}
	}
	return "", errors.New("the client that was asked for input is not connected")
}

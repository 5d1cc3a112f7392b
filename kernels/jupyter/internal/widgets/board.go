// Package widgets is the kernel's side of the protocol of ipywidgets 8, as told by
// messages.md and jupyterwidgetmodels.v8.md in the npm package @jupyter-widgets/schema.
//
// A widget is a tree of models. Each model is a comm, over which both sides send changes to its state.
package widgets

import (
	"context"
	"encoding/json"
	"slices"
	"sync"

	"github.com/alfven-go/alfven/kernels/internal/cell"
)

const (
	// ProtocolVersion goes in the metadata of comm_open.
	ProtocolVersion = "2.1.0"

	modelTarget   = "jupyter.widget"
	controlTarget = "jupyter.widget.control"
)

type object = map[string]any

// A Publisher sends a message to all front ends.
type Publisher func(kind string, content map[string]any, buffers [][]byte)

// discard is the publisher of a widget whose comms are not open.
func discard(string, object, [][]byte) {}

// A Board holds a kernel's widgets, and draws one at a time. Any goroutine may call its methods.
type Board struct {
	ctx   context.Context
	cells *cell.Executor

	mu       sync.Mutex
	widgets  []*widget
	channels map[string]bool // the control comms that front ends have opened
	waiting  []*widget       // to be drawn, in turn
	running  *redraw
	paused   bool
}

// NewBoard returns a board whose widgets draw on cells, until ctx ends.
func NewBoard(ctx context.Context, cells *cell.Executor) *Board {
	return &Board{ctx: ctx, cells: cells, channels: map[string]bool{}}
}

// Open tells the front ends of a widget that belongs to the cell owner. It returns the data of [cell.WidgetType].
func (b *Board) Open(publish Publisher, owner string, shown *cell.Widget) map[string]any {
	b.mu.Lock()
	defer b.mu.Unlock()
	w := newWidget(publish, owner, shown)
	b.widgets = append(b.widgets, w)
	for _, m := range w.models {
		data, buffers := pack(m.state)
		publish("comm_open", object{"comm_id": m.id, "target_name": modelTarget, "data": data}, buffers)
	}
	return object{"model_id": w.root.id, "version_major": 2, "version_minor": 0}
}

// Accept takes a comm that a front end has opened. The protocol refuses one by closing it.
func (b *Board) Accept(publish Publisher, id, target string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	w, _ := b.find(id)
	switch {
	case target == controlTarget:
		b.channels[id] = true
	case w == nil:
		publishClose(publish, id)
	}
}

// Close takes the end of a comm. A widget goes with any of its models.
func (b *Board) Close(publish Publisher, id string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	delete(b.channels, id)
	w, closed := b.find(id)
	if w != nil {
		w.models = slices.DeleteFunc(w.models, func(m *model) bool { return m == closed })
		b.remove(publish, w)
	}
}

// CloseCells ends the widgets that belong to some cells.
func (b *Board) CloseCells(publish Publisher, owners []string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, w := range slices.Clone(b.widgets) {
		if slices.Contains(owners, w.owner) {
			b.remove(publish, w)
		}
	}
}

func (b *Board) remove(publish Publisher, w *widget) {
	b.abandon(w)
	b.widgets = slices.DeleteFunc(b.widgets, func(other *widget) bool { return other == w })
	for _, m := range slices.Backward(w.models) {
		publishClose(publish, m.id)
	}
}

func publishClose(publish Publisher, id string) {
	publish("comm_close", object{"comm_id": id, "data": object{}}, nil)
}

// Comms returns the open comms that have a target, or all of them for "", as comm_info_reply lists them.
func (b *Board) Comms(target string) map[string]any {
	b.mu.Lock()
	defer b.mu.Unlock()
	comms := object{}
	list := func(id, name string) {
		if target == "" || target == name {
			comms[id] = object{"target_name": name}
		}
	}
	for id := range b.channels {
		list(id, controlTarget)
	}
	for _, w := range b.widgets {
		for _, m := range w.models {
			list(m.id, modelTarget)
		}
	}
	return comms
}

// Receive takes the data of a comm_msg. The protocol has no answer to one that makes no sense.
func (b *Board) Receive(publish Publisher, id string, data json.RawMessage) {
	var message struct {
		Method string
		State  object
	}
	if json.Unmarshal(data, &message) != nil {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	w, m := b.find(id)
	switch {
	case message.Method == "request_states" && b.channels[id]:
		b.publishStates(publish, id)
	case message.Method == "request_state" && m != nil:
		m.publish(publish, "update", m.state)
	case message.Method == "update" && m != nil:
		w.publish = publish
		if w.receive(m, message.State) {
			b.enqueue(w)
		}
		b.cancelIfStale(w)
	}
}

func (b *Board) find(id string) (*widget, *model) {
	for _, w := range b.widgets {
		for _, m := range w.models {
			if m.id == id {
				return w, m
			}
		}
	}
	return nil, nil
}

// publishStates gives all models to a front end that has just connected.
func (b *Board) publishStates(publish Publisher, channel string) {
	states, paths := object{}, [][]string{}
	var buffers [][]byte
	for _, w := range b.widgets {
		w.playing = false // The page that played has been reloaded.
		for _, m := range w.models {
			state, ownPaths, ownBuffers := splitBuffers(m.state, m.id, "state")
			paths, buffers = append(paths, ownPaths...), append(buffers, ownBuffers...)
			states[m.id] = object{
				"model_name":           state["_model_name"],
				"model_module":         state["_model_module"],
				"model_module_version": state["_model_module_version"],
				"state":                state,
			}
		}
	}
	data := object{"method": "update_states", "states": states, "buffer_paths": paths}
	publish("comm_msg", object{"comm_id": channel, "data": data}, buffers)
}

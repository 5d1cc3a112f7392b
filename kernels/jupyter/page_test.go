package jupyter_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"
	"time"
)

const widgetView = "application/vnd.jupyter.widget-view+json"

// A page keeps the models of widgets, as a front end does.
type page struct {
	*client
	models map[string]object
	heard  []message
}

func openPage(t *testing.T) *page {
	_, c := start(t)
	return &page{client: c, models: map[string]object{}}
}

// until takes the kernel's messages until a condition holds.
func (p *page) until(holds func() bool) {
	p.t.Helper()
	deadline := time.After(3 * patience)
	for !holds() {
		select {
		case m := <-p.inbox["iopub"]:
			p.take(m)
		case <-deadline:
			p.t.Fatalf("it did not happen; the models are %.2000s", fmt.Sprint(p.models))
		}
	}
}

func (p *page) take(m message) {
	p.heard = append(p.heard, m)
	id, _ := m.content["comm_id"].(string)
	data, _ := m.content["data"].(object)
	paths, _ := data["buffer_paths"].([]any)
	for i, path := range paths {
		keys, at := path.([]any), data["state"]
		if data["method"] == "update_states" {
			at = data["states"]
		}
		for _, key := range keys[:len(keys)-1] {
			at = at.(object)[key.(string)]
		}
		at.(object)[keys[len(keys)-1].(string)] = string(m.buffers[i])
	}
	switch {
	case m.kind == "comm_open":
		p.models[id] = maps.Clone(data["state"].(object))
	case m.kind == "comm_close":
		delete(p.models, id)
	case data["method"] == "update", data["method"] == "echo_update":
		maps.Copy(p.models[id], data["state"].(object))
	}
}

// answers returns what a request has published by the time that it is idle.
func (p *page) answers(id string) (answers []message) {
	p.t.Helper()
	next, idle := 0, false
	p.until(func() bool {
		for ; next < len(p.heard) && !idle; next++ {
			m := p.heard[next]
			idle = m.parent == id && m.content["execution_state"] == "idle"
			if m.parent == id && m.kind != "status" && m.kind != "execute_input" {
				answers = append(answers, m)
			}
		}
		return idle
	})
	return answers
}

func (p *page) runWith(metadata object, code string) []message {
	p.t.Helper()
	id, frames := encodeWith(metadata, key, "execute_request", object{"code": code, "stop_on_error": false})
	p.sendFrames("shell", frames)
	return p.answers(id)
}

func (p *page) run(code string) []message {
	p.t.Helper()
	return p.runWith(object{}, code)
}

func (p *page) want(code, want string) {
	p.t.Helper()
	if got := summary(p.run(code)); got != want {
		p.t.Errorf("%s\n got %q\nwant %q", code, got, want)
	}
}

// find returns the id of the one model of a class.
func (p *page) find(class string) (found string) {
	p.t.Helper()
	count := 0
	for id, state := range p.models {
		if state["_model_name"] == class+"Model" {
			found = id
			count++
		}
	}
	if count != 1 {
		p.t.Fatalf("there are %d of %s after %s", count, class, summary(p.heard))
	}
	return found
}

func (p *page) state(class string) object { return p.models[p.find(class)] }

func (p *page) tell(comm string, data any) string {
	return p.send("shell", "comm_msg", object{"comm_id": comm, "data": data})
}

func (p *page) set(class, attribute string, value any) string {
	return p.tell(p.find(class), object{"method": "update", "state": object{attribute: value}, "buffer_paths": []any{}})
}

func (p *page) awaitCaption(caption string) {
	p.t.Helper()
	p.until(func() bool { return p.state("Label")["value"] == caption })
}

// awaitSlowCall waits until the widget says that a call is taking long.
func (p *page) awaitSlowCall() {
	p.t.Helper()
	p.until(func() bool { return strings.Contains(p.state("Label")["value"].(string), "(updating") })
}

// picture returns the PNG on show, or "".
func (p *page) picture() string {
	image := p.state("Image")
	layout := p.models[strings.TrimPrefix(image["layout"].(string), "IPY_MODEL_")]
	if layout["display"] == "none" {
		return ""
	}
	return image["value"].(string)
}

// text returns a summary of the widget's other outputs.
func (p *page) text() string {
	var outputs []message
	for _, output := range p.state("Output")["outputs"].([]any) {
		outputs = append(outputs, message{kind: output.(object)["output_type"].(string), content: output.(object)})
	}
	return summary(outputs)
}

// wantDrawing waits for a caption, and compares the text under it.
func (p *page) wantDrawing(caption, text string) {
	p.t.Helper()
	p.awaitCaption(caption)
	if got := p.text(); got != text {
		p.t.Errorf("at %s\n got %q\nwant %q", caption, got, text)
	}
}

// reload returns the states that a new page is given.
func (p *page) reload() map[string]object {
	p.send("shell", "comm_open", object{"comm_id": "new", "target_name": "jupyter.widget.control", "data": object{}})
	answer := p.answers(p.tell("new", object{"method": "request_states"}))[0]
	p.answers(p.send("shell", "comm_close", object{"comm_id": "new"}))
	states := map[string]object{}
	for id, entry := range answer.content["data"].(object)["states"].(object) {
		states[id] = entry.(object)["state"].(object)
		for _, name := range []string{"model_name", "model_module", "model_module_version"} {
			if entry.(object)[name] != states[id]["_"+name] {
				p.t.Errorf("%s is wrong in %v", name, entry)
			}
		}
	}
	return states
}

func (p *page) comms(target string) object {
	return p.request("shell", "comm_info_request", object{"target_name": target})["comms"].(object)
}

package widgets

import (
	"encoding/base64"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/alfven-go/alfven/internal/panel"
	"github.com/alfven-go/alfven/kernels/internal/cell"
)

const frameMilliseconds = 100

// A widget is a column: the controls, a caption, the picture, and whatever else its function has shown.
// The picture has a model of its own because an output area flickers when it is replaced.
type widget struct {
	panel   panel.Panel
	owner   string
	publish Publisher // in answer to the request that last touched it
	values  []float64 // of the controls
	drawn   string    // the caption of the drawing on show
	playing bool      // a front end is stepping through the frames

	models                       []*model // each after those that it refers to
	controls                     []control
	player                       *model // or nil
	caption, picture, pictureBox *model
	outputs, root                *model
}

func newWidget(publish Publisher, owner string, shown *cell.Widget) *widget {
	w := &widget{panel: shown.Panel, owner: owner, values: shown.Start()}
	rows := w.addControls()
	w.caption = w.add(controlsModule, "Label", nil)
	w.pictureBox = w.add(baseModule, "Layout", object{"align_self": "flex-start"})
	w.picture = w.add(controlsModule, "Image", object{
		"format": "png", "value": []byte{}, "layout": w.pictureBox.reference(),
	})
	w.outputs = w.add(outputModule, "Output", nil)
	w.root = w.addBox("VBox", append(rows, w.caption, w.picture, w.outputs)...)

	w.publish = discard // No comm is open yet.
	w.show(shown.First)
	w.publish = publish
	return w
}

func (w *widget) add(from module, name string, state object) *model {
	m := newModel(from, name, state)
	w.models = append(w.models, m)
	return m
}

func (w *widget) addBox(name string, children ...*model) *model {
	var references []string
	for _, child := range children {
		references = append(references, child.reference())
	}
	return w.add(controlsModule, name, object{"children": references})
}

func (w *widget) addControls() (rows []*model) {
	longest := 0
	for _, c := range w.panel.Controls {
		if c.Kind != panel.Checkbox { // Its label follows it.
			longest = max(longest, utf8.RuneCountInString(c.Label))
		}
	}
	layout := w.add(baseModule, "Layout", object{"width": fmt.Sprintf("%dch", longest+55), "max_width": "95%"})
	style := w.add(controlsModule, "DescriptionStyle", object{
		"_view_module": baseModule.name, "_view_name": "StyleView",
		"description_width": fmt.Sprintf("%dch", longest+2),
	})
	for _, c := range w.panel.Controls {
		made := newControl(c, layout, style)
		w.controls, w.models = append(w.controls, made), append(w.models, made.model)
		row := made.model
		if c.Kind == panel.Player {
			row = w.addPlayer(made)
		}
		rows = append(rows, row)
	}
	return rows
}

// addPlayer returns a row in which buttons, through the front end alone, move a slider.
func (w *widget) addPlayer(slider control) *model {
	w.player = w.add(controlsModule, "Play", object{
		"min": slider.Lo, "max": slider.Hi, "value": slider.Start, "interval": frameMilliseconds,
	})
	w.add(controlsModule, "Link", object{
		"_view_name": nil,
		"source":     []string{w.player.reference(), "value"},
		"target":     []string{slider.reference(), slider.attribute()},
	})
	return w.addBox("HBox", slider.model, w.player)
}

// receive takes a front end's changes to a model, and reports whether a value has changed.
func (w *widget) receive(m *model, changes object) (moved bool) {
	if playing, ok := changes["playing"].(bool); ok && m == w.player {
		w.playing = playing // It is not echoed, or each front end would step the frames.
	}
	i := slices.IndexFunc(w.controls, func(c control) bool { return c.model == m })
	if i < 0 {
		return false
	}
	c := w.controls[i]
	sent, ok := changes[c.attribute()]
	if !ok {
		return false
	}
	m.publish(w.publish, "echo_update", object{c.attribute(): sent})
	value, ok := c.decode(sent)
	if !ok {
		m.publish(w.publish, "update", object{c.attribute(): m.state[c.attribute()]})
		return false
	}
	moved = value != w.values[i]
	w.values[i], m.state[c.attribute()] = value, c.encode(value)
	if c.Kind == panel.Player {
		w.player.state["value"] = value // After a reload, the link moves the slider to this.
	}
	return moved
}

// show replaces the last drawing.
func (w *widget) show(d cell.Drawing) {
	display, outputs := "none", []object{}
	picture := d.Picture()
	for i, o := range d.Outputs {
		switch {
		case i == picture:
			png, _ := base64.StdEncoding.DecodeString(o.Data["image/png"]) // The kernel has encoded it.
			w.picture.set(w.publish, "value", png)
			display = "block"
		case o.Kind == cell.Stream:
			outputs = append(outputs, object{"output_type": o.Kind, "name": o.Name, "text": o.Text})
		default:
			outputs = append(outputs, object{"output_type": o.Kind, "data": o.Data, "metadata": object{}})
		}
	}
	if f := d.Failure; f != nil {
		outputs = append(outputs, object{
			"output_type": "error", "ename": f.Name, "evalue": f.Value, "traceback": f.Traceback,
		})
	}
	w.pictureBox.set(w.publish, "display", display)
	w.outputs.set(w.publish, "outputs", outputs)
	w.drawn = d.Caption
	w.caption.set(w.publish, "value", w.drawn)
}

// showProgress marks the drawing on show as one that is about to be replaced.
func (w *widget) showProgress(text string) {
	if text != "" {
		text = ": " + text
	}
	w.caption.set(w.publish, "value", w.drawn+" (updating"+text+")")
}

package widgets

import (
	"crypto/rand"
	"maps"
	"reflect"
	"slices"
)

// A module is a package of the front end's, with the version of its models.
type module struct{ name, version string }

var (
	baseModule     = module{"@jupyter-widgets/base", "2.0.0"}
	controlsModule = module{"@jupyter-widgets/controls", "2.0.0"}
	outputModule   = module{"@jupyter-widgets/output", "1.0.0"}
)

// A model is one part of a widget. What its state leaves out has the front end's default.
type model struct {
	id    string
	state object
}

// newModel returns a model of the class nameModel, which is shown by nameView.
func newModel(from module, name string, state object) *model {
	m := &model{id: rand.Text(), state: object{
		"_model_module": from.name, "_model_module_version": from.version, "_model_name": name + "Model",
		"_view_module": from.name, "_view_module_version": from.version, "_view_name": name + "View",
	}}
	maps.Copy(m.state, state)
	return m
}

// reference returns what stands for m in the state of another model.
func (m *model) reference() string { return "IPY_MODEL_" + m.id }

// set changes an attribute, and tells the front ends unless it is the same.
func (m *model) set(publish Publisher, name string, value any) {
	if !reflect.DeepEqual(m.state[name], value) {
		m.state[name] = value
		m.publish(publish, "update", object{name: value})
	}
}

func (m *model) publish(publish Publisher, method string, state object) {
	data, buffers := pack(state)
	data["method"] = method
	publish("comm_msg", object{"comm_id": m.id, "data": data}, buffers)
}

// pack returns the data and buffers of a message that carries a state.
func pack(state object) (data object, buffers [][]byte) {
	state, paths, buffers := splitBuffers(state)
	return object{"state": state, "buffer_paths": paths}, buffers
}

// splitBuffers takes the bytes out of a state, since they travel beside the JSON. Their paths start with prefix.
func splitBuffers(state object, prefix ...string) (rest object, paths [][]string, buffers [][]byte) {
	rest, paths = object{}, [][]string{}
	for name, value := range state {
		if buffer, ok := value.([]byte); ok {
			paths = append(paths, slices.Concat(prefix, []string{name}))
			buffers = append(buffers, buffer)
		} else {
			rest[name] = value
		}
	}
	return rest, paths, buffers
}

package machine

import (
	"go/types"
	"reflect"
	"slices"
)

// Storage returns a pointer to a package-level variable, or to the variable
// that holds the current definition of a function or method. A method takes its
// receiver as its first argument.
func (m *Machine) Storage(object types.Object) reflect.Value {
	if p, ok := m.Stored(object); ok {
		return p
	}
	p := reflect.New(m.Erase(Flatten(object.Type())))
	m.Bind(object, p)
	return p
}

// Stored is like Storage, but allocates nothing.
func (m *Machine) Stored(object types.Object) (reflect.Value, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	p, ok := m.storage[object]
	return p, ok
}

// Bind makes pointer the storage of object.
func (m *Machine) Bind(object types.Object, pointer reflect.Value) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.storage[object] = pointer
}

// An Instance is a generic function, or a method of a generic type, with its type arguments.
type Instance struct {
	Args    []types.Type
	Storage reflect.Value
}

// Instances lists the instances of a generic function.
func (m *Machine) Instances(origin *types.Func) []Instance {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.generic[origin]
}

// SetInstances replaces the list of instances.
func (m *Machine) SetInstances(origin *types.Func, list []Instance) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.generic[origin] = list
}

// Instance returns the storage of one instance, if it has been made.
func (m *Machine) Instance(origin *types.Func, args []types.Type) (reflect.Value, bool) {
	for _, instance := range m.Instances(origin) {
		if slices.EqualFunc(instance.Args, args, types.Identical) {
			return instance.Storage, true
		}
	}
	return reflect.Value{}, false
}

// Flatten turns a method's receiver into its first parameter. It leaves other types alone.
func Flatten(t types.Type) types.Type {
	s, ok := t.(*types.Signature)
	if !ok || s.Recv() == nil {
		return t
	}
	params := slices.AppendSeq([]*types.Var{s.Recv()}, s.Params().Variables())
	return types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), s.Results(), s.Variadic())
}

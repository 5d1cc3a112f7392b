package check

import (
	"go/types"
	"slices"
)

// A key names what can be defined again: a top-level name, or a method of a type.
type key struct {
	owner *types.TypeName // of a method
	name  string
}

func (k key) String() string {
	if k.owner == nil {
		return k.name
	}
	return k.owner.Name() + "." + k.name
}

// A record is one definition of a key.
type record struct {
	key
	object   types.Object
	replaced *record // the definition before it
	storage  *storage
	// original is the first of the definitions that only repeat one another.
	original *record

	text     string // its source, without spacing and comments
	code     *code
	bindings bindings
}

// A storage is shared by the definitions of a variable or function that have one type.
// Code that uses any of them sees the latest.
type storage struct{ latest *record }

// define makes object the meaning of its name.
func (u *Unit) define(step *Step, object types.Object) {
	if object == nil || object.Name() == "_" {
		return
	}
	names, name := u.env.names, object.Name()
	before := names[name]
	names[name] = object
	step.Defines = append(step.Defines, u.enter(key{name: name}, object, func() {
		names[name] = before
		if before == nil {
			delete(names, name)
		}
	}))
}

// enter records a definition. Undoing it calls restore too.
func (u *Unit) enter(k key, object types.Object, restore func()) Definition {
	e := u.env
	r := &record{key: k, object: object, replaced: e.current[k], storage: new(storage), code: new(code)}
	r.original = r
	d := Definition{Object: object, record: r}
	if r.replaced != nil {
		d.Previous = r.replaced.object
		e.redefined = true
	}
	if shared := r.earlierStorage(); shared != nil && u.Short {
		r.storage = shared
		d.Previous, d.Same = shared.latest.object, true
	}
	latest := r.storage.latest
	r.storage.latest, e.current[k], e.records[object] = r, r, r
	d.undo = func() {
		r.storage.latest, e.current[k] = latest, r.replaced
		if latest == nil {
			r.storage.latest = r // Code that stays may use it.
		}
		if r.replaced == nil {
			delete(e.current, k)
		}
		restore()
	}
	return d
}

// earlierStorage returns that of the last definition of the same type, even if others have come between.
func (r *record) earlierStorage() *storage {
	if !isStored(r.object) {
		return nil
	}
	for earlier := r.replaced; earlier != nil; earlier = earlier.replaced {
		if !isStored(earlier.object) || !types.Identical(earlier.object.Type(), r.object.Type()) {
			continue
		}
		if r.owner == nil || types.Identical(receiverOf(earlier.object), receiverOf(r.object)) {
			return earlier.storage
		}
	}
	return nil
}

func receiverOf(method types.Object) types.Type {
	return method.(*types.Func).Signature().Recv().Type()
}

func isStored(object types.Object) bool {
	switch object.(type) {
	case *types.Var, *types.Func:
		return true
	}
	return false
}

// isCurrent reports whether a new input could still name what r defines.
func (e *Env) isCurrent(r *record) bool {
	return e.current[r.key] == r && (r.owner == nil || e.names[r.owner.Name()] == r.owner)
}

// sameMeaning reports whether code could not tell two constants, types or packages apart.
func sameMeaning(a, b types.Object) bool {
	switch a := a.(type) {
	case *types.PkgName:
		b, ok := b.(*types.PkgName)
		return ok && a.Imported() == b.Imported()
	case *types.Const:
		b, ok := b.(*types.Const)
		return ok && types.Identical(a.Type(), b.Type()) && a.Val().ExactString() == b.Val().ExactString()
	case *types.TypeName:
		b, ok := b.(*types.TypeName)
		return ok && types.Identical(a.Type(), b.Type())
	}
	return a == b
}

// sameStorage reports whether code that uses a sees the definition b.
func (e *Env) sameStorage(a, b types.Object) bool {
	return a == b || e.records[a] != nil && e.records[b] != nil && e.records[a].storage == e.records[b].storage
}

// Abandon undoes the definitions of a unit that failed after its first steps were
// done. Names that those steps introduced stay; older names get back their meanings.
// It returns those older names that the first steps had defined again.
func (u *Unit) Abandon(done int) (restored []string) {
	older := map[key]bool{}
	for _, step := range slices.Backward(u.Steps) {
		for _, d := range step.Defines {
			older[d.record.key] = d.record.replaced != nil
		}
	}
	for i, step := range slices.Backward(u.Steps) {
		if i >= done {
			undoAll(step.undo)
		} else {
			u.env.unsettled = append(u.env.unsettled, step.pieces...)
		}
		for _, d := range slices.Backward(step.Defines) {
			if i >= done || older[d.record.key] {
				d.undo()
			}
			if i < done && older[d.record.key] {
				restored = append(restored, d.Object.Name())
			}
			if i >= done {
				delete(u.env.records, d.Object)
			}
		}
	}
	undoAll(u.undo)
	slices.Sort(restored)
	return slices.Compact(restored)
}

func undoAll(changes []func()) {
	for _, undo := range slices.Backward(changes) {
		undo()
	}
}

// set changes an entry of a table, and adds to a list the function that changes it back.
func set[K comparable, V any](undo *[]func(), table map[K]V, k K, value V) {
	before, had := table[k]
	table[k] = value
	*undo = append(*undo, func() {
		table[k] = before
		if !had {
			delete(table, k)
		}
	})
}

package reflecting

import (
	"cmp"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

// Print prints v as package fmt would if the script's types within it were compiled.
func Print(state fmt.State, verb rune, v reflect.Value) {
	switch verb {
	case typeVerb:
		fmt.Fprintf(state, fmt.FormatString(state, 's'), v.Type().String())
		return
	case pointerVerb:
		fmt.Fprintf(state, fmt.FormatString(state, 'p'), twin.Unlock(v).Interface())
		return
	}
	p := printer{State: state, verb: verb, format: fmt.FormatString(state, verb)}
	p.goSyntax = verb == 'v' && state.Flag('#')
	p.fieldNames = p.goSyntax || verb == 'v' && state.Flag('+')
	p.print(v, true)
}

// mayHoldScript reports whether t is a twin, an interface, or an unnamed type that leads to one.
func mayHoldScript(t reflect.Type) bool {
	switch {
	case t.Kind() == reflect.Interface || twin.Script(t) != nil:
		return true
	case t.Name() != "":
		return false
	case t.Kind() == reflect.Map:
		return mayHoldScript(t.Key()) || mayHoldScript(t.Elem())
	case t.Kind() == reflect.Slice, t.Kind() == reflect.Array, t.Kind() == reflect.Pointer:
		return mayHoldScript(t.Elem())
	}
	return false
}

type printer struct {
	fmt.State
	verb                 rune
	format               string
	goSyntax, fieldNames bool
}

func (p printer) write(s string) { _, _ = io.WriteString(p, s) }

// print prints v. Like fmt, it follows a pointer only at the top, and calls no
// method of what it reached through an unexported field.
func (p printer) print(v reflect.Value, top bool) {
	kind := v.Kind()
	switch {
	case !mayHoldScript(v.Type()):
		p.compiled(v)
	case kind == reflect.Interface && !v.IsNil():
		p.print(twin.Open(v), false)
	case kind != reflect.Interface && v.CanInterface() && p.byMethod(v):
	case p.goSyntax && slices.Contains(nilKinds, kind) && v.IsNil():
		p.write(v.Type().String() + "(nil)")
	case kind == reflect.Interface:
		p.write("<nil>")
	case kind == reflect.Struct:
		p.printStruct(v)
	case kind == reflect.Map:
		p.printMap(v)
	case (kind == reflect.Slice || kind == reflect.Array) && !p.isText(v):
		p.list(v, "[", "]", v.Len(), func(i int) { p.print(v.Index(i), false) })
	case kind == reflect.Pointer && top && slices.Contains(followedKinds, v.Elem().Kind()):
		p.write("&")
		p.print(v.Elem(), false)
	default:
		p.compiled(v)
	}
}

var (
	nilKinds      = []reflect.Kind{reflect.Interface, reflect.Slice, reflect.Map}
	followedKinds = []reflect.Kind{reflect.Struct, reflect.Slice, reflect.Array, reflect.Map}
)

// isText reports whether a list is of bytes, and is to be printed as a string.
func (p printer) isText(list reflect.Value) bool {
	return list.Type().Elem().Kind() == reflect.Uint8 && strings.ContainsRune("sqxX", p.verb)
}

func (p printer) list(v reflect.Value, opening, closing string, n int, item func(int)) {
	separator := " "
	if p.goSyntax {
		opening, separator, closing = v.Type().String()+"{", ", ", "}"
	}
	p.write(opening)
	for i := range n {
		if i > 0 {
			p.write(separator)
		}
		item(i)
	}
	p.write(closing)
}

func (p printer) printStruct(v reflect.Value) {
	p.list(v, "{", "}", v.NumField(), func(i int) {
		if p.fieldNames {
			p.write(v.Type().Field(i).Name + ":")
		}
		p.print(v.Field(i), false)
	})
}

func (p printer) printMap(v reflect.Value) {
	type entry struct{ key, value reflect.Value }
	var entries []entry
	for key, value := range v.Seq2() {
		entries = append(entries, entry{key, value})
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return CompareKeys(a.key, b.key) })
	p.list(v, "map[", "]", len(entries), func(i int) {
		p.print(entries[i].key, false)
		p.write(":")
		p.print(entries[i].value, false)
	})
}

// CompareKeys orders the keys of a map as fmt does. Like fmt, it orders different types by their addresses.
func CompareKeys(a, b reflect.Value) (order int) {
	a, b = twin.Open(a), twin.Open(b)
	switch {
	case !a.IsValid() || !b.IsValid():
		return cmp.Compare(a.Kind(), b.Kind())
	case a.Type() != b.Type():
		return CompareKeys(reflect.ValueOf(a.Type()), reflect.ValueOf(b.Type()))
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.CanComplex():
		x, y := a.Complex(), b.Complex()
		return cmp.Or(cmp.Compare(real(x), real(y)), cmp.Compare(imag(x), imag(y)))
	}
	switch a.Kind() {
	case reflect.String:
		return cmp.Compare(a.String(), b.String())
	case reflect.Bool:
		return cmp.Compare(fmt.Sprint(a.Bool()), fmt.Sprint(b.Bool()))
	case reflect.Struct:
		for i := 0; order == 0 && i < a.NumField(); i++ {
			order = CompareKeys(a.Field(i), b.Field(i))
		}
		return order
	case reflect.Array:
		for i := 0; order == 0 && i < a.Len(); i++ {
			order = CompareKeys(a.Index(i), b.Index(i))
		}
		return order
	}
	return cmp.Compare(a.Pointer(), b.Pointer())
}

// compiled has fmt print v as it would a field of a struct.
func (p printer) compiled(v reflect.Value) {
	var wrapped any = struct{ x any }{twin.Unlock(v).Interface()}
	if v.CanInterface() {
		wrapped = struct{ X any }{v.Interface()}
	}
	text := fmt.Sprintf(p.format, wrapped)
	start := 1
	if p.fieldNames {
		start += strings.Index(text, ":")
	}
	p.write(text[start : len(text)-1])
}

// byMethod prints v with the script's own method, if it has one for this verb.
func (p printer) byMethod(v reflect.Value) bool {
	if twin.Has[func(fmt.State, rune)](v.Type(), "Format") {
		p.guard(v, "Format", func() { twin.Method[func(fmt.State, rune)](v, "Format")(p.State, p.verb) })
		return true
	}
	var names []string
	switch {
	case p.goSyntax:
		names = []string{"GoString"}
	case strings.ContainsRune("vsqxX", p.verb):
		names = []string{"Error", "String"}
	}
	format := p.format
	if p.verb == 'v' {
		format = fmt.FormatString(p.State, 's')
	}
	for _, name := range names {
		if twin.Has[func() string](v.Type(), name) {
			p.guard(v, name, func() { fmt.Fprintf(p, format, twin.Method[func() string](v, name)()) })
			return true
		}
	}
	return false
}

// guard calls a method of v, and prints its panic as fmt does.
func (p printer) guard(v reflect.Value, name string, method func()) {
	defer func() {
		cause := recover()
		switch {
		case cause == nil:
		case v.Kind() == reflect.Pointer && v.IsNil():
			fmt.Fprintf(p, fmt.FormatString(p.State, 's'), "<nil>")
		default:
			fmt.Fprintf(p, "%%!%c(PANIC=%s method: %v)", p.verb, name, cause)
		}
	}()
	method()
}

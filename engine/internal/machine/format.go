package machine

import (
	"cmp"
	"fmt"
	"go/types"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/box"
)

// Print prints v as package fmt would if the type were compiled. It implements [box.Type].
func (t *Type) Print(state fmt.State, verb rune, v reflect.Value) {
	switch verb {
	case box.TypeVerb:
		fmt.Fprintf(state, fmt.FormatString(state, 's'), t.String())
		return
	case box.PointerVerb:
		fmt.Fprintf(state, fmt.FormatString(state, 'p'), v.Interface())
		return
	}
	p := printer{m: t.m, State: state, verb: verb, format: fmt.FormatString(state, verb)}
	p.goSyntax = verb == 'v' && state.Flag('#')
	p.print(t.Go, v, true, true)
}

type printer struct {
	fmt.State
	m        *Machine
	verb     rune
	format   string
	goSyntax bool
}

func (p printer) write(s string) { _, _ = io.WriteString(p, s) }

// print prints v. Like fmt, it follows a pointer only at the top, and calls no
// method of what it reached through an unexported field.
func (p printer) print(t types.Type, v reflect.Value, top, exported bool) {
	if v.Kind() == reflect.Interface {
		if b, ok := Dynamic(v).(box.Box); ok {
			p.print(b.Type.(*Type).Go, reflect.ValueOf(b.Value), false, exported)
		} else if v.IsNil() && p.goSyntax {
			p.write(runtimeName(t) + "(nil)")
		} else {
			p.compiled(v, false, exported)
		}
		return
	}
	if IsCompiled(t) || IsCompiled(Deref(t)) {
		p.compiled(v, top, exported)
		return
	}
	if exported && p.byMethod(p.m.TypeOf(t), v) {
		return
	}
	switch u := t.Underlying().(type) {
	case *types.Struct:
		p.list(t, "{", "}", u.NumFields(), func(i int) {
			if p.goSyntax || p.verb == 'v' && p.Flag('+') {
				p.write(u.Field(i).Name() + ":")
			}
			p.print(u.Field(i).Type(), v.Field(i), false, exported && u.Field(i).Exported())
		})
	case *types.Map:
		p.printMap(t, u, v, exported)
	case *types.Pointer:
		if k := v.Type().Elem().Kind(); top && !v.IsNil() && slices.Contains(followed, k) {
			p.write("&")
			p.print(u.Elem(), v.Elem(), false, exported)
		} else {
			p.address(t, v)
		}
	case *types.Chan, *types.Signature:
		p.address(t, v)
	case interface{ Elem() types.Type }:
		switch {
		case v.Type().Elem().Kind() == reflect.Uint8 && strings.ContainsRune("sqxX", p.verb):
			p.compiled(v, true, false)
		case p.goSyntax && v.Kind() == reflect.Slice && v.IsNil():
			p.write(runtimeName(t) + "(nil)")
		default:
			p.list(t, "[", "]", v.Len(), func(i int) { p.print(u.Elem(), v.Index(i), false, exported) })
		}
	default:
		text := fmt.Sprintf(p.format, v.Interface())
		bad := "%!" + string(p.verb) + "("
		if rest, ok := strings.CutPrefix(text, bad+v.Type().String()); ok {
			text = bad + runtimeName(t) + rest
		}
		p.write(text)
	}
}

var followed = []reflect.Kind{reflect.Struct, reflect.Slice, reflect.Array, reflect.Map}

func (p printer) address(t types.Type, v reflect.Value) {
	switch {
	case !p.goSyntax:
		fmt.Fprintf(p, p.format, v.UnsafePointer())
	case v.IsNil():
		fmt.Fprintf(p, "(%s)(nil)", runtimeName(t))
	default:
		fmt.Fprintf(p, "(%s)(%p)", runtimeName(t), v.UnsafePointer())
	}
}

func (p printer) list(t types.Type, opening, closing string, n int, item func(int)) {
	separator := " "
	if p.goSyntax {
		opening, separator, closing = runtimeName(t)+"{", ", ", "}"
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

func (p printer) printMap(t types.Type, u *types.Map, v reflect.Value, exported bool) {
	if p.goSyntax && v.IsNil() {
		p.write(runtimeName(t) + "(nil)")
		return
	}
	var entries [][2]reflect.Value
	for key, value := range v.Seq2() {
		entries = append(entries, [2]reflect.Value{key, value})
	}
	slices.SortStableFunc(entries, func(a, b [2]reflect.Value) int { return compareKeys(a[0], b[0]) })
	p.list(t, "map[", "]", len(entries), func(i int) {
		p.print(u.Key(), entries[i][0], false, exported)
		p.write(":")
		p.print(u.Elem(), entries[i][1], false, exported)
	})
}

// compareKeys orders the keys of a map as fmt does.
func compareKeys(a, b reflect.Value) (order int) {
	switch {
	case a.Kind() != b.Kind() || !a.IsValid() || a.Type() != b.Type():
		return cmp.Compare(a.Kind(), b.Kind())
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.CanComplex():
		return cmp.Or(cmp.Compare(real(a.Complex()), real(b.Complex())), cmp.Compare(imag(a.Complex()), imag(b.Complex())))
	}
	switch a.Kind() {
	case reflect.Interface:
		return compareKeys(a.Elem(), b.Elem())
	case reflect.Pointer, reflect.Chan:
		return cmp.Compare(a.Pointer(), b.Pointer())
	case reflect.Struct:
		for i := 0; order == 0 && i < a.NumField(); i++ {
			order = compareKeys(a.Field(i), b.Field(i))
		}
	case reflect.Array:
		for i := 0; order == 0 && i < a.Len(); i++ {
			order = compareKeys(a.Index(i), b.Index(i))
		}
	default:
		order = cmp.Compare(fmt.Sprint(a), fmt.Sprint(b))
	}
	return order
}

// compiled has fmt print v, inside a struct if it must behave as it does in one.
func (p printer) compiled(v reflect.Value, top, exported bool) {
	x := v.Interface()
	switch {
	case top:
		fmt.Fprintf(p, p.format, x)
		return
	case exported:
		x = struct{ X any }{x}
	default:
		x = struct{ x any }{x}
	}
	text := fmt.Sprintf(p.format, x)
	start := 1
	if p.goSyntax || p.verb == 'v' && p.Flag('+') {
		start += strings.Index(text, ":")
	}
	p.write(text[start : len(text)-1])
}

// byMethod prints v with its own method, if it has one for this verb.
func (p printer) byMethod(t *Type, v reflect.Value) (printed bool) {
	if v.Kind() == reflect.Pointer && v.IsNil() {
		defer func() {
			if recover() != nil {
				p.write("<nil>")
				printed = true
			}
		}()
	}
	b := box.Box{Type: t, Value: v.Interface()}
	if format := box.Method[func(fmt.State, rune)](b, "Format"); format != nil {
		format(p.State, p.verb)
		return true
	}
	names, verb := []string{"Error", "String"}, p.verb
	if p.goSyntax {
		names = []string{"GoString"}
	} else if !strings.ContainsRune("vsqxX", verb) {
		return false
	}
	if verb == 'v' {
		verb = 's'
	}
	for _, name := range names {
		if text := box.Method[func() string](b, name); text != nil {
			fmt.Fprintf(p, fmt.FormatString(p.State, verb), text())
			return true
		}
	}
	return false
}

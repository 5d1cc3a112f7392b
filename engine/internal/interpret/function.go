package interpret

import (
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

// A writer holds the text of one function.
type writer struct {
	*symbols
	function     *ir.Function
	locals, body strings.Builder
	names        int

	idle  map[reflect.Type][]string // scratch variables that are free again
	busy  map[string]reflect.Type
	zeros map[reflect.Type]string

	labelled bool      // the last line was a label
	at       token.Pos // the position that the frame is known to hold, or −1
	passes   string    // counts the passes through loops
}

// write returns the source of a function. It takes a *machine.Frame, and then its Free and its Params.
func write(name string, f *ir.Function, table *symbols) string {
	w := &writer{
		symbols: table, function: f, labelled: true,
		idle: map[reflect.Type][]string{}, busy: map[string]reflect.Type{}, zeros: map[reflect.Type]string{},
	}
	params := []string{"f " + w.typeName(reflect.TypeFor[*machine.Frame]())}
	given := slices.Concat(f.Free, f.Params)
	for _, v := range given {
		params = append(params, w.variable(v)+" "+w.typeName(v.Of))
	}
	for _, v := range f.Variables {
		if v != f.Frame && !slices.Contains(given, v) {
			w.declare(w.variable(v), v.Of)
		}
	}
	var results []string
	for t := range f.Type.Outs() {
		results = append(results, w.typeName(t))
	}
	for i := range f.Body {
		w.instruction(&f.Body[i])
		w.freeScratch()
	}
	// The jump passes over the declarations, which have nothing to do.
	return fmt.Sprintf("func %s(%s) (%s) {\n\tgoto start\n%sstart:\n%s}\n",
		name, strings.Join(params, ", "), strings.Join(results, ", "), &w.locals, &w.body)
}

func (w *writer) line(format string, args ...any) {
	fmt.Fprintf(&w.body, "\t"+format+"\n", args...)
	w.labelled = false
}

func (w *writer) newName(prefix string) string {
	w.names++
	return fmt.Sprint(prefix, w.names)
}

// label writes a label. yaegi finds only the first of two on a statement.
func (w *writer) label(name string) {
	if w.labelled {
		w.line("goto %s", name)
	}
	fmt.Fprintf(&w.body, "%s:\n", name)
	w.labelled, w.at = true, -1
}

func (w *writer) variable(v *ir.Variable) string {
	if v == w.function.Frame {
		return "f"
	}
	return fmt.Sprint("v", v.Index)
}

func (w *writer) declare(name string, t reflect.Type) string {
	fmt.Fprintf(&w.locals, "\tvar %s %s\n", name, w.typeName(t))
	return name
}

// scratch returns a variable that is free until the instruction ends. They are used
// again because yaegi allocates every variable of a function at each call.
func (w *writer) scratch(t reflect.Type) string {
	idle := w.idle[t]
	if len(idle) == 0 {
		idle = []string{w.declare(w.newName("s"), t)}
	}
	name := idle[len(idle)-1]
	w.idle[t], w.busy[name] = idle[:len(idle)-1], t
	return name
}

func (w *writer) freeScratch() {
	for name, t := range w.busy {
		w.idle[t] = append(w.idle[t], name)
	}
	clear(w.busy)
}

// locate records the position of something that can fail. yaegi would blame the function's first line.
func (w *writer) locate(pos token.Pos) {
	if pos != w.at {
		w.line("f.At = %d", pos)
		w.at = pos
	}
}

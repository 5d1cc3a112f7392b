package vectorize

import (
	"reflect"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

// A function is a func value that is not nil.
type function struct {
	// A function of package math or cmplx has only this.
	native nativeFunction

	code     *ir.Function
	captured []value // pointers
	receiver value   // if it is a method value
}

// A frame is a call being traced.
type frame struct {
	code      *ir.Function
	depth     int
	variables []cell
	results   []cell

	waiting  map[int][]*state // the points that have jumped forward to each label
	loops    map[int]*loop    // by the label at the top
	returned []*state
}

// inspect returns the function behind a func value of the running script.
func (tr *tracer) inspect(fn reflect.Value) value {
	if native := tr.library[fn.Pointer()]; native != nil {
		return &function{native: native}
	}
	closure := machine.ClosureOf(fn)
	if closure == nil {
		return opaque("this line calls a function of a library other than math")
	}
	f := &function{code: closure.Function}
	for i, cell := range closure.Cells {
		f.captured = append(f.captured, &pointer{place{host: reflect.NewAt(closure.Free[i].Of.Elem(), cell).Elem()}})
	}
	if closure.Receiver.IsValid() {
		f.receiver = tr.load(closure.Receiver)
	}
	return f
}

func (tr *tracer) callInstruction(in *ir.Instruction) []value {
	callee, args := tr.eval(in.Args[0]), tr.evalAll(in.Args[1:])
	_, unknown := callee.(opaque)
	switch {
	case in.Name == ir.Conversion:
		return []value{tr.convert(args[0], in.Args[1].Type(), in.To[0].Type())}
	case in.Name == ir.ComplexDivision:
		return []value{tr.divideComplex(args[0], args[1])}
	case in.Name != "" && unknown:
		panic(tr.refuse("this line calls %s, which cannot be translated", in.Name))
	}
	return tr.call(callee, args)
}

// bind returns a method value.
func (tr *tracer) bind(method, receiver value) value {
	f, ok := method.(*function)
	if !ok {
		return method
	}
	return &function{code: f.code, receiver: receiver}
}

// dynamicMethod returns the method that an instruction finds in the interface which is its first argument.
func (tr *tracer) dynamicMethod(in *ir.Instruction) value {
	iface := as[boxed](tr, tr.eval(in.Args[0])).Value
	method, receiver := in.Resolve(iface)
	found := identify(method, receiver)
	tr.watches = append(tr.watches, func() (changed bool) {
		defer func() { changed = changed || recover() != nil }() // A pointer on the way may now be nil.
		return identify(in.Resolve(iface)) != found
	})
	if !receiver.CanAddr() {
		receiver = machine.Copy(receiver)
	}
	return tr.bind(tr.load(method), tr.load(receiver))
}

// A binding tells one outcome of the search for a method from another.
type binding struct {
	method, receiver uintptr
	copied           string // the bytes of a receiver that is no variable
}

func identify(method, receiver reflect.Value) binding {
	if receiver.CanAddr() {
		return binding{method: method.UnsafeAddr(), receiver: receiver.UnsafeAddr()}
	}
	return binding{method: method.UnsafeAddr(), copied: bytesOf(machine.Copy(receiver))}
}

// call inlines a function and returns its results.
func (tr *tracer) call(callee value, args []value) []value {
	f := as[*function](tr, callee)
	if f.native != nil {
		return f.native(tr, args)
	}
	if f.receiver != nil {
		args = append([]value{f.receiver}, args...)
	}
	caller := tr.frame
	fr := &frame{
		code: f.code, variables: make([]cell, len(f.code.Variables)), results: make([]cell, f.code.Type.NumOut()),
		waiting: map[int][]*state{}, loops: map[int]*loop{},
	}
	if caller != nil {
		fr.depth = caller.depth + 1
	}
	if fr.depth > tr.unroll {
		panic(tr.refuse(tooDeep))
	}
	tr.frame = fr
	given := slices.Concat(f.captured, args)
	for i, v := range slices.Concat(f.code.Free, f.code.Params) {
		tr.write(tr.locate(v), given[i])
	}
	tr.follow()
	for _, s := range fr.returned { // Forgetting the variables spares merging them.
		s.forget(fr.variables)
	}
	tr.gather(fr.returned...)
	tr.checkReached()
	results := make([]value, len(fr.results))
	for i := range results {
		results[i] = tr.now.cells[&fr.results[i]]
	}
	tr.now.forget(fr.results)
	tr.frame = caller
	return results
}

func (s *state) forget(cells []cell) {
	for i := range cells {
		delete(s.cells, &cells[i])
	}
}

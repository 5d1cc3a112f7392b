package fast

import (
	"reflect"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/fast/internal/vm"
	"github.com/alfven-go/alfven/engine/internal/ir"
)

// A signature is the start of a function's frame: its header, its results and then its parameters.
// A caller builds it beyond the end of its own frame.
type signature struct {
	results, params []slot
	resultsEnd, end uintptr
}

// signatureOf returns the signature of a function of type t whose frame starts at an offset.
func signatureOf(t reflect.Type, start uintptr) signature {
	return layOut(typesOf(t.NumOut(), t.Out), typesOf(t.NumIn(), t.In), start)
}

func typesOf(n int, at func(int) reflect.Type) []reflect.Type {
	types := make([]reflect.Type, n)
	for i := range types {
		types[i] = at(i)
	}
	return types
}

func layOut(results, params []reflect.Type, start uintptr) signature {
	s := signature{end: start + vm.HeaderSize}
	next := func(t reflect.Type) slot {
		here := slot{vm.InFrame(s.end), vm.ShapeOf(t)}
		s.end += here.Words() * vm.Word
		return here
	}
	for _, t := range results {
		s.results = append(s.results, next(t))
	}
	s.resultsEnd = s.end
	for _, t := range params {
		s.params = append(s.params, next(t))
	}
	return s
}

// pass puts the arguments of a call in place.
func (c *compiler) pass(args, results []ir.Operand) signature {
	s := layOut(
		typesOf(len(results), func(i int) reflect.Type { return results[i].Type() }),
		typesOf(len(args), func(i int) reflect.Type { return args[i].Type() }),
		c.Size)
	c.Need = max(c.Need, s.end)
	for i, arg := range args {
		c.move(s.params[i].place(), c.locate(arg), s.params[i].Shape)
	}
	return s
}

// receive takes the results of a call.
func (c *compiler) receive(results []ir.Operand, s signature) {
	for i, to := range results {
		c.move(c.locate(to), s.results[i].place(), s.results[i].Shape)
	}
}

func (c *compiler) leave(values []ir.Operand) {
	for i, v := range values {
		result := c.signature.results[i]
		c.move(result.place(), c.locate(v), result.Shape)
	}
	c.emit(vm.Instruction{Op: vm.Return})
}

func (c *compiler) call(in *ir.Instruction) {
	if c.callMath(in) {
		return
	}
	s := c.pass(in.Args[1:], in.To)
	fn, compiled := c.number(in.Args[0]), compiledCall(in.Args[0].Type(), s, in.Quick)
	if in.Name != "" {
		c.service(func(t *vm.Thread) { compiled(t, *(*unsafe.Pointer)(t.At(fn))) })
	} else {
		c.emit(vm.Instruction{Op: vm.Call, B: fn, Size: c.Size, Find: func(t *vm.Thread) (*Callee, reflect.Value) {
			value := *(*unsafe.Pointer)(t.At(fn))
			if value == nil {
				panic(ir.ErrNil)
			}
			if callee := t.Machine.Callee(value); callee != nil {
				return callee, callee.Receiver
			}
			compiled(t, value)
			return nil, reflect.Value{}
		}})
	}
	c.receive(in.To, s)
}

// intrinsics are the functions that the machine has instructions for.
var intrinsics = map[string]vm.Op{"math.Sqrt": vm.FloatSqrt, "math.Abs": vm.FloatAbs}

// callMath compiles a call of a quick func(float64) float64, and reports whether it is one.
func (c *compiler) callMath(in *ir.Instruction) bool {
	compiled, ok := in.Args[0].(*ir.Constant)
	if !ok || !in.Quick {
		return false
	}
	f, ok := reflect.TypeAssert[func(float64) float64](compiled.Value)
	if !ok {
		return false
	}
	x, y := c.number(in.Args[1]), c.result(in).Operand
	if op, ok := intrinsics[in.Name]; ok {
		c.compute(in.To[0], op, x, vm.Zero)
	} else {
		c.service(func(t *vm.Thread) { *(*float64)(t.At(y)) = f(*(*float64)(t.At(x))) })
	}
	return true
}

// invoke compiles a call of a method of an interface.
func (c *compiler) invoke(in *ir.Instruction) {
	iface, shape, resolve := c.locate(in.Args[0]), vm.ShapeOf(in.Args[0].Type()), in.Resolve
	s := c.pass(in.Args[1:], in.To)
	pointer := c.block(vm.ShapeOf(reflect.TypeFor[*byte]()))
	withPointer := inRegisters(signature{results: s.results, params: append([]slot{pointer}, s.params...)})
	c.emit(vm.Instruction{Op: vm.Call, B: vm.Zero, Size: c.Size, Find: func(t *vm.Thread) (*Callee, reflect.Value) {
		method, receiver := resolve(shape.View(iface.address(t)))
		fn := *(*unsafe.Pointer)(unsafe.Pointer(method.UnsafeAddr()))
		if callee := t.Machine.Callee(fn); callee != nil {
			return callee, receiver
		}
		if withPointer != nil && receiver.Kind() == reflect.Pointer {
			t.SetPointer(t.At(pointer.Operand), receiver.UnsafePointer())
			withPointer(t, fn)
		} else {
			s.callByReflection(t, method, receiver)
		}
		s.poll(t)
		return nil, reflect.Value{}
	}})
	c.receive(in.To, s)
}

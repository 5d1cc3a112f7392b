package fast

import (
	"reflect"
	"slices"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/fast/internal/vm"
	"github.com/alfven-go/alfven/engine/internal/ir"
)

// A slot is a value in the frame.
type slot struct {
	vm.Operand
	*vm.Shape
}

func (s slot) put(t *vm.Thread, v reflect.Value) { s.Put(t, t.At(s.Operand), v) }

func (s slot) place() place { return place{base: vm.Zero, start: s.Operand, inFrame: true} }

// A place is memory at the word base plus the address start.
type place struct {
	base, start vm.Operand
	inFrame     bool
}

// offset returns the start of a place that lies n bytes beyond its base.
func offset(n uintptr) vm.Operand { return vm.Operand{Offset: n} }

// pointedTo returns the place in the heap whose address a word holds.
func pointedTo(word vm.Operand) place { return place{base: word} }

// isDirect reports whether start alone is the address, so that its words are operands.
func (p place) isDirect() bool { return p.base == vm.Zero }

func (p place) plus(n uintptr) place {
	p.start = p.start.Plus(n)
	return p
}

// address returns the address while a service runs.
func (p *place) address(t *vm.Thread) unsafe.Pointer {
	if p.isDirect() {
		return t.At(p.start)
	}
	return unsafe.Add(*(*unsafe.Pointer)(t.At(p.base)), p.start.Offset)
}

// access returns an instruction with p as its memory.
func access(op vm.Op, a vm.Operand, p place) vm.Instruction {
	return vm.Instruction{Op: op, A: a, B: p.base, C: p.start}
}

// locate emits the checks that x needs, and returns its place. The destination of the
// present instruction is found once, though in x += y it is an argument too.
func (c *compiler) locate(x ir.Operand) place {
	if x != c.destination {
		return c.find(x)
	}
	if c.found == nil {
		p := c.find(x)
		c.found = &p
	}
	return *c.found
}

func (c *compiler) find(x ir.Operand) place {
	switch x := x.(type) {
	case *ir.Variable:
		return c.variables[x.Index].place()
	case *ir.Constant:
		return place{base: vm.Zero, start: c.constant(x.Value.Addr().UnsafePointer())}
	case *ir.Zero:
		return place{base: vm.Zero, start: c.constant(zeroValue(x.Of))}
	case *ir.Field:
		return c.find(x.Struct).plus(x.Struct.Type().Field(x.Index).Offset)
	case *ir.Part:
		return c.find(x.Complex).plus(uintptr(x.Index) * x.Type().Size())
	case *ir.Pointee:
		return c.pointee(x)
	}
	return c.element(x.(*ir.Element))
}

// zeros stands for every zero value that it is large enough for.
var zeros [128]uint64

func zeroValue(t reflect.Type) unsafe.Pointer {
	if t.Size() <= unsafe.Sizeof(zeros) {
		return unsafe.Pointer(&zeros)
	}
	return reflect.New(t).UnsafePointer()
}

func (c *compiler) pointee(x *ir.Pointee) place {
	if global, ok := x.Pointer.(*ir.Constant); ok {
		c.Constants = append(c.Constants, global.Value.UnsafePointer())
		return place{base: vm.Zero, start: vm.Fixed(global.Value.UnsafePointer())}
	}
	pointer := c.reusingWord(c.find(x.Pointer))
	if x.MayBeNil {
		c.check(vm.Instruction{Op: vm.CheckNil, B: pointer}, x.Pos)
	}
	return pointedTo(pointer)
}

func (c *compiler) element(x *ir.Element) place {
	list, t, size := c.find(x.List), x.List.Type(), x.Type().Size()
	isArray := t.Kind() == reflect.Array
	if index, known := x.Index.(*ir.Constant); known && isArray && uint64(index.Value.Int()) < uint64(t.Len()) {
		return list.plus(uintptr(index.Value.Int()) * size)
	}
	address := c.reuse(list.base)
	busy := c.words[integers].busy
	index := c.number(x.Index)
	c.words[integers].busy = busy
	in := access(vm.IndexSlice, address, list)
	in.D, in.Size = index, size
	if isArray {
		in.Op, in.Length = vm.IndexArray, uintptr(t.Len())
	}
	c.check(in, x.Pos)
	return place{base: address, inFrame: isArray && list.inFrame}
}

// word returns an operand that holds the word at p.
func (c *compiler) word(p place, kind class) vm.Operand {
	if p.isDirect() {
		return p.start
	}
	loaded := c.scratch(kind)
	c.emit(access(vm.Load, loaded, p))
	return loaded
}

// reuse returns a scratch word for what is derived from base, which nothing else needs.
// The fewer such words there are, the more of them stay in the processor's registers.
func (c *compiler) reuse(base vm.Operand) vm.Operand {
	if slices.Contains(c.words[integers].all, base) {
		return base
	}
	return c.scratch(integers)
}

// reusingWord is word for a place that nothing else needs.
func (c *compiler) reusingWord(p place) vm.Operand {
	if p.isDirect() {
		return p.start
	}
	loaded := c.reuse(p.base)
	c.emit(access(vm.Load, loaded, p))
	return loaded
}

func (c *compiler) addressOf(p place) vm.Operand {
	address := c.scratch(integers)
	c.emit(access(vm.Address, address, p))
	return address
}

// newValue returns a word that points to a new zero value. It keeps that alive until the next is made.
func (c *compiler) newValue(t reflect.Type) vm.Operand {
	shape, made := vm.ShapeOf(t), c.block(vm.ShapeOf(reflect.TypeFor[*byte]())).Operand
	c.service(func(t *vm.Thread) { t.SetPointer(t.At(made), shape.New()) })
	return made
}

package fast

// Each service here does the usual case itself. It leaves faults, and whatever else
// is rare, to the body of the host operation.

import (
	"reflect"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/fast/internal/vm"
	"github.com/alfven-go/alfven/engine/internal/ir"
)

// A header is a slice as it lies in memory. A string has only the first two words.
type header struct {
	data             unsafe.Pointer
	length, capacity int
}

// setHeader puts a slice in the frame.
func setHeader(t *vm.Thread, to vm.Operand, data unsafe.Pointer, length, capacity int) {
	h := (*header)(t.At(to))
	t.SetPointer(unsafe.Pointer(h), data)
	h.length, h.capacity = length, capacity
}

func intAt(t *vm.Thread, o vm.Operand) int { return *(*int)(t.At(o)) }

// result returns where the one result of a host operation goes, which is always a variable.
func (c *compiler) result(in *ir.Instruction) slot { return c.variables[in.To[0].(*ir.Variable).Index] }

// length returns the len or cap that lies so many bytes into the header of a slice.
func (c *compiler) length(in *ir.Instruction, at uintptr) vm.Operand {
	x := in.Args[0]
	p := c.locate(x)
	if kind := x.Type().Kind(); kind == reflect.Slice || kind == reflect.String {
		return c.word(p.plus(at), integers)
	}
	shape, n, measure := vm.ShapeOf(x.Type()), c.scratch(integers), reflect.Value.Len
	if in.Op == ir.Cap {
		measure = reflect.Value.Cap
	}
	c.service(func(t *vm.Thread) { *(*int)(t.At(n)) = measure(shape.View(p.address(t))) })
	return n
}

// sliceOf sets a slice to the n elements at an address.
func (c *compiler) sliceOf(to place, address vm.Operand, n int) {
	c.putPointer(to, address)
	c.putWord(to.plus(vm.Word), c.integer(int64(n)))
	c.putWord(to.plus(2*vm.Word), c.integer(int64(n)))
}

func (c *compiler) literal(in *ir.Instruction) {
	pattern := in.Args[0].(*ir.Constant).Value
	array := reflect.ArrayOf(pattern.Len(), pattern.Type().Elem())
	made := c.newValue(array)
	c.move(pointedTo(made), place{base: vm.Zero, start: c.constant(pattern.UnsafePointer())}, vm.ShapeOf(array))
	c.sliceOf(c.result(in).place(), made, pattern.Len())
}

func (c *compiler) pack(in *ir.Instruction) {
	element := vm.ShapeOf(in.To[0].Type().Elem())
	array := reflect.ArrayOf(len(in.Args), element.Type)
	var elements place
	if in.Borrows {
		elements = c.allocate(array).place()
	} else {
		elements = c.settled(pointedTo(c.newValue(array)))
	}
	for i, arg := range in.Args {
		c.move(elements.plus(uintptr(i)*element.Size), c.locate(arg), element)
	}
	c.sliceOf(c.result(in).place(), c.addressOf(elements), len(in.Args))
}

// maxQuickMake is the size in bytes of the largest slice that is made without asking whether it fits in memory.
const maxQuickMake = 1 << 16

func (c *compiler) makeSlice(in *ir.Instruction) {
	otherwise, to, element := c.hostOperation(in), c.result(in).Operand, vm.ShapeOf(in.To[0].Type().Elem())
	length, capacity := c.number(in.Args[0]), c.number(in.Args[1])
	most := maxQuickMake / max(1, int(element.Size))
	c.service(func(t *vm.Thread) {
		n, room := intAt(t, length), intAt(t, capacity)
		if element.Pointers != nil || n < 0 || n > room || room > most {
			otherwise(t)
			return
		}
		words := make([]uint64, (room*int(element.Size)+vm.Word-1)/vm.Word)
		setHeader(t, to, unsafe.Pointer(unsafe.SliceData(words)), n, room)
	})
}

func (c *compiler) slice(in *ir.Instruction) {
	otherwise, to, x := c.hostOperation(in), c.result(in), in.Args[0]
	if x.Type().Kind() == reflect.String {
		c.service(otherwise)
		return
	}
	list := c.locate(x)
	data, size := c.word(list, integers), to.Type.Elem().Size()
	var capacity vm.Operand
	if x.Type().Kind() == reflect.Pointer {
		capacity = c.integer(int64(x.Type().Elem().Len()))
	} else {
		capacity = c.word(list.plus(2*vm.Word), integers)
	}
	low, high, limit := c.number(in.Args[1]), c.number(in.Args[2]), capacity
	if len(in.Args) == 4 {
		limit = c.number(in.Args[3])
	}
	c.service(func(t *vm.Thread) {
		i, j, k := intAt(t, low), intAt(t, high), intAt(t, limit)
		if i < 0 || i > j || j > k || k > intAt(t, capacity) {
			otherwise(t)
			return
		}
		start := *(*unsafe.Pointer)(t.At(data))
		if i < k { // No pointer may lie beyond the array.
			start = unsafe.Add(start, uintptr(i)*size)
		}
		setHeader(t, to.Operand, start, j-i, k-i)
	})
}

func (c *compiler) appendOne(in *ir.Instruction) {
	otherwise, to, element := c.hostOperation(in), c.result(in).Operand, vm.ShapeOf(in.Args[1].Type())
	list, x := c.locate(in.Args[0]), c.locate(in.Args[1])
	c.service(func(t *vm.Thread) {
		h := *(*header)(list.address(t))
		if h.length == h.capacity {
			otherwise(t)
			return
		}
		element.CopyToHeap(unsafe.Add(h.data, uintptr(h.length)*element.Size), x.address(t))
		setHeader(t, to, h.data, h.length+1, h.capacity)
	})
}

func (c *compiler) copySlice(in *ir.Instruction) {
	element := vm.ShapeOf(in.Args[0].Type().Elem())
	if element.Pointers != nil {
		c.service(c.hostOperation(in))
		return
	}
	to, from, count := c.locate(in.Args[0]), c.locate(in.Args[1]), c.result(in).Operand
	c.service(func(t *vm.Thread) {
		x, y := (*header)(to.address(t)), (*header)(from.address(t))
		n := min(x.length, y.length)
		bytes := uintptr(n) * element.Size
		copy(unsafe.Slice((*byte)(x.data), bytes), unsafe.Slice((*byte)(y.data), bytes))
		*(*int)(t.At(count)) = n
		t.Machine.Poll(nil)
	})
}

//go:build amd64 && unix && !noasm && !race

package vm

import (
	"slices"

	"github.com/alfven-go/alfven/engine/internal/ir"
)

func (t *translator) pinOf(o Operand) (p pin, pinned bool) {
	i := slices.IndexFunc(t.pins, func(p pin) bool { return o.IsInFrame() && p.offset == o.Offset })
	if i < 0 {
		return pin{}, false
	}
	return t.pins[i], true
}

func (t *translator) isInXMM(o Operand) bool {
	p, _ := t.pinOf(o)
	return p.isFloat
}

func valueOf(constant Operand) uintptr { return *(*uintptr)(ir.Pointer(constant.Offset)) }

// immediate returns the value of a constant that fits in an instruction.
func immediate(o Operand) (n uintptr, ok bool) {
	if !o.Constant || !fits32(valueOf(o)) {
		return 0, false
	}
	return valueOf(o), true
}

// address returns the memory of an operand. It may use rdx.
func (t *translator) address(o Operand) location {
	if o.IsInFrame() {
		return at(framePointer, o.Offset)
	}
	t.set(rdx, o.Offset)
	return at(rdx, 0)
}

// locate returns where an operand is now. It may use rdx.
func (t *translator) locate(o Operand) location {
	if p, pinned := t.pinOf(o); pinned {
		return inRegister(p.register)
	}
	return t.address(o)
}

// memory returns an instruction's M. It may use rdx.
func (t *translator) memory(in *Instruction) location {
	if in.B == Zero {
		return t.address(in.C)
	}
	return at(t.integer(in.B, rdx), in.C.Offset)
}

// registerFor returns the register in which an operand is pinned, or else the free one.
func (t *translator) registerFor(o Operand, free register) register {
	if p, pinned := t.pinOf(o); pinned {
		return p.register
	}
	return free
}

// integer returns a general register that holds an operand.
func (t *translator) integer(o Operand, free register) register {
	r := t.registerFor(o, free)
	t.loadInteger(r, o)
	return r
}

// float returns an XMM register that holds an operand.
func (t *translator) float(o Operand, free register) register {
	r := t.registerFor(o, free)
	t.loadFloat(r, o)
	return r
}

func (t *translator) loadInteger(r register, o Operand) {
	if o.Constant {
		t.set(r, valueOf(o))
	} else if l := t.locate(o); l != inRegister(r) {
		t.do(movLoad, r, l)
	}
}

func (t *translator) loadFloat(r register, o Operand) {
	if l := t.locate(o); l.inMemory {
		t.do(movsdLoad, r, l)
	} else if l.base != r {
		t.do(movaps, r, l)
	}
}

func (t *translator) storeInteger(o Operand, r register) {
	if l := t.locate(o); l != inRegister(r) {
		t.do(movStore, r, l)
	}
}

func (t *translator) storeFloat(o Operand, r register) {
	if l := t.locate(o); l.inMemory {
		t.do(movsdStore, r, l)
	} else if l.base != r {
		t.do(movaps, l.base, inRegister(r))
	}
}

var (
	integerLoads = map[Op]opcode{
		Address: lea, Load: movLoad,
		LoadInt8: movsx8, LoadInt16: movsx16, LoadInt32: movsx32, LoadUint8: movzx8, LoadUint16: movzx16, LoadUint32: movzx32,
	}
	integerStores = map[Op]opcode{Store: movStore, StorePointer: movStore, Store8: store8, Store16: store16, Store32: store32}
)

// move translates the instructions that move a word or find an address.
func (t *translator) move(in *Instruction) {
	switch op := in.Op; {
	case op == Move:
		t.copyWord(in.A, in.B)
	case op == Keep:
		t.do(movStore, t.integer(in.A, rax), t.shadowOf(t.memory(in), rcx))
	case op == Load && t.isInXMM(in.A):
		t.do(movsdLoad, t.registerFor(in.A, xmm0), t.memory(in))
	case op == Store && t.isInXMM(in.A):
		t.do(movsdStore, t.registerFor(in.A, xmm0), t.memory(in))
	case op == LoadFloat32:
		r := t.registerFor(in.A, xmm0)
		t.do(xorps, r, inRegister(r)) // A conversion would wait for the register's old value.
		t.do(cvtss2sd, r, t.memory(in))
		t.storeFloat(in.A, r)
	case op == StoreFloat32:
		t.loadFloat(xmm0, in.A)
		t.do(cvtsd2ss, xmm0, inRegister(xmm0))
		t.do(movssStore, xmm0, t.memory(in))
	case op < Store:
		r := t.registerFor(in.A, rax)
		t.do(integerLoads[op], r, t.memory(in))
		t.storeInteger(in.A, r)
	case op < CheckNil:
		t.do(integerStores[op], t.integer(in.A, rax), t.memory(in))
	case op == CheckNil:
		t.withNumber(cmpImmediate, t.locate(in.B), 0)
		t.stopIf(je, in)
	default:
		t.element(in)
	}
}

func (t *translator) copyWord(to, from Operand) {
	_, toPinned := t.pinOf(to)
	_, fromPinned := t.pinOf(from)
	switch toXMM, fromXMM := t.isInXMM(to), t.isInXMM(from); {
	case toXMM && fromPinned && !fromXMM:
		t.do(movqToXMM, t.locate(to).base, t.locate(from))
	case fromXMM && toPinned && !toXMM:
		t.do(movqToInt, t.locate(from).base, t.locate(to))
	case toXMM || fromXMM:
		t.storeFloat(to, t.float(from, t.registerFor(to, xmm0)))
	default:
		t.storeInteger(to, t.integer(from, t.registerFor(to, rax)))
	}
}

// element translates IndexSlice and IndexArray.
func (t *translator) element(in *Instruction) {
	index := t.integer(in.D, rcx)
	first := t.memory(in)
	if in.Op == IndexSlice {
		t.do(cmp, index, first.plus(Word))
		t.stopIf(jae, in)
		t.do(movLoad, rax, first)
		first = at(rax, 0)
	} else {
		t.withNumber(cmpImmediate, inRegister(index), in.Length)
		t.stopIf(jae, in)
	}
	scale := in.Size
	switch scale {
	case 1, 2, 4, 8:
	case 2 * Word, 3 * Word: // as for complex numbers and slices
		t.do(lea, rcx, at(index, 0).indexed(index, scale/Word-1))
		index, scale = rcx, Word
	default:
		t.do(imulImmediate, rcx, inRegister(index))
		t.number(scale)
		index, scale = rcx, 1
	}
	r := t.registerFor(in.A, rax)
	t.do(lea, r, first.indexed(index, scale))
	t.storeInteger(in.A, r)
}

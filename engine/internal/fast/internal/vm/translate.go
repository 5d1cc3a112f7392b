//go:build amd64 && unix && !noasm && !race

package vm

import "unsafe"

// These registers hold the machine's state. Those from r8 and xmm2 on hold pins.
// The rest are free within one instruction: rdx for an address, and rax, rcx, xmm0 and xmm1 for values.
const framePointer, threadPointer, fuel = rbx, rdi, rsi

// A translator turns one routine into machine code.
type translator struct {
	encoder
	*Routine
	pins   []pin
	starts []label                 // of each instruction
	stops  map[*Instruction]*label // where the code stops at an instruction
	leave  label
	// entries holds the offset in the code for each address that is to be filled in.
	entries map[*uintptr]int
}

func addressOf[T any](p *T) uintptr { return uintptr(unsafe.Pointer(p)) }

func (r *Routine) index(in *Instruction) int {
	return int((addressOf(in) - addressOf(&r.Code[0])) / unsafe.Sizeof(*in))
}

var (
	someThread Thread
	someCallee Callee
	someCall   Instruction
)

func translate(r *Routine) *translator {
	t := &translator{
		Routine: r, pins: choosePins(r), starts: make([]label, len(r.Code)),
		stops: map[*Instruction]*label{}, entries: map[*uintptr]int{},
	}
	t.entry(&r.Code[0])
	for i := range r.Code {
		t.place(&t.starts[i])
		t.instruction(&r.Code[i])
	}
	for i := range r.Code {
		in := &r.Code[i]
		if stop := t.stops[in]; stop != nil {
			t.place(stop)
			t.stop(in)
		}
		if in.Op == Repeat { // Go comes back here after its poll.
			t.entry(in.Target)
			t.jump(jmp, t.startOf(in.Target))
		}
	}
	t.place(&t.leave)
	t.writePins()
	t.do(movStore, rax, at(threadPointer, unsafe.Offsetof(someThread.pc)))
	t.do(movStore, framePointer, at(threadPointer, unsafe.Offsetof(someThread.frame)))
	t.do(movStore, fuel, at(threadPointer, unsafe.Offsetof(someThread.fuel)))
	t.bytes(ret)
	return t
}

func (t *translator) startOf(in *Instruction) *label { return &t.starts[t.index(in)] }

// entry makes this the place where the code is entered at an instruction.
func (t *translator) entry(in *Instruction) {
	t.entries[&in.native] = len(t.code)
	for _, p := range t.pins {
		if p.isFloat {
			t.do(movsdLoad, p.register, at(framePointer, p.offset))
		} else {
			t.do(movLoad, p.register, at(framePointer, p.offset))
		}
	}
}

func (t *translator) writePins() {
	for _, p := range t.pins {
		if p.written && p.isFloat {
			t.do(movsdStore, p.register, at(framePointer, p.offset))
		} else if p.written {
			t.do(movStore, p.register, at(framePointer, p.offset))
		}
	}
}

// stop returns to Go, with an instruction not yet done.
func (t *translator) stop(in *Instruction) {
	t.set(rax, addressOf(in))
	t.jump(jmp, &t.leave)
}

func (t *translator) stopIf(condition jump, in *Instruction) {
	if t.stops[in] == nil {
		t.stops[in] = new(label)
	}
	t.jump(condition, t.stops[in])
}

func (t *translator) instruction(in *Instruction) {
	switch op := in.Op; {
	case op < Add:
		t.move(in)
	case op < FloatAdd:
		t.integerArithmetic(in)
	case op < IfEqual:
		t.floatArithmetic(in)
	case op < IfFloatEqual:
		t.compareIntegers(in)
	case op < Jump:
		t.compareFloats(in)
	case op == Jump:
		t.jump(jmp, t.startOf(in.Target))
	case op == Repeat:
		t.on(dec, inRegister(fuel))
		t.jump(jns, t.startOf(in.Target))
		t.stop(in)
	case op == Call:
		t.call(in)
	case op == Return:
		t.do(movLoad, rax, at(framePointer, callerOffset))
		t.do(movLoad, rax, at(rax, unsafe.Offsetof(someCall.returned)))
		t.do(test, rax, inRegister(rax))
		t.stopIf(je, in)
		t.on(jumpTo, inRegister(rax))
	default:
		t.stop(in)
		t.entry(in.next())
	}
}

func (t *translator) call(in *Instruction) {
	const callee, code = rcx, rdx
	value := t.integer(in.B, rax)
	t.set(callee, addressOf(in.cached))
	t.do(movLoad, callee, at(callee, 0))
	t.do(cmp, value, at(callee, unsafe.Offsetof(someCallee.value)))
	t.stopIf(jne, in)
	t.do(lea, rax, at(framePointer, in.Size))
	t.do(add, rax, at(callee, unsafe.Offsetof(someCallee.need)))
	t.do(cmp, rax, at(threadPointer, unsafe.Offsetof(someThread.limit)))
	t.stopIf(ja, in)
	t.do(movLoad, code, at(callee, unsafe.Offsetof(someCallee.native)))
	t.do(test, code, inRegister(code))
	t.stopIf(je, in)
	t.on(dec, inRegister(fuel))
	t.stopIf(js, in)

	t.writePins()
	t.withNumber(addImmediate, inRegister(framePointer), in.Size)
	t.set(rax, addressOf(in))
	t.do(movStore, rax, at(framePointer, callerOffset))
	t.do(movLoad, rax, at(callee, unsafe.Offsetof(someCallee.cells)))
	t.do(movStore, rax, at(framePointer, CellsOffset))
	t.do(movStore, callee, t.shadowOf(at(framePointer, 0), rax))
	t.on(jumpTo, inRegister(code))

	t.entries[&in.returned] = len(t.code)
	t.withNumber(subImmediate, inRegister(framePointer), in.Size)
	t.entry(in.next())
}

// shadowOf returns the shadow of a location in the frame, with the help of a free register.
func (t *translator) shadowOf(l location, free register) location {
	t.do(movLoad, free, at(threadPointer, unsafe.Offsetof(someThread.toShadow)))
	return l.indexed(free, 1)
}

// integerJumps holds the jump for B compared with D, and that for D compared with B.
var integerJumps = map[Op][2]jump{
	IfEqual: {je, je}, IfNotEqual: {jne, jne}, IfLess: {jl, jg}, IfLessEqual: {jle, jge}, IfBelow: {jb, ja}, IfBelowEqual: {jbe, jae},
}

func (t *translator) compareIntegers(in *Instruction) {
	x, y, condition := in.B, in.D, integerJumps[in.Op][0]
	if x.Constant {
		x, y, condition = y, x, integerJumps[in.Op][1]
	}
	if n, ok := immediate(y); ok {
		t.withNumber(cmpImmediate, t.locate(x), n)
	} else {
		t.do(cmp, t.integer(x, rax), t.locate(y))
	}
	t.jump(condition, t.startOf(in.Target))
}

// floatJumps holds the jump for D compared with B. With a NaN the flags say below, equal and parity.
var floatJumps = map[Op]jump{
	IfFloatLess: ja, IfFloatNotLess: jbe, IfFloatLessEqual: jae, IfFloatNotLessEqual: jb, IfFloatEqual: je, IfFloatNotEqual: jne,
}

func (t *translator) compareFloats(in *Instruction) {
	t.do(ucomisd, t.float(in.D, xmm0), t.locate(in.B))
	switch in.Op {
	case IfFloatEqual:
		t.jump(jp, t.startOf(in.next()))
	case IfFloatNotEqual:
		t.jump(jp, t.startOf(in.Target))
	}
	t.jump(floatJumps[in.Op], t.startOf(in.Target))
}

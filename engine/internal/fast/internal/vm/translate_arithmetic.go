//go:build amd64 && unix && !noasm && !race

package vm

import "math"

// accumulator returns the register in which to work out A from B and D: A's own, unless D is there.
func (t *translator) accumulator(in *Instruction, free register) register {
	if in.A == in.D && in.A != in.B {
		return free
	}
	return t.registerFor(in.A, free)
}

var (
	integerOps = map[Op]opcode{Add: add, Sub: sub, Mul: imul, And: and, Or: or, Xor: xor}
	shifts     = map[Op]extended{ShiftLeft: shlCL, ShiftRight: sarCL, ShiftRightUnsigned: shrCL}
	floatOps   = map[Op]opcode{FloatAdd: addsd, FloatSub: subsd, FloatMul: mulsd, FloatDiv: divsd}
)

func (t *translator) integerArithmetic(in *Instruction) {
	r := t.accumulator(in, rax)
	n, isSmall := immediate(in.D)
	switch op := in.Op; {
	case isSmall && op == Add:
		t.do(lea, r, at(t.integer(in.B, r), n))
	case isSmall && op == Sub && fits32(-n):
		t.do(lea, r, at(t.integer(in.B, r), -n))
	case Div <= op && op <= ModUnsigned:
		r = t.divide(in)
	case op >= ShiftLeft:
		r = t.shift(in)
	default:
		t.loadInteger(r, in.B)
		t.do(integerOps[op], r, t.locate(in.D))
	}
	t.storeInteger(in.A, r)
}

// divide leaves the quotient or the remainder in rax.
func (t *translator) divide(in *Instruction) register {
	t.loadInteger(rcx, in.D)
	t.loadInteger(rax, in.B)
	if in.Op == Div || in.Op == Mod {
		// The processor faults on the least integer divided by −1. Negating both gives Go's result.
		var usual label
		t.withNumber(cmpImmediate, inRegister(rcx), math.MaxUint64)
		t.jump(jne, &usual)
		t.on(neg, inRegister(rax))
		t.on(neg, inRegister(rcx))
		t.place(&usual)
		t.bytes(cqo)
		t.on(idiv, inRegister(rcx))
	} else {
		t.set(rdx, 0)
		t.on(div, inRegister(rcx))
	}
	if in.Op == Mod || in.Op == ModUnsigned {
		t.do(movLoad, rax, inRegister(rdx))
	}
	return rax
}

// shift leaves its result in rax. The processor takes the count modulo 64, and Go does not.
func (t *translator) shift(in *Instruction) register {
	t.loadInteger(rcx, in.D)
	t.loadInteger(rax, in.B)
	if !in.D.Constant || valueOf(in.D) >= 64 {
		t.withNumber(cmpImmediate, inRegister(rcx), 64)
		t.do(sbb, rdx, inRegister(rdx)) // all ones if the count is less
		if in.Op == ShiftRight {
			t.on(not, inRegister(rdx))
			t.do(or, rcx, inRegister(rdx))
		} else {
			t.do(and, rax, inRegister(rdx))
		}
	}
	t.on(shifts[in.Op], inRegister(rax))
	return rax
}

const signBit = 1 << 63

func (t *translator) floatArithmetic(in *Instruction) {
	if in.Op == FloatToInt {
		r := t.registerFor(in.A, rax)
		t.do(cvttsd2si, r, t.locate(in.B))
		t.storeInteger(in.A, r)
		return
	}
	r := t.accumulator(in, xmm0)
	if in.Op != IntToFloat {
		t.loadFloat(r, in.B)
	}
	switch in.Op {
	case IntToFloat:
		t.do(xorps, r, inRegister(r)) // A conversion would wait for the register's old value.
		t.do(cvtsi2sd, r, t.locate(in.B))
	case FloatSqrt:
		t.do(sqrtsd, r, inRegister(r))
	case FloatNeg:
		t.mask(xorps, r, signBit)
	case FloatAbs:
		t.mask(andps, r, signBit-1)
	case FloatMin: // MINSD gives its second operand for a NaN or two zeros, so both orders are combined.
		t.loadFloat(xmm1, in.D)
		t.do(minsd, xmm1, inRegister(r))
		t.do(minsd, r, t.locate(in.D))
		t.do(orps, r, inRegister(xmm1))
	default:
		t.do(floatOps[in.Op], r, t.locate(in.D))
	}
	t.storeFloat(in.A, r)
}

func (t *translator) mask(op opcode, r register, bits uintptr) {
	t.set(rax, bits)
	t.do(movqToXMM, xmm1, inRegister(rax))
	t.do(op, r, inRegister(xmm1))
}

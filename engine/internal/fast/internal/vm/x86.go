//go:build amd64 && unix && !noasm && !race

package vm

// An encoder for the few amd64 instructions that are needed. The codes are those of
// the Intel 64 and IA-32 Architectures Software Developer's Manual, volume 2.

import (
	"encoding/binary"
	"math/bits"
)

// A register is a general one or an XMM one, as the instruction says.
type register uint8

const (
	rax register = iota
	rcx
	rdx
	rbx
	rsp
	_
	rsi
	rdi
	r8
)

const xmm0, xmm1, xmm2 register = 0, 1, 2

// A location is a register, or the memory at base + index·scale + offset.
type location struct {
	base, index register
	scale       uintptr // 0 for no index
	offset      uintptr
	inMemory    bool
}

func inRegister(r register) location { return location{base: r} }

func at(base register, offset uintptr) location {
	return location{base: base, offset: offset, inMemory: true}
}

func (l location) plus(n uintptr) location {
	l.offset += n
	return l
}

func (l location) indexed(index register, scale uintptr) location {
	l.index, l.scale = index, scale
	return l
}

// An opcode is an instruction of the form "register, location".
type opcode struct {
	prefix byte // 0 for none
	wide   bool // on 64 bits
	code   string
}

var (
	movLoad, movStore = opcode{0, true, "\x8b"}, opcode{0, true, "\x89"}
	lea               = opcode{0, true, "\x8d"}
	add, sub, imul    = opcode{0, true, "\x03"}, opcode{0, true, "\x2b"}, opcode{0, true, "\x0f\xaf"}
	and, or, xor      = opcode{0, true, "\x23"}, opcode{0, true, "\x0b"}, opcode{0, true, "\x33"}
	cmp, sbb, test    = opcode{0, true, "\x3b"}, opcode{0, true, "\x1b"}, opcode{0, true, "\x85"}
	imulImmediate     = opcode{0, true, "\x69"}

	movsx8, movsx16, movsx32 = opcode{0, true, "\x0f\xbe"}, opcode{0, true, "\x0f\xbf"}, opcode{0, true, "\x63"}
	movzx8, movzx16, movzx32 = opcode{0, true, "\x0f\xb6"}, opcode{0, true, "\x0f\xb7"}, opcode{0, false, "\x8b"}
	store8, store16, store32 = opcode{0, false, "\x88"}, opcode{0x66, false, "\x89"}, opcode{0, false, "\x89"}

	movsdLoad, movsdStore = opcode{0xf2, false, "\x0f\x10"}, opcode{0xf2, false, "\x0f\x11"}
	movssStore, movaps    = opcode{0xf3, false, "\x0f\x11"}, opcode{0, false, "\x0f\x28"}
	movqToXMM, movqToInt  = opcode{0x66, true, "\x0f\x6e"}, opcode{0x66, true, "\x0f\x7e"}
	addsd, subsd          = opcode{0xf2, false, "\x0f\x58"}, opcode{0xf2, false, "\x0f\x5c"}
	mulsd, divsd          = opcode{0xf2, false, "\x0f\x59"}, opcode{0xf2, false, "\x0f\x5e"}
	minsd, sqrtsd         = opcode{0xf2, false, "\x0f\x5d"}, opcode{0xf2, false, "\x0f\x51"}
	andps, orps, xorps    = opcode{0, false, "\x0f\x54"}, opcode{0, false, "\x0f\x56"}, opcode{0, false, "\x0f\x57"}
	ucomisd               = opcode{0x66, false, "\x0f\x2e"}
	cvtsi2sd, cvttsd2si   = opcode{0xf2, true, "\x0f\x2a"}, opcode{0xf2, true, "\x0f\x2c"}
	cvtss2sd, cvtsd2ss    = opcode{0xf3, false, "\x0f\x5a"}, opcode{0xf2, false, "\x0f\x5a"}
)

// An extended is an instruction with one location, whose register field is part of its code.
type extended struct {
	code  string
	digit register
}

var (
	not, neg, div, idiv = extended{"\xf7", 2}, extended{"\xf7", 3}, extended{"\xf7", 6}, extended{"\xf7", 7}
	dec, jumpTo         = extended{"\xff", 1}, extended{"\xff", 4}
	shlCL, shrCL, sarCL = extended{"\xd3", 4}, extended{"\xd3", 5}, extended{"\xd3", 7}

	// These are followed by a number of 32 bits.
	addImmediate, subImmediate = extended{"\x81", 0}, extended{"\x81", 5}
	cmpImmediate, movImmediate = extended{"\x81", 7}, extended{"\xc7", 0}
)

const (
	cqo = "\x48\x99"
	ret = "\xc3"
)

// A jump is the code of one with a distance of 32 bits.
type jump string

const (
	jmp, jb, jae, je, jne, jbe, ja jump = "\xe9", "\x0f\x82", "\x0f\x83", "\x0f\x84", "\x0f\x85", "\x0f\x86", "\x0f\x87"
	js, jns, jp, jl, jge, jle, jg  jump = "\x0f\x88", "\x0f\x89", "\x0f\x8a", "\x0f\x8c", "\x0f\x8d", "\x0f\x8e", "\x0f\x8f"
)

// A label is a place in the code.
type label struct {
	offset int
	placed bool
	jumps  []int // the ends of those that wait for it
}

type encoder struct {
	code []byte
	// outOfReach tells that some offset needs more than 32 bits, so that the code is not valid.
	outOfReach bool
}

func fits32(n uintptr) bool { return int64(n) == int64(int32(n)) }

func (e *encoder) bytes(code string) { e.code = append(e.code, code...) }

func (e *encoder) number(n uintptr) {
	e.outOfReach = e.outOfReach || !fits32(n)
	e.code = binary.LittleEndian.AppendUint32(e.code, uint32(n))
}

func (e *encoder) do(op opcode, r register, l location) {
	if op.prefix != 0 {
		e.code = append(e.code, op.prefix)
	}
	rex := byte(0x40 | r>>3<<2 | l.index>>3<<1 | l.base>>3)
	if op.wide {
		rex |= 8
	}
	e.code = append(append(e.code, rex), op.code...)
	if !l.inMemory {
		e.code = append(e.code, byte(0xc0|r&7<<3|l.base&7))
		return
	}
	short, mode := int64(l.offset) == int64(int8(l.offset)), register(0x80)
	if short {
		mode = 0x40
	}
	switch {
	case l.scale != 0:
		e.code = append(e.code, byte(mode|r&7<<3|rsp), byte(bits.TrailingZeros(uint(l.scale))<<6)|byte(l.index&7<<3|l.base&7))
	case l.base&7 == rsp: // That number means that an index follows, and as an index it means none.
		e.code = append(e.code, byte(mode|r&7<<3|rsp), byte(rsp<<3|rsp))
	default:
		e.code = append(e.code, byte(mode|r&7<<3|l.base&7))
	}
	if short {
		e.code = append(e.code, byte(l.offset))
	} else {
		e.number(l.offset)
	}
}

func (e *encoder) on(op extended, l location) { e.do(opcode{wide: true, code: op.code}, op.digit, l) }

func (e *encoder) withNumber(op extended, l location, n uintptr) {
	e.on(op, l)
	e.number(n)
}

// set puts a number in a register, and leaves the flags alone.
func (e *encoder) set(r register, n uintptr) {
	if fits32(n) {
		e.withNumber(movImmediate, inRegister(r), n)
		return
	}
	e.code = binary.LittleEndian.AppendUint64(append(e.code, byte(0x48|r>>3), byte(0xb8|r&7)), uint64(n))
}

func (e *encoder) jump(op jump, to *label) {
	e.bytes(string(op))
	e.number(uintptr(to.offset - len(e.code) - 4))
	if !to.placed {
		to.jumps = append(to.jumps, len(e.code))
	}
}

func (e *encoder) place(l *label) {
	l.offset, l.placed = len(e.code), true
	for _, end := range l.jumps {
		binary.LittleEndian.PutUint32(e.code[end-4:], uint32(l.offset-end))
	}
}

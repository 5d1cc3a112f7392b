// Package vm is a register machine for 64-bit words.
//
// Its registers are the words of a frame, which holds each variable as Go lays it
// out. Frames lie in a stack that the garbage collector does not read, so every
// pointer that is put there is also put, by [Keep], in a shadow stack that it does.
//
// The machine does only what needs no call into Go. It stops at anything else (a
// service, a fault, a look for an interruption), and [Thread.Run] attends to that.
// It has two forms: a loop in plain Go, and on amd64 the same in machine code.
package vm

import (
	"reflect"
	"sync/atomic"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/ir"
)

// Word is the size of a register in bytes.
const Word = 8

// A frame starts with two words: the Call that made it, and the address of the closure's cells.
const (
	callerOffset = 0
	CellsOffset  = Word
	HeaderSize   = 2 * Word
)

// An Operand is the address of a word: in the frame, or fixed.
type Operand struct {
	Offset uintptr
	mask   uintptr // all ones to add the frame's address
	// Constant tells that the word never changes.
	Constant bool
}

// InFrame returns the operand at an offset in the frame.
func InFrame(offset uintptr) Operand { return Operand{Offset: offset, mask: ^uintptr(0)} }

// Fixed returns the operand at an address in the heap, which the caller must keep alive.
func Fixed(p unsafe.Pointer) Operand { return Operand{Offset: uintptr(p)} }

// Plus returns the operand that lies n bytes further on.
func (o Operand) Plus(n uintptr) Operand {
	o.Offset += n
	return o
}

// IsInFrame reports whether the operand lies in the frame.
func (o Operand) IsInFrame() bool { return o.mask != 0 }

var zeroWord uint64

// Zero is the constant 0.
var Zero = Operand{Offset: uintptr(unsafe.Pointer(&zeroWord)), Constant: true}

// An Op is the kind of an instruction. Below, M is the memory at the word B plus the address C.
type Op uint8

// Moves.
const (
	Move    Op = iota // A = B
	Address           // A = &M
	Keep              // M is in the frame; its shadow = A

	Load // A = M
	LoadInt8
	LoadInt16
	LoadInt32
	LoadUint8
	LoadUint16
	LoadUint32
	LoadFloat32 // as a float64

	Store        // M = A
	StorePointer // for the heap
	Store8
	Store16
	Store32
	StoreFloat32 // from a float64

	CheckNil   // stops if B is 0
	IndexSlice // A = &M[D] for elements of Size bytes; stops if that is out of range
	IndexArray // the same, for an array of Length elements
)

// Arithmetic: A = B op D, or A = op B.
const (
	Add Op = iota + IndexArray + 1
	Sub
	Mul
	Div
	Mod
	DivUnsigned
	ModUnsigned
	And
	Or
	Xor
	ShiftLeft
	ShiftRight
	ShiftRightUnsigned

	FloatAdd
	FloatSub
	FloatMul
	FloatDiv
	FloatMin
	FloatNeg
	FloatAbs
	FloatSqrt
	IntToFloat
	FloatToInt
)

// Control. A conditional jump goes to Target if B and D compare so.
const (
	IfEqual Op = iota + FloatToInt + 1
	IfNotEqual
	IfLess
	IfLessEqual
	IfBelow // unsigned
	IfBelowEqual
	IfFloatEqual
	IfFloatNotEqual
	IfFloatLess
	IfFloatNotLess
	IfFloatLessEqual
	IfFloatNotLessEqual

	Jump
	Repeat  // a jump that uses fuel, and stops if there is none
	Call    // of the func value B, with a new frame Size bytes on; stops unless that is the cached callee
	Return  // the results are already in the frame
	Service // stops, for Do
	halt    // follows the outermost call
)

// An Instruction is one step of a [Routine].
type Instruction struct {
	Op           Op
	A, B, C, D   Operand
	Size, Length uintptr
	Target       *Instruction

	// Do is the work of a Service. Rare tells that it is expected not to be reached.
	Do   func(t *Thread)
	Rare bool
	// Find returns the callee of a Call that has stopped, and any receiver to put before
	// its arguments. Or it makes the call in another way, and returns nil.
	Find func(t *Thread) (*Callee, reflect.Value)
	Site ir.Site

	cached *atomic.Pointer[Callee]
	// native is the machine code that starts here, and returned that for a return to this Call. Either may be 0.
	native, returned uintptr
}

func (in *Instruction) next() *Instruction {
	return (*Instruction)(unsafe.Add(unsafe.Pointer(in), unsafe.Sizeof(*in)))
}

// A Routine is the code of one function.
type Routine struct {
	Code []Instruction
	// Locals is the offset of the first word of a frame that is neither header nor result.
	// Size is that of the frame, and Need includes the arguments of the calls that it makes.
	Locals, Size, Need uintptr
	// Receiver is the first parameter, if there is one, and ParamsEnd is where the last ends.
	Receiver  *Shape
	ParamsEnd uintptr
	// Constants keeps alive what the fixed operands point to.
	Constants []unsafe.Pointer
}

// Finish prepares a routine whose code is complete.
func (r *Routine) Finish() {
	for i := range r.Code {
		if in := &r.Code[i]; in.Op == Call {
			in.cached = new(atomic.Pointer[Callee])
			in.cached.Store(nobody)
		}
	}
	r.assemble()
}

// A Callee is a func value that is run by a routine.
type Callee struct {
	// Receiver is that of a method value, and otherwise not valid.
	Receiver reflect.Value

	value, cells unsafe.Pointer
	routine      *Routine
	first        *Instruction
	need, native uintptr
}

// nobody is a callee that no func value matches.
var nobody = &Callee{value: unsafe.Pointer(new(byte))}

// NewCallee returns the callee for a func value. cells points to an array of pointers to its captured variables.
func NewCallee(r *Routine, value, cells unsafe.Pointer) *Callee {
	return &Callee{value: value, cells: cells, routine: r, first: &r.Code[0], need: r.Need, native: r.Code[0].native}
}

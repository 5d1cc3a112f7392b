package vm

import (
	"math"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/ir"
)

// A frame is the address of one. It is no pointer, so that the loop below needs no write barriers for it.
type frame uintptr

func (f frame) at(o *Operand) unsafe.Pointer { return ir.Pointer(uintptr(f)&o.mask + o.Offset) }

func (f frame) int(o *Operand) *int64     { return (*int64)(f.at(o)) }
func (f frame) uint(o *Operand) *uint64   { return (*uint64)(f.at(o)) }
func (f frame) float(o *Operand) *float64 { return (*float64)(f.at(o)) }

// memory returns the address of an instruction's M.
func (f frame) memory(in *Instruction) unsafe.Pointer {
	return ir.Pointer(*(*uintptr)(f.at(&in.B)) + uintptr(f)&in.C.mask + in.C.Offset)
}

// caller returns the instruction that made the frame.
func (f frame) caller() *Instruction { return *(**Instruction)(ir.Pointer(uintptr(f) + callerOffset)) }

// A sliceStart is the first two words of a slice or a string.
type sliceStart struct{ data, length uintptr }

// step runs instructions until one must stop. It calls no function, so that its state stays in registers.
func (t *Thread) step() {
	in, f := t.pc, t.frame
loop:
	for {
		jump := false
		switch in.Op {
		case Move:
			*f.uint(&in.A) = *f.uint(&in.B)
		case Address:
			*f.uint(&in.A) = uint64(uintptr(f.memory(in)))
		case Keep:
			*(*unsafe.Pointer)(ir.Pointer(uintptr(f.memory(in)) + t.toShadow)) = *(*unsafe.Pointer)(f.at(&in.A))

		case Load:
			*f.uint(&in.A) = *(*uint64)(f.memory(in))
		case LoadInt8:
			*f.int(&in.A) = int64(*(*int8)(f.memory(in)))
		case LoadInt16:
			*f.int(&in.A) = int64(*(*int16)(f.memory(in)))
		case LoadInt32:
			*f.int(&in.A) = int64(*(*int32)(f.memory(in)))
		case LoadUint8:
			*f.uint(&in.A) = uint64(*(*uint8)(f.memory(in)))
		case LoadUint16:
			*f.uint(&in.A) = uint64(*(*uint16)(f.memory(in)))
		case LoadUint32:
			*f.uint(&in.A) = uint64(*(*uint32)(f.memory(in)))
		case LoadFloat32:
			*f.float(&in.A) = float64(*(*float32)(f.memory(in)))

		case Store:
			*(*uint64)(f.memory(in)) = *f.uint(&in.A)
		case StorePointer:
			*(*unsafe.Pointer)(f.memory(in)) = *(*unsafe.Pointer)(f.at(&in.A))
		case Store8:
			*(*uint8)(f.memory(in)) = uint8(*f.uint(&in.A))
		case Store16:
			*(*uint16)(f.memory(in)) = uint16(*f.uint(&in.A))
		case Store32:
			*(*uint32)(f.memory(in)) = uint32(*f.uint(&in.A))
		case StoreFloat32:
			*(*float32)(f.memory(in)) = float32(*f.float(&in.A))

		case CheckNil:
			if *f.uint(&in.B) == 0 {
				break loop
			}
		case IndexSlice:
			list, i := (*sliceStart)(f.memory(in)), uintptr(*f.uint(&in.D))
			if i >= list.length {
				break loop
			}
			*f.uint(&in.A) = uint64(list.data + i*in.Size)
		case IndexArray:
			i := uintptr(*f.uint(&in.D))
			if i >= in.Length {
				break loop
			}
			*f.uint(&in.A) = uint64(uintptr(f.memory(in)) + i*in.Size)

		case Add:
			*f.int(&in.A) = *f.int(&in.B) + *f.int(&in.D)
		case Sub:
			*f.int(&in.A) = *f.int(&in.B) - *f.int(&in.D)
		case Mul:
			*f.int(&in.A) = *f.int(&in.B) * *f.int(&in.D)
		case Div:
			*f.int(&in.A) = *f.int(&in.B) / *f.int(&in.D)
		case Mod:
			*f.int(&in.A) = *f.int(&in.B) % *f.int(&in.D)
		case DivUnsigned:
			*f.uint(&in.A) = *f.uint(&in.B) / *f.uint(&in.D)
		case ModUnsigned:
			*f.uint(&in.A) = *f.uint(&in.B) % *f.uint(&in.D)
		case And:
			*f.uint(&in.A) = *f.uint(&in.B) & *f.uint(&in.D)
		case Or:
			*f.uint(&in.A) = *f.uint(&in.B) | *f.uint(&in.D)
		case Xor:
			*f.uint(&in.A) = *f.uint(&in.B) ^ *f.uint(&in.D)
		case ShiftLeft:
			*f.uint(&in.A) = *f.uint(&in.B) << *f.uint(&in.D)
		case ShiftRight:
			*f.int(&in.A) = *f.int(&in.B) >> *f.uint(&in.D)
		case ShiftRightUnsigned:
			*f.uint(&in.A) = *f.uint(&in.B) >> *f.uint(&in.D)

		case FloatAdd:
			*f.float(&in.A) = *f.float(&in.B) + *f.float(&in.D)
		case FloatSub:
			*f.float(&in.A) = *f.float(&in.B) - *f.float(&in.D)
		case FloatMul:
			*f.float(&in.A) = *f.float(&in.B) * *f.float(&in.D)
		case FloatDiv:
			*f.float(&in.A) = *f.float(&in.B) / *f.float(&in.D)
		case FloatMin:
			*f.float(&in.A) = min(*f.float(&in.B), *f.float(&in.D))
		case FloatNeg:
			*f.float(&in.A) = -*f.float(&in.B)
		case FloatAbs:
			*f.float(&in.A) = math.Abs(*f.float(&in.B))
		case FloatSqrt:
			*f.float(&in.A) = math.Sqrt(*f.float(&in.B))
		case IntToFloat:
			*f.float(&in.A) = float64(*f.int(&in.B))
		case FloatToInt:
			*f.int(&in.A) = int64(*f.float(&in.B))

		case IfEqual:
			jump = *f.int(&in.B) == *f.int(&in.D)
		case IfNotEqual:
			jump = *f.int(&in.B) != *f.int(&in.D)
		case IfLess:
			jump = *f.int(&in.B) < *f.int(&in.D)
		case IfLessEqual:
			jump = *f.int(&in.B) <= *f.int(&in.D)
		case IfBelow:
			jump = *f.uint(&in.B) < *f.uint(&in.D)
		case IfBelowEqual:
			jump = *f.uint(&in.B) <= *f.uint(&in.D)
		case IfFloatEqual:
			jump = *f.float(&in.B) == *f.float(&in.D)
		case IfFloatNotEqual:
			jump = *f.float(&in.B) != *f.float(&in.D)
		case IfFloatLess:
			jump = *f.float(&in.B) < *f.float(&in.D)
		case IfFloatNotLess:
			jump = !(*f.float(&in.B) < *f.float(&in.D))
		case IfFloatLessEqual:
			jump = *f.float(&in.B) <= *f.float(&in.D)
		case IfFloatNotLessEqual:
			jump = !(*f.float(&in.B) <= *f.float(&in.D))

		case Jump:
			jump = true
		case Repeat:
			if t.fuel--; t.fuel < 0 {
				break loop
			}
			jump = true
		case Call:
			callee, inner := in.cached.Load(), f+frame(in.Size)
			t.fuel--
			if callee.value != *(*unsafe.Pointer)(f.at(&in.B)) || uintptr(inner)+callee.need > t.limit || t.fuel < 0 {
				break loop
			}
			t.link(inner, in, callee)
			in, f = callee.first, inner
			continue
		case Return:
			in = f.caller()
			f -= frame(in.Size)
		default:
			break loop
		}
		if jump {
			in = in.Target
		} else {
			in = in.next()
		}
	}
	t.pc, t.frame = in, f
}

// link fills in the header of a new frame. The shadow keeps the callee's code and cells alive.
func (t *Thread) link(f frame, call *Instruction, callee *Callee) {
	*(*[2]uintptr)(ir.Pointer(uintptr(f))) = [2]uintptr{uintptr(unsafe.Pointer(call)), uintptr(callee.cells)}
	*(**Callee)(ir.Pointer(uintptr(f) + t.toShadow)) = callee
}

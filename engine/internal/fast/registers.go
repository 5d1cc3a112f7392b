package fast

// On amd64 and arm64, Go passes the parts of arguments and results in registers: floats
// in one series, and all else in another ("Go internal ABI specification", in the
// compiler's source). So if they all fit, any function can be called as if it had one
// type, which takes a few nanoseconds where package reflect takes hundreds.

import (
	"reflect"
	"runtime"
	"sync"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/fast/internal/vm"
)

const (
	maxIntArguments, maxFloatArguments = 9, 6
	maxIntResults, maxFloatResults     = 5, 3
)

// A universal is a function as it is called here.
type universal func(i0, i1, i2, i3, i4, i5, i6, i7, i8 uintptr, f0, f1, f2, f3, f4, f5 float64) (
	j0, j1, j2, j3, j4 uintptr, g0, g1, g2 float64)

// A simple is a function with few arguments, and a float64 or nothing for its result, as most in hot loops are.
type simple func(i0, i1, i2, i3, i4 uintptr, f0, f1 float64) float64

const maxSimpleInts, maxSimpleFloats = 5, 2

// A part is what one register holds, and where that lies in the frame.
type part struct {
	offset, size uintptr
	isPointer    bool
}

// parts holds the parts of some values, by the class of their registers.
type parts [classes][]part

// add adds the parts of a value, and reports whether it is one that goes in registers.
func (p *parts) add(t reflect.Type, offset uintptr) bool {
	switch t.Kind() {
	case reflect.Array:
		return t.Len() == 0 || t.Len() == 1 && p.add(t.Elem(), offset)
	case reflect.Struct:
		for field := range t.Fields() {
			if !p.add(field.Type, offset+field.Offset) {
				return false
			}
		}
	case reflect.Float32, reflect.Float64:
		p[floats] = append(p[floats], part{offset: offset, size: t.Size()})
	case reflect.Complex64, reflect.Complex128:
		half := t.Size() / 2
		p[floats] = append(p[floats], part{offset: offset, size: half}, part{offset: offset + half, size: half})
	default:
		pointers := uintptr(len(vm.ShapeOf(t).Pointers)) // They come first in a string, a slice and an interface.
		for at := uintptr(0); at < t.Size(); at += vm.Word {
			p[integers] = append(p[integers], part{offset + at, min(t.Size(), vm.Word), at < pointers*vm.Word})
		}
	}
	return true
}

// A registerPlan tells how to make a call in registers.
type registerPlan struct {
	// These are offsets in the frame. A register that is not used gets the frame's first word.
	ints    [maxIntArguments]uintptr
	floats  [maxFloatArguments]uintptr
	results parts
}

// A caller calls the func value fn, whose arguments are in the frame.
type caller func(t *vm.Thread, fn unsafe.Pointer)

// inRegisters returns the caller for a signature, or nil if that does not fit the registers.
func inRegisters(s signature) caller {
	var args parts
	plan, fits := new(registerPlan), registersWork()
	for _, param := range s.params {
		fits = fits && args.add(param.Type, param.Offset)
	}
	for _, result := range s.results {
		fits = fits && plan.results.add(result.Type, result.Offset)
	}
	if !fits || len(args[integers]) > maxIntArguments || len(args[floats]) > maxFloatArguments ||
		len(plan.results[integers]) > maxIntResults || len(plan.results[floats]) > maxFloatResults {
		return nil
	}
	for i, p := range args[integers] {
		plan.ints[i] = p.offset
	}
	for i, p := range args[floats] {
		plan.floats[i] = p.offset
	}
	givesFloat := len(s.results) == 1 && s.results[0].Type.Kind() == reflect.Float64
	if len(args[integers]) <= maxSimpleInts && len(args[floats]) <= maxSimpleFloats && (givesFloat || len(s.results) == 0) {
		return plan.callSimple
	}
	return plan.call
}

//go:nocheckptr
func (plan *registerPlan) callSimple(t *vm.Thread, fn unsafe.Pointer) {
	frame := t.At(vm.InFrame(0))
	n := func(i int) uintptr { return *(*uintptr)(unsafe.Add(frame, plan.ints[i])) }
	x := func(i int) float64 { return *(*float64)(unsafe.Add(frame, plan.floats[i])) }
	result := (*(*simple)(unsafe.Pointer(&fn)))(n(0), n(1), n(2), n(3), n(4), x(0), x(1))
	for _, p := range plan.results[floats] {
		*(*float64)(unsafe.Add(frame, p.offset)) = result
	}
}

// call calls the func value fn. A narrow argument is read as a whole word, of which the callee
// uses the low part. From the return until the pointers among the results have been kept, nothing
// here may call a function that is not inlined: the collector would stop there, and not see them.
//
//go:nocheckptr
func (plan *registerPlan) call(t *vm.Thread, fn unsafe.Pointer) {
	frame := t.At(vm.InFrame(0))
	n := func(i int) uintptr { return *(*uintptr)(unsafe.Add(frame, plan.ints[i])) }
	x := func(i int) float64 { return *(*float64)(unsafe.Add(frame, plan.floats[i])) }
	shadow := t.Shadow(frame)
	var j [maxIntResults]uintptr
	var g [maxFloatResults]float64
	j[0], j[1], j[2], j[3], j[4], g[0], g[1], g[2] = (*(*universal)(unsafe.Pointer(&fn)))(
		n(0), n(1), n(2), n(3), n(4), n(5), n(6), n(7), n(8), x(0), x(1), x(2), x(3), x(4), x(5))
	for i, p := range plan.results[integers] {
		if p.isPointer {
			*(*unsafe.Pointer)(unsafe.Add(shadow, p.offset)) = *(*unsafe.Pointer)(unsafe.Pointer(&j[i]))
		}
	}
	for i, p := range plan.results[integers] {
		p.store(frame, uint64(j[i]))
	}
	for i, p := range plan.results[floats] {
		p.store(frame, *(*uint64)(unsafe.Pointer(&g[i])))
	}
}

func (p part) store(frame unsafe.Pointer, bits uint64) {
	switch at := unsafe.Add(frame, p.offset); p.size {
	case 8:
		*(*uint64)(at) = bits
	case 4:
		*(*uint32)(at) = uint32(bits)
	case 2:
		*(*uint16)(at) = uint16(bits)
	default:
		*(*uint8)(at) = uint8(bits)
	}
}

// registersWork tries a call, since the convention is Go's own affair and could change.
var registersWork = sync.OnceValue(func() bool {
	if runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" {
		return false
	}
	type pair struct {
		x float64
		n int
	}
	probe := func(a int8, x float64, p pair, z complex128, b uint) (float64, int, pair) {
		return x*p.x + imag(z), int(a) * p.n, pair{real(z), int(b)}
	}
	j0, j1, _, _, _, g0, g1, _ := (*(*universal)(unsafe.Pointer(&probe)))(0x102, 3, 5, 0, 0, 0, 0, 0, 0, 7, 11, 13, 17, 0, 0)
	return j0 == 6 && j1 == 5 && g0 == 94 && g1 == 13
})

package vm

import (
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/ir"
)

// A Machine is the run of a script in which a thread works.
type Machine interface {
	// Callee returns what runs a func value on this machine, or nil if it must be called as compiled code is.
	Callee(fn unsafe.Pointer) *Callee
	// Poll panics if the script must stop. err is the result of the call that has just returned, or nil.
	Poll(err error)
	// Overflow ends the script because its calls are nested too deep.
	Overflow()
	// AddStack adds to the bytes that deep calls take in all the machine's threads, and returns the sum.
	AddStack(bytes int64) int64
}

// MaxDepth is the number of nested calls that a thread may always make.
const MaxDepth = 25_000

const (
	// fullTank is the number of calls and passes through loops between two polls.
	fullTank = 4096
	// headroom is the least number of bytes by which the part of the stack in use grows.
	headroom = 512
	// Beyond their first few calls, all threads together may take maxStack bytes. That ends
	// a recursion which now and then passes through Go, and so goes on in a new thread.
	maxStack, fewCalls = 256 << 20, 16
	// maxPooled is the size in bytes of the largest stack that is used again.
	maxPooled = 1 << 20
)

// A Thread runs one call from Go, and all the calls among routines that it leads to.
type Thread struct {
	Machine Machine
	// Arguments is room that a service may use until it returns.
	Arguments []reflect.Value

	pc       *Instruction
	frame    frame
	fuel     int
	limit    uintptr // no frame has reached beyond this address
	added    int64   // to the machine's sum
	toShadow uintptr // from an address in the stack to that of its shadow

	stack  []uint64
	shadow []unsafe.Pointer
}

var idle = sync.Pool{New: func() any { return new(Thread) }}

// outermost stands for the Go code that calls a routine.
var outermost = []Instruction{{Op: Call}, {Op: halt}}

// Begin returns a thread that is about to run a callee, whose arguments are yet to be put in the frame.
func Begin(m Machine, callee *Callee) *Thread {
	t := idle.Get().(*Thread)
	t.Machine, t.fuel = m, fullTank
	t.frame, t.limit = frame(t.base()), t.base()
	t.extend(callee.need)
	t.link(t.frame, &outermost[0], callee)
	t.pc = callee.first
	return t
}

// End gives up a thread whose results have been read.
func (t *Thread) End() {
	if len(t.stack)*Word > maxPooled {
		return
	}
	clear(t.shadow[:(t.limit-t.base())/Word])
	clear(t.Arguments[:cap(t.Arguments)])
	t.Machine = nil
	idle.Put(t)
}

func (t *Thread) base() uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(t.stack))) }

// At returns the address of an operand. One in the frame holds until the next call.
func (t *Thread) At(o Operand) unsafe.Pointer { return t.frame.at(&o) }

// Shadow returns the shadow of an address in the frame.
func (t *Thread) Shadow(at unsafe.Pointer) unsafe.Pointer {
	return ir.Pointer(uintptr(at) + t.toShadow)
}

// SetPointer puts a pointer at an address in the frame.
func (t *Thread) SetPointer(at, p unsafe.Pointer) {
	*(*unsafe.Pointer)(t.Shadow(at)) = p
	*(*uintptr)(at) = uintptr(p)
}

// Run runs until the outermost call returns. It panics as the script does.
func (t *Thread) Run() {
	defer t.giveBack()
	t.run()
}

func (t *Thread) giveBack() {
	if t.added != 0 {
		t.Machine.AddStack(-t.added)
		t.added = 0
	}
}

func (t *Thread) run() {
	for {
		t.runNative()
		if t.pc.Op != Service {
			t.step()
		}
		switch in := t.pc; in.Op {
		case Service:
			in.Do(t)
			t.pc = in.next()
		case Call:
			t.call(in)
		case Repeat:
			t.refuel()
			t.pc = in.Target
		case CheckNil:
			panic(ir.ErrNil)
		case IndexSlice:
			ir.ThrowIndex(int(*t.frame.int(&in.D)), int((*sliceStart)(t.frame.memory(in)).length))
		case IndexArray:
			ir.ThrowIndex(int(*t.frame.int(&in.D)), int(in.Length))
		default:
			return
		}
	}
}

func (t *Thread) refuel() {
	if t.fuel < 0 {
		t.fuel = fullTank
		t.Machine.Poll(nil)
	}
}

// call makes a call at which the machine has stopped.
func (t *Thread) call(in *Instruction) {
	t.refuel()
	callee, receiver := in.Find(t)
	if callee == nil {
		t.pc = in.next()
		return
	}
	t.extend(in.Size + callee.need)
	inner := t.frame + frame(in.Size)
	if receiver.IsValid() {
		t.insertReceiver(inner, callee.routine, receiver)
	} else {
		in.remember(callee)
	}
	t.link(inner, in, callee)
	t.pc, t.frame = callee.first, inner
}

// remember caches the callee of a Call. A closure is forgotten at the
// next collection, or the cache would keep alive all that it has captured.
func (in *Instruction) remember(callee *Callee) {
	before := in.cached.Swap(callee)
	if callee.cells != nil && before.cells == nil {
		runtime.AddCleanup(new(*byte), func(cache *atomic.Pointer[Callee]) { cache.Store(nobody) }, in.cached)
	}
}

// insertReceiver moves the arguments in a new frame along, and puts the receiver before them.
func (t *Thread) insertReceiver(f frame, r *Routine, receiver reflect.Value) {
	offset := uintptr(f) - t.base()
	first, end := (offset+r.Locals)/Word, (offset+r.ParamsEnd)/Word
	second := first + r.Receiver.Words()
	for to := end - 1; to >= second; to-- {
		from := to - (second - first)
		t.stack[to], t.shadow[to] = t.stack[from], t.shadow[from]
	}
	r.Receiver.Put(t, ir.Pointer(uintptr(f)+r.Locals), receiver)
}

// extend makes room for so many bytes from the start of the frame.
func (t *Thread) extend(bytes uintptr) {
	if uintptr(t.frame)+bytes > t.limit {
		t.raiseLimit(bytes)
	}
}

// raiseLimit takes small steps, at which it looks at the depth, so that a call need not count that.
func (t *Thread) raiseLimit(bytes uintptr) {
	offset := uintptr(t.frame) - t.base()
	size := offset + bytes + max(headroom, offset/32)
	if offset > fewCalls*HeaderSize {
		t.checkDepth(int64(t.base() + size - t.limit))
	}
	if words := int(size/Word) + 1; words > len(t.stack) {
		words = max(words, min(2*len(t.stack), maxStack/Word))
		stack, shadow := make([]uint64, words), make([]unsafe.Pointer, words)
		copy(stack, t.stack)
		copy(shadow, t.shadow)
		t.stack, t.shadow = stack, shadow
		t.frame, t.toShadow = frame(t.base()+offset), uintptr(unsafe.Pointer(&shadow[0]))-t.base()
	}
	t.limit = t.base() + size
}

// checkDepth ends the script unless the stack may grow by so many bytes.
func (t *Thread) checkDepth(bytes int64) {
	depth := t.depth()
	if depth <= fewCalls {
		return
	}
	t.added += bytes
	if t.Machine.AddStack(bytes) > maxStack || depth > MaxDepth {
		t.Machine.Overflow()
	}
}

// calls yields the instruction that is under way in each frame, innermost first.
func (t *Thread) calls(yield func(*Instruction) bool) {
	in, f := t.pc, t.frame
	for in != &outermost[0] && yield(in) {
		in = f.caller()
		f -= frame(in.Size)
	}
}

func (t *Thread) depth() (n int) {
	for range t.calls {
		n++
	}
	return n
}

// Backtrace lists the places of the calls in progress, innermost first.
func (t *Thread) Backtrace() (sites []ir.Site) {
	for in := range t.calls {
		if in.Site.Pos.IsValid() {
			sites = append(sites, in.Site)
		}
	}
	return sites
}

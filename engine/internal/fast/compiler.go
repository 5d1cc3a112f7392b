package fast

import (
	"go/token"
	"math"
	"reflect"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/fast/internal/vm"
	"github.com/alfven-go/alfven/engine/internal/ir"
)

// A compiler holds the work on one function.
type compiler struct {
	*vm.Routine
	function  *ir.Function
	signature signature
	variables []slot

	used   uintptr           // bytes of the frame
	words  [classes]wordPool // for intermediate values
	blocks map[*vm.Shape]slot

	destination ir.Operand // of the present instruction
	found       *place     // its place, once that is known

	pos       token.Pos
	lastLabel int         // the compiler's own labels count down from 0
	labels    map[int]int // from a label to its instruction
	jumps     map[int]int // from an instruction to its label
}

// A class is what a word holds. They have separate pools, so that a word can stay in one kind of register.
type class int

const (
	integers class = iota // pointers and bools too
	floats
	classes
)

type wordPool struct {
	all  []vm.Operand
	busy int
}

// Compile returns the routine of a function.
func Compile(f *ir.Function) *Routine {
	// Arguments go beyond the frame, whose size is known only when the function has been compiled once.
	c := compile(f, compile(f, 0).used)
	for i, label := range c.jumps {
		c.Code[i].Target = &c.Code[c.labels[label]]
	}
	c.Finish()
	r := &Routine{code: c.Routine, signature: c.signature}
	if f.Frame != nil {
		r.frame = c.variables[f.Frame.Index]
	}
	return r
}

func compile(f *ir.Function, frameSize uintptr) *compiler {
	c := &compiler{
		Routine:  &vm.Routine{Size: frameSize, Need: frameSize},
		function: f, signature: signatureOf(f.Type, 0), variables: make([]slot, len(f.Variables)),
		blocks: map[*vm.Shape]slot{}, labels: map[int]int{}, jumps: map[int]int{},
	}
	c.layOut()
	for i, v := range f.Free { // The callee keeps the cells alive, so they need no shadow.
		c.emit(vm.Instruction{Op: vm.Load, A: c.variables[v.Index].Operand, B: vm.InFrame(vm.CellsOffset), C: offset(uintptr(i) * vm.Word)})
	}
	for i := range f.Body {
		in := &f.Body[i]
		c.pos, c.destination, c.found = in.Pos, nil, nil
		if len(in.To) > 0 {
			c.destination = in.To[0]
		}
		c.instruction(in)
		c.words[integers].busy, c.words[floats].busy = 0, 0
	}
	c.emit(vm.Instruction{Op: vm.Return}) // No address may lie beyond the code.
	return c
}

// layOut gives each variable its place in the frame.
func (c *compiler) layOut() {
	c.Locals, c.ParamsEnd, c.used = c.signature.resultsEnd, c.signature.end, c.signature.end
	for i, v := range c.function.Params {
		c.variables[v.Index] = c.signature.params[i]
	}
	if len(c.function.Params) > 0 {
		c.Receiver = c.signature.params[0].Shape
	}
	for i, v := range c.function.Variables {
		if c.variables[i].Shape == nil {
			c.variables[i] = c.allocate(v.Of)
		}
	}
}

// allocate adds room for a value to the frame.
func (c *compiler) allocate(t reflect.Type) slot {
	s := slot{vm.InFrame(c.used), vm.ShapeOf(t)}
	c.used += s.Words() * vm.Word
	return s
}

// scratch returns a word that is free until the present instruction ends.
func (c *compiler) scratch(kind class) vm.Operand {
	pool := &c.words[kind]
	if pool.busy == len(pool.all) {
		pool.all = append(pool.all, c.allocate(reflect.TypeFor[uint64]()).Operand)
	}
	pool.busy++
	return pool.all[pool.busy-1]
}

// block returns the frame's one spare value of a type.
func (c *compiler) block(shape *vm.Shape) slot {
	if _, ok := c.blocks[shape]; !ok {
		c.blocks[shape] = c.allocate(shape.Type)
	}
	return c.blocks[shape]
}

// constant returns the operand of memory that never changes.
func (c *compiler) constant(p unsafe.Pointer) vm.Operand {
	c.Constants = append(c.Constants, p)
	o := vm.Fixed(p)
	o.Constant = true
	return o
}

func (c *compiler) integer(n int64) vm.Operand { return c.constant(unsafe.Pointer(&n)) }

func (c *compiler) float(x float64) vm.Operand { return c.integer(int64(math.Float64bits(x))) }

func (c *compiler) emit(in vm.Instruction) {
	in.Site = ir.Site{Function: c.function.Name, Pos: c.pos}
	c.Code = append(c.Code, in)
}

// check emits an instruction that can fail at a position of its own.
func (c *compiler) check(in vm.Instruction, pos token.Pos) {
	c.emit(in)
	c.Code[len(c.Code)-1].Site.Pos = pos
}

func (c *compiler) service(do func(t *vm.Thread)) { c.emit(vm.Instruction{Op: vm.Service, Do: do}) }

func (c *compiler) newLabel() int {
	c.lastLabel--
	return c.lastLabel
}

func (c *compiler) label(label int) { c.labels[label] = len(c.Code) }

func (c *compiler) jump(in vm.Instruction, label int) {
	c.jumps[len(c.Code)] = label
	c.emit(in)
}

func (c *compiler) instruction(in *ir.Instruction) {
	switch in.Op {
	case ir.Move, ir.Retype:
		c.assign(in.To[0], in.Args[0])
	case ir.Unary:
		c.unary(in)
	case ir.Binary:
		c.binary(in)
	case ir.Compare:
		c.compare(in)
	case ir.Convert:
		c.convert(in.To[0], in.Args[0])
	case ir.Complex:
		c.complex(in)
	case ir.Min, ir.Max:
		c.extreme(in)
	case ir.Address:
		c.storePointer(in.To[0], c.addressOf(c.locate(in.Args[0])))
	case ir.New:
		c.storePointer(in.To[0], c.newValue(in.To[0].Type().Elem()))
	case ir.Len:
		c.setNumber(in.To[0], c.length(in, vm.Word))
	case ir.Cap:
		c.setNumber(in.To[0], c.length(in, 2*vm.Word))
	case ir.Label:
		c.label(in.Label)
	case ir.Jump:
		c.jump(vm.Instruction{Op: vm.Jump}, in.Label)
	case ir.Repeat:
		c.jump(vm.Instruction{Op: vm.Repeat}, in.Label)
	case ir.Branch:
		c.branch(in, in.When, in.Label)
	case ir.Call:
		c.call(in)
	case ir.Invoke:
		c.invoke(in)
	case ir.Return:
		c.leave(in.Args)
	case ir.Literal:
		c.literal(in)
	case ir.Pack:
		c.pack(in)
	case ir.Make:
		c.makeSlice(in)
	case ir.Slice:
		c.slice(in)
	case ir.Append:
		c.appendOne(in)
	case ir.Copy:
		c.copySlice(in)
	case ir.Lookup, ir.Insert:
		c.useMap(in)
	default:
		c.emit(vm.Instruction{Op: vm.Service, Do: c.hostOperation(in), Rare: in.Op == ir.Panic})
	}
}

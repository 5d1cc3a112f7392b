package fast

// The machine computes in 64 bits. A narrower number is widened when it is read and
// narrowed when it is stored. For a float32 that rounds twice, which for one +, −, × or ÷
// gives the same as rounding once, since 53 ≥ 2·24 + 2 (Figueroa, SIGNUM Newsletter 30(3), 1995).

import (
	"go/token"
	"reflect"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/fast/internal/vm"
	"github.com/alfven-go/alfven/engine/internal/ir"
)

// narrow holds the instructions that read and write the kinds that are less than a word.
var narrow = map[reflect.Kind]struct{ load, store vm.Op }{
	reflect.Bool:    {vm.LoadUint8, vm.Store8},
	reflect.Int8:    {vm.LoadInt8, vm.Store8},
	reflect.Int16:   {vm.LoadInt16, vm.Store16},
	reflect.Int32:   {vm.LoadInt32, vm.Store32},
	reflect.Uint8:   {vm.LoadUint8, vm.Store8},
	reflect.Uint16:  {vm.LoadUint16, vm.Store16},
	reflect.Uint32:  {vm.LoadUint32, vm.Store32},
	reflect.Float32: {vm.LoadFloat32, vm.StoreFloat32},
}

func numberClass(t reflect.Type) class {
	if ir.IsFloat(t) {
		return floats
	}
	return integers
}

// number returns an operand that holds a number, a bool, or the first word of anything else.
func (c *compiler) number(x ir.Operand) vm.Operand {
	t, load := x.Type(), vm.Load
	if ops, isNarrow := narrow[t.Kind()]; isNarrow {
		if k, ok := x.(*ir.Constant); ok {
			return c.widened(k.Value)
		}
		load = ops.load
	}
	busy := c.words[integers].busy
	p := c.locate(x)
	if p.isDirect() && load == vm.Load {
		return p.start
	}
	if x != c.destination { // The address is not needed again.
		c.words[integers].busy = busy
	}
	loaded := c.scratch(numberClass(t))
	c.emit(access(load, loaded, p))
	return loaded
}

func (c *compiler) widened(v reflect.Value) vm.Operand {
	switch {
	case v.CanFloat():
		return c.float(v.Float())
	case v.CanInt():
		return c.integer(v.Int())
	case v.CanUint():
		return c.integer(int64(v.Uint()))
	case v.Bool():
		return c.integer(1)
	}
	return c.integer(0)
}

// setNumber stores a number or a bool.
func (c *compiler) setNumber(to ir.Operand, word vm.Operand) {
	c.putNumber(c.locate(to), to.Type(), word)
}

func (c *compiler) putNumber(to place, t reflect.Type, word vm.Operand) {
	if ops, isNarrow := narrow[t.Kind()]; isNarrow {
		c.emit(access(ops.store, word, to))
	} else {
		c.putWord(to, word)
	}
}

// compute sets to = x op y.
func (c *compiler) compute(to ir.Operand, op vm.Op, x, y vm.Operand) {
	p := c.locate(to)
	result := p.start
	if !p.isDirect() || to.Type().Size() < vm.Word {
		result = c.scratch(numberClass(to.Type()))
	}
	c.emit(vm.Instruction{Op: op, A: result, B: x, D: y})
	c.putNumber(p, to.Type(), result)
}

// intermediate returns x op y.
func (c *compiler) intermediate(kind class, op vm.Op, x, y vm.Operand) vm.Operand {
	result := c.scratch(kind)
	c.emit(vm.Instruction{Op: op, A: result, B: x, D: y})
	return result
}

func (c *compiler) unary(in *ir.Instruction) {
	to, x := in.To[0], c.number(in.Args[0])
	switch {
	case ir.IsFloat(to.Type()):
		c.compute(to, vm.FloatNeg, x, vm.Zero)
	case in.Token == token.SUB:
		c.compute(to, vm.Sub, vm.Zero, x)
	case in.Token == token.NOT:
		c.compute(to, vm.Xor, x, c.integer(1))
	default:
		c.compute(to, vm.Xor, x, c.integer(-1))
	}
}

// operators holds the instruction for each operator, by the kind of its operands.
var operators = map[token.Token]struct{ signed, unsigned, float vm.Op }{
	token.ADD:     {vm.Add, vm.Add, vm.FloatAdd},
	token.SUB:     {vm.Sub, vm.Sub, vm.FloatSub},
	token.MUL:     {vm.Mul, vm.Mul, vm.FloatMul},
	token.QUO:     {vm.Div, vm.DivUnsigned, vm.FloatDiv},
	token.REM:     {signed: vm.Mod, unsigned: vm.ModUnsigned},
	token.AND:     {signed: vm.And, unsigned: vm.And},
	token.AND_NOT: {signed: vm.And, unsigned: vm.And},
	token.OR:      {signed: vm.Or, unsigned: vm.Or},
	token.XOR:     {signed: vm.Xor, unsigned: vm.Xor},
	token.SHL:     {signed: vm.ShiftLeft, unsigned: vm.ShiftLeft},
	token.SHR:     {signed: vm.ShiftRight, unsigned: vm.ShiftRightUnsigned},
}

func (c *compiler) binary(in *ir.Instruction) {
	to := in.To[0]
	if to.Type().Kind() == reflect.String {
		c.concatenate(in)
		return
	}
	x, y, ops := c.number(in.Args[0]), c.number(in.Args[1]), operators[in.Token]
	if in.Token == token.AND_NOT {
		y = c.intermediate(integers, vm.Xor, y, c.integer(-1))
	}
	switch t := to.Type(); {
	case ir.IsFloat(t):
		c.compute(to, ops.float, x, y)
	case ir.IsUnsigned(t):
		c.compute(to, ops.unsigned, x, y)
	default:
		c.compute(to, ops.signed, x, y)
	}
}

func (c *compiler) concatenate(in *ir.Instruction) {
	x, y, sum := c.locate(in.Args[0]), c.locate(in.Args[1]), c.block(vm.ShapeOf(reflect.TypeFor[string]()))
	c.service(func(t *vm.Thread) {
		sum.put(t, reflect.ValueOf(*(*string)(x.address(t))+*(*string)(y.address(t))))
		t.Machine.Poll(nil)
	})
	c.move(c.locate(in.To[0]), sum.place(), sum.Shape)
}

func (c *compiler) extreme(in *ir.Instruction) {
	x, y := c.number(in.Args[0]), c.number(in.Args[1])
	if in.Op == ir.Min {
		c.compute(in.To[0], vm.FloatMin, x, y)
		return
	}
	x, y = c.intermediate(floats, vm.FloatNeg, x, vm.Zero), c.intermediate(floats, vm.FloatNeg, y, vm.Zero)
	c.compute(in.To[0], vm.FloatNeg, c.intermediate(floats, vm.FloatMin, x, y), vm.Zero)
}

func (c *compiler) convert(to, from ir.Operand) {
	switch x := c.number(from); {
	case ir.IsFloat(to.Type()) == ir.IsFloat(from.Type()):
		c.setNumber(to, x)
	case ir.IsFloat(to.Type()):
		c.compute(to, vm.IntToFloat, x, vm.Zero)
	default:
		c.compute(to, vm.FloatToInt, x, vm.Zero)
	}
}

func (c *compiler) complex(in *ir.Instruction) {
	re, im, part := c.number(in.Args[0]), c.number(in.Args[1]), in.Args[0].Type()
	if _, isVariable := in.Args[1].(*ir.Variable); !isVariable { // It may be the real part that is about to change.
		im = c.intermediate(floats, vm.Move, im, vm.Zero)
	}
	to := c.locate(in.To[0])
	c.putNumber(to, part, re)
	c.putNumber(to.plus(part.Size()), part, im)
}

// compare turns a comparison into a bool.
func (c *compiler) compare(in *ir.Instruction) {
	result, done := c.intermediate(integers, vm.Move, c.integer(1), vm.Zero), c.newLabel()
	c.branch(in, true, done)
	c.emit(vm.Instruction{Op: vm.Move, A: result, B: vm.Zero})
	c.label(done)
	c.setNumber(in.To[0], result)
}

// A condition is x == y, x < y or x ≤ y, with the jumps that are taken if it holds and if it does not.
type condition struct {
	holds, fails vm.Op
	swapToFail   bool // the jump if it fails compares y with x
}

var (
	signedConditions = map[token.Token]condition{
		token.EQL: {vm.IfEqual, vm.IfNotEqual, false},
		token.LSS: {vm.IfLess, vm.IfLessEqual, true},
		token.LEQ: {vm.IfLessEqual, vm.IfLess, true},
	}
	unsignedConditions = map[token.Token]condition{
		token.EQL: {vm.IfEqual, vm.IfNotEqual, false},
		token.LSS: {vm.IfBelow, vm.IfBelowEqual, true},
		token.LEQ: {vm.IfBelowEqual, vm.IfBelow, true},
	}
	floatConditions = map[token.Token]condition{
		token.EQL: {vm.IfFloatEqual, vm.IfFloatNotEqual, false},
		token.LSS: {vm.IfFloatLess, vm.IfFloatNotLess, false},
		token.LEQ: {vm.IfFloatLessEqual, vm.IfFloatNotLessEqual, false},
	}
)

// branch jumps to a label if the comparison in an instruction has the outcome when.
func (c *compiler) branch(in *ir.Instruction, when bool, label int) {
	var x, y vm.Operand
	t := in.Args[0].Type()
	if t.Kind() == reflect.String {
		x, y = c.orderOfStrings(in.Args[0], in.Args[1]), vm.Zero
	} else {
		x, y = c.number(in.Args[0]), c.number(in.Args[1])
	}
	op := in.Token
	switch op {
	case token.NEQ:
		op, when = token.EQL, !when
	case token.GTR:
		op, x, y = token.LSS, y, x
	case token.GEQ:
		op, x, y = token.LEQ, y, x
	}
	test := signedConditions[op]
	if ir.IsUnsigned(t) {
		test = unsignedConditions[op]
	} else if ir.IsFloat(t) {
		test = floatConditions[op]
	}
	switch {
	case when:
		c.jump(vm.Instruction{Op: test.holds, B: x, D: y}, label)
	case test.swapToFail:
		c.jump(vm.Instruction{Op: test.fails, B: y, D: x}, label)
	default:
		c.jump(vm.Instruction{Op: test.fails, B: x, D: y}, label)
	}
}

// orderOfStrings returns −1, 0 or 1.
func (c *compiler) orderOfStrings(a, b ir.Operand) vm.Operand {
	x, y, order := c.locate(a), c.locate(b), c.scratch(integers)
	c.service(func(t *vm.Thread) {
		*(*int)(t.At(order)) = strings.Compare(*(*string)(x.address(t)), *(*string)(y.address(t)))
	})
	return order
}

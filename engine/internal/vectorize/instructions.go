package vectorize

import (
	"cmp"
	"go/token"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// results traces an instruction that does not jump, and returns what it assigns.
func (tr *tracer) results(in *ir.Instruction) []value {
	switch in.Op {
	case ir.Call:
		return tr.callInstruction(in)
	case ir.Invoke:
		return tr.call(tr.dynamicMethod(in), tr.evalAll(in.Args[1:]))
	case ir.Lookup:
		return tr.lookUp(in)
	case ir.Host, ir.Panic, ir.Insert, ir.Append, ir.Copy, ir.Cap:
		panic(tr.refuse("this line %s", cmp.Or(in.Name, "cannot be translated")))
	}
	return []value{tr.result(in)}
}

func (tr *tracer) result(in *ir.Instruction) value {
	t := in.To[0].Type()
	arg := func(i int) value { return tr.eval(in.Args[i]) }
	switch in.Op {
	case ir.Move, ir.Retype:
		return arg(0)
	case ir.Unary:
		return tr.unary(in.Token, arg(0), t)
	case ir.Binary:
		return tr.arithmetic(in.Token, arg(0), arg(1), t)
	case ir.Compare:
		return tr.compare(in)
	case ir.Convert:
		return tr.convert(arg(0), in.Args[0].Type(), t)
	case ir.Min:
		return tr.Apply(builtinMin, tr.number(arg(0)), tr.number(arg(1)))
	case ir.Max:
		return tr.Apply(builtinMax, tr.number(arg(0)), tr.number(arg(1)))
	case ir.Complex:
		return &record{tr.evalAll(in.Args)}
	case ir.Address:
		return tr.address(in.Args[0])
	case ir.New:
		return &pointer{tr.allocate(tr.zero(t.Elem()))}
	case ir.Len:
		return tr.length(arg(0))
	case ir.Box:
		arg(0)
		return opaque("this line uses an interface that the function has filled itself")
	case ir.Close:
		return &function{code: in.Function, captured: tr.evalAll(in.Args)}
	case ir.Bind:
		if in.Resolve != nil {
			return tr.dynamicMethod(in)
		}
		return tr.bind(arg(0), arg(1))
	case ir.Make:
		n := tr.integer(arg(0))
		tr.require(truth(0 <= n && n <= tr.integer(arg(1))), "this length is out of range")
		return tr.newSlice(tr.repeat(tr.zero(t.Elem()), n))
	case ir.Literal:
		pattern := in.Args[0].(*ir.Constant).Value
		return tr.newSlice(tr.constantParts(pattern, pattern.Len()))
	case ir.Pack:
		return tr.newSlice(&record{tr.evalAll(in.Args)})
	case ir.Slice:
		return tr.reslice(in)
	}
	panic(tr.refuse("this line cannot be translated"))
}

func (tr *tracer) newSlice(elements *record) *slice {
	return &slice{tr.allocate(elements), 0, len(elements.parts)}
}

func (tr *tracer) length(list value) rows.Node {
	switch list := list.(type) {
	case text:
		return tr.Constant(float64(len(list)))
	case remote:
		return tr.remoteLength(list)
	}
	s := tr.asSlice(list)
	return tr.Constant(float64(s.hi - s.lo))
}

func (tr *tracer) reslice(in *ir.Instruction) value {
	var s *slice
	list := tr.eval(in.Args[0])
	if array, ok := list.(*pointer); ok {
		s = &slice{array.place, 0, in.Args[0].Type().Elem().Len()}
	} else {
		s = tr.asSlice(list)
	}
	lo, hi := tr.integer(tr.eval(in.Args[1])), tr.integer(tr.eval(in.Args[2]))
	if len(in.Args) > 3 || lo < 0 || lo > hi || hi > s.hi-s.lo {
		panic(tr.refuse("this slice expression depends on a capacity"))
	}
	if list == (null{}) {
		return list
	}
	return &slice{s.array, s.lo + lo, s.lo + hi}
}

func (tr *tracer) lookUp(in *ir.Instruction) []value {
	entries, key := as[*dictionary](tr, tr.eval(in.Args[0])).entries, string(as[text](tr, tr.eval(in.Args[1])))
	element := rows.Reader(func(float64) float64 { return entries[key] })
	present := rows.Reader(func(float64) float64 {
		_, ok := entries[key]
		return rows.Truth(ok)
	})
	return []value{tr.Apply(element), tr.Apply(present)}
}

// compare traces the comparison of a Compare or a Branch.
func (tr *tracer) compare(in *ir.Instruction) rows.Node {
	a, b := tr.eval(in.Args[0]), tr.eval(in.Args[1])
	switch in.Token {
	case token.EQL:
		return tr.equal(a, b)
	case token.NEQ:
		return tr.Not(tr.equal(a, b))
	case token.GTR, token.GEQ:
		a, b = b, a
	}
	if in.Token == token.LSS || in.Token == token.GTR {
		return tr.Apply(rows.Less, tr.number(a), tr.number(b))
	}
	return tr.Apply(rows.LessEqual, tr.number(a), tr.number(b))
}

func (tr *tracer) equal(a, b value) rows.Node {
	if a, ok := a.(text); ok {
		return truth(a == as[text](tr, b))
	}
	if b == (null{}) {
		switch a.(type) {
		case null:
			return rows.One
		case *pointer, *slice, *function, *dictionary, boxed:
			return rows.Zero
		}
	}
	return tr.Apply(rows.Equal, tr.number(a), tr.number(b))
}

package lower

// A range loop keeps its own counter, which the script cannot change, and assigns from it.

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"unicode/utf8"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

func (f *function) rangeStmt(s *ast.RangeStmt, b *breakable) {
	if f.rangesOverFunc(s) {
		f.rangeFunc(s, b)
		return
	}
	f.hoist(s.X)
	it := f.iterator(s, b.done)
	top := f.newLabel()
	b.next = f.newLabel()
	f.place(top)
	release := f.mark()
	f.assignRange(s, it.fetch())
	release()
	f.block(s.Body.List)
	f.place(b.next)
	f.at(s.Pos())
	if it.advance != nil {
		it.advance()
	}
	f.jump(top)
}

// An iterator lowers the two ends of a pass through a loop.
type iterator struct {
	fetch   func() []value // gives the key and the value, or jumps out
	advance func()         // may be nil
}

func (f *function) assignRange(s *ast.RangeStmt, values []value) {
	var left []ast.Expr
	var right []value
	for i, e := range []ast.Expr{s.Key, s.Value} {
		if !isBlank(e) {
			left, right = append(left, e), append(right, values[i])
		}
	}
	f.hoist(left...)
	f.storeAll(f.targets(left), right)
}

func isBlank(e ast.Expr) bool {
	name, ok := e.(*ast.Ident)
	return e == nil || ok && name.Name == "_"
}

// iterator starts a loop that ends at done.
func (f *function) iterator(s *ast.RangeStmt, done *label) iterator {
	t := f.typeOf(s.X)
	if array, ok := machine.Deref(t).Underlying().(*types.Array); ok && isBlank(s.Value) {
		return f.counter(f.integer(int(array.Len())), done)
	}
	if is(t, types.IsInteger) {
		if !isBlank(s.Key) && is(f.typeOf(s.Key), types.IsInteger) {
			t = f.typeOf(s.Key)
		}
		return f.counter(f.freeze(f.exprAs(s.X, t)), done)
	}
	x := f.copyOf(f.expr(s.X))
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return f.runes(x, done)
	case *types.Map:
		return f.entries(x, u, done)
	case *types.Chan:
		return iterator{fetch: func() []value {
			received := f.receive(x, s.Pos())
			f.branchOn(received[1], false, done)
			return received
		}}
	}
	count := f.counter(f.length(x, ir.Len), done)
	return iterator{advance: count.advance, fetch: func() []value {
		i := count.fetch()[0]
		return []value{i, f.element(f.indirect(x, s.X.Pos()), i, s.X.Pos())}
	}}
}

func (f *function) counter(n value, done *label) iterator {
	i := f.copyOf(f.zero(n.typ))
	return iterator{
		fetch: func() []value {
			f.branchOn(f.compare(i, token.GEQ, n, token.NoPos), true, done)
			return []value{i}
		},
		advance: func() { f.set(i, f.arithmetic(i, token.ADD, f.constant(one, n.typ), token.NoPos)) },
	}
}

func (f *function) runes(text value, done *label) iterator {
	next, n := f.copyOf(f.integer(0)), f.length(text, ir.Len)
	decode := ir.Instruction{Op: ir.Host, Name: "ranges over a string", Borrows: true}
	decode.Do = func(in []reflect.Value) []reflect.Value {
		i := int(in[1].Int())
		r, size := utf8.DecodeRuneInString(in[0].String()[i:])
		return []reflect.Value{reflect.ValueOf(r), reflect.ValueOf(i + size)}
	}
	return iterator{fetch: func() []value {
		f.branchOn(f.compare(next, token.GEQ, n, token.NoPos), true, done)
		i := f.copyOf(next)
		decoded := f.perform(decode, []types.Type{types.Typ[types.Rune], intType}, text, i)
		f.set(next, decoded[1])
		return []value{i, decoded[0]}
	}}
}

func (f *function) entries(m value, t *types.Map, done *label) iterator {
	start := onMap(single(func(in []reflect.Value) reflect.Value { return reflect.ValueOf(rangeOver(machine.Copy(in[0]))) }))
	state := f.perform1(start, anyType, m)
	end := []reflect.Value{reflect.Zero(f.erase(t.Key())), reflect.Zero(f.erase(t.Elem())), reflect.ValueOf(false)}
	next := onMap(func(in []reflect.Value) []reflect.Value {
		if it := in[0].Interface().(mapIterator); it.Next() {
			return []reflect.Value{it.Key(), it.Value(), reflect.ValueOf(true)}
		}
		return end
	})
	return iterator{fetch: func() []value {
		entry := f.perform(next, []types.Type{t.Key(), t.Elem(), boolType}, state)
		f.branchOn(entry[2], false, done)
		return entry
	}}
}

func (f *function) rangesOverFunc(n ast.Node) bool {
	s, ok := n.(*ast.RangeStmt)
	if ok {
		_, ok = f.typeOf(s.X).Underlying().(*types.Signature)
	}
	return ok
}

// An iteration is a loop over a function, whose body is a function too. To jump
// out, the body notes where to and returns false; the function around it then jumps.
type iteration struct {
	state *types.Var // 0 while the loop runs, and then 1 + an index of exits
	exits []*label
}

func (f *function) leap(to *label) {
	it := f.iteration
	if !slices.Contains(it.exits, to) {
		it.exits = append(it.exits, to)
	}
	f.set(f.variable(it.state), f.integer(1+slices.Index(it.exits, to)))
	f.leave([]value{f.boolean(false)})
}

func (f *function) rangeFunc(s *ast.RangeStmt, b *breakable) {
	sequence := f.freeze(f.eval(s.X))
	yieldType := sequence.typ.Underlying().(*types.Signature).Params().At(0).Type()
	yield := yieldType.Underlying().(*types.Signature)
	it := &iteration{state: types.NewVar(token.NoPos, nil, "", intType)}
	f.cells[it.state] = true
	f.declare(it.state)

	body := f.newFunction(f.scope, "the loop in "+f.code.Name, nil)
	body.flow, body.iteration, body.resultTypes, body.code.Type = f.flow, it, []types.Type{boolType}, f.erase(yield)
	b.next = body.newLabel()
	var values []value
	for _, t := range machine.Parts(yield.Params()) {
		values = append(values, body.parameter(t))
	}
	ended := body.compare(body.variable(it.state), token.NEQ, body.integer(0), token.NoPos)
	body.failIf(ended, s.Pos(), "runtime error: range function continued iteration after function for loop body returned false")
	body.assignRange(s, values)
	body.block(s.Body.List)
	body.place(b.next)
	body.leave([]value{body.boolean(true)})
	body.finish()

	closure := f.convert(f.closure(body, yield), yieldType)
	f.at(s.X.Pos())
	f.invoke(sequence, []value{closure}, nil)
	for i, exit := range it.exits {
		other := f.newLabel()
		f.branchOn(f.compare(f.variable(it.state), token.NEQ, f.integer(i+1), token.NoPos), true, other)
		f.jump(exit)
		f.place(other)
	}
}

package vectorize

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

func (tr *tracer) info() *types.Info { return tr.frame.closure.Info }

func (tr *tracer) typeOf(e ast.Expr) types.Type { return tr.info().TypeOf(e) }

func (tr *tracer) eval(e ast.Expr) value {
	if known := tr.info().Types[e]; known.Value != nil {
		return tr.literal(known.Value, known.Type)
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return tr.eval(e.X)
	case *ast.Ident:
		return tr.name(e)
	case *ast.UnaryExpr:
		return tr.unary(e)
	case *ast.BinaryExpr:
		return tr.binary(e)
	case *ast.CallExpr:
		return tr.evalCall(e)[0]
	case *ast.SelectorExpr:
		return tr.selector(e)
	case *ast.IndexExpr:
		return tr.index(e)
	case *ast.SliceExpr:
		return tr.reslice(e)
	case *ast.StarExpr:
		return tr.read(tr.locate(e))
	case *ast.CompositeLit:
		return tr.composite(e)
	case *ast.FuncLit:
		return tr.closure(e)
	}
	panic(tr.refuse("%s cannot be translated", types.ExprString(e)))
}

// evalAll evaluates a list of expressions, or one call with several results.
func (tr *tracer) evalAll(list []ast.Expr) []value {
	var values []value
	for _, e := range list {
		if call, ok := ast.Unparen(e).(*ast.CallExpr); ok && tr.info().Types[e].Value == nil {
			values = append(values, tr.evalCall(call)...)
		} else if _, several := tr.typeOf(e).(*types.Tuple); several {
			panic(tr.refuse("the form v, ok := … cannot be translated"))
		} else {
			values = append(values, tr.eval(e))
		}
	}
	return values
}

func (tr *tracer) name(id *ast.Ident) value {
	switch object := tr.info().Uses[id].(type) {
	case *types.Nil:
		return null{}
	case *types.Func:
		return tr.declared(object)
	}
	return tr.read(tr.locate(id))
}

func (tr *tracer) unary(e *ast.UnaryExpr) value {
	switch t := tr.typeOf(e); e.Op {
	case token.AND:
		return &pointer{tr.share(tr.locate(e.X))}
	case token.ADD:
		return tr.eval(e.X)
	case token.SUB:
		return tr.fit(tr.Apply(rows.Neg, tr.number(tr.eval(e.X))), t)
	case token.XOR:
		return tr.arithmetic(token.SUB, tr.Constant(-1), tr.eval(e.X), t)
	case token.NOT:
		return tr.Not(tr.number(tr.eval(e.X)))
	}
	panic(tr.refuse("this line uses a channel"))
}

func (tr *tracer) binary(e *ast.BinaryExpr) value {
	x := tr.eval(e.X)
	switch e.Op {
	case token.LAND, token.LOR:
		left, right := tr.number(x), rows.Zero
		goesOn := left
		if e.Op == token.LOR {
			goesOn = tr.Not(left)
		}
		tr.branch(goesOn, func() { right = tr.number(tr.eval(e.Y)) }, func() {})
		tr.checkReached()
		if !tr.Varies(left) {
			left = tr.Constant(tr.Pin(left))
			goesOn = tr.Constant(tr.Pin(goesOn))
		}
		return tr.Select(goesOn, right, left)
	case token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ:
		y := tr.eval(e.Y)
		tr.checkComparable(e.X, x, e.Y)
		tr.checkComparable(e.Y, y, e.X)
		return tr.compare(e.Op, x, y)
	}
	return tr.arithmetic(e.Op, x, tr.eval(e.Y), tr.typeOf(e))
}

// checkComparable refuses to compare an interface, whose value is v, unless it is a
// captured one and the other is nil. Of the rest the dynamic type is not known.
func (tr *tracer) checkComparable(e ast.Expr, v value, other ast.Expr) {
	_, captured := v.(*boxed)
	if types.IsInterface(tr.typeOf(e)) && !tr.info().Types[e].IsNil() && (!captured || !tr.info().Types[other].IsNil()) {
		panic(tr.refuse("this line compares interfaces"))
	}
}

// locate returns the place of an addressable expression. Any other gets a new one.
func (tr *tracer) locate(e ast.Expr) place {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, ok := tr.info().ObjectOf(e).(*types.Var); ok {
			return tr.variable(v)
		}
	case *ast.StarExpr:
		return as[*pointer](tr, tr.eval(e.X)).place
	case *ast.SelectorExpr:
		selection := tr.info().Selections[e]
		if selection == nil {
			return tr.locate(e.Sel)
		}
		p, _ := tr.descend(tr.locate(e.X), selection.Recv(), selection.Index())
		return p
	case *ast.IndexExpr:
		s := tr.elements(e.X, true)
		i := tr.number(tr.eval(e.Index))
		tr.checkIndex(i, s)
		return s.array.part(s.lo + tr.integer(i))
	}
	return tr.allocate(tr.eval(e))
}

// share notes that a place may be used after its scope has ended.
func (tr *tracer) share(p place) place {
	if p.cell != nil {
		p.cell.escaped = true
	}
	return p
}

// descend goes through fields from a place of type t, and through any pointers on the way.
func (tr *tracer) descend(p place, t types.Type, fields []int) (place, types.Type) {
	for _, i := range fields {
		if to, ok := t.Underlying().(*types.Pointer); ok {
			p, t = as[*pointer](tr, tr.read(p)).place, to.Elem()
		}
		p, t = p.part(i), t.Underlying().(*types.Struct).Field(i).Type()
	}
	return p, t
}

func (tr *tracer) selector(e *ast.SelectorExpr) value {
	selection := tr.info().Selections[e]
	switch {
	case selection == nil:
		return tr.name(e.Sel)
	case selection.Kind() == types.MethodVal:
		return tr.methodValue(e, selection)
	case selection.Kind() == types.MethodExpr:
		panic(tr.refuse("a method expression cannot be translated"))
	}
	// By value, since an element that differs from point to point has no place.
	v := tr.eval(e.X)
	for _, i := range selection.Index() {
		if p, ok := v.(*pointer); ok {
			v = tr.read(p.place)
		}
		v = tr.part(v, i)
	}
	return v
}

// elements returns a slice of all of an array, of one that is pointed to, or of a
// slice. Unless inPlace is set, it may be of a copy of the array.
func (tr *tracer) elements(e ast.Expr, inPlace bool) *slice {
	switch t := tr.typeOf(e).Underlying().(type) {
	case *types.Array:
		if inPlace {
			return &slice{tr.locate(e), 0, int(t.Len())}
		}
		v := tr.eval(e)
		if s, ok := v.(stored); ok {
			return &slice{place{host: s.Value}, 0, int(t.Len())}
		}
		return &slice{tr.temporary(e, v), 0, int(t.Len())}
	case *types.Pointer:
		return &slice{as[*pointer](tr, tr.eval(e)).place, 0, int(t.Elem().Underlying().(*types.Array).Len())}
	case *types.Slice:
		if v := tr.eval(e); v != (null{}) {
			return as[*slice](tr, v)
		}
		return new(slice)
	}
	panic(tr.refuse("this use of %s cannot be translated", types.ExprString(e)))
}

func (tr *tracer) checkIndex(i rows.Node, s *slice) {
	tr.require(tr.within(i, 0, float64(s.hi-s.lo-1)), "an index here is out of range")
}

func (tr *tracer) index(e *ast.IndexExpr) value {
	if _, ok := tr.typeOf(e.X).Underlying().(*types.Map); ok {
		entries, key := as[*dictionary](tr, tr.eval(e.X)).entries, as[text](tr, tr.eval(e.Index))
		return tr.Apply(rows.Reader(func(float64) float64 { return entries[string(key)] }))
	}
	s := tr.elements(e.X, false)
	i := tr.number(tr.eval(e.Index))
	tr.checkIndex(i, s)
	if s.array.host.IsValid() && !tr.IsConstant(i) && s.hi > s.lo {
		if n, ok := tr.lookUp(s.array.host, s.lo, i); ok {
			return n
		}
	}
	if !tr.Varies(i) {
		return tr.read(s.array.part(s.lo + tr.integer(i)))
	}
	const maxChoices = 64
	if s.hi-s.lo > maxChoices || s.hi == s.lo {
		panic(tr.refuse("this index differs from point to point, and picks among more than %d values that are not captured numbers", maxChoices))
	}
	v := tr.read(s.array.part(s.lo))
	for k := s.lo + 1; k < s.hi; k++ {
		v = tr.merge(tr.equal(i, tr.Constant(float64(k-s.lo))), tr.read(s.array.part(k)), v)
	}
	return v
}

func (tr *tracer) reslice(e *ast.SliceExpr) value {
	s := tr.elements(e.X, true)
	lo, hi := 0, s.hi-s.lo
	if e.Low != nil {
		lo = tr.integer(tr.eval(e.Low))
	}
	if e.High != nil {
		hi = tr.integer(tr.eval(e.High))
	}
	if e.Slice3 || lo < 0 || lo > hi || hi > s.hi-s.lo {
		panic(tr.refuse("this slice expression depends on a capacity"))
	}
	if s.array.cell == nil && !s.array.host.IsValid() {
		return null{}
	}
	return &slice{tr.share(s.array), s.lo + lo, s.lo + hi}
}

func (tr *tracer) composite(e *ast.CompositeLit) value {
	t := tr.typeOf(e).Underlying()
	if to, ok := t.(*types.Pointer); ok { // &T left out within another literal
		return &pointer{tr.allocate(tr.fill(e, to.Elem().Underlying()))}
	}
	return tr.fill(e, t)
}

func (tr *tracer) fill(e *ast.CompositeLit, t types.Type) value {
	if _, ok := t.(*types.Map); ok {
		panic(tr.refuse("this line makes a map"))
	}
	sliceType, isSlice := t.(*types.Slice)
	r := new(record)
	if !isSlice {
		r = tr.zero(t).(*record)
	}
	i := 0
	for _, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			i, element = tr.key(pair.Key, t), pair.Value
		}
		if i >= len(r.parts) {
			r.parts = append(r.parts, tr.repeat(tr.zero(sliceType.Elem()), i+1-len(r.parts)).parts...)
		}
		r.parts[i] = tr.eval(element)
		i++
	}
	if isSlice {
		return &slice{tr.allocate(r), 0, len(r.parts)}
	}
	return r
}

// key returns the part of t that a key in a composite literal names.
func (tr *tracer) key(e ast.Expr, t types.Type) int {
	if s, ok := t.(*types.Struct); ok {
		return slices.IndexFunc(slices.Collect(s.Fields()), func(f *types.Var) bool { return f.Name() == e.(*ast.Ident).Name })
	}
	i, _ := constant.Int64Val(constant.ToInt(tr.info().Types[e].Value))
	return int(i)
}

package lower

// In yaegi, `v, ok := m[k]` keeps the previous v when the key is absent. The host does all work on maps.

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
)

type mapEntry struct {
	m, key  value
	element types.Type
	pos     token.Pos
}

func (f *function) mapEntry(e *ast.IndexExpr) mapEntry {
	m := f.operand(f.expr(e.X))
	t := m.typ.Underlying().(*types.Map)
	return mapEntry{m, f.operand(f.exprAs(e.Index, t.Key())), t.Elem(), e.Lbrack}
}

// lookup returns the element and whether it is there.
func (f *function) lookup(entry mapEntry) []value {
	zero := reflect.Zero(f.erase(entry.element))
	f.at(entry.pos)
	return f.host(func(in []reflect.Value) []reflect.Value {
		if v := in[0].MapIndex(in[1]); v.IsValid() {
			return []reflect.Value{v, reflect.ValueOf(true)}
		}
		return []reflect.Value{zero, reflect.ValueOf(false)}
	}, []types.Type{entry.element, boolType}, entry.m, entry.key)
}

func (f *function) store(entry mapEntry, v value) {
	f.at(entry.pos)
	f.host(func(in []reflect.Value) []reflect.Value {
		in[0].SetMapIndex(in[1], in[2])
		return nil
	}, nil, entry.m, entry.key, v)
}

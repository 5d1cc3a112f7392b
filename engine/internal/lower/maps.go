package lower

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/internal/ranks"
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

// onMap returns a host operation on a map.
func onMap(do ir.HostFunc) ir.Instruction {
	return ir.Instruction{Op: ir.Host, Name: "uses a map", Do: do, Borrows: true}
}

// lookup returns the element and whether it is there.
func (f *function) lookup(entry mapEntry) []value {
	absent := []reflect.Value{reflect.Zero(f.erase(entry.element)), reflect.ValueOf(false)}
	in := onMap(func(in []reflect.Value) []reflect.Value {
		if v := in[0].MapIndex(in[1]); v.IsValid() {
			return []reflect.Value{v, reflect.ValueOf(true)}
		}
		return absent
	})
	in.Op = ir.Lookup
	f.at(entry.pos)
	return f.perform(in, []types.Type{entry.element, boolType}, entry.m, entry.key)
}

func (f *function) store(entry mapEntry, v value) {
	in := onMap(effect(func(in []reflect.Value) { in[0].SetMapIndex(in[1], in[2]) }))
	in.Op = ir.Insert
	f.at(entry.pos)
	f.perform(in, nil, entry.m, entry.key, v)
}

type mapIterator interface {
	Next() bool
	Key() reflect.Value
	Value() reflect.Value
}

// rangeOver goes through a map: under MPI in one order, so that all ranks do the same.
func rangeOver(m reflect.Value) mapIterator {
	if ranks.Size() == 1 {
		return m.MapRange()
	}
	s := &sortedEntries{m: m}
	for it := m.MapRange(); it.Next(); {
		s.rest = append(s.rest, sortedEntry{fmt.Sprintf("%#v", it.Key()), it.Key(), it.Value()})
	}
	slices.SortFunc(s.rest, func(a, b sortedEntry) int { return cmp.Compare(a.text, b.text) })
	return s
}

type sortedEntry struct {
	text       string
	key, value reflect.Value
}

type sortedEntries struct {
	m    reflect.Value
	now  sortedEntry
	rest []sortedEntry
}

// Next skips the entries that have been deleted meanwhile.
func (s *sortedEntries) Next() bool {
	for len(s.rest) > 0 {
		if s.now, s.rest = s.rest[0], s.rest[1:]; !s.now.key.Equal(s.now.key) {
			return true // NaN can be neither looked up nor deleted.
		}
		if s.now.value = s.m.MapIndex(s.now.key); s.now.value.IsValid() {
			return true
		}
	}
	return false
}

func (s *sortedEntries) Key() reflect.Value   { return s.now.key }
func (s *sortedEntries) Value() reflect.Value { return s.now.value }

package lower

// Each instance of a generic function is lowered as a function of its own.

import (
	"go/ast"
	"go/types"
	"reflect"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/engine/internal/symbols"
)

type instance struct {
	origin *types.Func
	machine.Instance
}

// instance returns the storage of an instance, and has it lowered if it is new.
func (l *lowering) instance(origin *types.Func, args []types.Type) reflect.Value {
	if storage, ok := l.m.Instance(origin, args); ok {
		return storage
	}
	for _, i := range l.instances {
		if i.origin == origin && slices.EqualFunc(i.Args, args, types.Identical) {
			return i.Storage
		}
	}
	decl, pos := l.genericDecl(origin), l.pos
	subst := newSubstitution(decl, args)
	storage := reflect.New(l.erase(subst.apply(machine.Flatten(origin.Type()))))
	l.instances = append(l.instances, instance{origin, machine.Instance{Args: args, Storage: storage}})
	l.queue = append(l.queue, func() {
		l.pos = pos
		storage.Elem().Set(l.declared(decl, subst))
	})
	return storage
}

// reinstantiate makes the instances of a generic function follow its new definition.
func (l *lowering) reinstantiate(old, now *types.Func) (settings []setting) {
	decl := l.genericDecl(now)
	existing := slices.Clone(l.m.Instances(old))
	for _, i := range l.instances {
		if i.origin == old {
			existing = append(existing, i.Instance)
		}
	}
	for _, i := range existing {
		l.instances = append(l.instances, instance{now, i})
		l.overwrites = append(l.overwrites, i.Storage)
		settings = append(settings, setting{i.Storage, l.declared(decl, newSubstitution(decl, i.Args))})
	}
	return settings
}

func (l *lowering) genericDecl(origin *types.Func) *check.Function {
	if decl := l.Env.Generic(origin); decl != nil {
		return decl
	}
	if source := symbols.SourceOf(origin.Pkg()); source != nil {
		for _, decl := range source.File.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok && source.Info.Defs[decl.Name] == origin {
				return &check.Function{Object: origin, Decl: decl, Info: source.Info}
			}
		}
	}
	name := origin.Pkg().Name() + "." + origin.Name()
	cure := map[string]string{"errors.AsType": "errors.As", "rand.N": "rand.IntN", "iter.Pull": "a range loop", "iter.Pull2": "a range loop"}[name]
	if cure == "" {
		cure = "a function that is not generic"
	}
	refuse("%s is a compiled generic function, which a script cannot call; use %s", name, cure)
	return nil
}

// prepareMethods instantiates the methods that may be looked up at run time in a value of type t.
func (l *lowering) prepareMethods(t types.Type) {
	key := l.m.TypeOf(t)
	if l.prepared[key] || !key.Boxed {
		return
	}
	l.prepared[key] = true
	if named, ok := key.Go.(*types.Named); ok && named.TypeArgs() != nil {
		for method := range named.Origin().Methods() {
			l.instance(method, slices.Collect(named.TypeArgs().Types()))
		}
	}
	for _, part := range machine.Parts(t.Underlying()) {
		l.prepareMethods(part)
	}
}

// A substitution replaces the type parameters of one declaration. Nil replaces nothing.
type substitution struct {
	decl     *ast.FuncDecl
	replaced map[types.Type]types.Type
}

func newSubstitution(decl *check.Function, args []types.Type) *substitution {
	s := &substitution{decl.Decl, map[types.Type]types.Type{}}
	params := decl.Object.Signature().TypeParams()
	if params == nil {
		params = decl.Object.Signature().RecvTypeParams()
	}
	for i, arg := range args {
		s.replaced[params.At(i)] = arg
	}
	return s
}

func (s *substitution) apply(t types.Type) types.Type {
	if s == nil {
		return t
	}
	t = types.Unalias(t)
	if s.replaced[t] == nil {
		s.replaced[t] = s.rebuild(t)
	}
	return s.replaced[t]
}

func (s *substitution) rebuild(t types.Type) types.Type {
	switch t := t.(type) {
	case *types.Pointer:
		return types.NewPointer(s.apply(t.Elem()))
	case *types.Slice:
		return types.NewSlice(s.apply(t.Elem()))
	case *types.Array:
		return types.NewArray(s.apply(t.Elem()), t.Len())
	case *types.Map:
		return types.NewMap(s.apply(t.Key()), s.apply(t.Elem()))
	case *types.Chan:
		return types.NewChan(t.Dir(), s.apply(t.Elem()))
	case *types.Tuple:
		var vars []*types.Var
		for v := range t.Variables() {
			vars = append(vars, types.NewParam(v.Pos(), v.Pkg(), v.Name(), s.apply(v.Type())))
		}
		return types.NewTuple(vars...)
	case *types.Signature:
		return types.NewSignatureType(nil, nil, nil, s.apply(t.Params()).(*types.Tuple), s.apply(t.Results()).(*types.Tuple), t.Variadic())
	case *types.Struct:
		fields, tags := make([]*types.Var, t.NumFields()), make([]string, t.NumFields())
		for i := range fields {
			v := t.Field(i)
			fields[i], tags[i] = types.NewField(v.Pos(), v.Pkg(), v.Name(), s.apply(v.Type()), v.Embedded()), t.Tag(i)
		}
		return types.NewStruct(fields, tags)
	case *types.Interface:
		var methods []*types.Func
		for m := range t.Methods() {
			methods = append(methods, types.NewFunc(m.Pos(), m.Pkg(), m.Name(), s.rebuild(m.Type()).(*types.Signature)))
		}
		return types.NewInterfaceType(methods, nil).Complete()
	case *types.Named:
		return s.rebuildNamed(t)
	}
	return t
}

func (s *substitution) rebuildNamed(t *types.Named) types.Type {
	object := t.Obj()
	switch {
	case t.TypeArgs() != nil:
		instantiated, _ := types.Instantiate(nil, t.Origin(), s.applyAll(t.TypeArgs()), false) // Only validation fails.
		return instantiated
	case machine.IsScript(object) && s.decl.Pos() <= object.Pos() && object.Pos() < s.decl.End():
		local := types.NewNamed(types.NewTypeName(object.Pos(), object.Pkg(), object.Name(), nil), nil, nil)
		s.replaced[t] = local
		local.SetUnderlying(s.apply(t.Underlying()))
		return local
	}
	return t
}

func (s *substitution) applyAll(list *types.TypeList) (applied []types.Type) {
	for t := range list.Types() {
		applied = append(applied, s.apply(t))
	}
	return applied
}

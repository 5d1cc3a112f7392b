package machine

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"
)

// String returns the name that %T prints.
func (t *Type) String() string { return runtimeName(t.Go) }

// runtimeName writes t as Go's run time does, which is not as package types does.
func runtimeName(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return types.Typ[t.Kind()].Name() // byte is uint8
	case *types.Named:
		return definedName(t)
	case *types.Pointer:
		return "*" + runtimeName(t.Elem())
	case *types.Slice:
		return "[]" + runtimeName(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), runtimeName(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", runtimeName(t.Key()), runtimeName(t.Elem()))
	case *types.Chan:
		keywords := [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}
		return keywords[t.Dir()] + runtimeName(t.Elem())
	case *types.Signature:
		return "func" + signatureName(t)
	case *types.Struct:
		return "struct " + inBraces(fieldNames(t))
	case *types.Interface:
		var methods []string
		for method := range t.Methods() {
			methods = append(methods, method.Id()+signatureName(method.Signature()))
		}
		return "interface " + inBraces(methods)
	}
	return t.String()
}

func definedName(t *types.Named) string {
	name := t.Obj().Name()
	if t.Obj().Pkg() != nil {
		name = t.Obj().Pkg().Name() + "." + name
	}
	if t.TypeArgs() == nil {
		return name
	}
	var args []string
	for arg := range t.TypeArgs().Types() {
		args = append(args, runtimeName(arg))
	}
	return name + "[" + strings.Join(args, ",") + "]"
}

func signatureName(s *types.Signature) string {
	params, results := tupleNames(s.Params()), tupleNames(s.Results())
	if s.Variadic() {
		last := len(params) - 1
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	name := "(" + strings.Join(params, ", ") + ")"
	switch len(results) {
	case 0:
		return name
	case 1:
		return name + " " + results[0]
	}
	return name + " (" + strings.Join(results, ", ") + ")"
}

func tupleNames(tuple *types.Tuple) (names []string) {
	for v := range tuple.Variables() {
		names = append(names, runtimeName(v.Type()))
	}
	return names
}

func fieldNames(s *types.Struct) (fields []string) {
	for i := range s.NumFields() {
		field := runtimeName(s.Field(i).Type())
		if !s.Field(i).Embedded() {
			field = s.Field(i).Name() + " " + field
		}
		if s.Tag(i) != "" {
			field += " " + strconv.Quote(s.Tag(i))
		}
		fields = append(fields, field)
	}
	return fields
}

func inBraces(members []string) string {
	if len(members) == 0 {
		return "{}"
	}
	return "{ " + strings.Join(members, "; ") + " }"
}

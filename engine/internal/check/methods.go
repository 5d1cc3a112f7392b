package check

import (
	"go/ast"
	"go/types"
	"slices"
)

// addMethod gives a method to a type of an earlier input, which go/types allows
// only in the type's own package. It returns a plain function with the method's
// body, to be checked in its place.
func (u *Unit) addMethod(step *Step, it *item) ast.Decl {
	decl := it.method()
	standIn := asFunction(decl, decl.Body)
	var named *types.Named
	if object, ok := u.env.names[it.receiver].(*types.TypeName); ok {
		named, _ = types.Unalias(object.Type()).(*types.Named)
	}
	switch {
	case named == nil || scriptType(named) != named || types.IsInterface(named):
		u.errorAt(decl.Recv.Pos(), "cannot define a method on "+it.receiver+", which is not a concrete type of the script")
		return standIn
	case named.TypeParams() != nil || named.TypeArgs() != nil:
		u.errorAt(decl.Recv.Pos(), "a method of a generic type must be in the same input as the type")
		return standIn
	}
	header := asFunction(decl, endless())
	if u.typeCheck(fileOf(header), it.free); len(u.errors) > 0 {
		return standIn
	}
	found, index, _ := types.LookupFieldOrMethod(named, true, named.Obj().Pkg(), decl.Name.Name)
	if isVariable(found) && len(index) == 1 {
		u.errorAt(decl.Name.Pos(), it.receiver+" already has a field named "+decl.Name.Name)
		return standIn
	}
	signature := asMethod(u.Info.Defs[header.Name].Type().(*types.Signature))
	if scriptType(signature.Recv().Type()) != named {
		u.errorAt(decl.Recv.Pos(), "the receiver must be "+it.receiver+" or *"+it.receiver)
		return standIn
	}
	u.attach(step, decl, signature)
	return standIn
}

// attach adds a method to the type of its receiver, in place of any of that name.
func (u *Unit) attach(step *Step, decl *ast.FuncDecl, signature *types.Signature) {
	named := scriptType(signature.Recv().Type())
	method := types.NewFunc(decl.Name.Pos(), named.Obj().Pkg(), decl.Name.Name, signature)
	u.Info.Defs[decl.Name] = method
	restore := func() {}
	if old := u.env.current[methodKey(method)]; old != nil {
		restore = hide(old.object.(*types.Func))
	}
	named.AddMethod(method)
	u.AddsMethods, u.env.redefined = true, true // It may hide the method of an embedded type.
	step.Defines = append(step.Defines, u.enter(methodKey(method), method, func() {
		hide(method)
		restore()
	}))
}

func methodKey(method *types.Func) key {
	return key{scriptType(receiverOf(method)).Obj(), method.Name()}
}

// scriptType returns the script's own named type that t is or points to, or nil.
func scriptType(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil || named.Obj().Pkg().Path() != "main" {
		return nil
	}
	return named
}

// lookupMethod returns the declaration of the method that a script's type now has under a name, or nil.
func lookupMethod(t types.Type, addressable bool, name string) types.Object {
	found, _, _ := types.LookupFieldOrMethod(t, addressable, scriptType(t).Obj().Pkg(), name)
	if method, ok := found.(*types.Func); ok {
		return method.Origin()
	}
	return nil
}

// asFunction returns a function with the given body, whose first parameter is the receiver of a method.
func asFunction(method *ast.FuncDecl, body *ast.BlockStmt) *ast.FuncDecl {
	plain := *method.Type
	plain.Params = new(ast.FieldList)
	for _, field := range slices.Concat(method.Recv.List, method.Type.Params.List) {
		if field.Names == nil {
			field = &ast.Field{Names: []*ast.Ident{{NamePos: field.Pos(), Name: "_"}}, Type: field.Type}
		}
		plain.Params.List = append(plain.Params.List, field)
	}
	return &ast.FuncDecl{Name: &ast.Ident{NamePos: method.Name.Pos(), Name: "_"}, Type: &plain, Body: body}
}

// asMethod turns the first parameter of a signature into its receiver.
func asMethod(flat *types.Signature) *types.Signature {
	params := slices.Collect(flat.Params().Variables())
	return types.NewSignatureType(params[0], nil, nil, types.NewTuple(params[1:]...), flat.Results(), flat.Variadic())
}

// endless returns a body that suits every signature.
func endless() *ast.BlockStmt {
	return &ast.BlockStmt{List: []ast.Stmt{&ast.ForStmt{Body: new(ast.BlockStmt)}}}
}

// hide renames a method to "_", since a type's list of methods can only grow.
func hide(method *types.Func) (restore func()) {
	original := *method
	*method = *types.NewFunc(method.Pos(), method.Pkg(), "_", method.Signature())
	return func() { *method = original }
}

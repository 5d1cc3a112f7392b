package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/symbols"
)

// typeCheck checks a file as a package of its own, in which the given earlier names are known.
func (u *Unit) typeCheck(file *ast.File, known []string) *types.Package {
	for {
		var faults []types.Error
		config := types.Config{
			Importer: symbols.Importer(symbols.Import),
			Error: func(err error) {
				if fault := err.(types.Error); !tolerated(fault, file, u.Short) {
					faults = append(faults, fault)
				}
			},
		}
		pkg := u.env.scope(known)
		_ = types.NewChecker(&config, u.env.Fset, pkg, u.Info).Files([]*ast.File{file}) // The faults are collected above.
		if len(faults) > 0 && u.Short && (u.dropErrorResults(file) || u.addKeys(file)) {
			continue
		}
		for _, fault := range faults {
			if strings.HasPrefix(fault.Msg, "\t") && len(u.errors) > 0 {
				u.errors[len(u.errors)-1].Message += "\n\t" + u.env.Fset.Position(fault.Pos).String() + ": " + fault.Msg[1:]
			} else {
				u.errorAt(fault.Pos, u.explain(fault, file, pkg))
			}
		}
		if len(faults) == 0 {
			u.findSlips(file)
		}
		return pkg
	}
}

// scope returns a new package in which the given names have their present meanings.
// Every package has the path "main", so that each can use the others' unexported fields.
func (e *Env) scope(names []string) *types.Package {
	pkg := types.NewPackage("main", "main")
	for _, name := range names {
		insert(pkg, e.Lookup(name))
	}
	for _, must := range mustFuncs() {
		pkg.Scope().Insert(must)
	}
	return pkg
}

func insert(pkg *types.Package, object types.Object) {
	if imported, ok := object.(*types.PkgName); ok {
		object = types.NewPkgName(token.NoPos, pkg, imported.Name(), imported.Imported())
	}
	if object != nil {
		pkg.Scope().Insert(object)
	}
}

// tolerated reports whether a fault need not stop a script: something is unused.
func tolerated(fault types.Error, file *ast.File, short bool) bool {
	if fault.Soft && strings.Contains(fault.Msg, "and not used") {
		return true
	}
	if !short || !strings.HasSuffix(fault.Msg, " is not used") {
		return false
	}
	wrapper, ok := file.Decls[0].(*ast.FuncDecl)
	if !ok || wrapper.Name.Name != "_" || wrapper.Body == nil || len(wrapper.Body.List) != 1 {
		return false
	}
	stmt, ok := wrapper.Body.List[0].(*ast.ExprStmt)
	return ok && fault.Pos == stmt.Pos()
}

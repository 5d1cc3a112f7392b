// Package check parses and type-checks scripts, whole programs and the short form
// alike, and arranges each as a list of steps. It keeps the names that earlier
// inputs have defined, and never checks those inputs again.
package check

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/symbols"
)

// A Diagnostic is an error or a warning.
type Diagnostic struct {
	Pos     token.Position
	Message string
}

// An Env holds the names that the inputs so far have defined.
type Env struct {
	Fset *token.FileSet

	names     map[string]types.Object
	typeDecls map[types.Object]typeDecl
	generics  map[*types.Func]*Function
	live      map[string][]*liveConstant
}

// NewEnv returns an environment in which nothing is defined.
func NewEnv() *Env {
	return &Env{
		Fset:      token.NewFileSet(),
		names:     map[string]types.Object{},
		typeDecls: map[types.Object]typeDecl{},
		generics:  map[*types.Func]*Function{},
		live:      map[string][]*liveConstant{},
	}
}

// A Unit is an input that has passed the check.
type Unit struct {
	Info *types.Info
	// Short tells that it is in the short form, where a call's error that is left off stops the run.
	Short    bool
	Steps    []*Step
	Warnings []Diagnostic
	// AddsMethods tells that it changes the methods of an earlier type.
	AddsMethods bool

	env       *Env
	stale     []staleUse
	errors    []Diagnostic
	constants map[types.Object]ast.Expr // the definitions of those that it declares
}

// A Step is a part of a unit that is done in one go, in the order of its fields.
type Step struct {
	Defines []Definition
	Updates []Update
	Funcs   []*Function
	Inits   []*types.Initializer
	Calls   []*types.Func // init functions and main
	Stmt    ast.Stmt
	// Show tells that Stmt is an expression whose value is the unit's result.
	Show bool
}

// A Definition gives a name, or a method of an earlier type, a new meaning.
type Definition struct {
	Object, Previous types.Object
	// Same tells that the type is unchanged, so that earlier code should see the new definition.
	Same bool

	name string // with the receiver's, for a method
	undo func()
}

// An Update sets a variable that stands for a constant expression.
type Update struct {
	Var   *types.Var
	Value constant.Value
}

// A Function is a declared function or method.
type Function struct {
	Object *types.Func
	Decl   *ast.FuncDecl
	Info   *types.Info
	Short  bool
}

// Generic returns the declaration of a generic function, or of a method of a generic type.
func (e *Env) Generic(origin *types.Func) *Function { return e.generics[origin] }

// IsGeneric reports whether f must be instantiated.
func IsGeneric(f *types.Func) bool {
	return f.Signature().TypeParams() != nil || f.Signature().RecvTypeParams() != nil
}

// Lookup returns what a name means at the top level, or nil. It may be the name of a package that is not yet imported.
func (e *Env) Lookup(name string) types.Object {
	if object := e.names[name]; object != nil {
		return object
	}
	if path := symbols.Names()[name]; path != "" {
		if p, err := symbols.Import(path); err == nil {
			return types.NewPkgName(token.NoPos, nil, name, p)
		}
	}
	return nil
}

// Names lists the names that have been defined or imported, sorted.
func (e *Env) Names() []string {
	names := make([]string, 0, len(e.names))
	for name := range e.names {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

// maxErrors is the number of errors reported for one input.
const maxErrors = 10

// Check checks an input. If there are no errors its definitions take effect, until [Unit.Abandon] undoes them.
func (e *Env) Check(name, source string) (*Unit, []Diagnostic) {
	u := &Unit{Info: symbols.NewInfo(), env: e, constants: map[types.Object]ast.Expr{}}
	source = normalize(source)
	switch text := scan(name, source); {
	case text.fault != nil:
		return nil, []Diagnostic{*text.fault}
	case len(text.tokens) > 0 && text.tokens[0].kind == token.PACKAGE:
		u.program(name, source)
	default:
		u.Short = true
		u.shortForm(text)
	}
	if len(u.errors) > 0 {
		u.Abandon(0)
		slices.SortStableFunc(u.errors, func(a, b Diagnostic) int {
			return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
		})
		return nil, u.errors[:min(len(u.errors), maxErrors)]
	}
	u.warnOfStaleUses()
	return u, nil
}

// Abandon undoes the definitions of a unit that failed after its first steps were
// done. Names that those steps introduced stay; older names get back their meanings.
func (u *Unit) Abandon(done int) {
	older := map[string]bool{}
	for _, step := range slices.Backward(u.Steps) {
		for _, d := range step.Defines {
			older[d.name] = d.Previous != nil
		}
	}
	for i, step := range slices.Backward(u.Steps) {
		for _, d := range slices.Backward(step.Defines) {
			if i >= done || older[d.name] {
				d.undo()
			}
		}
	}
}

func (u *Unit) errorAt(pos token.Pos, message string) {
	u.errors = append(u.errors, Diagnostic{u.env.Fset.Position(pos), message})
}

func (u *Unit) warnAt(pos token.Pos, message string) {
	if d := (Diagnostic{u.env.Fset.Position(pos), message}); !slices.Contains(u.Warnings, d) {
		u.Warnings = append(u.Warnings, d)
	}
}

func (u *Unit) newStep() *Step {
	u.Steps = append(u.Steps, new(Step))
	return u.Steps[len(u.Steps)-1]
}

// define makes object the meaning of its name.
func (u *Unit) define(step *Step, object types.Object) {
	if object == nil || object.Name() == "_" {
		return
	}
	names, name := u.env.names, object.Name()
	d := Definition{Object: object, Previous: names[name], name: name}
	d.Same = u.Short && isStored(object) && isStored(d.Previous) && types.Identical(object.Type(), d.Previous.Type())
	d.undo = func() {
		if names[name] = d.Previous; d.Previous == nil {
			delete(names, name)
		}
	}
	names[name] = object
	step.Defines = append(step.Defines, d)
}

func isStored(object types.Object) bool {
	switch object.(type) {
	case *types.Var, *types.Func:
		return true
	}
	return false
}

// program checks a file with a package clause. It sees nothing of earlier inputs.
func (u *Unit) program(name, source string) {
	file, err := parser.ParseFile(u.env.Fset, name, source, parser.SkipObjectResolution)
	if !u.parsed(file, err) {
		return
	}
	if file.Name.Name != "main" {
		u.errorAt(file.Name.Pos(), "a script must be package main, or have no package line")
		return
	}
	for _, spec := range file.Imports {
		u.importPackage(spec)
	}
	if len(u.errors) > 0 {
		return
	}
	pkg := u.typeCheck(file, nil)
	main, _ := pkg.Scope().Lookup("main").(*types.Func)
	if len(u.errors) == 0 && main == nil {
		u.errorAt(file.Name.Pos(), "there is no func main; add one, or drop the package line to use the short form")
	}
	if len(u.errors) > 0 {
		return
	}
	step := u.newStep()
	u.declare(step, pkg, file.Decls)
	for _, spec := range file.Imports {
		if name := u.Info.PkgNameOf(spec); name != nil && name.Name() != "." {
			u.define(step, name)
		}
	}
	u.newStep().Calls = []*types.Func{main}
}

// declare fills a step with checked declarations.
func (u *Unit) declare(step *Step, pkg *types.Package, decls []ast.Decl) {
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if _, imported := object.(*types.PkgName); object.Pkg() == pkg && !imported {
			u.define(step, object)
		}
	}
	for _, decl := range decls {
		decl, ok := decl.(*ast.FuncDecl)
		if !ok || decl.Name.Name == "_" {
			continue
		}
		f := &Function{Object: u.Info.Defs[decl.Name].(*types.Func), Decl: decl, Info: u.Info, Short: u.Short}
		if IsGeneric(f.Object) {
			u.env.generics[f.Object] = f
		}
		step.Funcs = append(step.Funcs, f)
		if decl.Recv == nil && decl.Name.Name == "init" {
			step.Calls = append(step.Calls, f.Object)
		}
	}
	step.Inits, u.Info.InitOrder = u.Info.InitOrder, nil
}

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

// Package check parses and type-checks scripts, whole programs and the short form
// alike, and arranges each as a list of steps. It keeps the names that earlier
// inputs have defined, and tells what a new definition leaves on an old one.
package check

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"slices"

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

	names    map[string]types.Object
	generics map[*types.Func]*Function

	records   map[types.Object]*record
	current   map[key]*record
	wordings  map[wording]*record // the last definition with each text
	redefined bool                // whether anything has ever been defined again

	followers map[string][]*piece       // by the name of a constant that they use
	standIns  map[types.Object][]string // for the variable of a site, the constants that it stands for
	unsettled []*piece                  // those whose sites a failed input has left unset

	literals map[*ast.FuncLit]*code
	holdings map[*record][]holding
	inputs   map[[sha256.Size]byte]bool // digests of those so far
	warned   map[lag]bool
}

// NewEnv returns an environment in which nothing is defined.
func NewEnv() *Env {
	return &Env{
		Fset:      token.NewFileSet(),
		names:     map[string]types.Object{},
		generics:  map[*types.Func]*Function{},
		records:   map[types.Object]*record{},
		current:   map[key]*record{},
		wordings:  map[wording]*record{},
		standIns:  map[types.Object][]string{},
		followers: map[string][]*piece{},
		literals:  map[*ast.FuncLit]*code{},
		holdings:  map[*record][]holding{},
		inputs:    map[[sha256.Size]byte]bool{},
		warned:    map[lag]bool{},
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
	start     token.Pos // positions before it are those of earlier inputs
	undo      []func()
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

	pieces []*piece // whose sites it sets
	undo   []func() // of what it notes beside its definitions
}

// A Definition gives a name, or a method of an earlier type, a new meaning.
type Definition struct {
	Object, Previous types.Object
	// Same tells that Previous has the same type, so that code which uses it should see the new definition.
	// Definitions of other types may have come between the two.
	Same bool

	record *record
	undo   func()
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
	u := e.newUnit()
	u.settle()
	return u.check(name, source)
}

func (e *Env) newUnit() *Unit {
	return &Unit{Info: symbols.NewInfo(), env: e, start: token.Pos(e.Fset.Base()), constants: map[types.Object]ast.Expr{}}
}

func (u *Unit) check(name, source string) (*Unit, []Diagnostic) {
	u.read(name, normalize(source))
	if len(u.errors) > 0 {
		u.Abandon(0)
		slices.SortStableFunc(u.errors, func(a, b Diagnostic) int {
			return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
		})
		return nil, u.errors[:min(len(u.errors), maxErrors)]
	}
	return u, nil
}

func (u *Unit) read(name, source string) {
	defer func() {
		if r := recover(); r != nil { // It must not cost the user a session.
			message := fmt.Sprint("Alfven cannot check this, which is a fault of its own: ", r)
			u.errors = append(u.errors, Diagnostic{token.Position{Filename: name}, message})
		}
	}()
	switch text := scan(name, source); {
	case text.fault != nil:
		u.errors = append(u.errors, *text.fault)
	case len(text.tokens) > 0 && text.tokens[0].kind == token.PACKAGE:
		u.program(name, source)
	default:
		u.Short = true
		u.shortForm(text)
	}
	if len(u.errors) == 0 {
		u.warnOfLags(source)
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
	var items []*item
	for _, decl := range file.Decls {
		items = append(items, declItem(decl, u.sourceOf(decl, source)))
	}
	u.remember(step, items...)
	for _, it := range items {
		if it.is(token.VAR) {
			u.track(step, u.Info, it.decl)
		}
	}
	u.followChanges(step)
	u.call(main)
}

// call adds a step that calls main.
func (u *Unit) call(main *types.Func) {
	step := u.newStep()
	step.Calls = []*types.Func{main}
	if body := u.env.records[main].code; body.body != nil {
		u.track(step, body.info, body.body)
	}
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
		if decl, ok := decl.(*ast.FuncDecl); ok && decl.Name.Name != "_" {
			u.addFunction(step, decl)
		}
	}
	step.Inits, u.Info.InitOrder = u.Info.InitOrder, nil
}

func (u *Unit) addFunction(step *Step, decl *ast.FuncDecl) {
	f := &Function{Object: u.Info.Defs[decl.Name].(*types.Func), Decl: decl, Info: u.Info, Short: u.Short}
	if IsGeneric(f.Object) {
		u.env.generics[f.Object] = f
	}
	step.Funcs = append(step.Funcs, f)
	if decl.Recv == nil && decl.Name.Name == "init" {
		step.Calls = append(step.Calls, f.Object)
	}
}

// Package lower turns a checked script into the instructions of package ir.
//
// This is the one place where Go's semantics is written. Each file holds the rule
// for one kind of construct.
package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"io"
	"reflect"
	"regexp"
	"sync/atomic"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

// A Config is what lowered code is linked with.
type Config struct {
	Env     *check.Env
	Machine *machine.Machine
	// Library returns a compiled function, or a pointer to a compiled variable. For
	// "Type.Method" it returns a replacement, or the zero Value if there is none.
	Library func(path, name string) reflect.Value
	// Stream returns what should stand for an *os.File in an interface.
	Stream func(file any) any
	// Stderr takes the output of print and println.
	Stderr io.Writer
}

// A Program is a lowered unit.
type Program struct {
	// Functions must be given their bodies before the program runs.
	Functions []*machine.Code

	main       reflect.Value
	instances  []instance
	m          *machine.Machine
	done       atomic.Int64    // a script that was left behind may still be running
	overwrites []reflect.Value // pointers to what earlier units defined
	saved      []reflect.Value
	shown      []Shown
}

// Shown is a value of a unit's last expression.
type Shown struct {
	Type  types.Type
	Value reflect.Value
}

// Run runs the compiled program and returns the values to show. It panics as the script does.
func (p *Program) Run() []Shown {
	p.main.Call(nil)
	return p.shown
}

// Link prepares for Run, once every function has been compiled.
func (p *Program) Link() {
	for _, i := range p.instances {
		p.m.SetInstances(i.origin, append(p.m.Instances(i.origin), i.Instance))
	}
	for _, pointer := range p.overwrites {
		p.saved = append(p.saved, machine.Copy(pointer.Elem()))
	}
}

// Undo follows a run that failed. It restores what the unit defined again, and returns the number of steps that were done.
func (p *Program) Undo() int {
	for i, pointer := range p.overwrites {
		pointer.Elem().Set(p.saved[i])
	}
	return int(p.done.Load())
}

// A lowering is the work on one unit.
type lowering struct {
	Config
	*Program
	queue    []func() // instances that are yet to be lowered
	prepared map[*machine.Type]bool
	pos      token.Pos // for errors
}

// A refusal is the panic by which lowering gives up.
type refusal string

func refuse(format string, args ...any) { panic(refusal(fmt.Sprintf(format, args...))) }

// Lower lowers a unit, or refuses a construct in it.
func Lower(config Config, unit *check.Unit) (program *Program, fault *check.Diagnostic) {
	l := &lowering{
		Config:   config,
		Program:  &Program{m: config.Machine},
		prepared: map[*machine.Type]bool{},
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal, machine.Unsupported:
			fault = &check.Diagnostic{Pos: l.m.Fset.Position(l.pos), Message: fmt.Sprint(r)}
		default:
			fault = &check.Diagnostic{Pos: l.m.Fset.Position(l.pos), Message: fmt.Sprint("Alfven cannot run this, which is a fault of its own: ", r)}
		}
	}()
	l.allocate(unit)
	top := l.newFunction(&scope{info: unit.Info, short: unit.Short}, "the top level", nil)
	top.begin(types.NewSignatureType(nil, nil, nil, nil, nil, false), nil, false)
	for i, step := range unit.Steps {
		top.step(i, step)
	}
	top.end()
	l.main = top.code.Close(nil)
	for i := 0; i < len(l.queue); i++ {
		l.queue[i]()
	}
	return l.Program, nil
}

// allocate gives storage to the unit's variables. A name that keeps its type keeps
// its storage, which is how earlier functions come to see the new definition.
func (l *lowering) allocate(unit *check.Unit) {
	introduced := map[types.Object]bool{} // A failure has nothing to restore for these.
	for _, step := range unit.Steps {
		for _, d := range step.Defines {
			l.pos = d.Object.Pos()
			introduced[d.Object] = !d.Same || introduced[d.Previous]
			_, isVariable := d.Object.(*types.Var)
			if f, ok := d.Object.(*types.Func); ok && check.IsGeneric(f) {
				continue
			}
			if d.Same {
				l.m.Bind(d.Object, l.m.Storage(d.Previous))
			} else if isVariable {
				l.m.Storage(d.Object)
			}
			if !introduced[d.Object] {
				l.overwrites = append(l.overwrites, l.m.Storage(d.Object))
			}
		}
		for _, update := range step.Updates {
			l.overwrites = append(l.overwrites, l.m.Storage(update.Var))
		}
	}
}

// A setting is a value that a step puts in storage before it runs.
type setting struct{ pointer, value reflect.Value }

// step lowers a step of the top level. Variables are assigned in the order that
// go/types found.
func (f *function) step(index int, step *check.Step) {
	var settings []setting
	for _, update := range step.Updates {
		settings = append(settings, setting{f.m.Storage(update.Var), f.constantValue(update.Value, update.Var.Type())})
	}
	for _, decl := range step.Funcs {
		if !check.IsGeneric(decl.Object) {
			settings = append(settings, setting{f.m.Storage(decl.Object), f.declared(decl, nil)})
		}
	}
	for _, d := range step.Defines {
		if now, ok := d.Object.(*types.Func); ok && d.Same && check.IsGeneric(now) {
			settings = append(settings, f.reinstantiate(d.Previous.(*types.Func), now)...)
		}
	}
	program := f.Program
	f.host(effect(func([]reflect.Value) {
		program.done.Store(int64(index))
		for _, s := range settings {
			s.pointer.Elem().Set(s.value)
		}
	}), nil)
	for _, init := range step.Inits {
		f.findCells(init.Rhs)
		release := f.mark()
		targets := make([]target, len(init.Lhs))
		for i, v := range init.Lhs {
			targets[i] = f.variableTarget(v)
		}
		f.at(init.Rhs.Pos())
		f.hoist(init.Rhs)
		f.assignAll(targets, []ast.Expr{init.Rhs})
		release()
	}
	for _, callee := range step.Calls {
		f.at(token.NoPos)
		f.invoke(f.definition(callee), nil, nil)
	}
	if step.Stmt != nil {
		f.findLabels([]ast.Stmt{step.Stmt})
		f.findCells(step.Stmt)
	}
	if step.Show {
		f.show(step.Stmt.(*ast.ExprStmt).X)
	} else if step.Stmt != nil {
		f.stmt(step.Stmt)
	}
}

// show keeps the values of the last expression, but not the byte count of a call that prints.
func (f *function) show(e ast.Expr) {
	f.pos = e.Pos()
	f.at(e.Pos())
	if f.info.Types[e].IsNil() {
		return
	}
	values := f.discardError(e)
	if call, ok := ast.Unparen(e).(*ast.CallExpr); len(values) == 0 || ok && f.onlyCounts(call) {
		return
	}
	program := f.Program
	f.host(func(in []reflect.Value) []reflect.Value {
		for i, v := range in {
			program.shown = append(program.shown, Shown{values[i].typ, v})
		}
		return nil
	}, nil, values...)
	for _, v := range values {
		f.prepareMethods(v.typ)
	}
}

func (f *function) onlyCounts(call *ast.CallExpr) bool {
	signature, ok := f.info.TypeOf(call.Fun).(*types.Signature)
	if !ok || f.info.Types[call.Fun].IsBuiltin() {
		return types.ExprString(call.Fun) == "copy"
	}
	results := signature.Results()
	if results.Len() != 2 || !check.EndsInError(results) || !is(results.At(0).Type(), types.IsInteger) {
		return false
	}
	callee, _ := f.callee(call.Fun).(*types.Func)
	return callee != nil && !machine.IsScript(callee) && writes.MatchString(callee.Name())
}

var writes = regexp.MustCompile(`^(Print|Fprint|Write|Copy)`)

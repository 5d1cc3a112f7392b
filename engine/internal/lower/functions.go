package lower

// Named results are ordinary variables, which are copied out at the end.

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

// A scope is what a declaration shares with the function literals inside it.
type scope struct {
	info   *types.Info
	short  bool
	hidden bool // it is library source
	subst  *substitution
	cells  map[*types.Var]bool
}

// A function is one that is being lowered.
type function struct {
	*lowering
	*scope
	emitter
	code   *machine.Code
	syntax ast.Node // an *ast.FuncDecl or *ast.FuncLit; nil for code that no one wrote as a function

	captured  []*types.Var
	variables map[*types.Var]value // a cell's value is its pointer
	evaluated map[ast.Expr][]value
	postponed *ast.CallExpr // the latest call of a defer or go statement

	*flow
	resultTypes []types.Type // of the lowered function
	iteration   *iteration   // if it is the body of a loop over a function
}

// A flow is what the bodies of loops over functions share with the function around them.
type flow struct {
	results []*types.Var
	exit    *label
	labels  map[string]*label
	loops   []*breakable
}

func (l *lowering) newFunction(s *scope, name string, syntax ast.Node) *function {
	if s.cells == nil {
		s.cells = map[*types.Var]bool{}
	}
	return &function{
		lowering:  l,
		scope:     s,
		emitter:   emitter{idle: map[reflect.Type][]*ir.Variable{}},
		code:      l.m.NewCode(&ir.Function{Name: name, Pos: l.pos}),
		syntax:    syntax,
		variables: map[*types.Var]value{},
		evaluated: map[ast.Expr][]value{},
	}
}

// declared lowers a function or method, or an instance of one, and returns it as a value.
func (l *lowering) declared(decl *check.Function, subst *substitution) reflect.Value {
	if decl.Decl.Body == nil {
		refuse("func %s has no body", decl.Object.Name())
	}
	name := decl.Decl.Name.Name
	if recv := decl.Object.Signature().Recv(); recv != nil {
		l.m.AddMethod(decl.Object, name)
		name = machine.TypeString(machine.Deref(recv.Type())) + "." + name
	}
	s := &scope{info: decl.Info, short: decl.Short, hidden: !machine.IsScript(decl.Object), subst: subst}
	if !s.hidden {
		l.pos = decl.Decl.Pos()
	}
	f := l.newFunction(s, name, decl.Decl)
	f.findCells(decl.Decl.Body)
	f.whole(machine.Flatten(decl.Object.Type()), decl.Decl.Recv, decl.Decl.Type, decl.Decl.Body)
	return f.code.Close(nil)
}

// locate notes the place that a refusal would name.
func (f *function) locate(n ast.Node) {
	if !f.hidden {
		f.pos = n.Pos()
	}
}

// whole lowers a function that has a signature of its own.
func (f *function) whole(t types.Type, recv *ast.FieldList, syntax *ast.FuncType, body *ast.BlockStmt) {
	signature := f.subst.apply(t).(*types.Signature)
	firstDefer, leaps := f.survey(body)
	defers := firstDefer.IsValid()
	f.begin(signature, f.namesIn(syntax.Results), defers || leaps)
	params := append(f.namesIn(recv), f.namesIn(syntax.Params)...)
	for i, v := range params {
		arg := f.parameter(signature.Params().At(i).Type())
		switch {
		case v == nil:
		case f.cells[v]:
			f.declare(v)
			f.set(f.variable(v), arg)
		default:
			f.variables[v] = arg
		}
	}
	if defers && len(f.results) > 0 {
		args := []value{f.frame()}
		for _, v := range f.results {
			args = append(args, f.cell(v))
		}
		keep := effect(func(in []reflect.Value) { frameOf(in[0]).KeepResults(in[1:]) })
		f.at(firstDefer)
		f.perform(ir.Instruction{Op: ir.Host, Name: "uses defer", Do: keep}, nil, args...)
	}
	f.block(body.List)
	f.end()
}

// namesIn returns the variable of each entry of a list, or nil where it has no name.
func (f *function) namesIn(list *ast.FieldList) (vars []*types.Var) {
	if list == nil {
		return nil
	}
	for _, field := range list.List {
		if field.Names == nil {
			vars = append(vars, nil)
		}
		for _, name := range field.Names {
			v, _ := f.info.Defs[name].(*types.Var)
			vars = append(vars, v)
		}
	}
	return vars
}

func (f *function) parameter(t types.Type) value {
	v := f.local(t)
	f.code.Params = append(f.code.Params, v.ref.(*ir.Variable))
	return v
}

// survey finds a function's first defer statement, if any, and reports whether it has a loop over a function.
func (f *function) survey(body *ast.BlockStmt) (firstDefer token.Pos, leaps bool) {
	ast.Inspect(body, func(n ast.Node) bool {
		if _, isDefer := n.(*ast.DeferStmt); isDefer && !firstDefer.IsValid() {
			firstDefer = n.Pos()
		}
		_, isLiteral := n.(*ast.FuncLit)
		leaps = leaps || f.rangesOverFunc(n)
		return !isLiteral
	})
	return firstDefer, leaps
}

// begin declares the results. They are shared if something outside the body can reach them.
func (f *function) begin(signature *types.Signature, named []*types.Var, shared bool) {
	f.code.Type = f.erase(signature)
	f.resultTypes = machine.Parts(signature.Results())
	f.flow = &flow{exit: f.newLabel(), labels: map[string]*label{}}
	for i, t := range f.resultTypes {
		v := named[i]
		if v == nil {
			v = types.NewVar(token.NoPos, nil, "", t)
		}
		f.results = append(f.results, v)
		f.cells[v] = f.cells[v] || shared
		if f.cells[v] || named[i] != nil {
			f.declare(v)
			f.set(f.variable(v), f.zero(t))
		}
	}
}

func (f *function) returnStmt(s *ast.ReturnStmt) {
	if len(s.Results) == 0 {
		f.jump(f.exit)
		return
	}
	f.hoist(s.Results...)
	wanted := make([]types.Type, len(f.results))
	for i, v := range f.results {
		wanted[i] = f.subst.apply(v.Type())
	}
	values := f.valuesAs(s.Results, wanted)
	direct := true
	for _, v := range f.results {
		direct = direct && !f.cells[v]
	}
	if direct {
		f.leave(values)
		return
	}
	for i := range values {
		values[i] = f.freeze(values[i])
	}
	for i, v := range f.results {
		f.set(f.variable(v), values[i])
	}
	f.jump(f.exit)
}

func (f *function) leave(values []value) { f.perform(ir.Instruction{Op: ir.Return}, nil, values...) }

// end finishes a function that begin started.
func (f *function) end() {
	f.place(f.exit)
	var values []value
	for i, v := range f.results {
		if _, declared := f.variables[v]; declared {
			values = append(values, f.variable(v))
		} else {
			values = append(values, f.zero(f.resultTypes[i]))
		}
	}
	f.leave(values)
	f.finish()
}

// finish adds the function to the program.
func (f *function) finish() {
	if 1+len(f.code.Free)+len(f.code.Params)+len(f.resultTypes) > machine.MaxParameters {
		refuse("a function may have at most %d parameters, results and captured variables; group them in a struct", machine.MaxParameters)
	}
	f.Functions = append(f.Functions, f.code)
}

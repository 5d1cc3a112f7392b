package lower

// yaegi keeps a named result from one call to the next, and overwrites it while
// `return -v, u` is still reading it. So results are ordinary variables, copied out at the end.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/check"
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
	code *machine.Code

	params    []string
	variables map[*types.Var]value // a cell's value is its pointer
	evaluated map[ast.Expr][]value
	passes    string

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
		lowering: l,
		scope:    s,
		emitter:  emitter{labelled: true, idle: map[reflect.Type][]string{}, zeros: map[reflect.Type]string{}},
		code: &machine.Code{
			Name: name, Syntax: syntax, Info: s.info, Fset: l.m.Fset,
			Generic: s.subst != nil, Globals: map[types.Object]reflect.Value{},
		},
		variables: map[*types.Var]value{},
		evaluated: map[ast.Expr][]value{},
	}
}

// declared lowers a function or method, or an instance of one, and returns it as a value.
func (l *lowering) declared(decl *check.Function, subst *substitution) reflect.Value {
	if decl.Decl.Body == nil {
		refuse("func %s has no body", decl.Object.Name())
	}
	name := decl.Object.Name()
	if recv := decl.Object.Signature().Recv(); recv != nil {
		name = machine.TypeString(machine.Deref(recv.Type())) + "." + name
	}
	s := &scope{info: decl.Info, short: decl.Short, hidden: !machine.IsScript(decl.Object), subst: subst}
	f := l.newFunction(s, name, decl.Decl)
	f.locate(decl.Decl)
	f.findCells(decl.Decl.Body)
	return l.m.Close(f.whole(machine.Flatten(decl.Object.Type()), decl.Decl.Recv, decl.Decl.Type, decl.Decl.Body), nil)
}

// locate notes the place that a refusal would name.
func (f *function) locate(n ast.Node) {
	if !f.hidden {
		f.pos = n.Pos()
	}
}

// whole lowers a function that has a signature of its own.
func (f *function) whole(t types.Type, recv *ast.FieldList, syntax *ast.FuncType, body *ast.BlockStmt) *machine.Code {
	signature := f.subst.apply(t).(*types.Signature)
	defers, leaps := f.survey(body)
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
		args := []value{frameValue}
		for _, v := range f.results {
			args = append(args, f.cell(v))
		}
		f.host(func(in []reflect.Value) []reflect.Value {
			frameOf(in[0]).KeepResults(in[1:])
			return nil
		}, nil, args...)
	}
	f.block(body.List)
	return f.end()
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
	name := f.name("p")
	f.params = append(f.params, name+" "+f.typeName(t))
	return value{name, t, variableForm}
}

// survey reports whether a function has a defer statement, and a loop over a function.
func (f *function) survey(body *ast.BlockStmt) (defers, leaps bool) {
	ast.Inspect(body, func(n ast.Node) bool {
		_, isDefer := n.(*ast.DeferStmt)
		_, isLiteral := n.(*ast.FuncLit)
		defers, leaps = defers || isDefer, leaps || f.rangesOverFunc(n)
		return !isLiteral
	})
	return defers, leaps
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
		if f.cells[v] = f.cells[v] || shared; f.cells[v] || named[i] != nil {
			f.declare(v)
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
		if _, declared := f.variables[v]; !declared && !f.cells[v] {
			f.declare(v)
		}
		f.set(f.variable(v), values[i])
	}
	f.jump(f.exit)
}

func (f *function) leave(values []value) {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = f.named(v).text
	}
	if len(values) == 0 {
		// yaegi recurses without end on a bare return that can be reached in two ways.
		only := f.newLabel()
		f.jump(only)
		f.place(only)
	}
	f.emit("return %s", strings.Join(texts, ", "))
}

// end finishes a function that begin started.
func (f *function) end() *machine.Code {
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
	return f.finish()
}

// finish adds the function's source to the program. It jumps over the declarations, which have nothing to do.
func (f *function) finish() *machine.Code {
	params := []string{"f " + f.typeName(frameType)}
	for _, v := range f.code.Free {
		params = append(params, f.variables[v].text+" "+f.typeName(f.variables[v].typ))
	}
	params = append(params, f.params...)
	var results []string
	for _, t := range f.resultTypes {
		results = append(results, f.typeName(t))
	}
	if len(params)+len(results) > machine.MaxParameters {
		refuse("a function may have at most %d parameters, results and captured variables; group them in a struct", machine.MaxParameters)
	}
	name := fmt.Sprint("F", len(f.Functions))
	source := fmt.Sprintf("func %s(%s) (%s) {\n\tgoto start\n%sstart:\n%s}\n",
		name, strings.Join(params, ", "), strings.Join(results, ", "), &f.locals, &f.body)
	f.Functions = append(f.Functions, Function{name, source, f.code})
	return f.code
}

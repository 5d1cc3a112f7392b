package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"github.com/alfven-go/alfven/engine/internal/nearest"
	"github.com/alfven-go/alfven/engine/internal/symbols"
)

// shortForm checks an input without a package clause.
//
// Each statement is checked by itself, and the variables that it declares become
// names for all that follows. A declaration is checked in its turn, but sooner if
// a statement needs it, and later if it needs a variable that is yet to come.
func (u *Unit) shortForm(t *text) {
	items := u.split(t)
	if len(items) > MaxItems {
		u.errors = append(u.errors, Diagnostic{token.Position{Filename: t.name},
			fmt.Sprintf("there are more than %d top-level statements; use a loop, or keep data in files of their own", MaxItems)})
	}
	var main *item
	for rest := items; len(rest) > 0 && len(u.errors) == 0; {
		n := segmentLength(rest)
		u.segment(rest[:n])
		rest = rest[n:]
	}
	for _, it := range items {
		if it.decl != nil && slices.Contains(it.keys(), "main") {
			main = it
		} else if it.stmt != nil && slices.Contains(it.free, "main") {
			main = nil
		}
	}
	if len(u.errors) > 0 || len(items) == 0 {
		return
	}
	if last, ok := items[len(items)-1].stmt.(*ast.ExprStmt); ok {
		u.Steps[slices.IndexFunc(u.Steps, func(s *Step) bool { return s.Stmt == last })].Show = true
	}
	if f, ok := u.env.names["main"].(*types.Func); ok && main != nil {
		u.call(f)
	}
}

// segmentLength returns the number of items before one that defines again what a
// declaration defines, as happens when several cells are saved as one script.
func segmentLength(items []*item) int {
	byDecl := map[string]bool{}
	for i, it := range items {
		for _, key := range it.keys() {
			if wasDecl, seen := byDecl[key]; seen && (wasDecl || it.decl != nil) {
				return i
			}
		}
		for _, key := range it.keys() {
			byDecl[key] = it.decl != nil
		}
	}
	return len(items)
}

// A schedule holds the declarations of a segment that are not yet checked.
type schedule struct {
	pending map[*item]bool
	byName  map[string]*item
	methods map[string][]*item // by the name of their type, and by "." and their own
	coming  map[string]bool    // variables that the segment has yet to declare
}

func (u *Unit) segment(items []*item) {
	items = u.withoutUnchangedTypes(items)
	s := &schedule{map[*item]bool{}, map[string]*item{}, map[string][]*item{}, map[string]bool{}}
	for _, it := range items {
		switch {
		case it.is(token.IMPORT):
			u.imports(it.decl.(*ast.GenDecl))
		case it.receiver != "":
			s.pending[it] = true
			for _, key := range []string{it.receiver, "." + it.method().Name.Name} {
				s.methods[key] = append(s.methods[key], it)
			}
		case it.decl != nil:
			s.pending[it] = true
			for _, name := range it.keys() {
				s.byName[name] = it
			}
		default:
			for _, name := range it.keys() {
				s.coming[name] = true
			}
		}
	}
	var waiting []*item
	for _, it := range items {
		if len(u.errors) > 0 {
			return
		}
		if it.stmt == nil {
			waiting = append(waiting, it)
			continue
		}
		waiting = u.catchUp(s, waiting)
		needed := s.needs(it)
		u.warnOfEarlyUse(it, needed)
		u.group(s, needed)
		u.statement(it)
		for _, name := range it.keys() {
			delete(s.coming, name)
		}
	}
	u.catchUp(s, waiting)
}

// warnOfEarlyUse warns if a statement stands between two declarations of a name, and gets the later one.
func (u *Unit) warnOfEarlyUse(statement *item, needed []*item) {
	for _, it := range needed {
		for _, name := range it.declares {
			above := u.env.current[key{name: name.Name}]
			if above == nil || above.object.Pos() < u.start || name.Pos() < statement.stmt.Pos() {
				continue
			}
			u.warnAt(statement.stmt.Pos(), fmt.Sprintf("this uses the %s of line %d below, not that of line %d; "+
				"to take them in turn, put a line %s before the second",
				name.Name, u.env.Fset.Position(name.Pos()).Line, u.env.Fset.Position(above.object.Pos()).Line, Marker))
		}
	}
}

// catchUp checks those of the waiting declarations that need no variable to come, and returns the others.
func (u *Unit) catchUp(s *schedule, waiting []*item) []*item {
	return slices.DeleteFunc(waiting, func(it *item) bool {
		if group := s.needs(it); s.pending[it] && !s.blocked(group) {
			u.group(s, group)
		}
		return !s.pending[it]
	})
}

// needs returns the pending declarations that must be checked with or before an item.
func (s *schedule) needs(root *item) []*item {
	group := s.closure([]*item{root})
	for i := 0; i < len(group); i++ {
		for _, name := range group[i].keys() {
			for _, method := range s.methods[name] {
				if slices.Contains(group, method) {
					continue
				}
				if more := s.closure([]*item{method}); !s.blocked(more) || isGenericType(group[i]) {
					group = s.closure(append(group, method))
				}
			}
		}
	}
	return group
}

func (s *schedule) closure(roots []*item) (group []*item) {
	seen := map[*item]bool{}
	var visit func(*item)
	visit = func(it *item) {
		if it == nil || seen[it] || !s.pending[it] && it.stmt == nil {
			return
		}
		if seen[it] = true; it.decl != nil {
			group = append(group, it)
		}
		for _, name := range it.free {
			visit(s.byName[name])
		}
		for _, name := range it.selectors {
			for _, method := range s.methods["."+name] {
				visit(method)
			}
		}
	}
	for _, root := range roots {
		visit(root)
	}
	return group
}

func (s *schedule) blocked(group []*item) bool {
	return slices.ContainsFunc(group, func(it *item) bool {
		return slices.ContainsFunc(it.free, func(name string) bool { return s.coming[name] })
	})
}

// group checks declarations together.
func (u *Unit) group(s *schedule, group []*item) {
	// The signature of a method of an earlier type is needed before the rest.
	for _, it := range group {
		if s.isAliasOfEarlier(it.receiver) {
			alias := s.closure([]*item{s.byName[it.receiver]})
			u.group(s, slices.DeleteFunc(alias, func(other *item) bool { return other == it }))
		}
		if s.pending[it] && it.receiver != "" && !s.pending[s.byName[it.receiver]] {
			signature := &item{stmt: new(ast.EmptyStmt)}
			signature.free, signature.selectors = findNames(it.method().Type)
			if first := s.needs(signature); !slices.Contains(first, it) {
				u.group(s, first)
			}
		}
	}
	group = slices.DeleteFunc(slices.Clone(group), func(it *item) bool { return !s.pending[it] })
	if len(group) == 0 || len(u.errors) > 0 {
		return
	}
	slices.SortFunc(group, func(a, b *item) int { return int(a.decl.Pos() - b.decl.Pos()) })
	step := u.newStep()
	var checked, decls []ast.Decl
	var known []string
	for _, it := range group {
		decls = append(decls, it.decl)
		if it.receiver != "" && !s.pending[s.byName[it.receiver]] {
			checked = append(checked, u.addMethod(step, it))
		} else {
			checked = append(checked, it.decl)
		}
		for _, name := range it.free {
			if !s.pending[s.byName[name]] {
				known = append(known, name)
			}
		}
	}
	for _, it := range group {
		delete(s.pending, it)
	}
	if len(u.errors) > 0 {
		return
	}
	shieldEarlierTypes(group, known)
	if pkg := u.typeCheck(fileOf(checked...), known); len(u.errors) == 0 {
		u.declare(step, pkg, decls)
		u.remember(step, group...)
		u.followChanges(step)
	}
}

func (u *Unit) statement(it *item) {
	if len(u.errors) > 0 {
		return
	}
	if u.typeCheck(fileOf(wrap(it.stmt)), it.free); len(u.errors) > 0 {
		return
	}
	step := u.newStep()
	step.Stmt = it.stmt
	for _, name := range it.declares {
		u.define(step, u.Info.Defs[name])
	}
	u.remember(step, it)
	u.track(step, u.Info, it.stmt)
	u.warnOfLagsInUse(it.stmt, it.code)
}

// wrap returns a function whose body is the statement.
func wrap(stmt ast.Stmt) *ast.FuncDecl {
	start, end := stmt.Pos(), stmt.End()
	return &ast.FuncDecl{
		Name: &ast.Ident{NamePos: start, Name: "_"},
		Type: &ast.FuncType{Func: start, Params: new(ast.FieldList)},
		Body: &ast.BlockStmt{Lbrace: start, List: []ast.Stmt{stmt}, Rbrace: end},
	}
}

func fileOf(decls ...ast.Decl) *ast.File {
	start, end := decls[0].Pos(), decls[len(decls)-1].End()
	return &ast.File{Package: start, Name: &ast.Ident{NamePos: start, Name: "main"}, Decls: decls, FileStart: start, FileEnd: end}
}

func (u *Unit) imports(decl *ast.GenDecl) {
	step := u.newStep()
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ImportSpec)
		switch p := u.importPackage(spec); {
		case p == nil:
		case spec.Name == nil:
			u.define(step, types.NewPkgName(spec.Pos(), nil, p.Name(), p))
		case spec.Name.Name == ".":
			u.errorAt(spec.Pos(), "a dot import needs a package line; in the short form, write "+p.Name()+".Name")
		default:
			u.define(step, types.NewPkgName(spec.Pos(), nil, spec.Name.Name, p))
		}
	}
}

func (u *Unit) importPackage(spec *ast.ImportSpec) *types.Package {
	path, _ := strconv.Unquote(spec.Path.Value)
	p, err := symbols.Import(path)
	if err != nil {
		near := symbols.Names()[path]
		if near == "" {
			near = nearest.Name(path, symbols.Paths())
		}
		message := err.Error() + "; a program that needs it must be compiled with go run"
		if near != "" {
			message = err.Error() + didYouMean(strconv.Quote(near))
		}
		u.errorAt(spec.Path.Pos(), message)
	}
	return p
}

// Expression checks an expression of the short form and returns its type, and its value if it is a constant.
func (e *Env) Expression(source string) (types.TypeAndValue, []Diagnostic) {
	u, errors := e.newUnit().check("expression", source)
	if errors != nil {
		return types.TypeAndValue{}, errors
	}
	u.Abandon(0)
	if len(u.Steps) != 1 || !u.Steps[0].Show {
		return types.TypeAndValue{}, []Diagnostic{{Message: "not an expression: " + source}}
	}
	return u.Info.Types[u.Steps[0].Stmt.(*ast.ExprStmt).X], nil
}

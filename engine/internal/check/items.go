package check

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
)

// An item is a top-level declaration or statement of the short form.
// A var declaration counts as a statement, since it runs in its turn.
type item struct {
	decl   ast.Decl
	stmt   ast.Stmt
	source string

	declares  []*ast.Ident
	receiver  string   // the type's name, if it is a method
	free      []string // names that it uses and does not bind itself
	selectors []string // names that it uses after a dot

	code      *code            // once it is checked
	signature *types.Signature // of a function that is checked again
}

// split parses the short form. Go's parser takes declarations and statements only
// in different places, so each run of either is parsed in a file of its own.
func (u *Unit) split(t *text) (items []*item) {
	for start := 0; start < len(t.tokens) && len(u.errors) == 0; {
		isDecl := startsDecl(t.tokens[start:])
		end := start + 1
		for ; end < len(t.tokens); end++ {
			if last := t.tokens[end-1]; last.kind == token.SEMICOLON && last.depth == 0 && (isDecl || startsDecl(t.tokens[end:])) {
				break
			}
		}
		source := t.source[t.tokens[start].offset:]
		if end < len(t.tokens) {
			source = t.source[t.tokens[start].offset:t.tokens[end].offset]
		}
		items = append(items, u.parse(source, t.position(t.tokens[start].offset), isDecl)...)
		start = end
	}
	return items
}

// parse parses one declaration, or a run of statements, that begins at a position.
func (u *Unit) parse(source string, at token.Position, isDecl bool) (items []*item) {
	format := "package main;func _(){/*line :%d:%d*/%s\n}"
	if isDecl {
		format = "package main;/*line :%d:%d*/%s"
	}
	source = fmt.Sprintf(format, at.Line, at.Column, source)
	file, err := parser.ParseFile(u.env.Fset, at.Filename, source, parser.SkipObjectResolution)
	switch {
	case !u.parsed(file, err):
	case isDecl:
		items = append(items, declItem(file.Decls[0], u.sourceOf(file.Decls[0], source)))
	default:
		for _, stmt := range file.Decls[0].(*ast.FuncDecl).Body.List {
			items = append(items, stmtItem(stmt, u.sourceOf(stmt, source)))
		}
	}
	return items
}

// sourceOf returns the text of a node, given that of its file.
func (u *Unit) sourceOf(n ast.Node, source string) string {
	file := u.env.Fset.File(n.Pos())
	return source[file.Offset(n.Pos()):file.Offset(n.End())]
}

func startsDecl(tokens []lexeme) bool {
	kind := func(i int) token.Token {
		if i < len(tokens) {
			return tokens[i].kind
		}
		return token.EOF
	}
	switch kind(0) {
	case token.IMPORT, token.TYPE, token.CONST:
		return true
	case token.FUNC:
		if kind(1) != token.LPAREN {
			return true
		}
		// A method has a name and a second list after the first; a literal has at most a result there.
		end := slices.IndexFunc(tokens, func(l lexeme) bool { return l.kind == token.RPAREN && l.depth == 0 })
		return kind(end+1) == token.IDENT && kind(end+2) == token.LPAREN
	}
	return false
}

func declItem(decl ast.Decl, source string) *item {
	it := &item{decl: decl, source: source}
	switch decl := decl.(type) {
	case *ast.GenDecl:
		it.declares = specNames(decl)
	case *ast.FuncDecl:
		if decl.Recv == nil {
			it.declares = []*ast.Ident{decl.Name}
			break
		}
		ast.Inspect(decl.Recv, func(n ast.Node) bool {
			if name, ok := n.(*ast.Ident); ok && it.receiver == "" && !slices.Contains(decl.Recv.List[0].Names, name) {
				it.receiver = name.Name
			}
			return true
		})
	}
	it.free, it.selectors = findNames(decl)
	return it
}

func stmtItem(stmt ast.Stmt, source string) *item {
	it := &item{stmt: stmt, source: source}
	switch stmt := stmt.(type) {
	case *ast.DeclStmt:
		it.declares = specNames(stmt.Decl.(*ast.GenDecl))
	case *ast.AssignStmt:
		for _, left := range stmt.Lhs {
			if name, ok := left.(*ast.Ident); ok && stmt.Tok == token.DEFINE {
				it.declares = append(it.declares, name)
			}
		}
	}
	it.free, it.selectors = findNames(stmt)
	return it
}

func specNames(decl *ast.GenDecl) (names []*ast.Ident) {
	for _, spec := range decl.Specs {
		switch spec := spec.(type) {
		case *ast.ValueSpec:
			names = append(names, spec.Names...)
		case *ast.TypeSpec:
			names = append(names, spec.Name)
		}
	}
	return names
}

func (it *item) node() ast.Node {
	if it.decl != nil {
		return it.decl
	}
	return it.stmt
}

// textOf returns the [fingerprint] of a part of the item.
func (it *item) textOf(part ast.Node) string {
	start := it.node().Pos()
	return fingerprint(it.source[part.Pos()-start : part.End()-start])
}

// keys returns what the item defines, a method as "T.M".
func (it *item) keys() (keys []string) {
	if it.receiver != "" {
		return []string{it.receiver + "." + it.method().Name.Name}
	}
	for _, name := range it.declares {
		if name.Name != "_" {
			keys = append(keys, name.Name)
		}
	}
	return keys
}

func (it *item) method() *ast.FuncDecl { return it.decl.(*ast.FuncDecl) }

// is reports whether the item is a declaration that starts with the keyword.
func (it *item) is(keyword token.Token) bool {
	decl, ok := it.decl.(*ast.GenDecl)
	return ok && decl.Tok == keyword
}

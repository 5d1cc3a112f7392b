// Package docs gives the library's documentation. It reads the sources that are
// built into the program, so it needs no toolchain and cannot go stale.
package docs

import (
	"bytes"
	"cmp"
	"go/ast"
	"go/build"
	"go/doc"
	"go/format"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/alfven-go/alfven/stdlib"
)

const library = "github.com/alfven-go/alfven/stdlib/"

// An entry documents a package or one of its names.
type entry struct {
	pkg         string
	name        string // "", "XY", "Problem.Solve" or "Options.Dt"
	declaration string
	summary     string // the declaration in one line; empty if no list should show it
	comment     string
	parent      string // the name whose page lists it
	examples    []string
}

func (e entry) fullName() string { return strings.TrimSuffix(e.pkg+"."+e.name, ".") }

// packages maps a package's name to its entries, its own first. Each is parsed on first use.
var packages = sync.OnceValue(func() map[string]func() []entry {
	index := map[string]func() []entry{}
	folders, _ := stdlib.Sources.ReadDir(".") // reading what is embedded cannot fail
	for _, folder := range folders {
		index[folder.Name()] = sync.OnceValue(func() []entry { return parse(folder.Name()) })
	}
	return index
})

// Lookup returns the documentation of a name in a package of the library, or ""
// if there is none. The name is like "XY", "Problem.Solve" or "Options.Dt", or
// is "" for the package itself.
func Lookup(importPath, name string) string {
	pkg, inLibrary := strings.CutPrefix(importPath, library)
	if entries := packages()[pkg]; inLibrary && entries != nil {
		for _, e := range entries() {
			if e.name == name {
				return strings.TrimSpace(e.text(""))
			}
		}
	}
	return ""
}

// text returns the entry's comment, wrapped and indented.
func (e entry) text(indent string) string {
	p := doc.Package{}
	parser, printer := p.Parser(), p.Printer()
	parser.LookupSym = func(_, _ string) bool { return true }
	parser.LookupPackage = func(name string) (string, bool) { return library + name, packages()[name] != nil }
	printer.TextPrefix, printer.TextCodePrefix = indent, indent+"    "
	return string(printer.Text(parser.Parse(e.comment)))
}

// A reader collects the entries of one package.
type reader struct {
	pkg     string
	fset    *token.FileSet
	entries []entry
}

// parse reads a package. Its sources were compiled, so an error here is a bug.
func parse(pkg string) []entry {
	r := &reader{pkg: pkg, fset: token.NewFileSet()}
	context := build.Default
	context.JoinPath = path.Join
	context.OpenFile = func(name string) (io.ReadCloser, error) { return stdlib.Sources.Open(name) }
	var files []*ast.File
	for _, name := range must(fs.Glob(stdlib.Sources, pkg+"/*.go")) {
		if must(context.MatchFile(pkg, path.Base(name))) {
			source := must(stdlib.Sources.ReadFile(name))
			files = append(files, must(parser.ParseFile(r.fset, name, source, parser.ParseComments)))
		}
	}
	p := must(doc.NewFromFiles(r.fset, files, library+pkg))
	r.add(entry{declaration: "package " + pkg + ` // import "` + p.ImportPath + `"`, comment: p.Doc}, p.Examples)
	r.values("", slices.Concat(p.Consts, p.Vars))
	r.functions("", p.Funcs)
	for _, t := range p.Types {
		r.namedType(t)
	}
	return r.entries
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func (r *reader) add(e entry, examples []*doc.Example) {
	e.pkg = r.pkg
	for _, example := range examples {
		e.examples = append(e.examples, r.example(example))
	}
	r.entries = append(r.entries, e)
}

func (r *reader) values(parent string, groups []*doc.Value) {
	for _, group := range groups {
		summary := group.Decl.Tok.String() + " " + strings.Join(group.Names, ", ")
		for _, spec := range group.Decl.Specs {
			spec := spec.(*ast.ValueSpec)
			for _, name := range spec.Names {
				comment := cmp.Or(spec.Doc.Text(), spec.Comment.Text(), group.Doc)
				r.add(entry{name: name.Name, declaration: r.source(group.Decl), summary: summary, comment: comment, parent: parent}, nil)
				summary = ""
			}
		}
	}
}

func (r *reader) functions(parent string, functions []*doc.Func) {
	for _, f := range functions {
		name, declaration := f.Name, r.source(f.Decl)
		if f.Recv != "" {
			name = parent + "." + name
		}
		r.add(entry{name: name, declaration: declaration, summary: declaration, comment: f.Doc, parent: parent}, f.Examples)
	}
}

func (r *reader) namedType(t *doc.Type) {
	r.add(entry{name: t.Name, declaration: r.source(t.Decl), summary: "type " + t.Name, comment: t.Doc}, t.Examples)
	var members []*ast.Field
	switch u := t.Decl.Specs[0].(*ast.TypeSpec).Type.(type) {
	case *ast.StructType:
		members = u.Fields.List
	case *ast.InterfaceType:
		members = u.Methods.List
	}
	for _, member := range members {
		for _, name := range member.Names {
			r.add(entry{
				name:        t.Name + "." + name.Name,
				declaration: t.Name + "." + name.Name + " " + r.source(member.Type),
				comment:     cmp.Or(member.Doc.Text(), member.Comment.Text()),
			}, nil)
		}
	}
	r.values(t.Name, slices.Concat(t.Consts, t.Vars))
	r.functions(t.Name, slices.Concat(t.Funcs, t.Methods))
}

// example returns the statements of an example, and its output.
func (r *reader) example(e *doc.Example) string {
	file := r.fset.File(e.Code.Pos())
	code := string(must(stdlib.Sources.ReadFile(file.Name())))
	if block, ok := e.Code.(*ast.BlockStmt); ok {
		code = code[file.Offset(block.Lbrace)+1 : file.Offset(block.Rbrace)]
		code = strings.ReplaceAll(code, "\n\t", "\n")
	}
	return strings.TrimSpace(code)
}

func (r *reader) source(node ast.Node) string {
	var b bytes.Buffer
	if err := format.Node(&b, r.fset, node); err != nil {
		panic(err)
	}
	return b.String()
}

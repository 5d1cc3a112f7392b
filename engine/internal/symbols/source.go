package symbols

import (
	"embed"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
)

// A generic function has no compiled form to call. These packages are therefore
// supplied as source, and instantiated as a script's own generic functions are.
var sourcePaths = []string{"cmp", "maps", "slices"}

//go:embed source/*.go
var sourceFiles embed.FS

// A Source is a checked package of generic functions.
type Source struct {
	Package *types.Package
	File    *ast.File
	Info    *types.Info
}

// SourceOf returns the source of a package that has been imported, or nil if it is compiled.
func SourceOf(p *types.Package) *Source {
	loaded.Lock()
	defer loaded.Unlock()
	return loaded.sources[p.Path()]
}

// NewInfo returns an Info that records all that the engine needs.
func NewInfo() *types.Info {
	return &types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Instances:  map[*ast.Ident]types.Instance{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Implicits:  map[ast.Node]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
}

// An Importer is a function that implements [types.Importer].
type Importer func(path string) (*types.Package, error)

// Import calls f.
func (f Importer) Import(path string) (*types.Package, error) { return f(path) }

func importSource(path string) (*types.Package, error) {
	if s := loaded.sources[path]; s != nil {
		return s.Package, nil
	}
	text, err := sourceFiles.ReadFile("source/" + path + ".go")
	if err != nil {
		return nil, err
	}
	fset := token.NewFileSet()
	s := &Source{Info: NewInfo()}
	if s.File, err = parser.ParseFile(fset, path+".go", text, parser.SkipObjectResolution); err != nil {
		return nil, err
	}
	config := types.Config{Importer: Importer(importLocked)}
	if s.Package, err = config.Check(path, fset, []*ast.File{s.File}, s.Info); err != nil {
		return nil, err
	}
	loaded.sources[path] = s
	return s.Package, nil
}

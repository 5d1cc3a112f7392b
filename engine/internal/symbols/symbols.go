// Package symbols holds what a script can import: the type information that
// the checker needs, and the compiled functions, variables and types.
// A package costs nothing until a script uses it.
//
// The tables are generated, and cover every public package under stdlib/.
package symbols

//go:generate go run ./internal/generate

import (
	"bytes"
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/alfven-go/alfven/engine/internal/box"
	"github.com/alfven-go/alfven/engine/internal/symbols/internal/alfven"
	"github.com/alfven-go/alfven/engine/internal/symbols/internal/gonum"
	"github.com/alfven-go/alfven/engine/internal/symbols/internal/std"
	"github.com/alfven-go/alfven/engine/internal/symbols/internal/table"
	"golang.org/x/tools/go/gcexportdata"
)

// groups is in the order of precedence for packages of one name.
var groups = []*table.Group{&alfven.Group, &std.Group, &gonum.Group}

// loaded is shared by all sessions.
var loaded = struct {
	sync.Mutex
	packages map[string]*types.Package
	tables   map[string]table.Symbols
	sources  map[string]*Source
}{packages: map[string]*types.Package{}, tables: map[string]table.Symbols{}, sources: map[string]*Source{}}

// Paths lists the import paths, sorted.
func Paths() []string {
	paths := slices.Clone(sourcePaths)
	for _, g := range groups {
		paths = slices.AppendSeq(paths, maps.Keys(g.Packages))
	}
	slices.Sort(paths)
	return paths
}

// Names maps the name of each package to the path that it means where nothing is imported.
var Names = sync.OnceValue(func() map[string]string {
	names := map[string]string{"rand": "math/rand", "template": "text/template", "palette": "gonum.org/v1/plot/palette",
		"draw": "gonum.org/v1/plot/vg/draw"}
	add := func(importPath string) {
		if name := path.Base(strings.TrimSuffix(importPath, "/v2")); names[name] == "" {
			names[name] = importPath
		}
	}
	for _, g := range groups {
		for _, importPath := range slices.Sorted(maps.Keys(g.Packages)) {
			add(importPath)
		}
	}
	for _, importPath := range sourcePaths {
		add(importPath)
	}
	return names
})

// Import returns the type information of a package.
func Import(path string) (*types.Package, error) {
	loaded.Lock()
	defer loaded.Unlock()
	return importLocked(path)
}

func importLocked(path string) (*types.Package, error) {
	if slices.Contains(sourcePaths, path) {
		return importSource(path)
	}
	if p := loaded.packages[path]; p != nil && loaded.tables[path] != nil && p.Complete() {
		return p, nil
	}
	for _, g := range groups {
		build := g.Packages[path]
		if build == nil {
			continue
		}
		data, err := g.Types.ReadFile(table.File(path))
		if err != nil {
			return nil, err
		}
		p, err := gcexportdata.Read(bytes.NewReader(data), token.NewFileSet(), loaded.packages, path)
		if err != nil {
			return nil, err
		}
		loaded.tables[path] = build()
		adoptConstants(p, loaded.tables[path])
		return p, nil
	}
	return nil, fmt.Errorf("package %s is not available to scripts", path)
}

// adoptConstants gives constants such as os.O_CREATE their values on this platform.
func adoptConstants(p *types.Package, symbols table.Symbols) {
	for name, symbol := range symbols {
		c, ok := p.Scope().Lookup(name).(*types.Const)
		if !ok {
			continue
		}
		var value constant.Value
		switch v := reflect.ValueOf(symbol); {
		case v.CanInt():
			value = constant.MakeInt64(v.Int())
		case v.CanUint():
			value = constant.MakeUint64(v.Uint())
		default:
			value = constant.MakeString(v.String())
		}
		*c = *types.NewConst(token.NoPos, p, name, c.Type(), value)
	}
}

// lookup returns an entry of a package's table, or nil.
func lookup(path, name string) any {
	loaded.Lock()
	defer loaded.Unlock()
	if _, err := importLocked(path); err != nil {
		return nil
	}
	return loaded.tables[path][name]
}

// Value returns a compiled function, or a pointer to a compiled variable.
// The result is not valid for a generic function.
func Value(path, name string) reflect.Value { return reflect.ValueOf(lookup(path, name)) }

// Proxy returns the function that makes a script's value implement a compiled
// interface, or nil if only the interface's own package can implement it.
func Proxy(iface reflect.Type) func(box.Box) any {
	proxy, _ := lookup(iface.PkgPath(), "_"+iface.Name()).(func(box.Box) any)
	return proxy
}

// Type returns the compiled type with the given name, or nil. It may be one that
// scripts cannot name, so long as the API of an imported package leads to it.
func Type(path, name string) reflect.Type {
	if pointer := lookup(path, name); pointer != nil {
		return reflect.TypeOf(pointer).Elem()
	}
	loaded.Lock()
	defer loaded.Unlock()
	var queue []reflect.Type
	for _, symbols := range loaded.tables {
		for _, symbol := range symbols {
			queue = append(queue, reflect.TypeOf(symbol))
		}
	}
	seen := map[reflect.Type]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		if t := queue[0]; !seen[t] {
			if t.Name() == name && t.PkgPath() == path {
				return t
			}
			seen[t] = true
			queue = appendParts(queue, t)
		}
	}
	return nil
}

// appendParts appends the types that a script can reach from t in one step.
func appendParts(list []reflect.Type, t reflect.Type) []reflect.Type {
	switch t.Kind() {
	case reflect.Map:
		list = append(list, t.Key(), t.Elem())
	case reflect.Array, reflect.Chan, reflect.Pointer, reflect.Slice:
		list = append(list, t.Elem())
	case reflect.Func:
		list = slices.AppendSeq(slices.AppendSeq(list, t.Ins()), t.Outs())
	case reflect.Struct:
		for f := range t.Fields() {
			if f.IsExported() || f.Anonymous {
				list = append(list, f.Type)
			}
		}
	}
	if t.Name() != "" {
		list = append(list, reflect.PointerTo(t))
	}
	for method := range t.Methods() {
		list = append(list, method.Type)
	}
	return list
}

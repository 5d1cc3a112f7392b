package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A spec is the declaration of one type or constant.
type spec struct {
	name  *ast.Ident
	text  string // without spacing and comments
	parts []ast.Node
}

// specs lists the types or constants that an item declares.
func (it *item) specs() (specs []spec) {
	if !it.is(token.TYPE) && !it.is(token.CONST) {
		return nil
	}
	var last *ast.ValueSpec // which a constant without a value repeats
	for index, s := range it.decl.(*ast.GenDecl).Specs {
		switch s := s.(type) {
		case *ast.TypeSpec:
			specs = append(specs, spec{s.Name, "type " + it.textOf(s), []ast.Node{s}})
		case *ast.ValueSpec:
			if s.Values != nil || last == nil {
				last = s
			}
			for i, name := range s.Names[:min(len(s.Names), len(last.Values))] {
				c := spec{name, "const " + it.textOf(last.Values[i]), []ast.Node{last.Values[i]}}
				if last.Type != nil {
					c.text, c.parts = c.text+"of type "+it.textOf(last.Type), append(c.parts, last.Type)
				}
				if slices.Contains(c.free(), "iota") {
					c.text += fmt.Sprint("at ", index)
				}
				specs = append(specs, c)
			}
		}
	}
	return specs
}

func (s spec) free() (names []string) {
	for _, part := range s.parts {
		free, _ := findNames(part)
		names = append(names, free...)
	}
	return names
}

func isGenericType(it *item) bool {
	return it.is(token.TYPE) && slices.ContainsFunc(it.decl.(*ast.GenDecl).Specs, func(s ast.Spec) bool {
		return s.(*ast.TypeSpec).TypeParams != nil
	})
}

// A comparison holds the declarations of a segment against the earlier ones.
type comparison struct {
	env     *Env
	specs   map[string]spec
	others  map[string]*item   // the functions and variables
	methods map[string][]*item // by the name of their type
	// assumed holds the definitions under comparison, to which a recursive type leads back.
	assumed map[types.Object]bool
}

// withoutUnchangedTypes drops the declarations that only repeat a type, so that when a cell is run again
// the values and functions of other cells still fit it. A generic type takes its methods with it.
func (u *Unit) withoutUnchangedTypes(items []*item) []*item {
	c := &comparison{env: u.env, specs: map[string]spec{}, others: map[string]*item{}, methods: map[string][]*item{}}
	for _, it := range items {
		for _, s := range it.specs() {
			c.specs[s.name.Name] = s
		}
		for _, name := range it.declares {
			c.others[name.Name] = it
		}
		if it.receiver != "" {
			c.methods[it.receiver] = append(c.methods[it.receiver], it)
		}
	}
	repeated := func(name string) bool {
		c.assumed = map[types.Object]bool{}
		return c.specs[name].name != nil && c.keeps(name, u.env.names[name])
	}
	var kept []*item
	for _, it := range items {
		if it.is(token.TYPE) {
			decl := it.decl.(*ast.GenDecl)
			changed := slices.DeleteFunc(slices.Clone(decl.Specs), func(s ast.Spec) bool {
				return repeated(s.(*ast.TypeSpec).Name.Name)
			})
			if len(changed) == 0 {
				continue
			}
			decl.Specs = changed
			it.declares = specNames(decl)
			it.free, it.selectors = findNames(decl)
		}
		if it.receiver == "" || !hasTypeParams(u.env.names[it.receiver]) || !repeated(it.receiver) {
			kept = append(kept, it)
		}
	}
	return kept
}

// keeps reports whether, after the segment, a name will mean what old did.
func (c *comparison) keeps(name string, old types.Object) bool {
	if c.others[name] == nil {
		return sameMeaning(old, c.env.Lookup(name))
	}
	if c.assumed[old] {
		return true
	}
	c.assumed[old] = true
	r, s := c.env.records[old], c.specs[name]
	if r == nil || s.name == nil || r.text != s.text {
		return false
	}
	if _, isType := old.(*types.TypeName); isType && !c.env.isCurrent(r) {
		return false
	}
	if slices.ContainsFunc(s.free(), func(used string) bool { return !c.keeps(used, r.bindings[used]) }) {
		return false
	}
	return !hasTypeParams(old) || !slices.ContainsFunc(c.methods[name], c.changesMethod)
}

// changesMethod reports whether a method of a generic type differs from the one that the type has.
func (c *comparison) changesMethod(it *item) bool {
	e := c.env
	r := e.current[key{e.names[it.receiver].(*types.TypeName), it.method().Name.Name}]
	if r == nil || r.text != fingerprint(it.source) || len(e.lagsOf(r)) > 0 {
		return true
	}
	return slices.ContainsFunc(r.code.uses, func(x use) bool {
		switch again := c.others[x.name]; {
		case x.from != nil || again == nil:
			return false
		case isStored(x.object):
			return e.current[key{name: x.name}].text != fingerprint(again.source)
		}
		return !c.keeps(x.name, x.object)
	})
}

func hasTypeParams(object types.Object) bool {
	if _, isType := object.(*types.TypeName); !isType {
		return false
	}
	named, ok := object.Type().(*types.Named)
	return ok && named.TypeParams() != nil
}

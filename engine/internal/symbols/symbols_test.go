package symbols

import (
	"go/types"
	"slices"
	"testing"
)

// What the checker accepts, the tables must be able to supply.
func TestEveryFunctionAndVariableHasItsSymbol(t *testing.T) {
	for _, path := range Paths() {
		p, err := Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range p.Scope().Names() {
			object := p.Scope().Lookup(name)
			f, isFunc := object.(*types.Func)
			_, isVariable := object.(*types.Var)
			if object.Exported() && (isVariable || isFunc && f.Signature().TypeParams() == nil) && !Value(path, name).IsValid() {
				t.Errorf("%s.%s has no symbol", path, name)
			}
		}
	}
}

func TestNamesMeanAvailablePackages(t *testing.T) {
	for name, path := range Names() {
		if !slices.Contains(Paths(), path) {
			t.Errorf("%s means %s, which cannot be imported", name, path)
		}
	}
}

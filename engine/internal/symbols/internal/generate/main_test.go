package main

import (
	"bytes"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/tools/go/gcexportdata"
)

// The export data also describes the insides of Go's own types, which change
// with the release and the platform, so only the API in it is compared.
func TestTablesAreCurrent(t *testing.T) {
	files, err := library.files()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		got, err := os.ReadFile(filepath.Join("..", library.name, name))
		same := bytes.Equal(bytes.ReplaceAll(got, []byte("\r\n"), []byte("\n")), want)
		if err == nil && filepath.Ext(name) == ".bin" {
			same = slices.Equal(api(t, got), api(t, want))
		}
		if !same {
			t.Errorf("%s is stale: run go generate ./engine/internal/symbols", name)
		}
	}
}

func api(t *testing.T, data []byte) (lines []string) {
	p, err := gcexportdata.Read(bytes.NewReader(data), token.NewFileSet(), map[string]*types.Package{}, "p")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range p.Scope().Names() {
		object := p.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		lines = append(lines, object.String())
		if constant, ok := object.(*types.Const); ok {
			lines = append(lines, constant.Val().ExactString())
		}
		for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, method.String())
			}
		}
	}
	return lines
}

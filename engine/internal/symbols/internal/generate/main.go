// Generate writes the symbol tables and the type information of the packages
// that scripts can import. It runs in the folder engine/internal/symbols.
package main

import (
	"bytes"
	"go/token"
	"log"
	"os"
	"path/filepath"

	"github.com/alfven-go/alfven/engine/internal/symbols/internal/table"
	"golang.org/x/tools/go/gcexportdata"
)

func main() {
	for _, g := range groups {
		if err := g.write(filepath.Join("internal", g.name)); err != nil {
			log.Fatal(err)
		}
	}
}

// files returns the contents of the group's folder.
func (g group) files() (map[string][]byte, error) {
	packages, err := g.load()
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, p := range packages {
		var data bytes.Buffer
		// An empty file set keeps the paths of this computer out of the data.
		if err := gcexportdata.Write(&data, token.NewFileSet(), p); err != nil {
			return nil, err
		}
		files[table.File(p.Path())] = data.Bytes()
	}
	files["tables.go"], err = tables(g.name, packages)
	return files, err
}

func (g group) write(folder string) error {
	files, err := g.files()
	if err != nil {
		return err
	}
	if err := os.RemoveAll(folder); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(folder, "types"), 0o777); err != nil {
		return err
	}
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

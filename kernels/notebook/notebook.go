// Package notebook reads, runs and writes Jupyter notebooks, with no need of
// Jupyter or Python. A notebook is an .ipynb file, or a script divided into
// cells by "// %%" lines; it can also be written as one HTML page.
package notebook

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/internal/atomicfile"
)

// A Notebook is a list of cells, with their outputs. It keeps whatever else
// its file held.
type Notebook struct {
	path     string
	minor    int // of format 4
	cells    []*block
	metadata object
	rest     object
	ours     bool // it is known to be for our kernel: it was a script, or has run
}

// The kinds of cell.
const (
	code     = "code"
	markdown = "markdown"
	raw      = "raw"
)

// A block is one cell.
type block struct {
	kind, id, source string
	metadata         object
	count            int // 0 if it has not run
	outputs          []object
	rest             object // attachments, and keys that we do not know
	line             int    // where its source starts, if it came from a script
}

func (b *block) tagged(tag string) bool {
	return slices.Contains(get[[]string](b.metadata, "tags"), tag)
}

// Read reads a script if path ends in .go, and else an .ipynb file.
func Read(path string) (*Notebook, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	return parse(path, data)
}

func parse(path string, data []byte) (*Notebook, error) {
	text, err := decode(path, data)
	if err != nil {
		return nil, err
	}
	n := &Notebook{path: path, minor: 5, metadata: object{}, rest: object{}}
	if extension(path) == ".go" {
		err = n.readScript(text)
	} else {
		err = n.readJSON(text)
	}
	if err != nil {
		return nil, err
	}
	return n, nil
}

// Write writes the notebook as path's extension says: .ipynb, .html, or .go,
// which has no outputs. If it fails, an older file stays whole.
func (n *Notebook) Write(path string) error {
	write, err := writerFor(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return write(n, w) })
}

// CheckOutput tells, before a run, whether its outputs could be written to path.
func CheckOutput(path string) error {
	if e := extension(path); e == ".go" {
		return fmt.Errorf("cannot write %s: a script holds no outputs: use .ipynb or .html", path)
	}
	if _, err := writerFor(path); err != nil {
		return err
	}
	return atomicfile.Check(path)
}

func writerFor(path string) (func(*Notebook, io.Writer) error, error) {
	switch extension(path) {
	case ".ipynb":
		return (*Notebook).writeJSON, nil
	case ".go":
		return (*Notebook).writeScript, nil
	case ".html", ".htm":
		return (*Notebook).writeHTML, nil
	}
	return nil, fmt.Errorf("cannot write %s: the name must end in .ipynb, .html or .go", path)
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

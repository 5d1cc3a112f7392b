package notebook

import (
	"io"
	"os"
	"strings"
	"testing"
)

func FuzzNotebook(f *testing.F) {
	f.Add(must(os.ReadFile("testdata/format4.4.ipynb")))
	f.Add(must(os.ReadFile("testdata/format4.5.ipynb")))
	f.Add([]byte(`{"nbformat":4,"cells":[{"cell_type":"code","source":"1","outputs":[{"data":{"text/latex":"$x$"}}]}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		n, err := parse("a.ipynb", data)
		if err != nil {
			return
		}
		if err := n.writeHTML(io.Discard); err != nil {
			t.Error(err)
		}
		keepsItsCells(t, n, "a.ipynb")
		keepsItsCells(t, n, "a.go")
	})
}

func FuzzScript(f *testing.F) {
	f.Add([]byte(defaults))
	for _, path := range jupytextScripts() {
		f.Add(must(os.ReadFile(path)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		n, err := parse("a.go", data)
		if err != nil {
			return
		}
		for _, b := range n.cells {
			assigned(b.source)
		}
		keepsItsCells(t, n, "a.ipynb")
		keepsItsCells(t, n, "a.go")
	})
}

// keepsItsCells checks that what is written reads back with the same cells, but for white space and
// the signs of comments. A script may be refused, as one with an open string is.
func keepsItsCells(t *testing.T, n *Notebook, name string) {
	var text strings.Builder
	if err := must(writerFor(name))(n, &text); err != nil {
		if name != "a.go" {
			t.Error(err)
		}
		return
	}
	back, err := parse(name, []byte(text.String()))
	if err != nil || len(back.cells) != len(n.cells) {
		t.Fatalf("%d cells did not come back (%v) from:\n%s", len(n.cells), err, &text)
	}
	gist := func(b *block) string { return strings.Join(strings.Fields(strings.ReplaceAll(b.source, "/", "")), "") }
	for i, b := range n.cells {
		if b.isKnown() && gist(b) != gist(back.cells[i]) {
			t.Errorf("%q came back as %q from:\n%s", b.source, back.cells[i].source, &text)
		}
	}
}

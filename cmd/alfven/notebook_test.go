package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

func TestNotebookCommandSavesOnlyWhatRan(t *testing.T) {
	t.Chdir(t.TempDir())
	script := "// %% tags=[\"parameters\"]\ndo := \"\"\n// %%\nfor do == \"loop\" {\n}\nif do == \"fail\" {\n\tpanic(do)\n}\ndo\n"
	if err := os.WriteFile("in.go", []byte(script), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ args, err, saved string }{
		{"run in.go -o out.ipynb -p do=a=b,c", "<nil>", "a=b,c"},
		{"run in.go -o out.ipynb -p do=fail", "in.go:7:", `"output_type": "error"`},
		{"run in.go -o out.ipynb -p do=loop --timeout 0.3", "timed out after 300ms", "Timeout"},
		{"run in.go -o out.ipynb -p other=1", "no parameter", "older"},
		{"run in.go -o out.ipynb -p do", "has no value", "older"},
		{"run in.go -o out.ipynb --timeout soon", "is not a time", "older"},
		{"run in.go -o no/out.ipynb -p do=loop", "does not exist", "older"},
		{"run in.go -o in.go", "holds no outputs", "older"},
		{"convert in.go -o out.ipynb", "<nil>", `"execution_count": null`},
		{"walk in.go", "unknown command", "older"},
	} {
		if err := os.WriteFile("out.ipynb", []byte("older"), 0o666); err != nil {
			t.Fatal(err)
		}
		root := newRoot()
		root.SetOut(io.Discard)
		root.SetArgs(strings.Fields("notebook " + c.args))
		err := root.Execute()
		saved, _ := os.ReadFile("out.ipynb")
		if !strings.Contains(fmt.Sprint(err), c.err) || !strings.Contains(string(saved), c.saved) {
			t.Errorf("%s: got %v, and saved %s", c.args, err, saved)
		}
	}
}

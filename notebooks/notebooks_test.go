package notebooks_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/kernels/notebook"
)

// Each notebook runs at the small size in testdata/small.json, and must print
// what theory or the literature says, to the digits that this size can give.
func TestNotebooks(t *testing.T) {
	var small map[string]struct{ Parameters, Prints []string }
	data, err := os.ReadFile("testdata/small.json")
	if err == nil {
		err = json.Unmarshal(data, &small)
	}
	paths, _ := filepath.Glob("*.ipynb")
	if err != nil || len(paths) != len(small) {
		t.Fatalf("%d notebooks, and %d in testdata/small.json: %v", len(paths), len(small), err)
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			saved, _ := os.ReadFile(path)
			for _, flaw := range []string{`"execution_count": null`, `"output_type": "error"`, `"stderr"`, "injected-parameters"} {
				if strings.Contains(string(saved), flaw) {
					t.Errorf("it was saved with %s", flaw)
				}
			}
			n, err := notebook.Read(path)
			if err != nil {
				t.Fatal(err)
			}
			var printed strings.Builder
			options := notebook.Options{Stdout: &printed}
			for _, setting := range small[path].Parameters {
				name, value, _ := strings.Cut(setting, "=")
				options.Parameters = append(options.Parameters, notebook.Parameter{Name: name, Value: value})
			}
			if err := n.Run(t.Context(), options); err != nil {
				t.Fatal(err)
			}
			for _, pattern := range small[path].Prints {
				if !regexp.MustCompile(pattern).MatchString(printed.String()) {
					t.Errorf("nothing matches %s in:\n%s", pattern, &printed)
				}
			}
		})
	}
}

package notebook

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func readText(t *testing.T, name, text string) (*Notebook, error) {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return Read(path)
}

func written(t *testing.T, n *Notebook, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := n.Write(path); err != nil {
		t.Fatal(err)
	}
	return string(must(os.ReadFile(path)))
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func run(t *testing.T, n *Notebook, settings ...string) (string, error) {
	var printed strings.Builder
	options := Options{Stdout: &printed, Stderr: &printed}
	for _, s := range settings {
		name, value, _ := strings.Cut(s, "=")
		options.Parameters = append(options.Parameters, Parameter{name, value})
	}
	err := n.Run(t.Context(), options)
	return printed.String(), err
}

func TestFormatsKeepTheirRulesAndWhatWeDoNotKnow(t *testing.T) {
	for _, minor := range []int{4, 5} {
		n := must(Read(fmt.Sprintf("testdata/format4.%d.ipynb", minor)))
		must(run(t, n, "n=4"))
		must(run(t, n, "n=5"))
		text := written(t, n, "a.ipynb")
		wantText(t, text, "12345678901234567890", `"odd key"`, "R0lGODlh", `"<b> 5\n"`, `"105"`, `"format": "text/plain"`)
		var file struct {
			Minor int `json:"nbformat_minor"`
			Cells []map[string]any
		}
		if err := json.Unmarshal([]byte(text), &file); err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, c := range file.Cells {
			got = append(got, fmt.Sprint(c["id"], ":", c["execution_count"]))
		}
		want := map[int]string{4: "<nil>:<nil> <nil>:1 <nil>:2 <nil>:<nil> <nil>:3", 5: "intro:<nil> cell-3:1 cell-4:2 raw_1:<nil> last:3"}[minor]
		if strings.Join(got, " ") != want || file.Minor != minor || strings.Contains(text, "stale") {
			t.Errorf("4.%d became 4.%d with cells %v", minor, file.Minor, got)
		}
	}
}

const defaults = `// %% tags=["parameters"]
n, eta := 40, 0.5 // sizes
var (
	name = "a"
	sizes []int
)
const k, scale = 2, 1.5
const typed float32 = 1
quiet := false
wait := time.Second
// %%
fmt.Printf("%v %v %q %v %v %v %v %v %v", n, eta/2, name, sizes, k*eta, 1/scale, typed/4, quiet, wait)
`

func TestParametersAreTypedLikeTheirDefaults(t *testing.T) {
	hostile := "1\"; panic(`x`)\n// %%\n\\"
	got := must(run(t, must(readText(t, "a.go", defaults)),
		"n=080", "eta=1", "name="+hostile, "sizes=1, 2e3", "k=3", "scale=2", "typed=2", "quiet=True", "wait=2m"))
	if want := fmt.Sprintf("80 0.5 %q [1 2000] 3 0.5 0.5 true 2m0s", hostile); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestBadParameters(t *testing.T) {
	for setting, want := range map[string]string{
		"m=1": "it has [n eta name sizes k scale typed quiet wait]", "n=1.5": "not a whole number", "n=os.Exit(0)": "not a whole number",
		"eta=NaN": "not a finite number", "quiet=maybe": "neither true nor false", "sizes=1,x": `holds "x"`,
		"n=99999999999999999999": "overflows", "n=1 n=2": "given twice",
	} {
		_, err := run(t, must(readText(t, "a.go", defaults)), strings.Fields(setting)...)
		if _, failed := errors.AsType[*CellError](err); failed {
			t.Errorf("%s reached a cell", setting)
		}
		wantText(t, fmt.Sprint(err), want)
	}
	wantText(t, must(run(t, must(readText(t, "a.go", "// %% tags=[\"parameters\"]\nn := 2\nh := 1 / n")), "n=4")), "itself uses n")
}

func TestAFailureIsSavedAndStopsTheRun(t *testing.T) {
	for source, want := range map[string]string{
		"x := 1\ny := z": "a.go:5:6: undefined: z",
		"panic(1)":       "a.go:4:",
		"os.Exit(3)":     "exit status 3",
		"func f(n int) int { return f(n+1) + 1 }\nf(0)": "a.go:4:",
	} {
		n := must(readText(t, "a.go", "fmt.Print(1)\n\n// %%\n"+source+"\n// %%\nfmt.Print(2)"))
		printed, err := run(t, n)
		if _, failed := errors.AsType[*CellError](err); !failed || printed != "1" || n.cells[2].count != 0 {
			t.Errorf("%s: printed %q, and gave %v", source, printed, err)
		}
		wantText(t, fmt.Sprint(err), want)
		wantText(t, written(t, n, "a.ipynb"), `"output_type": "error"`)
	}
}

func TestTimeout(t *testing.T) {
	n := must(readText(t, "a.go", "// %% tags=[\"raises-exception\"]\nfor {}"))
	wantText(t, fmt.Sprint(n.Run(t.Context(), Options{Timeout: 50 * time.Millisecond})), "timed out after 50ms")
	wantText(t, written(t, n, "a.ipynb"), `"ename": "Timeout"`)
}

func TestTagsAndUpdates(t *testing.T) {
	n := must(readText(t, "a.go", `// %% tags=["skip-execution"]
panic(1)
// %% tags=["raises-exception"]
panic(2)
// %%
var live plot.Live
live.Show(plot.Line("", nil, nil).Title("first"))
// %%
live.Show(plot.Line("", nil, nil).Title("last"))`))
	must(run(t, n))
	if got := get[lines](get[object](n.cells[2].outputs[0], "data"), "text/plain"); got != "figure: last" || len(n.cells[3].outputs) > 0 {
		t.Errorf("the live plot is %q", got)
	}
}

func TestScriptsAsJupytextWritesThem(t *testing.T) {
	n := must(readText(t, "a.go", "// ---\r\n// jupyter:\r\n//   lab:\r\n//     shot: 7\r\n// ---\r\n\r\n"+
		"//%% At t=π [md] tags=[\"a\", \"b c\"] x={\"y\": 1}\r\n// # Text\r\n//\r\n//     code\r\n\r\n// %%\r\ns := `\r\n// %%\r\n`\r\n"))
	got := fmt.Sprintf("%s", n.metadata)
	for _, b := range n.cells {
		got += fmt.Sprintf("|%s %s %q", b.kind, b.metadata, b.source)
	}
	want := `map[lab:{"shot":7}]|markdown map[tags:["a","b c"] title:"At t=π" x:{"y":1}] "# Text\n\n    code"|code map[] "s := ` + "`\\n// %%\\n`\""
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestConversionGoesBothWays(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"x := 1", "// %%", "%% a", "// // %% [raw]", "\t//%%", "`\n// %%\n`", "/*\n// %%\n*/", "// ---", "a\n\n  b", "it's"}
	n := must(Read("testdata/format4.5.ipynb"))
	for range 200 {
		source := pieces[random.IntN(len(pieces))] + "\n" + pieces[random.IntN(len(pieces))]
		n.cells = append(n.cells, &block{kind: []string{code, markdown, raw}[random.IntN(3)], source: source, metadata: object{}})
	}
	back := must(readText(t, "a.go", written(t, n, "a.go")))
	n.ours = true // as a script is
	for i, b := range n.cells {
		b.id, b.count, b.outputs = "", 0, nil
		if i >= len(back.cells) || back.cells[i].source != b.source {
			t.Fatalf("cell %d, %s %q, changed", i, b.kind, b.source)
		}
	}
	sorted := func(n *Notebook) string {
		var v any
		decoder := json.NewDecoder(strings.NewReader(written(t, n, "a.ipynb")))
		decoder.UseNumber()
		return fmt.Sprint(decoder.Decode(&v), v)
	}
	if got, want := sorted(back), sorted(n); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestThePageIsSelfContainedAndKeepsTextAsText(t *testing.T) {
	n := must(Read("testdata/format4.5.ipynb"))
	n.cells = append(n.cells, &block{kind: code, source: "host.Show(host.LaTeX(`\\eta`))\nplot.Line(`<i>`, nil, nil).Title(`\"><i>`)"})
	must(run(t, n))
	page := written(t, n, "a.html")
	wantText(t, page, "<title>A &lt;title&gt;</title>", "&lt;b&gt; 2", `src="data:image/gif;base64,R0lG`, `src="data:image/png;base64,iVBOR`, "<mi>η</mi>")
	for _, stray := range []string{"<b>", "<i>", "://", "<script"} {
		if strings.Contains(page, stray) {
			t.Errorf("the page holds %s", stray)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for _, c := range [][3]string{
		{"a.ipynb", "", "a.ipynb:1: not a notebook"},
		{"a.ipynb", "{\n\"cells\": [,", "a.ipynb:2: not a notebook"},
		{"a.ipynb", "[]", "is not a notebook"},
		{"a.ipynb", `{"nbformat": 3}`, "format 3"},
		{"a.ipynb", `{"nbformat": 4, "cells": [null]}`, "cell 1 needs"},
		{"a.ipynb", `{"nbformat": 4, "cells": [], "metadata": {"kernelspec": {"language": "python"}}}`, "a python notebook"},
		{"a.go", "// %% tags=[parameters]", "a.go:1: tags must be a list"},
		{"a.go", "// %% [markdown]\nx := 1", "a.go:2: this line of a markdown cell"},
	} {
		n, err := readText(t, c[0], c[1])
		if err == nil {
			_, err = run(t, n)
		}
		wantText(t, fmt.Sprint(err), c[2])
	}
}

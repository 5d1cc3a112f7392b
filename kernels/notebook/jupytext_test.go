package notebook

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

func jupytextScripts() []string { return must(filepath.Glob("testdata/jupytext/*.go")) }

// outline gives a line to the metadata, if there are any, and one to each cell.
func outline(n *Notebook) string {
	var text strings.Builder
	if len(n.metadata) > 0 {
		fmt.Fprintf(&text, "\n%s", object{}.set("", n.metadata)[""])
	}
	for _, b := range n.cells {
		fmt.Fprintf(&text, "\n%s %s %q", b.kind, object{}.set("", b.metadata)[""], b.source)
	}
	return text.String()
}

// The expected cells are jupytext 1.19's. .ci/checks/jupyter compares the same files with the program.
func TestScriptsAreReadAsJupytextReadsThem(t *testing.T) {
	for name, want := range map[string]string{
		"header.go": `
{"jupytext":{"encoding":"// -*- coding: utf-8 -*-","executable":"/usr/bin/env alfven"},` +
			`"kernelspec":{"display_name":"Another","language":"go","name":"another"}}
raw {} "---\ntitle: A flow\ndate: today\n---"
code {} "n := 1"`,
		"kernelspec.go": `
{"kernelspec":{"display_name":"Alfven on the cluster","language":"go","name":"alfven-cluster"}}
code {} "n := 1"`,
		"title.go": `
raw {} "---\ntitle: Only a title\n---"
code {} "n := 1"`,
		"cells.go": `
code {"tags":["parameters"]} "ok := true\n// %%%%%%%%%%\nn := 1"
code {"hidden":true,"more":{"x":null},"size":[1,2.5],"tags":["a","it's","say \"b\""],"title":"Quotes"} "n"
code {"tags":["c"]} "n"
code {"cell_depth":1,"title":"Deeper"} "n"
markdown {"cell_depth":2,"title":"Deeper still"} "Text"
code {"tags":["active-ipynb"]} "// A comment\nfmt.Println(\"notebook\")"
code {"active":"ipynb"} "fmt.Println(\"too\")"
code {"run_control":{"frozen":true}} "n"
raw {"tags":["active-go"]} "fmt.Println(\"script\")"
code {} "// !ok is a comment here\n!ok"
code {} "n"`,
	} {
		n := must(Read("testdata/jupytext/" + name))
		if got := outline(n); got != want {
			t.Errorf("%s: got%s\nwant%s", name, got, want)
		}
		if got := outline(must(readText(t, name, written(t, n, name)))); got != want {
			t.Errorf("%s, written and read again: got%s\nwant%s", name, got, want)
		}
	}
}

func TestScriptsAreWrittenAsJupytextWritesThem(t *testing.T) {
	wantText(t, written(t, must(Read("testdata/jupytext/cells.go")), "a.go"),
		"// %%% Deeper\n", "\n// fmt.Println(\"notebook\")\n", "true}\n// n\n", "\nfmt.Println(\"script\")\n", "\n// !ok\n")
	wantText(t, written(t, must(Read("testdata/jupytext/header.go")), "a.go"),
		"#!/usr/bin/env alfven\n// -*- coding: utf-8 -*-\n// ---\n// title: A flow\n")
}

func TestCommentsThatCannotBeGoStayComments(t *testing.T) {
	const source = "// %d prints a whole number\n// !note: slow\n1"
	if got := must(readText(t, "a.go", source)).cells[0].source; got != source {
		t.Errorf("got %q", got)
	}
}

func TestAUsersOwnMetadataTurnNoCellOff(t *testing.T) {
	n := must(readText(t, "a.go", "// %% tags=[\"active-region\"]\nfmt.Print(1)\n// %% active=true\nfmt.Print(2)"))
	wantText(t, must(run(t, n)), "12")
}

func TestAHeaderMayHoldWhatLooksLikeAMarker(t *testing.T) {
	n := must(readText(t, "a.go", "1"))
	n.metadata.set("preamble", "%% TeX\n---\n")
	if got, want := outline(must(readText(t, "a.go", written(t, n, "a.go")))), outline(n); got != want {
		t.Errorf("got%s\nwant%s", got, want)
	}
}

package notebook

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
)

func TestALargeFileIsRefusedUnread(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the files would not be sparse")
	}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1e9))
	file := must(os.Create(filepath.Join(t.TempDir(), "a.ipynb")))
	defer file.Close()
	for size, want := range map[int64]string{5e9: "a notebook may have 2 GB", 5e8: "a.ipynb needs about"} {
		if err := file.Truncate(size); err != nil {
			t.Fatal(err)
		}
		_, err := Read(file.Name())
		wantText(t, fmt.Sprint(err), want)
	}
}

func TestOnlyUTF8IsTaken(t *testing.T) {
	const text = "{\"nbformat\": 4,\n\"cells\": [{\"cell_type\": \"raw\", \"source\": \"%s\"}]}"
	_, err := readText(t, "a.ipynb", fmt.Sprintf(text, "Zo\xeb"))
	wantText(t, fmt.Sprint(err), "a.ipynb:2: the byte 0xEB is not UTF-8")
	wantText(t, written(t, must(readText(t, "a.ipynb", fmt.Sprintf(text, "Zoë \ufffd"))), "a.ipynb"), "Zoë \ufffd")
}

func TestOnlyAScriptOrARunNamesOurKernel(t *testing.T) {
	n := must(readText(t, "a.ipynb", `{"nbformat": 4, "cells": [{"cell_type": "code", "source": "import numpy"}]}`))
	wantText(t, written(t, n, "a.ipynb"), "\n \"metadata\": {},")
	if _, err := run(t, n); err == nil || strings.Contains(written(t, n, "a.ipynb"), "kernelspec") {
		t.Errorf("Python was taken for Go: %v", err)
	}
	n.cells[0].source = "1"
	must(run(t, n))
	wantText(t, written(t, n, "a.ipynb"), `"name": "alfven"`)
	wantText(t, written(t, must(readText(t, "a.go", "1")), "a.ipynb"), `"name": "alfven"`)
}

func TestASkippedCellKeepsItsOutputs(t *testing.T) {
	n := must(readText(t, "a.ipynb", `{"nbformat": 4, "cells": [{
		"cell_type": "code", "source": "panic(1)", "metadata": {"tags": ["skip-execution"]}, "execution_count": 7,
		"outputs": [{"output_type": "stream", "name": "stdout", "text": "a week's work"}]}]}`))
	must(run(t, n))
	wantText(t, written(t, n, "a.ipynb"), "a week's work", `"execution_count": 7`)
}

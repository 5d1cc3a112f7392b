package store

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
)

func TestTextNeverBecomesAFormula(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.csv")
	table := Table{Header: []string{"=A1"}}
	want := []string{"'=A1"}
	for cell, text := range map[Cell]string{
		Text("+1"): "'+1", Text("-x"): "'-x", Text("@SUM(A1)"): "'@SUM(A1)", Text(" \t=1"): "' \t'=1", Text("＝1"): "'＝1",
		Text("a;=1;-2"): "a;'=1;'-2", Text("a\n=1"): "a\n'=1", Text(`η = "0.1", n`): `η = "0.1", n`,
		Number(-1.5e-9): "-1.5e-09", Number(1e6): "1000000", Number(1.0 / 3): "0.3333333333333333", Number(math.Inf(1)): "Inf",
	} {
		table.Rows, want = append(table.Rows, []Cell{cell}), append(want, text)
	}
	must(t, WriteTable(path, table))
	f, err := os.Open(path)
	must(t, err)
	defer f.Close()
	records, err := csv.NewReader(f).ReadAll()
	must(t, err)
	if got := slices.Concat(records...); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWritesThatCannotSucceed(t *testing.T) {
	t.Chdir(t.TempDir())
	b := field.Sample(box, tabulated, 0)
	wantError(t, Write("absent/b.npz", b), "absent/b.npz", "folder absent does not exist")
	wantError(t, Write("b.vtk", b), "b.vtk", ".npz", ".vti")
	wantError(t, WriteTable("t.xlsx", Table{}), ".csv")
	if files, _ := os.ReadDir("."); len(files) > 0 {
		t.Errorf("they left %v", files)
	}
}

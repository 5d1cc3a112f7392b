package study_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/study"
)

func TestTable(t *testing.T) {
	table := study.Convergence(10, 20, 80)
	label := "=<b>x</b>"
	if err := table.Measure(label, func(n int) (float64, error) { return math.Pow(float64(n), -3), nil }); err != nil {
		t.Fatal(err)
	}
	if rates := table.Rates(label); !floats.EqualApprox(rates, []float64{3, 3}, 1e-12) {
		t.Errorf("rates %v, want 3", rates)
	}
	if page := string(hosttest.Must(table.Display())["text/html"]); strings.Contains(page, "<b>") || !strings.Contains(page, "&lt;b&gt;") {
		t.Errorf("the label is not text in %s", page)
	}
	path := filepath.Join(t.TempDir(), "table.csv")
	if err := table.Save(path); err != nil {
		t.Fatal(err)
	}
	if text := string(hosttest.Must(os.ReadFile(path))); !strings.Contains(text, "n,'=<b>x</b>,rate") || !strings.Contains(text, "10,0.001,") {
		t.Errorf("saved %q", text)
	}
	hosttest.WantError(t, table.Measure("b", func(int) (float64, error) { return 0, errors.New("no") }), "b, n = 10: no")
	hosttest.WantMisuse(t, func() { table.Add("c", 1) }, "1 errors for 3 sizes")
	hosttest.WantMisuse(t, func() { study.Convergence(20, 10) }, "increase")
}

func ExampleConvergence() {
	table := study.Convergence(40, 80, 160)
	table.Add("error", 0.16, 0.01, 0.000625)
	fmt.Printf("%.1f\n", table.Rates("error"))
	// Output: [4.0 4.0]
}

package docs

import (
	"strings"
	"testing"
)

func TestLookup(t *testing.T) {
	for name, want := range map[string]string{
		"":               "Package field",
		"XY":             "XY returns f as a steady vector field",
		"Points.Len":     "Len returns the number of points",
		"Points.Product": "Product means",
		"Source.Eval":    "Eval sets",
		"Signature.Dims": "coordinates that it takes",
	} {
		if got := Lookup(library+"field", name); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
	}
	if got := Lookup("math", "Sin") + Lookup("field", "XY") + Lookup(library+"field", "formula"); got != "" {
		t.Errorf("got %q for names that the library does not export", got)
	}
}

func TestPage(t *testing.T) {
	for query, want := range map[string]string{
		"":                  "solves banded linear systems",
		"band":              "    func (lu *LU) Cond() float64\n",
		library + "band":    "Example:\n\n    const n = 5\n",
		"band.LU":           "\nfunc (lu *LU) SolveInPlace(b []float64)\n",
		"band.Backend":      "func Backend() string",
		"band.ErrSingular":  "has no inverse",
		"band.solveinplace": "overwrites b with",
		"xyt":               "func XYT(",
		"New":               "grid.New",
	} {
		if got, _ := Page(query); !strings.Contains(got, want) {
			t.Errorf("%q: want %q in\n%s", query, want, got)
		}
	}
	if page, found := Page("band.Nothing"); found {
		t.Errorf("got %q for a name that does not exist", page)
	}
}

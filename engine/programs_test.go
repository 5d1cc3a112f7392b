package engine_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/engine/internal/machine"
)

var tiers = map[string]machine.Tier{"as usual": machine.EitherTier, "fast": machine.FastTier, "interpreted": machine.InterpretedTier}

// Each NAME.want is what `go run NAME.go` prints.
func TestProgramsPrintWhatCompiledGoDoes(t *testing.T) {
	paths, _ := filepath.Glob("testdata/programs/*.go")
	if len(paths) < 101 {
		t.Fatalf("found only %d programs", len(paths))
	}
	for _, path := range paths {
		for name, tier := range tiers {
			t.Run(filepath.Base(path)+" "+name, func(t *testing.T) {
				u := newUser(t)
				u.Force(tier)
				u.run(readFile(t, path))
				sameText(t, u.out.String(), readFile(t, strings.TrimSuffix(path, ".go")+".want"))
			})
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func sameText(t *testing.T, got, want string) {
	t.Helper()
	g, w := strings.Split(got, "\n"), strings.Split(want, "\n")
	for i := range min(len(g), len(w)) {
		if g[i] != w[i] {
			t.Errorf("line %d:\n got %s\nwant %s", i+1, g[i], w[i])
			if len(g) != len(w) {
				return
			}
		}
	}
	if len(g) != len(w) {
		t.Errorf("got %d lines, want %d", len(g), len(w))
	}
}

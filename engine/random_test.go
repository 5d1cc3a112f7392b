package engine_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/engine/internal/randprog"
	"github.com/alfven-go/alfven/internal/testenv"
)

var (
	programs  = flag.Int("programs", 40, "number of generated programs to compare with compiled Go")
	firstSeed = flag.Uint64("seed", 1, "seed of the first generated program")
)

func TestGeneratedProgramsPrintWhatCompiledGoDoes(t *testing.T) {
	const batch = 50
	count := testenv.Size(*programs, 10)
	for done := 0; done < count && !t.Failed(); done += batch {
		first, n := *firstSeed+uint64(done), min(batch, count-done)
		outputs := strings.Split(goRun(t, randprog.Batch(first, n)), randprog.Separator)
		for i, want := range outputs[:n] {
			seed := first + uint64(i)
			compareGenerated(t, seed, want, "fast")
			if seed%2 == 0 { // yaegi takes longest.
				compareGenerated(t, seed, want, []string{"as usual", "interpreted"}[seed/2%2])
			}
		}
	}
}

func compareGenerated(t *testing.T, seed uint64, want, tier string) {
	t.Helper()
	u := newUser(t)
	u.Force(tiers[tier])
	if _, err := u.eval(randprog.Program(seed)); err != nil || u.out.String() != want {
		path := filepath.Join(t.ArtifactDir(), "program.go")
		_ = os.WriteFile(path, []byte(randprog.Program(seed)), 0o666) // It only helps to find the fault.
		t.Errorf("seed %d differs when run %s (error: %v); -artifacts keeps it as %s", seed, tier, err, path)
		sameText(t, u.out.String(), want)
	}
	u.Reset() // Or the test would keep every program's code until it ends.
}

func goRun(t *testing.T, source string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(path, []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	cmd := testenv.GoRun("-gcflags=-N -l", path) // Optimising takes most of the time.
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go run: %v\n%.2000s", err, &stderr)
	}
	return string(out)
}

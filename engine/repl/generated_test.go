package repl

import (
	"flag"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/internal/testenv"
)

var (
	sequences = flag.Int("sequences", 4, "number of generated sequences of inputs to compare with their model")
	firstSeed = flag.Uint64("seed", 1, "seed of the first generated sequence")
)

const sequenceLength = 80

func TestGeneratedSequences(t *testing.T) {
	t.Chdir(t.TempDir())
	for i := 0; i < testenv.Size(*sequences, 1) && !t.Failed(); i++ {
		seed := *firstSeed + uint64(i)
		m := newModel(seed, sequenceLength)
		var typed strings.Builder
		for _, in := range m.inputs {
			typed.WriteString(in.text + "\n")
		}
		stdout, stderr, _ := piped(t, typed.String()+":save! saved.go\n")
		loaded, _, _ := piped(t, ":load saved.go\n")
		outputs := map[string]string{
			"the prompt": strings.TrimSuffix(stdout, "wrote saved.go\n"), ":load": loaded, "run": runFile(t, "saved.go"),
		}
		for way, got := range outputs {
			if want := m.output.String(); got != want {
				t.Errorf("seed %d: %s prints\n%q, want\n%q", seed, way, got, want)
			}
		}
		checkWarnings(t, m, stderr)
		if t.Failed() {
			t.Logf("seed %d:\n%s\n%s", seed, &typed, stderr)
		}
	}
}

// runFile returns what `alfven run` would print.
func runFile(t *testing.T, path string) string {
	t.Helper()
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var out, warnings strings.Builder
	session := engine.NewSession(engine.Options{Stdout: &out, Host: warningsTo{w: &warnings}})
	result, err := session.Eval(t.Context(), path, string(source))
	if err != nil {
		t.Errorf("%v, in\n%s", err, source)
	}
	if result.Value != nil {
		out.WriteString(string(result.Value["text/plain"]) + "\n")
	}
	return out.String()
}

var lagWarning = regexp.MustCompile(`(?m)^warning: In\[(\d+)\]:\d+:\d+: (.*) keeps? the old`)

// checkWarnings requires a warning for all that is used while it lags, and none for what does not lag.
func checkWarnings(t *testing.T, m *model, stderr string) {
	t.Helper()
	warned := map[string][]int{}
	for _, match := range lagWarning.FindAllStringSubmatch(stderr, -1) {
		line, _ := strconv.Atoi(match[1])
		in := m.inputs[line-1]
		if strings.HasSuffix(in.text, "panic(a0)") {
			continue // It warned of definitions that its failure took back.
		}
		for name := range strings.SplitSeq(strings.Replace(match[2], " and ", ", ", 1), ", ") {
			warned[name] = append(warned[name], line-1)
			if !slices.Contains(in.mayName, name) {
				t.Errorf("line %d warns of %s for no reason", line, name)
			}
		}
	}
	for i, in := range m.inputs {
		for name, born := range in.mustName {
			if !slices.ContainsFunc(warned[name], func(at int) bool { return born <= at && at <= i }) {
				t.Errorf("line %d uses %s, which is on an old definition, with no warning", i+1, name)
			}
		}
	}
}

package docs_test

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/stdlib/host"
)

const pi = math.Pi

// amplitude is that of B_x = (1 − exp(−ηt)) cos y / η, at η = ½ and t = 2.
var amplitude = 2 * (1 - 1/math.E)

// answers holds, by a recipe's heading, the exact value of each number that it prints.
var answers = map[string][]float64{
	"Recipes": nil,
	"Probe between the points, and cut along a line":          {amplitude * math.Cos(1), 0.3, 1, amplitude * math.Cos(2), 2.5},
	"Find where the current is strongest":                     {amplitude, pi / 2},
	"Average the electromotive force along x":                 {math.Sin(1), 1},
	"Integrate a function of your own":                        {2 * pi * pi * amplitude, pi * pi * (amplitude*amplitude + 2), 2 * pi},
	"Follow a field line":                                     {amplitude}, // The line is x = amplitude·sin y.
	"Go on from there on a finer grid, until nothing changes": {2},
	"Stop on a condition":                                     {2 * math.Ln2},
	"Record a run, and fit its rates":                         {-0.1, 3},
	"Take a spectrum, and the helicity":                       {12 * pi * pi * pi, 1, 24 * pi * pi * pi},
	"Measure in a sphere":                                     {2 / math.Pow(0.8, 6), 0.8, 28 * pi / 3},
	"Draw a figure for a paper":                               nil,
	"If you come from NumPy":                                  nil,
}

var (
	code     = regexp.MustCompile("(?s)```go\n(.*?)```")
	output   = regexp.MustCompile("(?s)```text\n(.*?)```")
	number   = regexp.MustCompile(`-?\d+(?:\.(\d+))?`)
	lastCell = regexp.MustCompile("(?m)`([^`]+)` \\|$")
	saved    = regexp.MustCompile(`(?:Save|Write)\("([^"]+)"`)
)

// all returns what the pattern's group matches, throughout a text.
func all(pattern *regexp.Regexp, text string) (found []string) {
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

// A strictHost fails the test at a warning.
type strictHost struct {
	host.Terminal
	t *testing.T
}

func (h strictHost) Warn(message string) { h.t.Error("warning:", message) }

// The page's code runs in one session. It must print what the page says, and that must be the known answer.
func TestRecipes(t *testing.T) {
	page := markdown(t, "recipes.md")
	t.Chdir(t.TempDir())
	var printed strings.Builder
	session := engine.NewSession(engine.Options{Stdout: &printed, Host: strictHost{t: t}})

	recipes := strings.Split(strings.TrimPrefix(page, "# "), "\n## ")
	if len(recipes) != len(answers) || len(all(lastCell, page)) == 0 {
		t.Fatalf("the page needs a table, and %d recipes; it has %d", len(answers), len(recipes))
	}
	for _, recipe := range recipes {
		heading, _, _ := strings.Cut(recipe, "\n")
		printed.Reset()
		for _, source := range append(all(code, recipe), all(lastCell, recipe)...) {
			if _, err := session.Eval(t.Context(), heading, source); err != nil {
				t.Fatalf("%v\n%s", err, source)
			}
		}
		if want := strings.Join(all(output, recipe), ""); printed.String() != want {
			t.Errorf("%s: it prints %q, but the page says %q", heading, &printed, want)
		}
		checkNumbers(t, heading, printed.String())
	}
	for _, name := range all(saved, page) {
		if file, err := os.Stat(name); err != nil || file.Size() == 0 {
			t.Errorf("%s is missing or empty", name)
		}
	}
}

// checkNumbers holds each number to its exact value, within one unit of its last decimal.
func checkNumbers(t *testing.T, heading, printed string) {
	t.Helper()
	numbers, want := number.FindAllStringSubmatch(printed, -1), answers[heading]
	if len(numbers) != len(want) {
		t.Errorf("%s: %q has %d numbers, want %v", heading, printed, len(numbers), want)
		return
	}
	for i, match := range numbers {
		got, _ := strconv.ParseFloat(match[0], 64)
		if unit := math.Pow10(-len(match[1])); math.Abs(got-want[i]) >= unit {
			t.Errorf("%s: it prints %s, want %.6g", heading, match[0], want[i])
		}
	}
}

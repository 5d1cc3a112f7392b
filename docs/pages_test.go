package docs_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/engine"
)

var (
	fenced      = regexp.MustCompile("(?s)```.*?```")
	link        = regexp.MustCompile(`(?:\]\(|<img src=")([^)" ]+)[)"]`)
	headings    = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

// pages returns the paths of the README and of the manual.
func pages(t *testing.T) []string {
	t.Helper()
	return append(glob(t, "*.md"), "../README.md")
}

func glob(t *testing.T, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s (error: %v)", pattern, err)
	}
	return paths
}

// markdown returns the text of a page, or of a notebook's Markdown cells.
func markdown(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if filepath.Ext(path) != ".ipynb" {
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	var notebook struct {
		Cells []struct {
			Type   string   `json:"cell_type"`
			Source []string `json:"source"`
		} `json:"cells"`
	}
	if err := json.Unmarshal(data, &notebook); err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	var lines []string
	for _, cell := range notebook.Cells {
		if cell.Type == "markdown" {
			lines = append(lines, cell.Source...)
		}
	}
	return strings.Join(lines, "")
}

// prose is markdown without the blocks of code.
func prose(t *testing.T, path string) string {
	t.Helper()
	return fenced.ReplaceAllString(markdown(t, path), "")
}

// anchors returns the names that GitHub gives to a page's headings.
func anchors(t *testing.T, path string) (names []string) {
	t.Helper()
	for _, title := range all(headings, prose(t, path)) {
		words := punctuation.ReplaceAllString(strings.ToLower(title), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

func TestLinksLeadToFilesAndHeadings(t *testing.T) {
	for _, page := range append(pages(t), glob(t, "../notebooks/*.ipynb")...) {
		for _, target := range all(link, prose(t, page)) {
			if strings.Contains(target, "://") {
				continue
			}
			file, anchor, _ := strings.Cut(target, "#")
			path := page
			if file != "" {
				path = filepath.Join(filepath.Dir(page), file)
			}
			if _, err := os.Stat(path); err != nil {
				t.Errorf("%s links to %s: %v", page, target, err)
			} else if anchor != "" && !slices.Contains(anchors(t, path), anchor) {
				t.Errorf("%s links to %s, but there is no such heading", page, target)
			}
		}
	}
}

func TestTheREADMELinksToEveryPage(t *testing.T) {
	links := all(link, prose(t, "../README.md"))
	for _, page := range glob(t, "*.md") {
		if !slices.Contains(links, "docs/"+page) {
			t.Errorf("it lacks %s", page)
		}
	}
}

// A reader types a page's blocks of Go one after another, so together they must be a valid script.
func TestThePagesCodeIsValid(t *testing.T) {
	for _, page := range pages(t) {
		script := strings.Join(all(code, markdown(t, page)), "//alfven:input\n")
		if err := engine.NewSession(engine.Options{}).Check(page, script); err != nil {
			t.Error(err)
		}
	}
}

package sweep

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/alfven-go/alfven/stdlib/host"
)

// A script is the program of a sweep, as it was when the sweep started.
type script struct {
	path    string // absolute
	content []byte
	digest  string
}

func isJSON(path string) bool { return strings.EqualFold(filepath.Ext(path), ".ipynb") }

// parametersCell matches where the parameters of a notebook in a .go file begin.
var parametersCell = regexp.MustCompile(`(?m)^\s*//\s*%%.*"parameters"`)

func (s script) isNotebook() bool { return isJSON(s.path) || parametersCell.Match(s.content) }

func readScript(path string) (s script, err error) {
	if s.content, err = os.ReadFile(path); err != nil {
		return s, err
	}
	if s.path, err = filepath.Abs(path); err != nil {
		return s, err
	}
	code := s.content
	if isJSON(path) {
		code = notebookCode(code)
	}
	sum := sha256.Sum256(code)
	s.digest = fmt.Sprintf("%x", sum[:12])
	return s, nil
}

// notebookCode returns what decides a notebook's results, so that saving it with
// new outputs or prose does not make it another. What it cannot parse it returns whole.
func notebookCode(content []byte) []byte {
	var notebook struct {
		Cells []struct {
			Type     string `json:"cell_type"`
			Source   json.RawMessage
			Metadata struct{ Tags []string }
		}
	}
	if json.Unmarshal(content, &notebook) != nil {
		return content
	}
	var code []byte
	for _, cell := range notebook.Cells {
		lines := []string{""} // A source is a list of lines, or one string.
		if json.Unmarshal(cell.Source, &lines[0]) != nil && json.Unmarshal(cell.Source, &lines) != nil {
			return content
		}
		if cell.Type == "code" {
			code = fmt.Appendf(code, "%q %q\n", strings.Join(lines, ""), cell.Metadata.Tags)
		}
	}
	return code
}

// name returns that of the script's copy in a case's folder.
func (s script) name() string {
	name := filepath.Base(s.path)
	if !isJSON(name) && filepath.Ext(name) != ".go" {
		name += ".go" // It must not be taken for one of the sweep's own files.
	}
	return name
}

// arguments returns those with which alfven runs the copy.
func (s script) arguments(c combination) []string {
	name := s.name()
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	if s.isNotebook() {
		args := []string{"notebook", "run", name, "-o", strings.TrimSuffix(name, filepath.Ext(name)) + ".ipynb"}
		for _, setting := range c {
			args = append(args, "-p", setting.String())
		}
		return args
	}
	args := []string{"run", name}
	for _, setting := range c {
		args = append(args, "-"+setting.String())
	}
	return args
}

// warnOfIgnored warns if a script cannot see its parameters, and so would give
// one result for all cases. Package flag itself refuses a name that it lacks.
func (s script) warnOfIgnored(h host.Host) {
	text := bytes.ReplaceAll(s.content, []byte{0}, nil) // It may be UTF-16.
	if !s.isNotebook() && !bytes.Contains(text, []byte(".Parse(")) && !bytes.Contains(text, []byte("os.Args")) {
		h.Warn(s.name() + " never calls flag.Parse, so the parameters will not reach it")
	}
}

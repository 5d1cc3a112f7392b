package repl

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"

	"github.com/alfven-go/alfven/internal/atomicfile"
)

// A history is a file of lines. Each is appended as it is typed, so that a crash
// loses none and two prompts can share the file. With no path, nothing is kept.
type history struct{ path string }

// load returns the latest lines, and drops the others once they are as many.
func (h history) load() ([]string, error) {
	if h.path == "" {
		return nil, nil
	}
	data, err := os.ReadFile(h.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, os.MkdirAll(filepath.Dir(h.path), 0o700)
	}
	lines := strings.FieldsFunc(strings.ToValidUTF8(string(data), "\uFFFD"), func(r rune) bool { return r == '\n' || r == '\r' })
	latest := lines[max(0, len(lines)-liner.HistoryLimit):]
	if err == nil && len(lines) > 2*liner.HistoryLimit {
		err = atomicfile.WriteBytes(h.path, []byte(strings.Join(latest, "\n")+"\n"))
	}
	return latest, err
}

func (h history) add(line string) error {
	if h.path == "" {
		return nil
	}
	f, err := os.OpenFile(h.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = f.WriteString(line + "\n")
	return errors.Join(err, f.Close())
}

package repl

import (
	"context"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/engine"
)

// fileName reads the argument of a command: a path, perhaps in quotes, perhaps beginning with ~/.
func fileName(argument string) string {
	if unquoted, err := strconv.Unquote(argument); err == nil {
		argument = unquoted
	}
	if rest, ok := strings.CutPrefix(argument, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return home + string(filepath.Separator) + rest
		}
	}
	return argument
}

func (p *prompt) load(ctx context.Context, argument string) error {
	path := fileName(argument)
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	source, err := engine.Decode(path, data)
	if err != nil {
		return err
	}
	return p.eval(ctx, path, source)
}

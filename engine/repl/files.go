package repl

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/internal/atomicfile"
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

func (p *prompt) save(ctx context.Context, argument string) error {
	path := fileName(argument)
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !slices.Contains(p.saved, path) {
		return fmt.Errorf("%s exists; to replace it, use :save! %s", path, argument)
	}
	return p.overwrite(ctx, argument)
}

func (p *prompt) overwrite(_ context.Context, argument string) error {
	if len(p.inputs) == 0 {
		return errors.New("there is nothing to save yet")
	}
	path := fileName(argument)
	var script []byte
	for _, input := range p.inputs {
		script = fmt.Appendln(script, shortForm(input))
	}
	if err := atomicfile.WriteBytes(path, script); err != nil {
		return err
	}
	p.saved = append(p.saved, path)
	fmt.Fprintln(p.Stdout, "wrote", path)
	return nil
}

// shortForm returns an input in a form that other inputs can follow: a whole
// program loses its package clause, and gains a call of its main function.
func shortForm(input string) string {
	if strings.HasPrefix(input, "#!") {
		_, input, _ = strings.Cut(input, "\n")
	}
	file, err := parser.ParseFile(token.NewFileSet(), "", input, parser.SkipObjectResolution)
	if err != nil {
		return input
	}
	input = strings.TrimLeft(input[file.Name.End()-file.FileStart:], "; \r\n")
	for _, declaration := range file.Decls {
		if f, ok := declaration.(*ast.FuncDecl); ok && f.Recv == nil && f.Name.Name == "main" {
			return input + "\nmain()"
		}
	}
	return input
}

package repl

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/internal/atomicfile"
)

// A transcript is what :save writes.
type transcript struct {
	inputs []string
	// stopped names the inputs that stopped while running, and may have changed something before that.
	stopped []string
}

// add records an input, given the error that it ended with. One that stopped halfway is kept as a comment.
func (t *transcript) add(name, input string, err error) {
	fault, isFault := errors.AsType[*engine.Error](err)
	switch {
	case err == nil:
		t.inputs = append(t.inputs, input)
	case isFault && !fault.Running, check.IsInert(input):
	default:
		t.stopped = append(t.stopped, name)
		t.inputs = append(t.inputs, check.Comment(name+" stopped halfway, and is left out:\n"+input))
	}
}

func (p *prompt) save(ctx context.Context, argument string) error {
	path := fileName(argument)
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !slices.Contains(p.saved, path) {
		return fmt.Errorf("%s exists; to replace it, use :save! %s", path, argument)
	}
	return p.overwrite(ctx, argument)
}

func (p *prompt) overwrite(_ context.Context, argument string) error {
	if len(p.transcript.inputs) == len(p.transcript.stopped) {
		return errors.New("there is nothing to save yet")
	}
	path, script := fileName(argument), check.Join(p.transcript.inputs)
	if err := atomicfile.WriteBytes(path, []byte(script)); err != nil {
		return err
	}
	p.saved = append(p.saved, path)
	fmt.Fprintln(p.Stdout, "wrote", path)
	if stopped := p.transcript.stopped; len(stopped) > 0 {
		fmt.Fprintf(p.Stderr, "warning: %s may not give the same results: it leaves out %s, which stopped halfway "+
			"and may have defined or assigned something before that\n", path, strings.Join(stopped, ", "))
	}
	if len(script) > engine.MaxSize {
		fmt.Fprintf(p.Stderr, "warning: %s is larger than 1 MiB, and must be split before it can be run\n", path)
	}
	return nil
}

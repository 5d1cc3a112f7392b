// Package repl is Alfven's prompt.
package repl

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/engine/repl/internal/screen"
	"github.com/alfven-go/alfven/internal/question"
	"github.com/alfven-go/alfven/stdlib/host"
)

// Options connect a prompt to its user. The zero value uses the process's
// streams and keeps no history.
type Options struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// History is the file that keeps the lines typed at a terminal.
	History string
}

// A lineReader gives lines without their ends, and then io.EOF.
type lineReader interface {
	// readLine returns errAbandoned if the user gives up the present input.
	readLine(prompt string) (string, error)
	// release hands the terminal, if there is one, to a script until resume is called.
	release() (resume func())
}

var (
	errAbandoned  = errors.New("input abandoned")
	errQuit       = errors.New("quit")
	errTerminated = fmt.Errorf("%w by SIGTERM", host.ErrInterrupted)
)

// lastStep is how long a solve may take after SIGTERM to end its step and save its checkpoint.
const lastStep = time.Minute

type prompt struct {
	Options
	session     *engine.Session
	host        host.Host // the session's
	lines       lineReader
	interactive bool
	number      int // of the last input at a terminal, and of the last line of a pipe
	transcript  transcript
	saved       []string // the files that :save has written
}

// Run reads inputs and evaluates them until they end. If the process's own
// streams are a terminal, it shows prompts, lets lines be edited, and draws pictures if the terminal can.
//
// A failed input is reported, and the next is read. Run returns an
// [*engine.ExitError] if a script asked to exit, or if a piped input failed.
//
// While an input runs, Ctrl-C stops it. So does SIGTERM, and then Run waits for
// any checkpoint and returns an error that wraps [host.ErrInterrupted].
func Run(ctx context.Context, options Options) error {
	p := &prompt{Options: options, interactive: options.Stdin == nil && options.Stdout == nil && isTerminal()}
	p.Stdout, p.Stderr = cmp.Or[io.Writer](p.Stdout, os.Stdout), cmp.Or[io.Writer](p.Stderr, os.Stderr)
	session := sessionOptions(options)
	if p.interactive {
		t := openTerminal(p.History, p.complete)
		defer t.close()
		p.lines = t
		if t.screen != nil {
			session = withPictures(session, t.screen)
		}
		fmt.Fprintln(p.Stdout, "Alfven: type Go, or :help. Ctrl-D quits.")
	} else {
		// A script that reads its standard input gets the lines that follow it.
		piped := newPipe(bufio.NewReader(cmp.Or[io.Reader](p.Stdin, os.Stdin)))
		p.lines, session.Stdin = piped, piped
	}
	p.session, p.host = engine.NewSession(session), cmp.Or[host.Host](session.Host, host.Terminal{})
	return p.loop(ctx)
}

func (p *prompt) loop(ctx context.Context) error {
	var status error
	for ctx.Err() == nil {
		name, input, err := p.read()
		if err == nil {
			err = p.do(ctx, name, input)
		} else if !errors.Is(err, errAbandoned) && !errors.Is(err, errQuit) {
			return err
		}
		var exit *engine.ExitError
		switch {
		case err == nil, errors.Is(err, errAbandoned):
		case errors.Is(err, errQuit):
			return status
		case errors.Is(err, errTerminated):
			return err
		case errors.As(err, &exit) && (!p.interactive || strings.HasPrefix(strings.TrimSpace(input), "os.Exit(")):
			// At a terminal, a log.Fatal in pasted code must not cost the user the session.
			return err
		default:
			p.report(err)
			if !p.interactive {
				status = &engine.ExitError{Status: 1}
			}
		}
	}
	return ctx.Err()
}

// read returns the next whole input and its name, or errQuit if there is none.
func (p *prompt) read() (name, input string, err error) {
	name = fmt.Sprintf("In[%d]", p.number+1)
	marker := name + "> "
	var lines strings.Builder
	program := false // a piped file with a package clause is one input
	for {
		line, err := p.lines.readLine(marker)
		if errors.Is(err, io.EOF) {
			if lines.Len() == 0 {
				return name, "", errQuit
			}
			return name, lines.String(), nil
		} else if err != nil {
			return name, "", err
		}
		first := lines.Len() == 0
		isCode := !isCommand(line) && strings.TrimSpace(line) != ""
		if !p.interactive || first && isCode {
			p.number++
		}
		if first && !isCode {
			return name, line, nil
		}
		program = program || first && !p.interactive && strings.HasPrefix(line, "package ")
		lines.WriteString(line + "\n")
		if !program && engine.IsComplete(lines.String()) != engine.Incomplete {
			return name, lines.String(), nil
		}
		marker = fmt.Sprintf("%*s ", len(name)+1, "...")
	}
}

func (p *prompt) do(ctx context.Context, name, input string) error {
	switch text := strings.TrimSpace(input); {
	case text == "":
		return nil
	case isCommand(text):
		return p.command(ctx, text)
	default:
		if topic, ok := question.About(text); ok {
			return p.doc(ctx, topic)
		}
		// What users of other prompts try first.
		if word := strings.TrimSuffix(text, "()"); slices.Contains([]string{"exit", "quit", "help"}, word) {
			if !slices.ContainsFunc(p.session.Variables(), func(v engine.Variable) bool { return v.Name == word }) {
				return p.command(ctx, ":"+strings.Replace(word, "exit", "quit", 1))
			}
		}
		return p.eval(ctx, name, input)
	}
}

// eval runs an input and shows its value. After SIGTERM the error is errTerminated.
func (p *prompt) eval(ctx context.Context, name, input string) error {
	// Signals are caught before the terminal is released, since only then does Ctrl-C send one.
	untilTerminated, stop := signal.NotifyContext(ctx, syscall.SIGTERM)
	defer stop()
	running, stop := signal.NotifyContext(untilTerminated, os.Interrupt)
	defer stop()
	defer p.lines.release()()

	result, err := p.session.Eval(running, name, input)
	p.transcript.add(name, input, err)
	if untilTerminated.Err() != nil && ctx.Err() == nil {
		waiting, cancel := context.WithTimeout(ctx, lastStep)
		defer cancel()
		p.session.Wait(waiting)
		return errTerminated
	}
	if err != nil {
		if running.Err() != nil && p.interactive {
			fmt.Fprintln(p.Stderr) // after the terminal's ^C
		}
		return err
	}
	if result.Value == nil {
		return nil
	}
	if screen.HasPicture(result.Value) {
		return p.host.Display("", result.Value)
	}
	_, err = fmt.Fprintln(p.Stdout, strings.TrimSuffix(string(result.Value["text/plain"]), "\n"))
	return err
}

func (p *prompt) report(err error) {
	var fault *engine.Error
	if errors.As(err, &fault) {
		fmt.Fprintln(p.Stderr, fault.Report())
		for _, hint := range fault.Hints {
			fmt.Fprintln(p.Stderr, "note:", hint)
		}
	} else {
		fmt.Fprintln(p.Stderr, err)
	}
}

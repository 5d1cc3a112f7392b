package repl

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"github.com/alfven-go/alfven/engine/repl/internal/screen"
)

func isTerminal() bool {
	return term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd()))
}

// A terminal reads lines with editing, history and completion.
type terminal struct {
	editor  *liner.State
	history history
	// The modes for scripts and for the editor; nil if they cannot be read.
	plain, editing liner.ModeApplier
	screen         *screen.Screen // nil if it cannot show pictures
	typed          typeahead
}

// A completer returns the ways to replace the bytes of a line from start to end.
type completer func(line string, cursor int) (start, end int, matches []string)

func openTerminal(historyFile string, complete completer) *terminal {
	t := &terminal{history: history{historyFile}, plain: terminalMode()}
	t.editor = liner.NewLiner()
	t.editing = terminalMode()
	t.editor.SetCtrlCAborts(true)
	t.editor.SetMultiLineMode(true)
	t.editor.SetTabCompletionStyle(liner.TabPrints)
	t.editor.SetWordCompleter(func(line string, position int) (string, []string, string) {
		start, end, matches := complete(line, len(string([]rune(line)[:position])))
		return line[:start], matches, line[end:]
	})
	lines, err := t.history.load()
	t.checkHistory(err)
	for _, line := range lines {
		t.editor.AppendHistory(line)
	}
	t.detectPictures()
	return t
}

// detectPictures must come before the editor has read anything, or else what is typed would lose its order.
func (t *terminal) detectPictures() {
	abilities, typed, err := screen.Detect(os.Getenv)
	if err != nil {
		fmt.Fprintln(os.Stderr, "warning:", err)
	}
	t.typed = newTypeahead(typed)
	if abilities.Protocol != screen.File {
		t.screen = screen.New(abilities)
	}
}

func terminalMode() liner.ModeApplier {
	if mode, err := liner.TerminalMode(); err == nil {
		return mode
	}
	return nil
}

func (t *terminal) checkHistory(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "warning: history will not be kept:", err)
		t.history = history{}
	}
}

func (t *terminal) close() { _ = t.editor.Close() } // It fails only if the terminal is gone.

func (t *terminal) readLine(prompt string) (string, error) {
	if t.screen != nil {
		t.screen.NewLine()
		defer t.screen.NewLine()
	}
	line, ended, err := t.typed.next()
	if ended {
		fmt.Print(prompt, line)
		if !errors.Is(err, io.EOF) {
			fmt.Println()
		}
	} else {
		line, err = t.editor.PromptWithSuggestion(prompt, line, -1)
	}
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		return "", errAbandoned
	case errors.Is(err, io.EOF):
		fmt.Println()
	case err == nil && strings.TrimSpace(line) != "":
		t.editor.AppendHistory(line)
		t.checkHistory(t.history.add(line))
	}
	return line, err
}

func (t *terminal) release() (resume func()) {
	if t.plain == nil || t.editing == nil {
		return func() {}
	}
	_ = t.plain.ApplyMode() // If the terminal is gone, the next prompt says so.
	return func() {
		_ = t.editing.ApplyMode()
		// The editor would erase output that did not end its line. A row of
		// spaces wraps to a new line unless the cursor is at the start of one.
		if width, _, err := term.GetSize(int(os.Stdout.Fd())); err == nil && width > 0 && liner.TerminalSupported() {
			fmt.Print(strings.Repeat(" ", width), "\r\x1b[K")
		}
	}
}

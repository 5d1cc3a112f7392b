//go:build unix

package repl

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/alfven-go/alfven/engine/repl/internal/sixeltest"
	"github.com/alfven-go/alfven/internal/testenv"
)

// TestChildPrompt is the prompt that the tests below start, as a process with streams of its own.
func TestChildPrompt(t *testing.T) {
	if os.Getenv("ALFVEN_TEST_PROMPT") == "" {
		t.Skip("other tests start it")
	}
	if err := Run(context.Background(), Options{}); err != nil {
		t.Fatal(err)
	}
}

func childPrompt(t *testing.T, settings ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	cmd := testenv.Self(ctx, t, "-test.run=^TestChildPrompt$")
	cmd.Dir, cmd.Env = t.TempDir(), append(settings, "ALFVEN_TEST_PROMPT=1", "TERM=xterm")
	return cmd
}

// converse plays a terminal and its user. For each pair it waits for the first text, and then sends the second.
func converse(t *testing.T, cmd *exec.Cmd, pairs ...[2]string) string {
	t.Helper()
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: 100, Rows: 40, X: 800, Y: 640})
	if err != nil {
		t.Skip("there is no pseudo-terminal:", err)
	}
	defer terminal.Close()
	var shown []byte
	for _, pair := range pairs {
		for start := len(shown); !bytes.Contains(shown[start:], []byte(pair[0])); {
			more := make([]byte, 1<<16)
			n, err := terminal.Read(more)
			if err != nil {
				t.Fatalf("%q never came: %v\n%q", pair[0], err, shown)
			}
			shown = append(shown, more[:n]...)
		}
		if _, err := terminal.WriteString(pair[1]); err != nil {
			t.Fatal(err)
		}
	}
	rest, _ := io.ReadAll(terminal) // On Linux the end is an error.
	if err := cmd.Wait(); err != nil {
		t.Errorf("%v\n%q", err, rest)
	}
	return string(shown) + string(rest)
}

func pictureFiles(cmd *exec.Cmd) int {
	files, _ := filepath.Glob(filepath.Join(cmd.Dir, "alfven-*.png")) // The pattern is good.
	return len(files)
}

const (
	askAttributes = "\x1b[c"
	lineFigure    = `plot.Line("", []float64{0, 1}, []float64{0, 1}).Size(2, 2)`
)

func TestPictureAtThePromptAndKeysTypedAhead(t *testing.T) {
	cmd := childPrompt(t)
	shown := converse(t, cmd,
		[2]string{askAttributes, "n := 6\r\x1b[?63;4c"},
		[2]string{askAttributes, "n * 11\x1b[?1;0;256S\x1b[?63;4c"},
		[2]string{"In[2]> ", "1\r"},
		[2]string{"In[3]> ", lineFigure + "\r"},
		[2]string{"In[4]> ", ":quit\r"})
	pictures := regexp.MustCompile(`\x1bP[\d;]*q([^\x1b]*)\x1b\\`).FindAllStringSubmatch(shown, -1)
	if !strings.Contains(shown, "\n666\r") || len(pictures) != 1 || pictureFiles(cmd) != 0 {
		t.Fatalf("%d pictures and %d files after %.600q", len(pictures), pictureFiles(cmd), shown)
	}
	picture, err := sixeltest.Decode(pictures[0][1])
	if err != nil {
		t.Fatal(err)
	}
	blue := 0
	for x := range picture.Bounds().Dx() {
		if r, _, b, _ := picture.At(x, 100).RGBA(); b > r+0x8000 {
			blue++
		}
	}
	if size := picture.Bounds().Size(); size.X != 224 || size.Y != 224 || blue < 1 || blue > 4 {
		t.Errorf("two inches are %v pixels, and the line crosses a row in %d", size, blue)
	}
}

func TestMuteTerminalGetsAFile(t *testing.T) {
	cmd := childPrompt(t)
	converse(t, cmd, [2]string{askAttributes, lineFigure + "\r"}, [2]string{"wrote alfven-1.png", ":quit\r"})
	if pictureFiles(cmd) != 1 {
		t.Error("no file was written")
	}
}

func TestPipedOutputHasNoEscapeCodes(t *testing.T) {
	keyboard, terminal, err := pty.Open()
	if err != nil {
		t.Skip("there is no pseudo-terminal:", err)
	}
	defer keyboard.Close()
	defer terminal.Close()
	if _, err := keyboard.WriteString(lineFigure + "\nnew(plot.Live).Show(" + lineFigure + ")\n:quit\n"); err != nil {
		t.Fatal(err)
	}
	cmd := childPrompt(t, "ALFVEN_PICTURES=sixel")
	cmd.Stdin, cmd.Stderr = terminal, terminal
	out, err := cmd.Output()
	if err != nil || bytes.ContainsRune(out, '\x1b') || pictureFiles(cmd) != 2 {
		t.Errorf("got %.200q and %d files, %v", out, pictureFiles(cmd), err)
	}
}

func TestTypeaheadKnowsTheTerminalsKeys(t *testing.T) {
	typed := newTypeahead("ab\x7fé\x1b[1;5D\tc\rno\x15yes\nlost\x03\x04rest")
	for _, want := range []struct {
		line  string
		ended bool
		err   error
	}{{"aé\tc", true, nil}, {"yes", true, nil}, {"lost", true, errAbandoned}, {"", true, io.EOF}, {"rest", false, nil}} {
		if line, ended, err := typed.next(); line != want.line || ended != want.ended || !errors.Is(err, want.err) {
			t.Errorf("got %q, %t, %v; want %v", line, ended, err, want)
		}
	}
}

package jupyter

import (
	"strings"
	"testing"

	"github.com/alfven-go/alfven/kernels/internal/cell"
)

func TestBars(t *testing.T) {
	outputs := map[rune]cell.Output{
		'1': {Kind: cell.Display, ID: "progress-a", Data: cell.Bundle{"text/plain": "1%", "text/html": "<1>"}},
		'2': {Kind: cell.Update, ID: "progress-a", Data: cell.Bundle{"text/plain": "2%", "text/html": "<2>"}},
		'.': {Kind: cell.Update, ID: "progress-a", Data: cell.Bundle{"text/plain": ""}},
		'a': {Kind: cell.Stream, Text: "a"},
		'b': {Kind: cell.Stream, Text: "b\n"},
	}
	// In the results ~ erases a console's line, + starts a display, = an update, and X clears a cell.
	signs := map[string]string{cell.Display: "+", cell.Update: "=", clearOutput: "X"}
	for _, c := range []struct{ sent, console, notebook string }{
		{"12.", "1%~2%~", "+<1>=<2>2%X"},
		{"1.2.", "1%~2%~", "+<1>X+<2>X"},
		{"1b2.", "1%~b\n2%~", "+<1>b\n=<2>2%="},
		{"a1.", "a\n1%~", "a+<1>="},
		{".b", "b\n", "b\n"},
	} {
		var got strings.Builder
		send := func(o cell.Output) {
			got.WriteString(signs[o.Kind] + strings.ReplaceAll(o.Text, "\r\x1b[K", "~") + o.Data["text/html"] + o.Data["text/plain"])
		}
		check := func(emit func(cell.Output), want string) {
			got.Reset()
			for _, name := range c.sent {
				emit(outputs[name])
			}
			if got.String() != want {
				t.Errorf("%s: got %q, want %q", c.sent, &got, want)
			}
		}
		check((&consoleBar{send: send}).emit, c.console)
		check((&notebookBar{send: send}).emit, c.notebook)
	}
}

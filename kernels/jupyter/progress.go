package jupyter

import (
	"maps"
	"strings"

	"github.com/alfven-go/alfven/kernels/internal/cell"
)

// clearOutput is the kind of an output that removes all of a cell's earlier ones.
const clearOutput = "clear_output"

// A consoleBar passes on a cell's outputs, and draws its progress bar as a line of text that is
// written over. It is for jupyter-console and qtconsole, which ignore updates of a display.
type consoleBar struct {
	send    func(cell.Output)
	drawn   bool
	midLine bool // the cell's own text has not ended its line
}

func (b *consoleBar) emit(o cell.Output) {
	if b.drawn {
		b.print("\r\x1b[K") // Erase the line.
		b.drawn = false
	}
	if !o.IsProgress() {
		b.midLine = o.Kind == cell.Stream && !strings.HasSuffix(o.Text, "\n")
		b.send(o)
		return
	}
	text := o.Data["text/plain"]
	if text == "" {
		return
	}
	if b.midLine {
		text = "\n" + text
	}
	b.print(text)
	b.drawn, b.midLine = true, false
}

func (b *consoleBar) print(text string) {
	b.send(cell.Output{Kind: cell.Stream, Name: "stdout", Text: text})
}

// A notebookBar passes on a cell's outputs, and leaves as little of its progress bar as it can.
// The protocol can remove all of a cell's outputs, but not one: among others, a bar is only emptied.
type notebookBar struct {
	send   func(cell.Output)
	drawn  bool
	others bool // the cell has other outputs
}

func (b *notebookBar) emit(o cell.Output) {
	ended := o.Data["text/plain"] == ""
	switch {
	case !o.IsProgress():
		b.others = true
		b.send(o)
	case ended && !b.drawn: // There is nothing to remove.
	case ended && !b.others:
		b.drawn = false
		b.send(cell.Output{Kind: clearOutput})
	case b.drawn:
		b.send(o)
	default:
		// A console that is listening would print the first text, and never change it.
		o.Kind, o.Data = cell.Display, maps.Clone(o.Data)
		delete(o.Data, "text/plain")
		b.drawn = true
		b.send(o)
	}
}

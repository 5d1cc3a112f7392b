package jupyter

import (
	"context"
	"strings"
	"unicode/utf8"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/kernels/internal/cell"
)

func (k *kernel) handleShell(ctx context.Context, r *request) (object, error) {
	switch r.kind {
	case "execute_request":
		return k.execute(ctx, r)
	case "complete_request", "inspect_request", "is_complete_request":
		return k.advise(r)
	case "history_request":
		return k.recall(r)
	case "comm_info_request", "comm_open", "comm_msg", "comm_close":
		return k.handleComm(r)
	}
	return k.handleControl(r)
}

// advise answers questions about code that is being typed.
func (k *kernel) advise(r *request) (object, error) {
	c, err := parse(r, struct {
		Code   string
		Cursor int `json:"cursor_pos"`
	}{Cursor: -1})
	if err != nil {
		return nil, err
	}
	cursor := byteOffset(c.Code, c.Cursor)
	switch r.kind {
	case "complete_request":
		found := k.cells.Session.Complete(c.Code, cursor)
		return object{
			"status": "ok", "matches": append([]string{}, found.Matches...), "metadata": object{},
			"cursor_start": utf8.RuneCountInString(c.Code[:found.Start]), "cursor_end": utf8.RuneCountInString(c.Code[:found.End]),
		}, nil
	case "inspect_request":
		if help := k.cells.Help(c.Code, cursor); help != nil {
			return object{"status": "ok", "found": true, "data": help, "metadata": object{}}, nil
		}
		return object{"status": "ok", "found": false, "data": cell.Bundle{}, "metadata": object{}}, nil
	}
	k.console = r.peer
	switch engine.IsComplete(c.Code) {
	case engine.Incomplete:
		return object{"status": "incomplete", "indent": nextIndent(c.Code)}, nil
	case engine.Invalid:
		return object{"status": "invalid"}, nil
	}
	return object{"status": "complete"}, nil
}

// byteOffset converts the protocol's count of code points. One out of range means the end.
func byteOffset(code string, points int) int {
	for offset := range code {
		if points == 0 {
			return offset
		}
		points--
	}
	return len(code)
}

func nextIndent(code string) string {
	line := code[strings.LastIndex(code, "\n")+1:]
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	if line = strings.TrimSpace(line); strings.HasSuffix(line, "{") || strings.HasSuffix(line, "(") {
		indent += "    "
	}
	return indent
}

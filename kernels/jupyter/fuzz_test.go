package jupyter

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/alfven-go/alfven/kernels/internal/cell"
	"github.com/alfven-go/alfven/kernels/jupyter/internal/widgets"
	"github.com/alfven-go/alfven/kernels/jupyter/internal/zmtp"
)

// Any message is dropped or has an answer in JSON. No code is run, and no socket is opened.
func FuzzMessage(f *testing.F) {
	for kind, content := range map[string]string{
		"complete_request": `{"code":"𝐚 := math.Sq","cursor_pos":12}`, "inspect_request": `{"code":"grid.New(","cursor_pos":9}`,
		"history_request":     `{"hist_access_type":"search","pattern":"1?*","n":1,"start":1,"stop":2,"unique":true}`,
		"is_complete_request": `{"code":"for {"}`, "comm_open": `{"comm_id":"a","target_name":"jupyter.widget.control"}`,
		"comm_msg": `{"comm_id":"a","data":{"method":"request_states"}}`, "shutdown_request": `{"restart":true}`,
	} {
		f.Add([]byte(delimiter + "\n\n" + `{"msg_type":"` + kind + `"}` + "\n{}\n{}\n" + content))
	}
	k := &kernel{
		cells: cell.NewExecutor(), iopub: new(zmtp.Socket), cancel: func() {},
		history: []entry{{1, "1*2", "2"}, {2, "3", "3"}},
	}
	k.codec, _ = newCodec("", "")
	k.widgets = widgets.NewBoard(f.Context(), k.cells)
	f.Fuzz(func(t *testing.T, lines []byte) {
		r, err := k.decode(bytes.Split(lines, []byte("\n")))
		if err != nil || r.kind == "execute_request" {
			return
		}
		content, _ := k.handleShell(t.Context(), r)
		_, frames := k.encode(nil, r, "reply", content)
		for _, part := range frames[2:] {
			if !json.Valid(part) {
				t.Errorf("the reply holds %q", part)
			}
		}
	})
}

// A connection file that is accepted names all that the kernel needs. No socket is opened.
func FuzzConnection(f *testing.F) {
	f.Add([]byte(`{"ip":"127.0.0.1","transport":"tcp","key":"a","signature_scheme":"hmac-sha256",` +
		`"shell_port":1,"control_port":2,"stdin_port":3,"iopub_port":4,"hb_port":5}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := parseConnection("a.json", data)
		if err == nil && (c.IP == "" || c.Key == nil || min(c.Shell, c.Control, c.Stdin, c.IOPub, c.Heartbeat) < 1) {
			t.Errorf("accepted %+v", c)
		}
	})
}

package jupyter

import (
	"encoding/json"

	"github.com/alfven-go/alfven/kernels/jupyter/internal/widgets"
)

// handleComm takes the messages of comms, which only widgets use. None waits for a widget to be
// drawn, since a front end holds back a slider's next value until the kernel is idle.
func (k *kernel) handleComm(r *request) (object, error) {
	c, err := parse(r, struct {
		ID     string `json:"comm_id"`
		Target string `json:"target_name"`
		Data   json.RawMessage
	}{})
	if err != nil {
		return nil, err
	}
	switch r.kind {
	case "comm_open":
		k.widgets.Accept(k.publisher(r), c.ID, c.Target)
	case "comm_msg":
		k.widgets.Receive(k.publisher(r), c.ID, c.Data)
	case "comm_close":
		k.widgets.Close(k.publisher(r), c.ID)
	default:
		return object{"status": "ok", "comms": k.widgets.Comms(c.Target)}, nil
	}
	return nil, nil
}

// publisher returns the means to publish messages of comms in answer to parent.
func (k *kernel) publisher(parent *request) widgets.Publisher {
	return func(kind string, content map[string]any, buffers [][]byte) {
		metadata := object{}
		if kind == "comm_open" {
			metadata["version"] = widgets.ProtocolVersion
		}
		_, frames := k.encodeWith(metadata, [][]byte{[]byte(kind)}, parent, kind, content)
		k.iopub.Broadcast(append(frames, buffers...))
	}
}

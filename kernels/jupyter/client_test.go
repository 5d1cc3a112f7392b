package jupyter_test

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/alfven-go/alfven/kernels/jupyter"
)

// The tests talk to the kernel through zmq4, which shares no code with it.

const (
	key      = "secret"
	patience = 20 * time.Second
)

type object = map[string]any

type message struct {
	kind, parent string
	content      object
	metadata     object
	buffers      [][]byte
	date         time.Time
}

type server struct {
	addresses map[string]string
	done      chan error
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func writeJSON(t *testing.T, v any) string {
	path := filepath.Join(t.TempDir(), "connection.json")
	if err := os.WriteFile(path, must(json.Marshal(v)), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func start(t *testing.T) (*server, *client) {
	s := &server{addresses: map[string]string{}, done: make(chan error, 1)}
	file := object{"ip": "127.0.0.1", "transport": "tcp", "key": key, "signature_scheme": "hmac-sha256"}
	var held []net.Listener
	for _, name := range []string{"shell", "control", "stdin", "iopub", "hb"} {
		l := must(net.Listen("tcp", "127.0.0.1:0"))
		held, s.addresses[name], file[name+"_port"] = append(held, l), l.Addr().String(), l.Addr().(*net.TCPAddr).Port
	}
	path := writeJSON(t, file)
	for _, l := range held {
		l.Close()
	}
	go func() {
		s.done <- jupyter.Serve(t.Context(), path, jupyter.Options{})
		close(s.done)
	}()
	t.Cleanup(func() {
		if err := <-s.done; err != nil {
			t.Error(err)
		}
	})
	c := s.connect(t, "first")
	c.awaitOutput()
	return s, c
}

type client struct {
	t       *testing.T
	sockets map[string]zmq4.Socket
	inbox   map[string]chan message
}

func (s *server) connect(t *testing.T, identity string) *client {
	c := &client{t, map[string]zmq4.Socket{}, map[string]chan message{}}
	options := []zmq4.Option{
		zmq4.WithID(zmq4.SocketIdentity(identity)), zmq4.WithLogger(log.New(io.Discard, "", 0)),
		zmq4.WithDialerRetry(5 * time.Millisecond), zmq4.WithDialerMaxRetries(2000),
	}
	for _, name := range []string{"iopub", "stdin", "control", "shell"} {
		create := zmq4.NewDealer
		if name == "iopub" {
			create = zmq4.NewSub
		}
		socket, inbox := create(context.Background(), options...), make(chan message, 1<<14)
		if err := socket.Dial("tcp://" + s.addresses[name]); err != nil {
			t.Fatal(err)
		}
		c.sockets[name], c.inbox[name] = socket, inbox
		go func() {
			for m, err := socket.Recv(); err == nil; m, err = socket.Recv() {
				inbox <- decode(m.Frames)
			}
		}()
	}
	if err := c.sockets["iopub"].SetOption(zmq4.OptionSubscribe, ""); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.close)
	return c
}

func (c *client) close() {
	for _, socket := range c.sockets {
		socket.Close()
	}
}

// awaitOutput asks until the subscription is seen to work, as Jupyter's clients do.
func (c *client) awaitOutput() {
	for len(c.inbox["iopub"]) == 0 {
		c.request("shell", "kernel_info_request", object{})
	}
}

func sign(key string, parts [][]byte) []byte {
	mac := hmac.New(sha256.New, []byte(key))
	mac.Write(slices.Concat(parts...))
	return hex.AppendEncode(nil, mac.Sum(nil))
}

func decode(frames [][]byte) (m message) {
	frames = frames[1+slices.IndexFunc(frames, func(f []byte) bool { return string(f) == "<IDS|MSG>" }):]
	var header, parent object
	for i, v := range map[int]*object{1: &header, 2: &parent, 3: &m.metadata, 4: &m.content} {
		if err := json.Unmarshal(frames[i], v); err != nil {
			panic(err)
		}
	}
	if !hmac.Equal(frames[0], sign(key, frames[1:5])) {
		panic("the kernel's signature is wrong")
	}
	date := must(time.Parse(time.RFC3339, header["date"].(string)))
	return message{header["msg_type"].(string), parent["msg_id"].(string), m.content, m.metadata, frames[5:], date}
}

func encode(key, kind string, content any) (id string, frames [][]byte) {
	return encodeWith(object{}, key, kind, content)
}

func encodeWith(metadata object, key, kind string, content any) (id string, frames [][]byte) {
	id = rand.Text()
	parts := [][]byte{must(json.Marshal(object{"msg_id": id, "msg_type": kind})), []byte("{}"), must(json.Marshal(metadata)), must(json.Marshal(content))}
	return id, append([][]byte{[]byte("<IDS|MSG>"), sign(key, parts)}, parts...)
}

func (c *client) sendFrames(channel string, frames [][]byte) {
	if err := c.sockets[channel].SendMulti(zmq4.NewMsgFrom(frames...)); err != nil {
		c.t.Fatal(err)
	}
}

func (c *client) send(channel, kind string, content any) string {
	id, frames := encode(key, kind, content)
	c.sendFrames(channel, frames)
	return id
}

// next returns the next message on a channel that has the given parent.
func (c *client) next(channel, parent string) message {
	c.t.Helper()
	for {
		select {
		case m := <-c.inbox[channel]:
			if m.parent == parent {
				return m
			}
		case <-time.After(patience):
			c.t.Fatalf("nothing came on %s", channel)
		}
	}
}

func (c *client) request(channel, kind string, content any) object {
	c.t.Helper()
	return c.next(channel, c.send(channel, kind, content)).content
}

func (c *client) submit(code string) string {
	return c.send("shell", "execute_request", object{"code": code})
}

// outputs returns what a request publishes from now until it is idle.
func (c *client) outputs(id string) (outputs []message) {
	c.t.Helper()
	for m := c.next("iopub", id); m.content["execution_state"] != "idle"; m = c.next("iopub", id) {
		if m.kind != "status" && m.kind != "execute_input" {
			outputs = append(outputs, m)
		}
	}
	return outputs
}

// awaitText waits until a cell has printed, and so is surely running.
func (c *client) awaitText(id string) {
	for c.next("iopub", id).kind != "stream" {
	}
}

func summary(outputs []message) string {
	var parts []string
	for _, m := range outputs {
		switch data, _ := m.content["data"].(object); m.kind {
		case "stream":
			parts = append(parts, fmt.Sprint(m.content["name"], " ", m.content["text"]))
		case "error":
			parts = append(parts, fmt.Sprint(m.content["ename"], " ", m.content["evalue"]))
		default:
			parts = append(parts, fmt.Sprint(m.kind, " ", data["text/plain"]))
		}
	}
	return strings.Join(parts, "|")
}

// want runs code, and compares a summary of its outputs.
func (c *client) want(code, want string) {
	c.t.Helper()
	if got := summary(c.outputs(c.submit(code))); got != want {
		c.t.Errorf("%s\n got %q\nwant %q", code, got, want)
	}
}

package jupyter

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"slices"
	"sync"
	"time"

	"github.com/alfven-go/alfven/kernels/jupyter/internal/zmtp"
)

const (
	protocolVersion = "5.4"
	delimiter       = "<IDS|MSG>"
)

// An object is the content of an outgoing message.
type object map[string]any

type header struct {
	ID       string `json:"msg_id"`
	Type     string `json:"msg_type"`
	Session  string `json:"session"`
	Username string `json:"username"`
	Date     string `json:"date"`
	Version  string `json:"version"`
}

// A request is an incoming message with a good signature.
type request struct {
	kind     string
	parentID string
	header   json.RawMessage
	metadata json.RawMessage
	content  json.RawMessage

	socket *zmtp.Socket
	peer   *zmtp.Peer
	route  [][]byte // frames before the delimiter, which a reply repeats
	number int64    // its place among the shell's requests
}

// A codec signs and checks messages.
type codec struct {
	session string
	key     []byte
	hash    func() hash.Hash

	mu           sync.Mutex
	seen, former map[string]bool // signatures, to refuse a replay
}

func newCodec(scheme, key string) (*codec, error) {
	c := &codec{session: rand.Text(), key: []byte(key), seen: map[string]bool{}}
	switch scheme {
	case "", "hmac-sha256":
		c.hash = sha256.New
	case "hmac-sha512":
		c.hash = sha512.New
	default:
		return nil, fmt.Errorf("the signature scheme is %q: use hmac-sha256 or hmac-sha512", scheme)
	}
	return c, nil
}

// sign returns nothing for an empty key, which turns signing off.
func (c *codec) sign(parts [][]byte) []byte {
	if len(c.key) == 0 {
		return nil
	}
	mac := hmac.New(c.hash, c.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

func (c *codec) isReplay(signature string) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.seen[signature] || c.former[signature] {
		return true
	}
	if c.seen[signature] = true; len(c.seen) == 1<<16 {
		c.seen, c.former = map[string]bool{}, c.seen
	}
	return false
}

func (c *codec) decode(frames [][]byte) (*request, error) {
	at := slices.IndexFunc(frames, func(f []byte) bool { return string(f) == delimiter })
	if at < 0 || len(frames) < at+6 {
		return nil, errors.New("it is not a Jupyter message")
	}
	signature, parts := frames[at+1], frames[at+2:at+6]
	if len(c.key) > 0 && !hmac.Equal(signature, c.sign(parts)) {
		return nil, errors.New("its signature is wrong")
	}
	if len(c.key) > 0 && c.isReplay(string(signature)) {
		return nil, errors.New("it repeats an earlier one")
	}
	var own, parent struct {
		ID   string `json:"msg_id"`
		Type string `json:"msg_type"`
	}
	if json.Unmarshal(parts[0], &own) != nil || own.Type == "" || json.Unmarshal(parts[1], &parent) != nil {
		return nil, errors.New("its header is malformed")
	}
	return &request{
		kind: own.Type, parentID: parent.ID, route: frames[:at],
		header: parts[0], metadata: parts[2], content: parts[3],
	}, nil
}

// encode returns the id and frames of a new message.
func (c *codec) encode(route [][]byte, parent *request, kind string, content any) (id string, frames [][]byte) {
	return c.encodeWith(object{}, route, parent, kind, content)
}

// encodeWith is encode for a message that has metadata.
func (c *codec) encodeWith(
	metadata object, route [][]byte, parent *request, kind string, content any,
) (id string, frames [][]byte) {
	h := header{rand.Text(), kind, c.session, "kernel", time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"), protocolVersion}
	parts := [][]byte{marshal(h), parent.header, marshal(metadata), marshal(content)}
	return h.ID, slices.Concat(route, [][]byte{[]byte(delimiter), c.sign(parts)}, parts)
}

// marshal is for the kernel's own values, which always have a JSON form.
func marshal(v any) []byte {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err)
	}
	return data
}

package zmtp

import (
	"bufio"
	"bytes"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// The clock in these tests is synctest's: sleeping takes no time.
func TestOnlyAPeerThatMakesNoProgressIsCutOff(t *testing.T) {
	const piece = 1 << 20
	data := make([]byte, piece)
	for _, c := range []struct {
		name      string
		pieces    int
		pause     time.Duration // before each piece is read
		delivered bool
	}{
		{"a slow reader of much", 72, stallTime / 2, true},
		{"a sleeper with little to read", 3, 10 * stallTime, true},
		{"a sleeper with much to read", 72, 3 * stallTime, false},
		{"a reader that is far behind", maxBacklog/piece + 2, time.Second, false},
	} {
		synctest.Test(t, func(t *testing.T) {
			ours, theirs := net.Pipe()
			defer theirs.Close()
			p := &Peer{conn: ours}
			for range c.pieces {
				p.enqueue(data)
			}
			var err error
			for i := 0; i < c.pieces && err == nil; i++ {
				time.Sleep(c.pause)
				_, err = io.CopyN(io.Discard, theirs, piece)
			}
			synctest.Wait()
			if (err == nil) != c.delivered || !p.drained() {
				t.Errorf("%s: got %v, with %d bytes still queued", c.name, err, p.backlog)
			}
		})
	}
}

func TestBytesKeepTheirOrderAcrossAPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ours, theirs := net.Pipe()
		p := &Peer{conn: ours}
		got := make([]byte, 6)
		for i, text := range []string{"abcd", "e", "f"} {
			p.enqueue([]byte(text))
			if _, err := io.ReadFull(theirs, got[2*i:2*i+2]); err != nil {
				t.Fatal(err)
			}
			time.Sleep(2 * stallTime)
		}
		if string(got) != "abcdef" {
			t.Errorf("got %q", got)
		}
	})
}

// Whatever a peer sends, a message is no larger than what came, and encodes to the same frames.
func FuzzFrames(f *testing.F) {
	greeting := "\xff\x00\x00\x00\x00\x00\x00\x00\x00\x7f\x03\x00NULL" + strings.Repeat("\x00", 48)
	f.Add([]byte(greeting + "\x04\x14\x05READY\x08Identity\x00\x00\x00\x01a" + "\x01\x01a\x04\x08\x04PING\x00\x01x\x00\x00"))
	f.Add([]byte(greeting + "\x04\x06\x05READY" + "\x02\x00\x00\x00\x00\x00\x00\x00\x02ab"))
	f.Fuzz(func(t *testing.T, sent []byte) {
		r := bufio.NewReader(bytes.NewReader(sent))
		if _, err := handshake(io.Discard, r, "ROUTER"); err != nil {
			return
		}
		ours, _ := net.Pipe()
		ours.Close() // Answers to pings go nowhere.
		p := &Peer{conn: ours}
		for frames, err := p.read(r); err == nil; frames, err = p.read(r) {
			encoded := encode(frames)
			again, err := p.read(bufio.NewReader(bytes.NewReader(encoded)))
			if err != nil || len(encoded) > len(sent) || !slices.EqualFunc(again, frames, bytes.Equal) {
				t.Errorf("%q came back as %q, %v", frames, again, err)
			}
		}
	})
}

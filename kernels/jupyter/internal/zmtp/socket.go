// Package zmtp is the listening side of ZeroMQ's transport, ZMTP 3.0
// (rfc.zeromq.org/spec/23), as far as a Jupyter kernel needs it.
//
// It stands in for go-zeromq/zmq4, which allocates whatever length a frame
// claims, greets one peer at a time and queues without bound. Here every peer
// has its own goroutines and limits, so none can hold up another.
package zmtp

import (
	"bufio"
	"bytes"
	"errors"
	"net"
	"os"
	"slices"
	"sync"
	"time"
)

const (
	handshakeTime = 10 * time.Second
	drainTime     = 500 * time.Millisecond

	// A peer is disconnected if it has more than idleBacklog bytes to read and takes
	// none for stallTime, or if it falls behind by maxBacklog.
	stallTime   = 30 * time.Second
	idleBacklog = 64 << 20
	maxBacklog  = 1 << 30
)

// A Socket accepts peers on one address.
type Socket struct {
	listener net.Listener

	mu     sync.Mutex
	peers  []*Peer // oldest first
	closed bool
}

// Listen opens an address of the network "tcp" or "unix".
func Listen(network, address string) (*Socket, error) {
	listener, err := net.Listen(network, address)
	if err != nil {
		return nil, err
	}
	return &Socket{listener: listener}, nil
}

// Serve accepts peers until the socket is closed, and tells them that it is of
// the given type, such as "ROUTER". It passes each message to receive, on a
// goroutine that belongs to the sender.
func (s *Socket) Serve(socketType string, receive func(from *Peer, frames [][]byte)) {
	for {
		conn, err := s.listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil: // Out of descriptors, until silent peers time out.
			time.Sleep(50 * time.Millisecond)
		default:
			go s.serve(conn, socketType, receive)
		}
	}
}

func (s *Socket) serve(conn net.Conn, socketType string, receive func(*Peer, [][]byte)) {
	defer conn.Close()
	r := bufio.NewReader(conn)
	_ = conn.SetDeadline(time.Now().Add(handshakeTime)) // It fails only if the reads will.
	identity, err := handshake(conn, r, socketType)
	if err != nil {
		return
	}
	_ = conn.SetDeadline(time.Time{})
	p := &Peer{identity: identity, conn: conn}
	s.mu.Lock()
	s.peers = append(s.peers, p)
	closed := s.closed
	s.mu.Unlock()
	for !closed {
		frames, err := p.read(r)
		if err != nil {
			break
		}
		receive(p, frames)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.peers = slices.DeleteFunc(s.peers, func(q *Peer) bool { return q == p })
}

// Find returns p if it is connected here, or else the newest peer with its
// identity: the same client after it has reconnected, or on another socket.
// It returns nil if there is none.
func (s *Socket) Find(p *Peer) *Peer {
	s.mu.Lock()
	defer s.mu.Unlock()
	if slices.Contains(s.peers, p) {
		return p
	}
	for _, q := range slices.Backward(s.peers) {
		if q.identity == p.identity && p.identity != "" {
			return q
		}
	}
	return nil
}

// Broadcast sends a message to every peer. Subscribers filter topics themselves.
func (s *Socket) Broadcast(frames [][]byte) {
	data := encode(frames)
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, p := range s.peers {
		p.enqueue(data)
	}
}

// Close gives queued messages a moment to leave, and disconnects all peers.
func (s *Socket) Close() {
	s.listener.Close()
	s.mu.Lock()
	peers := slices.Clone(s.peers)
	s.closed = true
	s.mu.Unlock()
	deadline := time.Now().Add(drainTime)
	for _, p := range peers {
		for !p.drained() && time.Now().Before(deadline) {
			time.Sleep(time.Millisecond)
		}
		p.conn.Close()
	}
}

// A Peer is one connection.
type Peer struct {
	identity string
	conn     net.Conn

	mu      sync.Mutex
	queue   net.Buffers
	backlog int // bytes queued or being written
}

// Send queues a message. It never waits.
func (p *Peer) Send(frames [][]byte) { p.enqueue(encode(frames)) }

func (p *Peer) enqueue(data []byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.backlog > maxBacklog {
		p.conn.Close()
		return
	}
	if p.backlog == 0 {
		go p.write()
	}
	p.queue, p.backlog = append(p.queue, data), p.backlog+len(data)
}

// write runs while there is a backlog.
func (p *Peer) write() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.backlog > 0 {
		batch := p.queue
		p.queue = nil
		p.mu.Unlock()
		_ = p.conn.SetWriteDeadline(time.Now().Add(stallTime)) // It fails only if the write will.
		written, err := batch.WriteTo(p.conn)
		p.mu.Lock()
		p.queue = append(batch, p.queue...) // WriteTo has left in batch what it did not write.
		p.backlog -= int(written)

		stalled := written == 0 && p.backlog > idleBacklog
		broken := err != nil && !errors.Is(err, os.ErrDeadlineExceeded)
		if stalled || broken {
			p.conn.Close()
			p.queue, p.backlog = nil, 0
		}
	}
}

func (p *Peer) drained() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.backlog == 0
}

// read returns the next message, and answers pings on the way.
func (p *Peer) read(r *bufio.Reader) (frames [][]byte, err error) {
	for room := maxBytes; len(frames) < maxFrames; {
		flags, body, err := readFrame(r, room)
		if err != nil {
			return nil, err
		}
		if flags&flagCommand != 0 {
			if rest, ok := bytes.CutPrefix(body, []byte("\x04PING")); ok && len(rest) >= 2 {
				p.enqueue(appendFrame(nil, flagCommand, append([]byte("\x04PONG"), rest[2:]...)))
			}
			continue
		}
		if frames, room = append(frames, body), room-len(body); flags&flagMore == 0 {
			return frames, nil
		}
	}
	return nil, errTooLarge
}

package zmtp

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strings"
)

// The flags of a frame.
const (
	flagMore = 1 << iota
	flagLong
	flagCommand
)

// A peer that sends a larger message is disconnected.
const (
	maxBytes  = 64 << 20
	maxFrames = 1 << 10
)

var (
	errProtocol = errors.New("not ZMTP 3 with the NULL mechanism")
	errTooLarge = errors.New("message too large")
)

// readFrame takes memory only as bytes arrive, whatever length the frame claims.
func readFrame(r *bufio.Reader, limit int) (flags byte, body []byte, err error) {
	if flags, err = r.ReadByte(); err != nil {
		return 0, nil, err
	}
	var length [8]byte
	digits := length[7:]
	if flags&flagLong != 0 {
		digits = length[:]
	}
	if _, err := io.ReadFull(r, digits); err != nil {
		return 0, nil, err
	}
	size := binary.BigEndian.Uint64(length[:])
	if size > uint64(limit) {
		return 0, nil, errTooLarge
	}
	var b bytes.Buffer
	_, err = io.CopyN(&b, r, int64(size))
	return flags, b.Bytes(), err
}

func appendFrame(b []byte, flags byte, body []byte) []byte {
	if len(body) > 255 {
		b = binary.BigEndian.AppendUint64(append(b, flags|flagLong), uint64(len(body)))
	} else {
		b = append(b, flags, byte(len(body)))
	}
	return append(b, body...)
}

func encode(frames [][]byte) []byte {
	var b []byte
	for i, frame := range frames {
		flags := byte(flagMore)
		if i == len(frames)-1 {
			flags = 0
		}
		b = appendFrame(b, flags, frame)
	}
	return b
}

// handshake exchanges greetings and READY commands, and returns the peer's identity.
func handshake(w io.Writer, r *bufio.Reader, socketType string) (identity string, err error) {
	ours, theirs := [64]byte{0: 0xff, 9: 0x7f, 10: 3, 12: 'N', 'U', 'L', 'L'}, [64]byte{}
	if _, err := w.Write(ours[:]); err != nil {
		return "", err
	}
	if _, err := io.ReadFull(r, theirs[:]); err != nil {
		return "", err
	}
	if theirs[0] != 0xff || theirs[9]&1 == 0 || theirs[10] < 3 || !bytes.Equal(theirs[12:32], ours[12:32]) {
		return "", errProtocol
	}
	ready := binary.BigEndian.AppendUint32([]byte("\x05READY\x0bSocket-Type"), uint32(len(socketType)))
	if _, err := w.Write(appendFrame(nil, flagCommand, append(ready, socketType...))); err != nil {
		return "", err
	}
	flags, body, err := readFrame(r, 1<<16)
	properties, ok := bytes.CutPrefix(body, []byte("\x05READY"))
	if err != nil || flags&flagCommand == 0 || !ok {
		return "", errProtocol
	}
	for len(properties) > 0 {
		end := 1 + int(properties[0])
		if len(properties) < end+4 {
			return "", errProtocol
		}
		name, size, rest := string(properties[1:end]), binary.BigEndian.Uint32(properties[end:]), properties[end+4:]
		if uint64(size) > uint64(len(rest)) {
			return "", errProtocol
		}
		if strings.EqualFold(name, "Identity") {
			identity = string(rest[:size])
		}
		properties = rest[size:]
	}
	return identity, nil
}

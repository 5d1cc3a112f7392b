package store

import (
	"bytes"
	"os"
	"slices"

	"github.com/alfven-go/alfven/internal/atomicfile"
)

const (
	// sector is the length of a write that neither a kill nor a power cut can tear, if it is aligned.
	sector = 512
	// shortIndex is the length up to which it costs no more to write an index anew than to change it.
	shortIndex = 4096
)

// An indexFile writes the index of a series, which is a valid file at every moment.
//
// A long index has room, made of spaces, between its last entry and its tail. A new entry
// goes there in one write, within one sector. When the room is used up, the file is replaced
// by one a quarter longer. So n entries cost O(n) bytes in all.
type indexFile struct {
	path   string
	format indexFormat
	// The room is the bytes from start up to end.
	start, end int
}

// write replaces the file by one that lists the entries.
func (f *indexFile) write(entries []entry) error {
	content := []byte(f.format.head)
	for i, e := range entries {
		if i > 0 {
			content = append(content, f.format.joint...)
		}
		content = append(content, f.format.encode(e)...)
	}
	if len(content) > shortIndex {
		content = append(content, bytes.Repeat([]byte(" "), len(content)/4)...)
	}
	content = append(content, f.format.tail...)
	if err := atomicfile.WriteBytes(f.path, content); err != nil {
		return err
	}
	f.findRoom(content)
	return nil
}

// findRoom notes where the room is in the file's content. Another program's index has none.
func (f *indexFile) findRoom(content []byte) {
	f.start, f.end = 0, 0
	body, hasTail := bytes.CutSuffix(content, []byte(f.format.tail))
	if hasTail && bytes.HasPrefix(body, []byte(f.format.head)) {
		f.start, f.end = len(bytes.TrimRight(body, " ")), len(body)
	}
}

// add appends an entry to those that the file lists.
func (f *indexFile) add(listed []entry, e entry) error {
	if len(listed) > 0 && f.fillRoom(listed[len(listed)-1], e) {
		return nil
	}
	return f.write(append(slices.Clip(listed), e))
}

// fillRoom puts an entry in the room after the last one, and reports whether it could.
// Whatever hinders it is left for write to overcome or to report.
func (f *indexFile) fillRoom(last, e entry) bool {
	line := append([]byte(f.format.joint), f.format.encode(e)...)
	at := f.start
	if left := sector - at%sector; len(line) > left {
		at += left
	}
	end := at + len(line)
	if len(line) > sector || end > f.end {
		return false
	}
	file, err := os.OpenFile(f.path, os.O_RDWR, 0)
	if err != nil {
		return false
	}
	defer file.Close()

	// Someone else may have written the file meanwhile.
	expected := append(f.format.encode(last), bytes.Repeat([]byte(" "), end-f.start)...)
	found := make([]byte, len(expected))
	if _, err := file.ReadAt(found, int64(end-len(found))); err != nil || !bytes.Equal(found, expected) {
		return false
	}
	if _, err := file.WriteAt(line, int64(at)); err != nil || file.Sync() != nil {
		return false
	}
	f.start = end
	return true
}

package notebook

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/internal/allocation"
)

const (
	maxSize = 2e9 // bytes of a file
	// memoryPerByte is the memory that it takes to read and write a notebook, for each byte of its file.
	memoryPerByte = 16
)

// readFile reads in pieces, since a pipe does not tell its size beforehand.
func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	for {
		size := float64(max(info.Size(), int64(data.Len())))
		if size > maxSize {
			return nil, fmt.Errorf("%s is too large: a notebook may have %g GB", path, maxSize/1e9)
		}
		if err := allocation.Check("the notebook "+path, memoryPerByte*size); err != nil {
			return nil, err
		}
		piece := max(info.Size()+1, 16<<20)
		if _, err := io.CopyN(&data, file, piece); err == io.EOF {
			return data.Bytes(), nil
		} else if err != nil {
			return nil, err
		}
	}
}

// decode refuses bytes that are not text, which JSON would change to U+FFFD in silence.
func decode(path string, data []byte) (string, error) {
	text, err := engine.Decode(path, data)
	if err != nil {
		return "", err
	}
	for at, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[at:], "\ufffd") {
			line := 1 + strings.Count(text[:at], "\n")
			return "", fmt.Errorf("%s:%d: the byte 0x%X is not UTF-8; save the file as UTF-8", path, line, text[at])
		}
	}
	return text, nil
}

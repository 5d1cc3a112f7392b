// Package tecplot reads Tecplot's ASCII files, as the Tecplot 360 Data Format Guide describes them
// and as programs for PIV write them.
package tecplot

import (
	"bytes"
	"errors"
	"regexp"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// Reader reads Tecplot's files.
type Reader struct{}

var record = regexp.MustCompile(`(?im)(?:^|\r)[ \t]*(?:(?:TITLE|VARIABLES)\s*=|ZONE[\s,]+\w+\s*=)`)

func isBinary(head []byte) bool {
	return bytes.HasPrefix(head, []byte("#!TDV")) || bytes.HasPrefix(head, []byte("#!SZPLT"))
}

// Claims knows a file by a record at the start of a line, since its extension may be any.
func (Reader) Claims(_ string, head []byte) bool {
	return isBinary(head) || record.Match(dataset.FromUTF16(head))
}

// Open reads all the numbers of a file.
func (r Reader) Open(in dataset.Input) (*dataset.Dataset, error) {
	head := make([]byte, 8)
	if n, _ := in.Data.ReadAt(head, 0); isBinary(head[:n]) {
		return nil, errors.New("it is a binary file of Tecplot: write it from Tecplot as ASCII")
	}
	f := &file{}
	content, err := in.All(4) // The file, its numbers, and a copy of them.
	if err == nil {
		err = f.parse(dataset.FromUTF16(content))
	}
	if err != nil && !f.mayBeTable() {
		return nil, err
	}
	if err == nil && (!f.mayBeTable() || !f.needsTable(in)) {
		d, err := f.dataset(in.Choice)
		if err == nil && daVisTitle.Match(content) {
			f.maskZeroVectors(d, in.Choice)
		}
		return d, err
	}
	return f.openTable(in, err)
}

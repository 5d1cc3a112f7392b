// Package vtk reads VTK's XML and legacy files, and writes the XML files of its three structured kinds.
//
// The formats are described in "VTK File Formats", at docs.vtk.org. Each is parsed into a file of pieces,
// whose arrays are decoded and joined when they are read.
package vtk

import (
	"bytes"
	"regexp"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// Reader reads VTK's files.
type Reader struct{}

var (
	xmlExtension = regexp.MustCompile(`^\.p?vt[irsup]$`)
	xmlStart     = regexp.MustCompile(`(?s)^\s*(<[?!].*)?<VTKFile`)
	legacyStart  = regexp.MustCompile(`(?i)^\s*#\s*vtk\s+DataFile`)
)

// Claims knows a file by its start, or by an extension of XML.
func (Reader) Claims(extension string, head []byte) bool {
	head = dataset.FromUTF16(head)
	return xmlExtension.MatchString(extension) || xmlStart.Match(head) || legacyStart.Match(head)
}

// Open lists the arrays at the points and in the cells, their coordinates, and the field data.
func (Reader) Open(in dataset.Input) (*dataset.Dataset, error) {
	content, err := load(in)
	if err != nil {
		return nil, err
	}
	var f *file
	if start := bytes.TrimSpace(content); legacyStart.Match(start[:min(len(start), dataset.HeadSize)]) {
		if f, err = parseLegacy(content); err == nil {
			err = f.adaptToSimulation(in)
		}
	} else if f, err = parseXML(content); err == nil {
		err = f.loadPieces(in)
	}
	if err != nil {
		return nil, err
	}
	return f.dataset()
}

func load(in dataset.Input) ([]byte, error) {
	content, err := in.All(3) // The file, its numbers, and their copy in the grid's order.
	return dataset.FromUTF16(content), err
}

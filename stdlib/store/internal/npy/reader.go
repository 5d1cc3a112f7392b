package npy

import (
	"bytes"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// Reader reads NumPy's files.
type Reader struct{}

// Claims takes a file by its extension.
func (Reader) Claims(extension string, _ []byte) bool {
	return extension == ".npy" || extension == ".npz"
}

// Open lists the arrays or, for a structured array that stands alone, its fields.
func (Reader) Open(in dataset.Input) (*dataset.Dataset, error) {
	entries, err := entriesOf(in)
	if err != nil {
		return nil, err
	}
	d := &dataset.Dataset{Format: "NumPy"}
	if len(entries) == 1 && entries[0].Fields != nil {
		d.Variables = entries[0].columns()
		return d, nil
	}
	for _, e := range entries {
		read := func() ([]float64, error) {
			a, err := e.Read()
			return a.Data, err
		}
		d.Variables = append(d.Variables, dataset.Variable{Name: e.Name, Shape: e.Shape, Read: read})
	}
	return d, nil
}

func entriesOf(in dataset.Input) ([]*Entry, error) {
	head := make([]byte, 2)
	_, _ = in.Data.ReadAt(head, 0) // A file that is too short is reported below.
	if bytes.Equal(head, []byte("PK")) {
		return OpenArchive(in.Data, in.Data.Size())
	}
	e, err := Open(in.Data, in.Data.Size())
	return []*Entry{e}, err
}

// columns returns the fields of a structured array.
func (e *Entry) columns() (columns []dataset.Variable) {
	rows := 1
	for _, n := range e.Shape {
		rows *= n
	}
	for i, name := range e.Fields {
		read := func() ([]float64, error) {
			fields, err := e.ReadFields([]int{i})
			if err != nil {
				return nil, err
			}
			return fields[0], nil
		}
		columns = append(columns, dataset.Variable{Name: name, Shape: []int{rows}, Dimensions: []string{dataset.Row}, Read: read})
	}
	return columns
}

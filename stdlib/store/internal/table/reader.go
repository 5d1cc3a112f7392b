package table

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

const format = "text table"

// Reader reads text tables.
type Reader struct{}

// Claims takes any file, so it is the last to be asked.
func (Reader) Claims(string, []byte) bool { return true }

// Open reads the columns that have a role, and lists the others.
func (Reader) Open(in dataset.Input) (*dataset.Dataset, error) {
	if size := in.Data.Size(); size > MaxBytes {
		return nil, fmt.Errorf("it has %d bytes, beyond the limit of %d", size, int64(MaxBytes))
	}
	t, err := Read(in.Data, in.Choice, in.Decimal)
	if header, ok := errors.AsType[*headerError](err); ok {
		return &dataset.Dataset{Format: format, Variables: columnsOf(header.names, len(header.names), nil), Roles: &header.found, Uncertain: err}, nil
	}
	if err != nil {
		return nil, err
	}
	d := &dataset.Dataset{Format: format, Doubts: t.Doubts, Roles: &t.Roles}
	d.Where = func(row int) string { return fmt.Sprintf("line %d", t.Lines[row]) }
	d.Variables = columnsOf(t.layout.names, t.layout.most, []int{len(t.Lines)})
	for k, i := range t.used {
		d.Variables[i].Read = func() ([]float64, error) { return t.Columns[k], nil } // A table is read once.
	}
	return d, nil
}

// columnsOf lists columns. One with no name goes by its number. The shape is nil if the rows have not been counted.
func columnsOf(names []string, width int, shape []int) (columns []dataset.Variable) {
	for i := range width {
		v := dataset.Variable{Name: strconv.Itoa(i + 1), Shape: shape, Dimensions: []string{dataset.Row}[:len(shape)]}
		if i < len(names) && names[i] != "" {
			v.Name = names[i]
		}
		columns = append(columns, v)
	}
	return columns
}

package table

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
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
	head := make([]byte, headBytes)
	n, _ := in.Data.ReadAt(head, 0) // Reading the table reports the error.
	if err := checkText(in.Path, head[:n]); err != nil {
		return nil, err
	}
	t, err := Read(in.Data, in.Choice, in.Decimal)
	if header, ok := errors.AsType[*headerError](err); ok {
		return &dataset.Dataset{Format: format, Variables: columnsOf(header.names, len(header.names), nil), Roles: &header.found, Uncertain: err}, nil
	}
	if err == nil && len(t.lines) == 0 {
		err = errors.New("it has no rows of numbers")
	}
	if err == nil && t.layout.mayBePIV {
		err = t.settlePIV(in.Choice)
	}
	if err != nil {
		return nil, err
	}
	return t.dataset(in.Choice)
}

func (t *Table) dataset(c roles.Choice) (d *dataset.Dataset, err error) {
	d = &dataset.Dataset{Format: format, Doubts: t.doubts, Roles: &t.roles}
	d.Where = func(row int) string { return fmt.Sprintf("line %d", t.lines[row]) }
	if t.origin.program == "" && isDaVisHeader(t.layout.names) {
		t.origin.program = daVis
	}
	if t.origin.program != "" {
		d.Format += " of " + string(t.origin.program)
	}
	if len(t.lines) < t.origin.points {
		d.Doubts = append(d.Doubts, fmt.Sprintf("it has %d rows, and its header claims %d: is it cut short?", len(t.lines), t.origin.points))
	}
	d.Variables = columnsOf(t.layout.names, t.layout.most, []int{len(t.lines)})

	var times []float64
	if t.layout.histories != nil {
		if times, err = t.stackHistories(); err != nil {
			return nil, err
		}
	} else if t.notes != nil && t.roles.Time == nil {
		times = t.notedTimes()
	}
	for _, i := range t.roles.All() {
		d.Variables[i] = variable(d.Variables[i].Name, t.column(i).values)
	}
	if t.isAthenaPlane() {
		t.roles.Coordinates, t.roles.Axes = append(t.roles.Coordinates, len(d.Variables)), []int{0, 1, 2}
		d.Variables = append(d.Variables, variable("x3v", make([]float64, len(t.lines))))
	}
	if times != nil {
		t.roles.Time, t.roles.MaybeTime = []int{len(d.Variables)}, false
		d.Variables = append(d.Variables, variable("t", times))
	}
	if t.origin.program == daVis && len(t.roles.Components) > 1 && t.roles.Masks == nil && c.Mask == "" {
		t.roles.Masks, t.roles.Senses = []int{len(d.Variables)}, []roles.Sense{roles.ZeroIsBad}
		d.Variables = append(d.Variables, variable("zero vector", t.nonzeroVectors()))
	}
	return d, nil
}

// isAthenaPlane reports whether the coordinates are Athena's x1v and x2v. It leaves out x3v where that is constant, but no component.
func (t *Table) isAthenaPlane() bool {
	at, names := t.roles.Coordinates, t.layout.names
	return names != nil && len(at) == 2 && names[at[0]] == "x1v" && names[at[1]] == "x2v"
}

// variable hands over its values, since a table is read once.
func variable(name string, values []float64) dataset.Variable {
	read := func() ([]float64, error) { return values, nil }
	return dataset.Variable{Name: name, Shape: []int{len(values)}, Dimensions: []string{dataset.Row}, Read: read}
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

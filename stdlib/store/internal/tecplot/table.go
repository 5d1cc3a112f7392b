package tecplot

import (
	"errors"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/table"
)

// Many files that break the format are good tables: with no zone, with decimal commas, or with a wrong I and J.

// mayBeTable reports whether the zones so far have a row for each point, and no more than one time.
func (f *file) mayBeTable() bool {
	for _, z := range f.zones {
		if z.block || z.finiteElement || z.shared != nil || z.passive != nil || z.time != f.zones[0].time {
			return false
		}
	}
	return true
}

// needsTable reports whether only the rules for a table can place the points: by columns i and j, by the order
// of the columns, or with a decimal comma.
func (f *file) needsTable(in dataset.Input) bool {
	found := f.findRoles(in.Choice)
	return found.Indices != nil || found.Coordinates == nil || in.Decimal == ','
}

// openTable reads the file as a table, given its fault as a file of Tecplot, if it has one.
// If it has not the size that it claims, its points must fill a grid.
func (f *file) openTable(in dataset.Input, fault error) (*dataset.Dataset, error) {
	d, err := table.Reader{}.Open(in)
	switch {
	case fault == nil || len(f.zones) == 0:
		return d, err
	case err != nil:
		return nil, errors.Join(fault, err)
	case len(d.Roles.Coordinates) == 0:
		return nil, fault
	case !errors.Is(fault, errSize):
		return d, nil
	}
	column := func(i int) ([]float64, error) {
		x, err := d.Variables[i].Array()
		return slices.Clone(x.Data), err
	}
	if !fillGrid(*d.Roles, column) {
		return nil, fault
	}
	d.Doubts = append(d.Doubts, fault.Error()+": it is read as a plain table")
	return d, nil
}

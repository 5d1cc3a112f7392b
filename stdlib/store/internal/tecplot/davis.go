package tecplot

import (
	"regexp"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// DaVis gives a file the name of its buffer as a title.
var daVisTitle = regexp.MustCompile(`^\s*TITLE\s*=\s*"B\d{4,}"`)

// maskZeroVectors adds a mask to a file of DaVis that has none. It writes masked and rejected vectors as zero.
func (f *file) maskZeroVectors(d *dataset.Dataset, choice roles.Choice) {
	found, err := roles.ByName(f.names, choice, true)
	if err != nil || found.Masks != nil || len(found.Components) < 2 || slices.ContainsFunc(f.zones, (*zone).hasCells) {
		return
	}
	variables := d.Variables // With no cells, they start with the file's columns.
	mask := variables[found.Components[0]]
	mask.Name, mask.Alias = "zero vector", "valid"
	mask.Read = func() (nonzero []float64, err error) {
		for _, i := range found.Components {
			values, err := variables[i].Read()
			if err != nil {
				return nil, err
			}
			if nonzero == nil {
				nonzero = make([]float64, len(values))
			}
			for p, v := range values {
				if v != 0 {
					nonzero[p] = 1
				}
			}
		}
		return nonzero, nil
	}
	d.Variables = append(d.Variables, mask)
}

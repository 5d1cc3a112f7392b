// Package netcdf reads the classic NetCDF formats, CDF-1, CDF-2 and CDF-5, after the File Format Specifications
// in the NetCDF User's Guide. NetCDF-4 is HDF5.
package netcdf

import (
	"fmt"
	"io"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/cf"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// Reader is the format's [dataset.Reader].
type Reader struct{}

// Claims goes by the first four bytes.
func (Reader) Claims(_ string, head []byte) bool {
	return len(head) >= 4 && slices.Contains([]string{"CDF\x01", "CDF\x02", "CDF\x05"}, string(head[:4]))
}

// Open reads the header, and checks that the file holds all that it lists.
func (Reader) Open(in dataset.Input) (*dataset.Dataset, error) {
	h, err := readHeader(in.Data)
	if err != nil {
		return nil, err
	}
	layouts, err := h.layouts(in.Data.Size())
	if err != nil {
		return nil, err
	}
	stored := make([]cf.Variable, len(h.variables))
	for i, v := range h.variables {
		stored[i] = v.describe(in.Data, layouts[i])
	}
	file := &dataset.Dataset{Format: fmt.Sprintf("classic NetCDF (CDF-%d)", h.version)}
	file.Variables, file.Doubts = cf.Apply(stored)
	return file, nil
}

func (v variable) describe(file io.ReaderAt, l layout) cf.Variable {
	d := dataset.Variable{Name: v.name}
	for _, dimension := range v.dimensions {
		if dimension.length == 0 {
			dimension.length = l.slabs
		}
		if dimension.name == dataset.Row { // Here it would be a row of a grid, and not a point.
			dimension.name += " index"
		}
		d.Dimensions = append(d.Dimensions, dimension.name)
		d.Shape = append(d.Shape, int(dimension.length))
	}
	if v.stored != text {
		d.Read = func() ([]float64, error) {
			n, err := array.Count(d.Shape...)
			if err != nil {
				return nil, err
			}
			return array.Read(&slabReader{file: file, layout: l}, v.stored, n)
		}
	}
	return cf.Variable{Variable: d, Type: v.stored, Attributes: v.attributes}
}

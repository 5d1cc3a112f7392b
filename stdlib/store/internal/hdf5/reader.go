// Package hdf5 reads HDF5 files, and among them NetCDF-4, MATLAB 7.3, and the output of Dedalus and PLUTO.
// The bytes are parsed by the system's library.
package hdf5

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/libhdf5"
)

const signature = "\x89HDF\r\n\x1a\n"

// Reader is the [dataset.Reader] of HDF5.
type Reader struct{}

// Claims goes by the signature, and by the extension since the signature may lie beyond the head.
func (Reader) Claims(extension string, head []byte) bool {
	return hasSignature(bytes.NewReader(head)) || slices.Contains([]string{".h5", ".hdf5", ".he5"}, extension)
}

// hasSignature looks at the start, and after a user block of 512, 1024, 2048, … bytes.
func hasSignature(file io.ReaderAt) bool {
	found := make([]byte, len(signature))
	for offset := int64(0); ; offset = max(512, 2*offset) {
		if n, _ := file.ReadAt(found, offset); n < len(found) {
			return false
		}
		if string(found) == signature {
			return true
		}
	}
}

// The formats that can be told without the library.
const (
	plainFormat  = "HDF5"
	netCDFFormat = "NetCDF-4"
	matlabFormat = "MATLAB 7.3"
)

func formatOf(in dataset.Input) string {
	head := make([]byte, dataset.HeadSize)
	_, _ = in.Data.ReadAt(head, 0) // What a short file lacks stays zero.
	switch extension := strings.ToLower(filepath.Ext(in.Path)); {
	case bytes.HasPrefix(head, []byte("MATLAB ")):
		return matlabFormat
	case extension == ".nc" || extension == ".nc4" || bytes.Contains(head, []byte("_NCProperties")):
		return netCDFFormat
	}
	return plainFormat
}

// Open lists the file's arrays, by the conventions of the program that wrote it.
func (Reader) Open(in dataset.Input) (*dataset.Dataset, error) {
	if !hasSignature(in.Data) {
		return nil, errors.New("it is not an HDF5 file, since it lacks the signature")
	}
	d := &dataset.Dataset{Format: formatOf(in)}
	if err := libhdf5.Load(); err != nil {
		return nil, fmt.Errorf("%s needs %w", d.Format, err)
	}
	opened, err := libhdf5.Open(in.Path)
	if err != nil {
		return nil, err
	}
	d.Close = func() { _ = opened.Close() } // Nothing was written.
	objects, err := opened.List(dataset.MaxVariables)
	if err == nil {
		err = newFile(opened, objects).describe(d, in)
	}
	if err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

// A file is an open file, with what it holds.
type file struct {
	libhdf5.File
	arrays []libhdf5.Object
	byPath map[string]libhdf5.Object // groups too
}

func newFile(opened libhdf5.File, objects []libhdf5.Object) file {
	f := file{File: opened, byPath: map[string]libhdf5.Object{}}
	for _, o := range objects {
		f.byPath[o.Path] = o
		if !o.Group {
			f.arrays = append(f.arrays, o)
		}
	}
	return f
}

func (f file) describe(d *dataset.Dataset, in dataset.Input) error {
	switch {
	case d.Format == matlabFormat:
		f.describeMATLAB(d)
	case slices.ContainsFunc(f.arrays, isTask):
		return f.describeDedalus(d)
	case f.isPLUTO():
		return f.describePLUTO(d, in)
	default:
		f.describePlain(d)
	}
	return nil
}

// variable returns an array as it is stored.
func (f file) variable(o libhdf5.Object) dataset.Variable {
	v := dataset.Variable{Name: o.Path, Group: strings.Contains(o.Path, "/"), Shape: o.Shape}
	if o.Type.Kind != 0 {
		v.Read = func() ([]float64, error) {
			values, err := f.Read(o.Path)
			if n, _ := array.Count(o.Shape...); err == nil && len(values) != n {
				err = errors.New("it has changed since the file was opened")
			}
			if err != nil {
				return nil, fmt.Errorf("array %.100q: %w", o.Path, err)
			}
			return values, nil
		}
	}
	return v
}

// has reports whether an object has an attribute.
func has(o libhdf5.Object, attribute string) bool {
	_, there := o.Attributes[attribute]
	return there
}

// label returns what an array calls its index k, or "".
func label(o libhdf5.Object, k int) string {
	if labels := o.Attributes["DIMENSION_LABELS"].Strings; len(labels) == len(o.Shape) {
		return labels[k]
	}
	return ""
}

// scale returns the path of the first dimension scale of an array's index k, or "".
func scale(o libhdf5.Object, k int) string {
	if o.Scales == nil || len(o.Scales[k]) == 0 {
		return ""
	}
	return o.Scales[k][0]
}

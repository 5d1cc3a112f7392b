// Package datasettest holds what the tests of readers share.
package datasettest

import (
	"bytes"
	"io"
	"testing"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// Fuzz opens files made from the seeds, and gives them to [ReadAll].
// Any file that one names is the first seed.
func Fuzz(f *testing.F, r dataset.Reader, seeds ...string) {
	input := func(content []byte) dataset.Input {
		return dataset.Input{Path: "data.0001.vtk", Data: io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content)))}
	}
	open := func(content []byte) (*dataset.Dataset, error) {
		in := input(content)
		in.Beside = func(string) (dataset.Input, func(), error) { return input([]byte(seeds[0])), func() {}, nil }
		return r.Open(in)
	}
	for i, seed := range seeds {
		if _, err := open([]byte(seed)); err != nil {
			f.Errorf("seed %d: %v", i, err)
		}
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		r.Claims("", content[:min(len(content), dataset.HeadSize)])
		d, err := open(content)
		if err != nil {
			return
		}
		ReadAll(t, d)
	})
}

// ReadAll reads every variable. What is read without an error must fit its shape.
func ReadAll(t *testing.T, d *dataset.Dataset) {
	for _, v := range d.Variables {
		if v.Dimensions != nil && len(v.Dimensions) != len(v.Shape) {
			t.Errorf("%q has the dimensions %q and the shape %v", v.Name, v.Dimensions, v.Shape)
		}
		if v.Read == nil {
			continue
		}
		values, err := v.Read()
		if n, _ := array.Count(v.Shape...); err == nil && len(values) != n {
			t.Errorf("%q has %d values and the shape %v", v.Name, len(values), v.Shape)
		}
	}
}

package store

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/alfven-go/alfven/internal/journal"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/hdf5"
	"github.com/alfven-go/alfven/stdlib/store/internal/matlab"
	"github.com/alfven-go/alfven/stdlib/store/internal/netcdf"
	"github.com/alfven-go/alfven/stdlib/store/internal/npy"
	"github.com/alfven-go/alfven/stdlib/store/internal/table"
	"github.com/alfven-go/alfven/stdlib/store/internal/tecplot"
	"github.com/alfven-go/alfven/stdlib/store/internal/vtk"
)

// readers are asked in turn whether a file is theirs.
var readers = []dataset.Reader{
	netcdf.Reader{},
	matlab.Reader{},
	hdf5.Reader{},
	npy.Reader{},
	vtk.Reader{},
	tecplot.Reader{},
	table.Reader{},
}

// readFile returns the data in one file.
func (o Options) readFile(path string) (c assemble.Contents, err error) {
	err = o.withDataset(path, func(file *dataset.Dataset) (err error) {
		c, err = assemble.From(file, o.settings())
		return err
	})
	return c, err
}

// withDataset opens a file in whatever format it has, for as long as use takes.
func (o Options) withDataset(path string, use func(*dataset.Dataset) error) error {
	in, closeInput, err := o.input(path)
	if err != nil {
		return err
	}
	defer closeInput()
	head := make([]byte, min(dataset.HeadSize, in.Data.Size()))
	if _, err := in.Data.ReadAt(head, 0); err != nil {
		return withoutPath(err)
	}
	reader := readers[0]
	for _, reader = range readers {
		if reader.Claims(extension(path), head) {
			break
		}
	}
	file, err := reader.Open(in)
	if err != nil {
		return err
	}
	if file.Close != nil {
		defer file.Close()
	}
	return use(file)
}

// input opens a file for a reader.
func (o Options) input(path string) (in dataset.Input, closeIt func(), err error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return in, nil, withoutPath(err)
	case info.IsDir():
		return in, nil, errors.New("it is a folder: name a file, or a series of them with a pattern such as u_*.npz")
	}
	if err := journal.Input(path); err != nil {
		return in, nil, err
	}
	f, err := os.Open(path)
	if err != nil {
		return in, nil, withoutPath(err)
	}
	closeIt = func() { _ = f.Close() } // It is only read.
	in = dataset.Input{Path: path, Data: io.NewSectionReader(f, 0, info.Size()), Choice: o.settings().Choice, Decimal: byte(o.Decimal)}
	in.Beside = func(name string) (dataset.Input, func(), error) { return o.regularInput(beside(path, name)) }
	if !info.Mode().IsRegular() {
		in.Data, err = drain(f)
	}
	if err == nil && in.Data.Size() == 0 {
		err = errors.New("it is empty")
	}
	if err != nil {
		closeIt()
		return in, nil, err
	}
	return in, closeIt, nil
}

// regularInput is input for a file that another one names, which must not be a device that never ends.
func (o Options) regularInput(path string) (dataset.Input, func(), error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return dataset.Input{}, nil, errors.New("it is not a file")
	}
	return o.input(path)
}

// drain holds all that comes from a pipe.
func drain(pipe io.Reader) (*io.SectionReader, error) {
	var content bytes.Buffer
	for piece := int64(1 << 20); ; piece *= 2 {
		if err := memory.Check("it", 4*float64(piece)); err != nil {
			return nil, err
		}
		_, err := io.CopyN(&content, pipe, piece)
		if errors.Is(err, io.EOF) {
			return io.NewSectionReader(bytes.NewReader(content.Bytes()), 0, int64(content.Len())), nil
		}
		if err != nil {
			return nil, withoutPath(err)
		}
	}
}

func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

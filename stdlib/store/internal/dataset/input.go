package dataset

import (
	"io"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// An Input is a file to read. It stays open until its dataset is closed.
type Input struct {
	Path string
	Data *io.SectionReader
	// Beside opens a file that this one names, such as a piece, relative to its folder. The caller closes it.
	Beside func(name string) (in Input, closeIt func(), err error)

	// Choice and Decimal are the user's word on a text table. Decimal is '.', ',' or 0.
	Choice  roles.Choice
	Decimal byte
}

// All returns the whole file, if there is memory for so many times its size.
func (in Input) All(times float64) ([]byte, error) {
	if err := memory.Check("it", times*float64(in.Data.Size())); err != nil {
		return nil, err
	}
	content := make([]byte, in.Data.Size())
	return content, array.Fill(io.NewSectionReader(in.Data, 0, in.Data.Size()), content)
}

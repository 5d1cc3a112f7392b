// Package dataset is what every file format is read into: named arrays over named dimensions, as in NetCDF.
//
// A reader tells what its file holds, and what the format makes certain. It chooses nothing:
// which arrays are the coordinates and which the flow is decided once, for all formats.
package dataset

import (
	"fmt"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// A Reader reads one format.
type Reader interface {
	// Claims reports whether a file is in this format, from its extension
	// in lower case, such as ".vti", and its first [HeadSize] bytes.
	Claims(extension string, head []byte) bool
	// Open lists what the file holds. It allocates nothing on a header's word alone.
	Open(Input) (*Dataset, error)
}

// HeadSize is how much of a file its format is told from.
const HeadSize = 4096

// MaxVariables is the most that a file may hold.
const MaxVariables = 10_000

// A Dataset is an open file.
type Dataset struct {
	// Format names it for the user, as in "legacy VTK".
	Format    string
	Variables []Variable
	// Doubts become warnings.
	Doubts []string
	// Close, if not nil, releases what Open has taken.
	Close func()

	// Roles is set only by a text table, which finds its header by trying the rules on each line.
	// It need read no other columns. Where then names a row for a message, as "line 12". If the rules
	// leave a role open, Uncertain tells why, and the columns are only listed.
	Roles     *roles.Roles
	Where     func(row int) string
	Uncertain error
}

// The dimensions whose meaning a format can give.
const (
	// Component runs over the components of a vector, along x, y and z.
	Component = "component"
	// Row runs over points in any order. Each coordinate is then a variable along it.
	Row = "row"
)

// A Variable is one array of numbers.
type Variable struct {
	// Name is what the user calls it, as in "velocity" or "tasks/u". The rules look at what follows the last slash of
	// a variable in a Group.
	Name  string
	Group bool
	// Alias, if not empty, is the name that the rules go by instead. It is for what the format makes certain:
	// "x", "y", "z", "r", "theta", "phi" or "t" for a coordinate, and "u", "v" or "w" for a component of the flow.
	Alias string
	Unit  string

	// Shape has the last index running fastest. A scalar has none.
	Shape []int
	// Dimensions names each index, or is nil if the format does not tell them. A coordinate belongs to the values that
	// have all its dimensions. So values at the centres of cells have dimensions and coordinates of their own.
	Dimensions []string

	// Aside marks what is taken only if the user names it: a file's notes on itself, or the second of two like arrays.
	Aside bool

	// Read returns the values, in storage that the caller may keep and change. Those that the file marks
	// as missing are NaN, and packed ones are unpacked. It is nil for what is not real numbers.
	Read func() ([]float64, error)
}

// Array reads a variable.
func (v Variable) Array() (array.Array, error) {
	if v.Read == nil {
		return array.Array{}, fmt.Errorf("%q does not hold real numbers", v.Name)
	}
	n, err := array.Count(v.Shape...)
	if err != nil {
		return array.Array{}, fmt.Errorf("array %q: %w", v.Name, err)
	}
	data, err := v.Read()
	if err == nil && len(data) != n {
		err = fmt.Errorf("array %q has %d values, and its shape %v needs %d", v.Name, len(data), v.Shape, n)
	}
	return array.Array{Shape: append([]int(nil), v.Shape...), Data: data}, err
}

// Values returns the Read of a variable whose values are at hand.
func Values(data ...float64) func() ([]float64, error) {
	return func() ([]float64, error) { return append([]float64(nil), data...), nil }
}

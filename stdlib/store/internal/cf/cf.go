// Package cf applies the Climate and Forecast conventions, by which the attributes of a NetCDF variable
// tell what its numbers mean. It serves the classic format and NetCDF-4 alike.
package cf

import (
	"path"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// An Attribute is text, or numbers that are stored as Type.
type Attribute struct {
	Text    string
	Numbers []float64
	Type    array.Type
}

// A Variable is as the file stores it: its Read returns the numbers with nothing masked or unpacked.
type Variable struct {
	dataset.Variable
	// Type is how they are stored. If it is zero, there is no default fill value.
	Type       array.Type
	Attributes map[string]Attribute
}

// Apply returns all the variables of a file as the conventions have them, and what the user should be warned of.
func Apply(stored []Variable) (variables []dataset.Variable, doubts []string) {
	notes := notesOn(stored)
	for _, s := range stored {
		v := s.Variable
		if v.Read != nil {
			v.Read = s.unpacked
		}
		if unit := s.text("units"); unit != "" {
			v.Unit = withSymbols(unit)
		}
		if notes[path.Clean(v.Name)] {
			v.Aside = true
		} else if alias := s.alias(); alias != "" {
			v.Alias = alias
		}
		variables = append(variables, v)
	}
	doubts = turnDepthUp(stored, variables)
	return variables, append(doubts, unitDoubts(stored, variables)...)
}

// notesOn returns the names of the variables that only describe others, as the bounds of cells do.
func notesOn(stored []Variable) map[string]bool {
	notes := map[string]bool{}
	for _, s := range stored {
		for _, attribute := range []string{"bounds", "climatology", "grid_mapping"} {
			if name := s.text(attribute); name != "" {
				notes[path.Join(path.Dir(s.Name), name)] = true
			}
		}
	}
	return notes
}

// text returns an attribute without the padding that C and Fortran leave.
func (v Variable) text(name string) string {
	return strings.Trim(v.Attributes[name].Text, " \x00")
}

// numbers returns an attribute's numbers. Some programs write them as text.
func (v Variable) numbers(name string) []float64 {
	if numbers := v.Attributes[name].Numbers; len(numbers) > 0 {
		return numbers
	}
	var numbers []float64
	for word := range strings.FieldsSeq(strings.ReplaceAll(v.text(name), ",", " ")) {
		x, err := strconv.ParseFloat(strings.TrimSuffix(word, "f"), 64)
		if err != nil {
			return nil
		}
		numbers = append(numbers, x)
	}
	return numbers
}

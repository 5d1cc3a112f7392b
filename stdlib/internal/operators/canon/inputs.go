package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// An Input is a source that depends on time, with the places where a matrix reads it.
type Input struct {
	Source field.Source
	// OnFace tells that it is read on Face alone, and not throughout the grid.
	OnFace bool
	Face   grid.Face
	// Points are those of the face, counted within the slab and sorted, at which it may be read.
	Points []int
}

// Inputs returns all that makes A or f depend on time.
func (m *Matrix) Inputs() []Input { return m.inputs }

func (e *evaluator) inputs() (inputs []Input) {
	for _, d := range e.sampled {
		inputs = append(inputs, Input{Source: d.Source})
	}
	for _, n := range e.laws {
		inputs = append(inputs, Input{Source: lawInTime{n, e.grid.Dims()}})
	}
	for _, s := range e.faceSamples {
		points := s.gains.points
		if s.gains.coef.Dependence() == 0 {
			points = s.gains.activePoints
		}
		inputs = append(inputs, Input{Source: s.data.Source, OnFace: true, Face: s.gains.Face, Points: points})
	}
	return slices.DeleteFunc(inputs, func(in Input) bool { return in.Source.Signature().Steady })
}

package study

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/resolution"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// leastVariation is the share of a field below which what varies in it may be the error of the search.
const leastVariation = 1e-3

// mostOnWalls is the share of its energy that a physical mode may have in the very points of two opposite walls.
const mostOnWalls = 0.75

// belongsToWalls reports whether a mode is one of the penalties, which has no counterpart in the continuum.
func (e *equation) belongsToWalls(m *Mode) bool {
	if e.space == nil {
		return false
	}
	d := sbp.New(e.matrix.Grid, e.space.Order)
	var energy [3]float64
	for _, face := range d.Grid().Faces() {
		for _, part := range []*field.Field{m.Real, m.Imag} {
			onFace, err := d.Restriction(face).Apply(part, 0)
			if err == nil {
				energy[face.Axis()] += d.Inner(onFace, onFace)
			}
		}
	}
	return slices.Max(energy[:]) > mostOnWalls
}

// unresolved returns why the grid does not resolve a solution of an equation with the matrix m,
// given as its real part and perhaps an imaginary one; or "" if it does.
func unresolved(subject string, m *canon.Matrix, order int, parts ...[]float64) string {
	meter := resolution.New(m.Grid, order, m.Components)
	scratch := make([]float64, m.Len())
	reading := meter.Read(scratch, parts...)
	size := 0.0
	for _, part := range parts {
		size = math.Hypot(size, vector.Norm(part))
	}
	reading.Variation = max(reading.Variation, leastVariation*size)
	reading = meter.WithWalls(reading, scratch, parts...).AlongActiveAxes(m.Rates())
	return meter.Verdict(subject, reading, m.Rates())
}

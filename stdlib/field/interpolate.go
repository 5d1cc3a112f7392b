package field

import (
	"errors"
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/interpolate"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// Signature makes a field a steady [Source], so that one run can start from another.
func (f *Field) Signature() Signature { return Signature{f.grid.Dims(), f.Components(), true} }

// Eval gives the field anywhere in its domain, as [Field.Probe] does. A point outside is an error.
// Under MPI it reads this process's points alone: the function [Eval] brings in the others.
func (f *Field) Eval(dst [][]float64, at Points, _ float64) error {
	if len(at.Coordinates) != f.grid.Dims() || len(dst) > f.components {
		return fmt.Errorf("%s at %d-D points cannot come from a %v", countComponents(len(dst)), len(at.Coordinates), f.Signature())
	}
	if f.copyFetched(dst, at) {
		return nil
	}
	plan, err := f.plan(at)
	if err != nil {
		return err
	}
	block := f.block()
	if !plan.IsWithin(block) {
		if agree.Shared() {
			return errors.New("under MPI this needs points of a field that are on another rank: " +
				"put the field on the grid with field.Sample beforehand")
		}
		block = f.unfolded()
	}
	plan.Apply(dst, block)
	return nil
}

func (f *Field) plan(at Points) (*interpolate.Plan, error) {
	plan, err := interpolate.DomainOf(f.grid).Plan(at.Coordinates, at.Product)
	if err != nil {
		return nil, err
	}
	for _, k := range geometry.Waves(f.grid) {
		if f.noWave && plan.Mixes(k) {
			return nil, errNoWave
		}
	}
	return plan, nil
}

// block returns the values that this process holds.
func (f *Field) block() *interpolate.Block {
	b := &interpolate.Block{Shape: [3]int{1, 1, 1}, Values: f.locals()}
	copy(b.Shape[:], f.grid.Shape())
	b.First[0], b.Shape[0] = f.slab.First, f.slab.Thickness()
	return b
}

// unfolded returns all the values, with ghosts beyond r = 0 and the poles.
// A grid that reaches those has at most two long axes, so under MPI each process has room for it.
func (f *Field) unfolded() *interpolate.Block {
	b := f.block()
	if agree.Shared() {
		b.First[0], b.Shape[0] = 0, f.slab.Planes
		for c, own := range b.Values {
			b.Values[c] = slab.Gather(f.grid, own)
		}
	}
	return b.Unfolded(interpolate.DomainOf(f.grid))
}

// checkCoordinates returns an error if the coordinates or the waves of g mean something else to the field.
func (f *Field) checkCoordinates(g *grid.Grid) error {
	if f.grid.Geometry() != g.Geometry() {
		return fmt.Errorf("is on a %v, whose coordinates and components are not those of a %v: "+
			"a field can be sampled only in its own geometry", f.grid, g)
	}
	for _, k := range geometry.Waves(f.grid) {
		from, to := f.grid.Axis(k), g.Axis(k)
		if to.Wavenumber() != 0 && math.Abs(to.Wavenumber()) != math.Abs(from.Wavenumber()) {
			return fmt.Errorf("is a wave of %v along axis %s, which %v cannot hold", from, g.AxisName(k), to)
		}
	}
	return nil
}

// fieldsIn returns the fields that a source is, or is made from.
func fieldsIn(source Source) (fields []*Field) {
	switch source := source.(type) {
	case *Field:
		return []*Field{source}
	case interface{ Unwrap() []Source }:
		for _, part := range source.Unwrap() {
			fields = append(fields, fieldsIn(part)...)
		}
	}
	return fields
}

// stackedFields returns those of them that surely get the source's own coordinates. A user's source may convert these.
func stackedFields(source Source) (fields []*Field) {
	switch source := source.(type) {
	case *Field:
		return []*Field{source}
	case *stack:
		for _, part := range source.sources {
			fields = append(fields, stackedFields(part)...)
		}
	}
	return fields
}

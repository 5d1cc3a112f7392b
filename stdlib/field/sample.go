package field

import (
	"fmt"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// Sample returns the values of a source on a grid at time t. It panics with a
// [host.Misuse] if the source does not fit the grid, fails, or is not finite.
// A [Field] from another grid is interpolated, as by [Field.Probe].
func Sample(g *grid.Grid, source Source, t float64) *Field {
	const name = "the field"
	if err := checkFit(name, source, g); err != nil {
		panic(host.Misusef("%w", err))
	}
	f := New(g, source.Signature().Components)
	if err := Eval(name, source, f.locals(), LocalPoints(g), t); err != nil {
		panic(host.Misusef("%w", err))
	}
	return f
}

// Check returns an error, which calls the source by name, unless the source
// can be sampled on g.
func Check(name string, source Source, g *grid.Grid) error {
	if err := checkFit(name, source, g); err != nil {
		return err
	}
	// A run also examines what depends on time on each process alone, where no other's points can be had.
	if agree.Shared() && !source.Signature().Steady {
		for _, f := range fieldsIn(source) {
			if !f.grid.Equal(g) && !f.grid.Equal(geometry.Symmetric(g)) {
				return fmt.Errorf("%s depends on time, and holds a field from another grid: "+
					"under MPI put that on the grid with field.Sample beforehand", name)
			}
		}
	}
	return nil
}

func checkFit(name string, source Source, g *grid.Grid) error {
	if f, isField := source.(*Field); source == nil || isField && f == nil {
		return fmt.Errorf("%s is missing", name)
	}
	if g == nil {
		return fmt.Errorf("the grid is missing")
	}
	if dims := source.Signature().Dims; dims != g.Dims() {
		return fmt.Errorf("%s is a %d-D function, but the grid is %d-D", name, dims, g.Dims())
	}
	for _, f := range stackedFields(source) {
		if err := f.checkCoordinates(g); err != nil {
			return fmt.Errorf("%s %w", name, err)
		}
	}
	if agree.Shared() {
		clear(samplings)
	}
	return nil
}

// Eval samples a source as its Eval method does, and refuses values that are
// not finite. Errors call the source by name. Under MPI all ranks call it, each
// with its own points, and all get the error of any.
func Eval(name string, source Source, dst [][]float64, at Points, t float64) error {
	if agree.Shared() {
		release := fetchFields(source, at)
		defer release()
	}
	err := agree.Separately(func() error { return eval(name, source, dst, at, t) })
	if err != nil || !agree.Shared() {
		return err
	}
	return compareCopies(name, source, at, t)
}

func eval(name string, source Source, dst [][]float64, at Points, t float64) error {
	if at.Len() == 0 {
		return nil
	}
	if err := source.Eval(dst, at, t); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	for _, values := range dst {
		squares := kernel.Dot(values[:at.Len()], values)
		if float.Finite(squares) {
			continue
		}
		for p, v := range values[:at.Len()] {
			if !float.Finite(v) {
				return fmt.Errorf("%s is %g at %s, t = %.6g", name, v, describe(at, p), t)
			}
		}
	}
	return nil
}

// PointsOf returns all the points of a grid, in its order.
func PointsOf(g *grid.Grid) Points {
	at := Points{Coordinates: make([][]float64, g.Dims()), Product: !g.IsCurvilinear()}
	if at.Product {
		for k := range at.Coordinates {
			at.Coordinates[k] = g.Axis(k).Points()
		}
		return at
	}
	x, y := make([]float64, g.Len()), make([]float64, g.Len())
	for p := range x {
		x[p], y[p], _ = g.Position(p)
	}
	at.Coordinates[0], at.Coordinates[1] = x, y
	return at
}

// LocalPoints returns the points that [Field.Local] holds.
func LocalPoints(g *grid.Grid) Points {
	at, s := PointsOf(g), slab.Of(g)
	if at.Product {
		at.Coordinates[0] = at.Coordinates[0][s.First:s.End]
	} else {
		at.Coordinates[0], at.Coordinates[1] = s.Cut(at.Coordinates[0]), s.Cut(at.Coordinates[1])
	}
	return at
}

func describe(at Points, p int) string {
	x, y, z := at.Position(p)
	switch len(at.Coordinates) {
	case 1:
		return fmt.Sprintf("x = %.6g", x)
	case 2:
		return fmt.Sprintf("(x, y) = (%.6g, %.6g)", x, y)
	}
	return fmt.Sprintf("(x, y, z) = (%.6g, %.6g, %.6g)", x, y, z)
}

package vtk

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// The arrays that flag points and cells, and their bits, as in vtkDataSetAttributes.h.
const (
	ghostType   = "vtkGhostType"
	ghostLevels = "vtkGhostLevels" // of older files: above 0 for a ghost
	validMask   = "vtkValidPointMask"

	duplicateBit   = 1
	hiddenPointBit = 2
	hiddenCellBit  = 32
)

var errGaps = errors.New("its pieces leave gaps in the grid")

// at returns the extent of the values at a location, given that of the points.
func (l location) at(points extent) extent {
	if l == inCells {
		return points.cells()
	}
	return points
}

// whole returns the extent of the points of all pieces.
func (f *file) whole() extent {
	whole := f.pieces[0].used
	for _, p := range f.pieces {
		whole = whole.union(p.used)
	}
	return whole
}

// checkCover refuses pieces that are too few for the box round them, so that the box is as real as their arrays.
func (f *file) checkCover() error {
	needed, err := array.Count(f.whole().shape()...)
	for _, p := range f.pieces {
		needed -= p.used.count()
	}
	if needed > 0 {
		return errGaps
	}
	return err
}

// join returns an array over the whole grid, given a way to read it from each piece.
// Where pieces overlap it takes the one that is no ghost there, and then the one that reaches furthest beyond.
func (f *file) join(l location, components int, read func(piece) ([]float64, error)) ([]float64, error) {
	if p := f.pieces[0]; len(f.pieces) == 1 && p.used == p.extent {
		return read(p)
	}
	stored := 0.0
	for _, p := range f.pieces {
		stored += float64(p.extent.count())
	}
	if err := memory.Check("joining its pieces", 8*stored*float64(2*components+1)); err != nil {
		return nil, err
	}
	parts := make([][]float64, len(f.pieces))
	for i, p := range f.pieces {
		var err error
		if parts[i], err = read(p); err != nil {
			return nil, fmt.Errorf("piece %d: %w", i+1, err)
		}
	}

	const uncovered, ghost, owned = 0, 1, 2
	whole := l.at(f.whole())
	joined, priority := make([]float64, whole.count()*components), make([]int, whole.count())
	for i, p := range f.pieces {
		isGhost, err := p.ghosts(l)
		if err != nil {
			return nil, err
		}
		extent, used := l.at(p.extent), l.at(p.used)
		if whole.union(used) != whole {
			continue // A flat piece has no cells of the grid.
		}
		for index := range used.indices() {
			from, to := extent.offset(index), whole.offset(index)
			claim := owned + used.depth(index, whole)
			if isGhost(from) {
				claim = ghost
			}
			if claim > priority[to] {
				priority[to] = claim
				copy(joined[to*components:], parts[i][from*components:][:components])
			}
		}
	}
	if slices.Contains(priority, uncovered) {
		return nil, errGaps
	}
	return joined, nil
}

// flags returns an array of flags, or nil if the piece has none of that name.
func (p piece) flags(l location, name string) ([]float64, error) {
	c, found := find(p.values[l], name)
	if !found || c.components != 1 {
		return nil, nil
	}
	return c.read(l.at(p.extent).count())
}

// ghosts tells which values of a piece are copies of another's.
func (p piece) ghosts(l location) (isGhost func(offset int) bool, err error) {
	types, typeErr := p.flags(l, ghostType)
	levels, levelErr := p.flags(l, ghostLevels)
	return func(i int) bool {
		return types != nil && int(types[i])&duplicateBit != 0 || levels != nil && levels[i] > 0
	}, errors.Join(typeErr, levelErr)
}

// blank makes NaN of the values that the piece hides or marks as not valid.
func (p piece) blank(l location, values []float64, components int) error {
	types, typeErr := p.flags(l, ghostType)
	valid, validErr := p.flags(l, validMask)
	hiddenBit := map[location]int{atPoints: hiddenPointBit, inCells: hiddenCellBit}[l]
	for q := range values {
		if i := q / components; types != nil && int(types[i])&hiddenBit != 0 || valid != nil && valid[i] == 0 {
			values[q] = math.NaN()
		}
	}
	return errors.Join(typeErr, validErr)
}

// values returns array i of the first piece, joined with those of its name in the others.
func (f *file) values(l location, i int) ([]float64, error) {
	first := f.pieces[0].values[l][i]
	return f.join(l, first.components, func(p piece) ([]float64, error) {
		c := first
		if len(f.pieces) > 1 {
			c, _ = find(p.values[l], first.name)
		}
		if c.components != first.components {
			return nil, fmt.Errorf("it lacks the array %.40q of %d components", first.name, first.components)
		}
		values, err := c.read(l.at(p.extent).count())
		if err != nil {
			return nil, err
		}
		return values, p.blank(l, values, c.components)
	})
}

// coordinate returns coordinate k of the points: along its axis if the grid has axes, and otherwise at every point.
func (f *file) coordinate(k int) ([]float64, error) {
	switch f.kind {
	case Image:
		return f.evenAxis(k)
	case Rectilinear:
		return f.listedAxis(k)
	}
	return f.join(atPoints, 1, func(p piece) ([]float64, error) {
		if p.points.components != 3 {
			return nil, errors.New("its points are missing")
		}
		return p.points.component(k).read(p.extent.count())
	})
}

func (f *file) evenAxis(k int) ([]float64, error) {
	const harmless = 1 << 16
	whole := f.whole()
	if whole.size(k) > harmless {
		if err := f.checkExtent(); err != nil {
			return nil, err
		}
	}
	x := make([]float64, whole.size(k))
	for i := range x {
		x[i] = f.origin[k] + float64(whole.low[k]+i)*f.spacing[k]
	}
	return x, nil
}

// checkExtent reads an array, to show that the extent is more than a claim.
func (f *file) checkExtent() error {
	for l, columns := range f.pieces[0].values {
		if i := slices.IndexFunc(columns, func(c column) bool { return c.decode != nil }); i >= 0 {
			_, err := f.values(location(l), i)
			return err
		}
	}
	return errNoValues
}

// listedAxis joins the pieces of an axis, as a grid of one dimension.
func (f *file) listedAxis(k int) ([]float64, error) {
	along := func(e extent) extent { return extent{low: [3]int{e.low[k]}, high: [3]int{e.high[k]}} }
	var line file
	for _, p := range f.pieces {
		line.pieces = append(line.pieces, piece{extent: along(p.extent), used: along(p.used), axes: p.axes})
	}
	return line.join(atPoints, 1, func(p piece) ([]float64, error) {
		if p.axes[k].components != 1 {
			return nil, errors.New("its coordinates are missing")
		}
		return p.axes[k].read(p.extent.count())
	})
}

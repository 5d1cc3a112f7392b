package field

import (
	"context"
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/interpolate"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/internal/trace"
)

// A Line is a field line, as points from its seed on. They lie at most half a mean cell apart.
type Line struct {
	// X, Y and Z are Cartesian in every geometry. They run on through periodic axes without a jump.
	X, Y, Z []float64
	// Places has the same points in the coordinates that [Field.Probe] takes.
	Places [][]float64
	// S is the distance of each point from the seed, along the line.
	S []float64
	// End tells why it goes no further.
	End Ending
}

// An Ending is the reason for which a [Line] ends.
type Ending int

const (
	// AtLength means that it has the length that was asked for.
	AtLength = Ending(trace.AtLength)
	// AtWall means that it leaves the domain.
	AtWall = Ending(trace.AtWall)
	// AtNull means that the field vanishes.
	AtNull = Ending(trace.AtNull)
	// Closed means that it is back within a hundredth of a cell of its seed, or of a periodic image of that.
	Closed = Ending(trace.Closed)
)

// String completes "the line …".
func (e Ending) String() string {
	switch e {
	case AtLength:
		return "reaches its length"
	case AtWall:
		return "ends at a wall"
	case AtNull:
		return "ends at a null"
	case Closed:
		return "is closed"
	}
	return fmt.Sprintf("Ending(%d)", int(e))
}

// Length returns that of the whole line.
func (l Line) Length() float64 {
	if len(l.S) == 0 {
		return 0
	}
	return l.S[len(l.S)-1]
}

// String summarises the line.
func (l Line) String() string {
	return fmt.Sprintf("field line of %d points and length %.6g, which %v", len(l.S), l.Length(), l.End)
}

// Trace follows a vector field from a seed, whose coordinates are as for [Field.Probe], until the line meets
// a wall or a null, closes, or has the given length. With a negative length it goes against the field.
// On a 2-D grid it follows the two components in the plane.
func Trace(b *Field, seed []float64, length float64) (line Line, err error) {
	defer host.Catch(&err)
	mustBePlace(b, seed)
	if length == 0 || math.IsNaN(length) {
		return Line{}, host.Misusef("a field line needs a length, or math.Inf(1) for no limit; got %g", length)
	}
	along := directions(b)
	domain := interpolate.DomainOf(b.grid)
	var place [3]float64
	copy(place[:], seed)
	start, err := domain.Locate(place)
	if err != nil {
		return Line{}, host.Misusef("cannot trace the field: the seed %w", err)
	}
	work := task.Begin(context.Background(), "tracing a field line")
	defer work.End()
	points, end, err := trace.Follow(work, trace.Field{
		Grid: b.grid, Domain: domain, At: b.vectors(along), Size: vector.MaxAbs(b.data),
	}, start.Place, length)

	line.End = Ending(end)
	for _, p := range points {
		line.X, line.Y, line.Z = append(line.X, p.X), append(line.Y, p.Y), append(line.Z, p.Z)
		line.Places = append(line.Places, p.Place[:len(seed)])
		line.S = append(line.S, p.Distance)
	}
	return line, err
}

// directions returns the component along each axis. In a slice, these are not the first ones.
func directions(b *Field) (along []int) {
	g := b.grid
	if g.Dims() == 1 || g.Geometry() == grid.Box && g.ComponentName(0) != "x" {
		panic(host.Misusef("field lines need a 2-D or 3-D grid, and no slice or average of a cylinder or a sphere: got a %v", g))
	}
	if b.noWave {
		panic(host.Misusef("%w", errNoWave))
	}
	for k := range g.Dims() {
		for c := range min(b.components, 3) {
			if g.ComponentName(c) == g.AxisName(k) {
				along = append(along, c)
			}
		}
	}
	if len(along) < g.Dims() || b.components > 3 {
		panic(host.Misusef("field lines need a vector with a component along each axis, got %s on a %v",
			countComponents(b.components), g))
	}
	return along
}

// vectors returns the function that gives some components at a site. All processes must call that alike.
func (f *Field) vectors(components []int) func(*interpolate.Site) [3]float64 {
	block, isWhole := f.block(), geometry.IsFolded(f.grid)
	if isWhole {
		block = f.unfolded()
	}
	values := make([]float64, f.components)
	return func(site *interpolate.Site) (v [3]float64) {
		block.Evaluate(values, site)
		if !isWhole {
			vector.Totals(values)
		}
		for k, c := range components {
			v[k] = values[c]
		}
		return v
	}
}

package field

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// Under MPI each rank samples its own copy of a source. If the copies differ,
// the slabs solve different problems, so they are compared at a few points.

const probePoints = 16

var (
	// samplings counts those of each name since a source was last checked.
	samplings = map[string]int{}
	// restless holds the names of the sources that have been warned of.
	restless = map[string]bool{}
)

// compareCopies compares the ranks' copies of a source, on its 1st, 2nd, 4th, 8th… sampling.
func compareCopies(name string, source Source, at Points, t float64) error {
	samplings[name]++
	if n := samplings[name]; n&(n-1) != 0 && !source.Signature().Steady {
		return nil
	}
	common := commonPoints(at, source.Signature().Dims)
	var values [2][]float64
	failed := agree.Separately(func() error {
		for i := range values {
			values[i] = make([]float64, source.Signature().Components*common.Len())
			if common.Len() == 0 {
				continue
			}
			if err := eval(name, source, slices.Collect(slices.Chunk(values[i], common.Len())), common, t); err != nil {
				return err
			}
		}
		return nil
	})
	if failed != nil {
		return nil // A Field, for one, knows only the points of its own rank.
	}
	if !agree.Any(!slices.Equal(values[0], values[1])) {
		return agree.SameSamples(name, values[0])
	}
	if !restless[name] {
		restless[name] = true
		host.Warnf("%s gives another value each time it is called at one point, so the result depends on the number of ranks", name)
	}
	return nil
}

// commonPoints returns some of the points of several ranks, the same on all.
func commonPoints(at Points, dims int) Points {
	const width = 4 // x, y, z, and 1 for a point that exists
	rows := agree.Pool(probePoints, width, func(i int, row []float64) {
		if at.Len() == 0 {
			return
		}
		const scatter = 2654435761 // a prime, so that the points lie on no line of the grid
		row[0], row[1], row[2] = at.Position(int(int64(i+1) * scatter % int64(at.Len())))
		row[3] = 1
	})
	common := Points{Coordinates: make([][]float64, dims)}
	for _, row := range rows {
		for k := 0; k < dims && row[3] == 1; k++ {
			common.Coordinates[k] = append(common.Coordinates[k], row[k])
		}
	}
	return common
}

package store

import (
	"io"

	"github.com/alfven-go/alfven/internal/atomicfile"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/output"
)

// A lookup returns component c of a field at point p of the whole grid.
type lookup func(c, p int) float64

// writeField writes a file, fetching the values of b as encode comes to them. That
// goes through the points in the grid's order, or with the last axis slowest if transposed.
func writeField(path string, b *field.Field, transposed bool, encode func(io.Writer, lookup) error) error {
	return withField(b, transposed, func(value lookup) error {
		return atomicfile.Write(path, func(w io.Writer) error { return encode(w, value) })
	})
}

// withField gives the values of b to the one process that writes them.
func withField(b *field.Field, transposed bool, write func(lookup) error) error {
	g, data := b.Grid(), b.Local()
	return output.Collect(g, [][]float64{data}, func(whole []output.Field) error {
		switch {
		case !agree.Shared():
			points := g.Len()
			return write(func(c, p int) float64 { return data[c*points+p] })
		case transposed && g.Dims() > 1:
			return write(byLayers(b, whole[0]))
		default:
			return write(byRuns(b, whole[0]))
		}
	})
}

// byRuns holds a run of consecutive points of each component.
func byRuns(b *field.Field, whole output.Field) lookup {
	const longest = 1 << 13
	runs := make([][]float64, b.Components())
	starts := make([]int, b.Components())
	for c := range runs {
		runs[c] = make([]float64, 0, longest)
	}
	return func(c, p int) float64 {
		if p < starts[c] || p >= starts[c]+len(runs[c]) {
			starts[c] = p
			runs[c] = runs[c][:min(longest, b.Grid().Len()-p)]
			whole.ReadRun(runs[c], c, p)
		}
		return runs[c][p-starts[c]]
	}
}

// byLayers holds the points that have one index on the last axis. It holds two such layers, since a wave is made of two.
func byLayers(b *field.Field, whole output.Field) lookup {
	g := b.Grid()
	depth := g.Axis(g.Dims() - 1).Len()
	type layer struct {
		index  int
		values [][]float64 // by component
	}
	latest, earlier := layer{index: -1}, layer{index: -1}
	return func(c, p int) float64 {
		if p%depth != latest.index {
			latest, earlier = earlier, latest
		}
		if p%depth != latest.index {
			latest.index = p % depth
			for component := range b.Components() {
				if component == len(latest.values) {
					latest.values = append(latest.values, make([]float64, g.Len()/depth))
				}
				whole.ReadLayer(latest.values[component], component, latest.index)
			}
		}
		return latest.values[c][p/depth]
	}
}

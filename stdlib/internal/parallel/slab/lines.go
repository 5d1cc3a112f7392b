package slab

import (
	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/machine/team"
)

// MapLines changes a scalar in place, one whole grid line along the axis at a time. Each
// thread gets a function of its own from newMap. Lines that cross ranks are gathered, a batch at a time.
func MapLines(g *grid.Grid, axis int, values []float64, newMap func() func(line []float64)) {
	const batchSize = 1 << 20
	s, n := Of(g), g.Axis(axis).Len()
	stride := g.Len()
	for k := range axis + 1 {
		stride /= g.Axis(k).Len()
	}
	if axis > 0 || ranks.Size() == 1 {
		mapLines(values, n, stride, newMap)
		return
	}
	for first := 0; first < s.Plane; {
		width := min(s.Plane-first, 1+batchSize/n)
		batch := make([]float64, n*width)
		for i := range s.Thickness() {
			copy(batch[(s.First+i)*width:][:width], values[i*s.Plane+first:])
		}
		ranks.SumAll(batch)
		mapLines(batch, n, width, newMap)
		for i := range s.Thickness() {
			copy(values[i*s.Plane+first:][:width], batch[(s.First+i)*width:])
		}
		first += width
	}
}

// mapLines is MapLines for lines of n values that lie a stride apart. Neighbours are copied together, for the cache's sake.
func mapLines(values []float64, n, stride int, newMap func() func(line []float64)) {
	const together = 16
	threads, count := team.Size(len(values)), len(values)/n
	maps, buffers := make([]func([]float64), threads), make([][]float64, threads)
	for thread := range threads {
		maps[thread], buffers[thread] = newMap(), make([]float64, together*n)
	}
	team.For(threads, (count+together-1)/together, func(thread, group int) {
		starts, buffer := make([]int, 0, together), buffers[thread]
		for line := group * together; line < min(count, (group+1)*together); line++ {
			starts = append(starts, line/stride*stride*n+line%stride)
		}
		for i := range n {
			for j, start := range starts {
				buffer[j*n+i] = values[start+i*stride]
			}
		}
		for j := range starts {
			maps[thread](buffer[j*n : (j+1)*n])
		}
		for i := range n {
			for j, start := range starts {
				values[start+i*stride] = buffer[j*n+i]
			}
		}
	})
}

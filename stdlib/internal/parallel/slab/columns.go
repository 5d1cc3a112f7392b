package slab

import (
	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

// Columns share a scalar the other way: each process holds whole grid lines along the first axis, those through
// the points [First, End) of a plane. They are stored plane after plane. With one process that is the slab itself.
type Columns struct {
	First, End int
	slab       Slab
	message    []float64
}

// NewColumns returns this process's columns of the grid that s is a slab of.
func NewColumns(s Slab) *Columns {
	c := &Columns{slab: s}
	c.First, c.End = ranks.Share(s.Plane, ranks.Rank())
	if ranks.Size() > 1 {
		c.message = make([]float64, s.Thickness()*(s.Plane/ranks.Size()+1))
	}
	return c
}

// Width returns the number of lines.
func (c *Columns) Width() int { return c.End - c.First }

// StorageFor returns room for the columns of a scalar. With one process that is the scalar's own.
func (c *Columns) StorageFor(values []float64) []float64 {
	if ranks.Size() == 1 {
		return values
	}
	return memory.Make[float64](c.slab.Planes * c.Width())
}

// Gather fills the columns, which are from StorageFor, with the values of all slabs.
func (c *Columns) Gather(columns, values []float64) {
	size := ranks.Size()
	for distance := 0; size > 1 && distance < size; distance++ {
		first, end := ranks.Share(c.slab.Plane, (ranks.Rank()+distance)%size)
		width := end - first
		for i := range c.slab.Thickness() {
			copy(c.message[i*width:][:width], values[i*c.slab.Plane+first:])
		}
		from := (ranks.Rank() + size - distance) % size
		ranks.Pass(distance, c.message[:c.slab.Thickness()*width], c.planesOf(from, columns))
	}
}

// Scatter is the inverse of Gather.
func (c *Columns) Scatter(values, columns []float64) {
	size := ranks.Size()
	for distance := 0; size > 1 && distance < size; distance++ {
		first, end := ranks.Share(c.slab.Plane, (ranks.Rank()+size-distance)%size)
		width := end - first
		to := (ranks.Rank() + distance) % size
		ranks.Pass(distance, c.planesOf(to, columns), c.message[:c.slab.Thickness()*width])
		for i := range c.slab.Thickness() {
			copy(values[i*c.slab.Plane+first:][:width], c.message[i*width:])
		}
	}
}

// planesOf returns the part of the columns that lies in a rank's slab.
func (c *Columns) planesOf(rank int, columns []float64) []float64 {
	first, end := ranks.Share(c.slab.Planes, rank)
	return columns[first*c.Width() : end*c.Width()]
}

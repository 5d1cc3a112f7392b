package assemble

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/lattice"
)

func dataOf(parts []part) (columns [][]float64) {
	for _, p := range parts {
		columns = append(columns, p.Data)
	}
	return columns
}

// where names a row for a message.
func (j *job) where(row int) string {
	if j.file.Where != nil {
		return j.file.Where(row)
	}
	return fmt.Sprintf("row %d (from 0)", row)
}

// tableRows returns parts that are all columns of one length.
func (j *job) tableRows() lattice.Rows {
	rows := lattice.Rows{
		Indices:     dataOf(j.indices),
		Coordinates: dataOf(j.coordinates),
		Values:      dataOf(slices.Concat(j.values, j.masks)),
	}
	if j.time != nil {
		rows.Time = j.time[0].Data
	}
	return rows
}

// rows lists the points of a block one by one, time after time.
func (b block) rows(points []array.Array) (rows lattice.Rows) {
	for _, x := range points {
		rows.Coordinates = append(rows.Coordinates, slices.Repeat(x.Data, b.values[0].Shape[0]))
	}
	for _, t := range b.times {
		rows.Time = append(rows.Time, slices.Repeat([]float64{t}, len(points[0].Data))...)
	}
	for _, a := range b.values {
		rows.Values = append(rows.Values, a.Data)
	}
	return rows
}

// placeRows finds the grid that points in any order lie on, or resamples them on one.
func (j *job) placeRows(rows lattice.Rows) (c Contents, err error) {
	rows.Where, rows.MayLack = j.where, j.Fill
	if len(rows.Values[0]) == 0 {
		return c, errors.New("it has no rows of numbers")
	}
	if j.Resample {
		return j.resample(rows)
	}
	if c.Data, err = lattice.Arrange(rows); err != nil {
		return c, err
	}
	if rows.Time != nil && c.Time.Nodes == nil && !j.roles.MaybeTime {
		c.Doubts = append(c.Doubts, "each point comes once, so the times are ignored and the data are steady")
	}
	if doubt := lostLine(c.Data); doubt != "" {
		c.Doubts = append(c.Doubts, doubt)
	}
	return c, nil
}

// lostLine doubts an axis that is even but for one gap of twice the size.
func lostLine(d interp.Data) string {
	for k, a := range append([]interp.Axis{d.Time}, d.Axes...) {
		x, n := a.Nodes, len(a.Nodes)
		if n < 4 {
			continue
		}
		h, wide, others := (x[n-1]-x[0])/float64(n), 0, 0
		for i := 1; i < n; i++ {
			if gap := (x[i] - x[i-1]) / h; math.Abs(gap-2) < 0.02 {
				wide = i
			} else if math.Abs(gap-1) < 0.02 {
				others++
			}
		}
		if wide > 0 && others == n-2 {
			return fmt.Sprintf("%c is evenly spaced except between %g and %g: are the rows for %.6g missing?", ("t" + axisNames)[k], x[wide-1], x[wide], x[wide-1]+h)
		}
	}
	return ""
}

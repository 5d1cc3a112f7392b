package form

import (
	"math"
	"slices"
)

// like returns a line of l's size and kind, with other rows.
func (l *Line) like(row func(i int) Row) *Line {
	m := NewLine(len(l.Rows), l.Periodic, l.Order, row)
	m.Side, m.Wave = l.Side, l.Wave
	return m
}

// Scaled returns the line with row i multiplied by factor(i).
func (l *Line) Scaled(factor func(i int) float64) *Line {
	return l.like(func(i int) Row {
		r := Row{l.Rows[i].First, slices.Clone(l.Rows[i].Weights)}
		for k := range r.Weights {
			r.Weights[k] *= factor(i)
		}
		return r
	})
}

// Plus returns l + m.
func (l *Line) Plus(m *Line) *Line { return combine([]float64{1, 1}, []*Line{l, m}) }

// combine returns Σ factors[k]·lines[k]. Entries that cancel to within rounding
// become zero, so that a wide stencil and its remainder add up to a narrow one.
func combine(factors []float64, lines []*Line) *Line {
	const cancelled = 32 * epsilon
	sum := lines[0].like(func(i int) Row {
		var row, magnitude Row
		for k, l := range lines {
			r := l.Rows[i]
			for q, w := range r.Weights {
				row.Add(r.First+q, factors[k]*w)
				magnitude.Add(r.First+q, math.Abs(factors[k]*w))
			}
		}
		for q, w := range row.Weights {
			if math.Abs(w) <= cancelled*magnitude.Weights[q] {
				row.Weights[q] = 0
			}
		}
		return row
	})
	for _, l := range lines {
		sum.Order = max(sum.Order, l.Order)
		if l.Side != sum.Side {
			sum.Side = Throughout
		}
	}
	return sum
}

// Times returns the matrix product l m. A nil line is the identity.
func (l *Line) Times(m *Line) *Line {
	if l == nil {
		return m
	}
	if m == nil {
		return l
	}
	product := l.like(func(i int) (row Row) {
		for k, w := range l.Rows[i].Weights {
			j := l.Rows[i].First + k
			turn := j - l.Wrap(j)
			r := m.Rows[l.Wrap(j)]
			for q, v := range r.Weights {
				row.Add(turn+r.First+q, w*v)
			}
		}
		return row
	})
	product.Order += m.Order
	product.Wave = l.Wave || m.Wave
	if m.IsBoundary() {
		product.Side = m.Side
	}
	return product
}

// Transpose returns the transpose of l.
func (l *Line) Transpose() *Line {
	rows := make([]Row, len(l.Rows))
	for i, r := range l.Rows {
		for k, w := range r.Weights {
			j := r.First + k
			turn := j - l.Wrap(j)
			rows[l.Wrap(j)].Add(i-turn, w)
		}
	}
	return l.like(func(i int) Row { return rows[i] })
}

// Window returns the square part of l with the indices [first, end), which on
// a periodic line may wrap. That of a nil line is nil.
func (l *Line) Window(first, end int) *Line {
	if l == nil {
		return nil
	}
	size := end - first
	return NewLine(size, false, l.Order, func(i int) (row Row) {
		at := l.Wrap(first + i)
		for k, w := range l.Rows[at].Weights {
			j := i + l.Rows[at].First + k - at
			if j >= 0 && j < size {
				row.Add(j, w)
			}
		}
		return row
	})
}

// Interleaved returns the line that applies l to each of so many vectors whose values alternate.
func (l *Line) Interleaved(vectors int) *Line {
	if vectors == 1 {
		return l
	}
	return NewLine(len(l.Rows)*vectors, l.Periodic, l.Order, func(i int) (row Row) {
		r := l.Rows[i/vectors]
		for k, w := range r.Weights {
			row.Add((r.First+k)*vectors+i%vectors, w)
		}
		return row
	})
}

// Apply returns l x.
func (l *Line) Apply(x []float64) []float64 {
	y := make([]float64, len(l.Rows))
	for i := range y {
		for j, w := range l.Entries(i) {
			y[i] += w * x[j]
		}
	}
	return y
}

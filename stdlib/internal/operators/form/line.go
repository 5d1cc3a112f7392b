package form

import (
	"iter"
	"math"
	"slices"
)

// A Row is one row of a [Line]: Weights stand in the columns from First on.
// On a periodic line First may lie outside the matrix, and columns wrap.
type Row struct {
	First   int
	Weights []float64
}

// A Line is a banded matrix that acts along one axis. It never changes.
type Line struct {
	Rows     []Row
	Periodic bool
	// Transport marks a first derivative. Other lines are taken to damp.
	Transport bool
}

// NewLine returns the n × n line whose row i is row(i). Zeros at the ends of
// a row are dropped, and a row like the one before shares its storage.
func NewLine(n int, periodic bool, row func(i int) Row) *Line {
	l := &Line{Rows: make([]Row, n), Periodic: periodic}
	for i := range l.Rows {
		r := row(i)
		for len(r.Weights) > 0 && r.Weights[0] == 0 {
			r.First, r.Weights = r.First+1, r.Weights[1:]
		}
		for len(r.Weights) > 0 && r.Weights[len(r.Weights)-1] == 0 {
			r.Weights = r.Weights[:len(r.Weights)-1]
		}
		if i > 0 && slices.Equal(r.Weights, l.Rows[i-1].Weights) {
			r.Weights = l.Rows[i-1].Weights
		}
		l.Rows[i] = r
	}
	return l
}

// add adds v in column j, widening the row as needed.
func (r *Row) add(j int, v float64) {
	if len(r.Weights) == 0 {
		r.First = j
	}
	if j < r.First {
		r.First, r.Weights = j, append(make([]float64, r.First-j), r.Weights...)
	}
	for j >= r.First+len(r.Weights) {
		r.Weights = append(r.Weights, 0)
	}
	r.Weights[j-r.First] += v
}

func (l *Line) wrap(j int) int {
	n := len(l.Rows)
	if j < 0 || j >= n {
		return (j%n + n) % n
	}
	return j
}

// Entries yields the column and value of each entry of row i that is not zero.
func (l *Line) Entries(i int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		r := l.Rows[i]
		for k, w := range r.Weights {
			if w != 0 && !yield(l.wrap(r.First+k), w) {
				return
			}
		}
	}
}

// Window returns the square part of l with the indices [first, end), which on
// a periodic line may wrap.
func (l *Line) Window(first, end int) *Line {
	w := NewLine(end-first, false, func(i int) (row Row) {
		at := l.wrap(first + i)
		for k, w := range l.Rows[at].Weights {
			if j := i + l.Rows[at].First + k - at; j >= 0 && j < end-first {
				row.add(j, w)
			}
		}
		return row
	})
	w.Transport = l.Transport
	return w
}

// Regular returns the range of rows around the middle that hold one stencil
// and do not wrap.
func (l *Line) Regular() (lo, hi int) {
	n := len(l.Rows)
	middle := l.Rows[n/2]
	regular := func(i int) bool {
		r := l.Rows[i]
		return r.First-i == middle.First-n/2 && slices.Equal(r.Weights, middle.Weights) &&
			r.First >= 0 && r.First+len(r.Weights) <= n
	}
	for lo = n / 2; lo > 0 && regular(lo-1); lo-- {
	}
	for hi = n / 2; hi < n && regular(hi); hi++ {
	}
	return lo, hi
}

// Sum returns the sum of the magnitudes in the row.
func (r Row) Sum() (sum float64) {
	for _, w := range r.Weights {
		sum += math.Abs(w)
	}
	return sum
}

// Scaled returns the line with row i multiplied by factor(i).
func (l *Line) Scaled(factor func(i int) float64) *Line {
	s := NewLine(len(l.Rows), l.Periodic, func(i int) Row {
		r := Row{l.Rows[i].First, slices.Clone(l.Rows[i].Weights)}
		for k := range r.Weights {
			r.Weights[k] *= factor(i)
		}
		return r
	})
	s.Transport = l.Transport
	return s
}

// Plus returns l + m.
func (l *Line) Plus(m *Line) *Line {
	return NewLine(len(l.Rows), l.Periodic, func(i int) (sum Row) {
		for _, r := range []Row{l.Rows[i], m.Rows[i]} {
			for k, w := range r.Weights {
				sum.add(r.First+k, w)
			}
		}
		return sum
	})
}

// Times returns the matrix product l m.
func (l *Line) Times(m *Line) *Line {
	return NewLine(len(l.Rows), l.Periodic, func(i int) (product Row) {
		for k, w := range l.Rows[i].Weights {
			j := l.Rows[i].First + k
			r := m.Rows[l.wrap(j)]
			for q, v := range r.Weights {
				product.add(j-l.wrap(j)+r.First+q, w*v)
			}
		}
		return product
	})
}

// Transpose returns the transpose of l.
func (l *Line) Transpose() *Line {
	rows := make([]Row, len(l.Rows))
	for i, r := range l.Rows {
		for k, w := range r.Weights {
			j := r.First + k
			rows[l.wrap(j)].add(i+l.wrap(j)-j, w)
		}
	}
	return NewLine(len(rows), l.Periodic, func(i int) Row { return rows[i] })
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

// Differences returns the undivided differences of the given order, each in
// the row at its middle. Rows whose stencil would leave the axis are zero.
func Differences(n int, periodic bool, order int) *Line {
	stencil := []float64{1}
	for range order {
		stencil = append(stencil, 0)
		for k := len(stencil) - 1; k > 0; k-- {
			stencil[k] = stencil[k-1] - stencil[k]
		}
		stencil[0] = -stencil[0]
	}
	return NewLine(n, periodic, func(i int) Row {
		first := i - order/2
		if !periodic && (first < 0 || first+order >= n) {
			return Row{First: i}
		}
		return Row{first, stencil}
	})
}

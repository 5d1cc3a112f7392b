package form

import (
	"iter"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
)

const epsilon = 0x1p-52

// A Row is one row of a [Line]: Weights stand in the columns from First on.
// On a periodic line First may lie outside the matrix, and columns wrap.
type Row struct {
	First   int
	Weights []float64
}

// A Side tells which end of its axis a line is confined to.
type Side int

// The sides.
const (
	Throughout Side = iota
	LowEnd
	HighEnd
)

// A Line is a banded matrix that acts along one axis. It never changes.
type Line struct {
	Rows     []Row
	Periodic bool
	// Order is that of the derivative which the line stands for: 1 for transport
	// and its penalties, 2 or more for what is taken to damp.
	Order int
	// Side marks a boundary term, whose rows and columns all lie near one end.
	Side Side
	// Wave marks a derivative along a [grid.Mode]. It is that of a wave, and no coefficient has one.
	Wave bool
}

// NewLine returns the n × n line whose row i is row(i). Zeros at the ends of
// a row are dropped, and a row like the one before shares its storage.
func NewLine(n int, periodic bool, order int, row func(i int) Row) *Line {
	l := &Line{Rows: make([]Row, n), Periodic: periodic, Order: order}
	for i := range l.Rows {
		r := row(i).trimmed()
		if len(r.Weights) == 0 {
			r = Row{First: i}
		}
		if i > 0 && slices.Equal(r.Weights, l.Rows[i-1].Weights) {
			r.Weights = l.Rows[i-1].Weights
		}
		l.Rows[i] = r
	}
	return l
}

// Diagonal returns the line that multiplies the value at index i by entry(i).
func Diagonal(n int, periodic bool, order int, entry func(i int) float64) *Line {
	return NewLine(n, periodic, order, func(i int) Row { return Row{i, []float64{entry(i)}} })
}

// AtEnd returns the line whose only row is that of one end. Its weights count from that end.
func AtEnd(n int, side Side, order int, weights []float64) *Line {
	end, row := 0, Row{0, slices.Clone(weights)}
	if side == HighEnd {
		end, row.First = n-1, n-len(weights)
		slices.Reverse(row.Weights)
	}
	l := NewLine(n, false, order, func(i int) Row {
		if i == end {
			return row
		}
		return Row{}
	})
	l.Side = side
	return l
}

// DifferencesAlong is [Differences] for an axis. They are zero along a mode, which no grid can fail to resolve.
func DifferencesAlong(a grid.Axis, order int) *Line {
	if a.IsMode() {
		return NewLine(a.Len(), true, order, func(int) Row { return Row{} })
	}
	return Differences(a.Len(), a.IsPeriodic(), order)
}

// Differences returns the undivided differences of the given order, each in
// the row at its middle, or just below it. Rows whose stencil would leave the axis are zero.
func Differences(n int, periodic bool, order int) *Line {
	stencil := []float64{1}
	for range order {
		stencil = append(stencil, 0)
		for k := len(stencil) - 1; k > 0; k-- {
			stencil[k] = stencil[k-1] - stencil[k]
		}
		stencil[0] = -stencil[0]
	}
	return NewLine(n, periodic, order, func(i int) Row {
		first := i - order/2
		if !periodic && (first < 0 || first+order >= n) {
			return Row{}
		}
		return Row{first, stencil}
	})
}

func (r Row) trimmed() Row {
	for len(r.Weights) > 0 && r.Weights[0] == 0 {
		r.First++
		r.Weights = r.Weights[1:]
	}
	for len(r.Weights) > 0 && r.Weights[len(r.Weights)-1] == 0 {
		r.Weights = r.Weights[:len(r.Weights)-1]
	}
	return r
}

// Add adds v in column j, widening the row as needed.
func (r *Row) Add(j int, v float64) {
	if len(r.Weights) == 0 {
		r.First = j
	}
	if j < r.First {
		r.Weights = append(make([]float64, r.First-j), r.Weights...)
		r.First = j
	}
	for j >= r.End() {
		r.Weights = append(r.Weights, 0)
	}
	r.Weights[j-r.First] += v
}

// End returns the column after the row's last.
func (r Row) End() int { return r.First + len(r.Weights) }

// Sum returns the sum of the magnitudes in the row.
func (r Row) Sum() (sum float64) {
	for _, w := range r.Weights {
		sum += math.Abs(w)
	}
	return sum
}

// Wrap returns the index on the axis that column j stands for.
func (l *Line) Wrap(j int) int {
	n := len(l.Rows)
	if j < 0 || j >= n {
		return (j%n + n) % n
	}
	return j
}

// Entries yields the column and value of each entry of row i that is not zero.
// A nil line is the identity.
func (l *Line) Entries(i int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		if l == nil {
			yield(i, 1)
			return
		}
		r := l.Rows[i]
		for k, w := range r.Weights {
			if w != 0 && !yield(l.Wrap(r.First+k), w) {
				return
			}
		}
	}
}

// Regular returns the range of rows around the middle that hold one stencil
// and do not wrap.
func (l *Line) Regular() (lo, hi int) {
	n := len(l.Rows)
	middle := l.Rows[n/2]
	regular := func(i int) bool {
		r := l.Rows[i]
		sameStencil := r.First-i == middle.First-n/2 && slices.Equal(r.Weights, middle.Weights)
		return sameStencil && r.First >= 0 && r.End() <= n
	}
	lo, hi = n/2, n/2
	for lo > 0 && regular(lo-1) {
		lo--
	}
	for hi < n && regular(hi) {
		hi++
	}
	return lo, hi
}

// Equal reports whether two lines, either of which may be nil, are the same.
func (l *Line) Equal(m *Line) bool {
	if l == m || l == nil || m == nil {
		return l == m
	}
	sameRow := func(r, s Row) bool { return r.First == s.First && slices.Equal(r.Weights, s.Weights) }
	return l.Order == m.Order && l.Side == m.Side && slices.EqualFunc(l.Rows, m.Rows, sameRow)
}

// IsDiagonal reports whether each row reads its own index alone.
func (l *Line) IsDiagonal() bool {
	for i, r := range l.Rows {
		if r.First != i || len(r.Weights) > 1 {
			return false
		}
	}
	return true
}

// IsBoundary reports whether l is a boundary term. A nil line is none.
func (l *Line) IsBoundary() bool { return l != nil && l.Side != Throughout }

// scalar returns the number that l multiplies by, if to within rounding it does only that.
func (l *Line) scalar() (factor float64, ok bool) {
	if !l.IsDiagonal() || l.Wave {
		return 0, false
	}
	entry := func(i int) (sum float64) {
		for _, w := range l.Entries(i) {
			sum += w
		}
		return sum
	}
	factor = entry(0)
	if nearlyEqual(factor, 1) {
		factor = 1
	}
	for i := range l.Rows {
		if !nearlyEqual(entry(i), factor) {
			return 0, false
		}
	}
	return factor, true
}

func nearlyEqual(a, b float64) bool { return math.Abs(a-b) <= 4*epsilon*math.Abs(b) }

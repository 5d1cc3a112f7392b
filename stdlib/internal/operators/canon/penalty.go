package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// A Penalty is a boundary term at the current time. The grid lines that meet
// its face are numbered in the order of their points.
type Penalty struct {
	*form.Penalty
	Component int
	// Gain[q·len(Lift) + i] multiplies the trace on line q in row i from the face.
	Gain []float64

	steady bool
	points []int // where each line meets the face
	step   int   // from a point to the next one inward
	// The lines on which the term is not zero, and their points on the face.
	active, activePoints []int
	data                 [][]float64 // g on the active lines
}

// LineStart returns the first point of line q along an axis with n points
// that lie stride apart.
func LineStart(q, n, stride int) int { return q/stride*n*stride + q%stride }

func newPenalty(e *evaluator, term form.Term, coef Values, components int) *Penalty {
	axis := term.Penalty.Face.Axis()
	n, stride := e.grid.Axis(axis).Len(), form.Stride(e.grid, axis)
	lines := e.slab.Len() / n
	if axis == 0 {
		n, lines = e.slab.Thickness(), 0
		if high := term.Penalty.Face.IsHigh(); high && e.slab.End == e.slab.Planes || !high && e.slab.First == 0 {
			lines = stride
		}
	}
	p := &Penalty{
		Penalty: term.Penalty, Component: term.To, step: stride,
		Gain:   make([]float64, lines*len(term.Penalty.Lift)),
		steady: term.Coef.Steady() && term.Penalty.Strength.Steady(),
		points: make([]int, lines), active: make([]int, 0, lines), activePoints: make([]int, 0, lines),
		data: make([][]float64, components),
	}
	end := 0
	if p.Face.IsHigh() {
		end, p.step = (n-1)*stride, -stride
	}
	for q := range p.points {
		p.points[q] = LineStart(q, n, stride) + end
	}
	strength := e.coefficient(p.Strength)
	e.schedule(p.steady, func(float64) error {
		p.setGain(strength, coef)
		return nil
	})
	return p
}

func (p *Penalty) setGain(strength, coef Values) {
	p.active, p.activePoints = p.active[:0], p.activePoints[:0]
	for q, point := range p.points {
		sigma := strength.At(point)
		if p.Clip {
			sigma = max(sigma, 0)
		}
		for i, lift := range p.Lift {
			p.Gain[q*len(p.Lift)+i] = sigma * lift * coef.At(point+i*p.step)
		}
		if sigma != 0 {
			p.active, p.activePoints = append(p.active, q), append(p.activePoints, point)
		}
	}
}

// scheduleData has g sampled, only where the term acts.
func (p *Penalty) scheduleData(e *evaluator) {
	if p.Data == nil {
		return
	}
	dims, lines := e.grid.Dims(), len(p.points)
	places := make([][3]float64, lines)
	for q, point := range p.points {
		places[q][0], places[q][1], places[q][2] = e.grid.Position(e.slab.Offset() + point)
	}
	at := field.Points{Coordinates: make([][]float64, dims)}
	for _, columns := range [][][]float64{at.Coordinates, p.data} {
		for k := range columns {
			columns[k] = make([]float64, lines)
		}
	}
	e.schedule(p.steady && p.Data.Source.Signature().Steady, func(t float64) error {
		for k := range at.Coordinates {
			at.Coordinates[k] = at.Coordinates[k][:len(p.active)]
			for a, q := range p.active {
				at.Coordinates[k][a] = places[q][k]
			}
		}
		for c := range p.data {
			p.data[c] = p.data[c][:len(p.active)]
		}
		return field.Eval(p.Data.Name, p.Data.Source, p.data, at, t)
	})
}

// apply adds factor times the term, without its data, to out[from:to].
func (p *Penalty) apply(out, x []float64, factor float64, from, to int) {
	for i := range p.Lift {
		shift := i * p.step
		a, _ := slices.BinarySearch(p.activePoints, from-shift)
		for ; a < len(p.active) && p.activePoints[a]+shift < to; a++ {
			point, trace := p.activePoints[a], 0.0
			for j, w := range p.Trace {
				trace += w * x[point+j*p.step]
			}
			out[point+shift] += factor * p.Gain[p.active[a]*len(p.Lift)+i] * trace
		}
	}
}

func (p *Penalty) addData(out []float64, c int, factor float64) {
	for a, q := range p.active {
		for i, gain := range p.Gain[q*len(p.Lift):][:len(p.Lift)] {
			out[p.activePoints[a]+i*p.step] -= factor * gain * p.data[c][a]
		}
	}
}

// FromFace turns an index on an axis of n points into a count from the face, and back.
func (p *Penalty) FromFace(i, n int) int {
	if p.Face.IsHigh() {
		return n - 1 - i
	}
	return i
}

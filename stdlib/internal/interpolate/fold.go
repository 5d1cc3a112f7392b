package interpolate

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
)

// Across r = 0 or a pole, a smooth scalar or component goes on as its own mirror image, with a sign. A field does not
// know what it stands for: one value at each point may be a density, which is even, or B_r, which is odd, or |B|,
// which may be neither. So each continuation is tried on the values, and the one that fits them best is taken.

// A continuation gives the values beyond a fold: those on the other side times this sign, or an extrapolation.
type continuation float64

const (
	even         continuation = 1
	odd          continuation = -1
	extrapolated continuation = 0
)

// Unfolded returns the block of a whole grid with ghost nodes added beyond r = 0 and the poles.
func (b *Block) Unfolded(d *Domain) *Block {
	for k := len(d.axes) - 1; k >= 0; k-- { // The centre of a ball is last, since it mirrors the ghosts of the poles.
		a := &d.axes[k]
		if a.first == 0 {
			continue
		}
		b = b.widened(k, a)
		for _, values := range b.Values {
			low := fold{axis: a, values: values, rows: b.rows(d.grid, k), stride: b.stride(k), inward: 1}
			low.fill()
			if a.end > a.Len() {
				high := low
				high.edge, high.inward = a.Len()-1, -1
				high.fill()
			}
		}
	}
	return b
}

// stride returns the distance in storage between neighbours along axis k.
func (b *Block) stride(k int) int {
	return [3]int{b.Shape[1] * b.Shape[2], b.Shape[2], 1}[k]
}

// widened returns a copy with room for the ghosts of axis k.
func (b *Block) widened(k int, a *axis) *Block {
	wide := &Block{First: b.First, Shape: b.Shape}
	wide.First[k], wide.Shape[k] = a.first, a.end-a.first
	stride := b.stride(k)
	run, wideRun := b.Shape[k]*stride, wide.Shape[k]*stride
	for _, values := range b.Values {
		runs := len(values) / run
		copied := make([]float64, runs*wideRun)
		for i := range runs {
			copy(copied[i*wideRun-a.first*stride:], values[i*run:][:run])
		}
		wide.Values = append(wide.Values, copied)
	}
	return wide
}

// A row runs along a folded axis. Start is where its node 0 is stored, and opposite is the same for the row that goes on from it.
type row struct{ start, opposite int }

// rows returns those along axis k. The opposite one lies half a turn away in φ, which on a mode
// changes at most the sign; and across the centre of a ball it lies in the other hemisphere.
func (b *Block) rows(g *grid.Grid, k int) (rows []row) {
	stride := b.stride(k)
	azimuths := b.Shape[2]
	for outer := 0; outer < len(b.Values[0]); outer += b.Shape[k] * stride {
		for inner := range stride {
			opposite := inner
			switch {
			case g.Geometry() == grid.Sphere && k == 0:
				opposite = (b.Shape[1]-1-inner/azimuths)*azimuths + inner%azimuths
			case g.Geometry() == grid.Sphere && !g.Axis(2).IsMode():
				opposite = (inner + azimuths/2) % azimuths
			}
			origin := outer - b.First[k]*stride
			rows = append(rows, row{origin + inner, origin + opposite})
		}
	}
	return rows
}

// A fold is one end of an axis, for one component. Depth counts its nodes from 0 at the edge; ghosts have a negative one.
type fold struct {
	axis         *axis
	values       []float64
	rows         []row
	stride       int
	edge, inward int // the index at depth 0, and its step
}

// fill sets the ghosts by the best continuation.
func (f *fold) fill() {
	best, least := extrapolated, f.misfit(extrapolated)
	for _, c := range []continuation{even, odd} {
		if misfit := f.misfit(c); misfit < least {
			best, least = c, misfit
		}
	}
	for depth := f.axis.first; depth < 0; depth++ {
		extrapolate := f.predictor(extrapolated, depth, 0)
		for _, r := range f.rows {
			ghost := f.value(best, r, depth)
			if best == extrapolated {
				ghost = extrapolate(r)
			}
			f.values[r.start+f.index(depth)*f.stride] = ghost
		}
	}
}

// misfit returns how badly a continuation lets the two outermost nodes be predicted from their neighbours.
func (f *fold) misfit(c continuation) (sum float64) {
	for depth := range 2 {
		from := max(f.axis.first, depth-width/2)
		if c == extrapolated {
			from = 0
		}
		predict := f.predictor(c, depth, from)
		for _, r := range f.rows {
			sum += math.Abs(predict(r) - f.value(c, r, depth))
		}
	}
	return sum
}

// predictor returns the polynomial that gives a row's value at one depth from the other nodes, from a given depth on.
func (f *fold) predictor(c continuation, depth, from int) func(row) float64 {
	var depths []int
	var places []float64
	for other := from; other < f.axis.Len() && len(depths) < width; other++ {
		if other != depth {
			depths = append(depths, other)
			places = append(places, f.axis.node(f.index(other)))
		}
	}
	weights := lagrange(places, f.axis.node(f.index(depth)))
	return func(r row) (sum float64) {
		for a, other := range depths {
			sum += weights[a] * f.value(c, r, other)
		}
		return sum
	}
}

func (f *fold) index(depth int) int { return f.edge + f.inward*depth }

// value returns that of a row at a depth. Beyond the fold it is the mirror image.
func (f *fold) value(c continuation, r row, depth int) float64 {
	if depth < 0 {
		return float64(c) * f.values[r.opposite+f.index(-1-depth)*f.stride]
	}
	return f.values[r.start+f.index(depth)*f.stride]
}

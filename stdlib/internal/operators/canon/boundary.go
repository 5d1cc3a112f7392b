package canon

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// A BoundaryTerm is a coefficient times a line that is confined to one face.
// On grid line q, with i and j counted from the face, it adds
//
//	Gain[q·len(Rows) + i] · Σ_j Rows[i][j]·v_j
//
// to point i. The grid lines that meet the face are numbered in the order of their points.
type BoundaryTerm struct {
	Rows [][]float64
	*gains
	// The term reads from, or else data: for each active line, its first width values.
	from  *function
	data  []float64
	width int
}

// gains are a coefficient near a face, and nowhere else.
type gains struct {
	Face grid.Face
	Gain []float64

	coef   *form.Coefficient
	depth  int   // points on each line
	points []int // where each line meets the face
	step   int   // from a point to the next one inward
	// The lines on which the coefficient is not zero, and their points on the face.
	active, activePoints []int
}

// LineStart returns the first point of line q along an axis with n points
// that lie stride apart.
func LineStart(q, n, stride int) int { return q/stride*n*stride + q%stride }

// FromFace turns an index on an axis of n points into a count from the face, and back.
func (g *gains) FromFace(i, n int) int {
	if g.Face.IsHigh() {
		return n - 1 - i
	}
	return i
}

// fromFace returns the rows of a boundary line, with rows and columns counted from its end.
func fromFace(l *form.Line) (rows [][]float64) {
	count := func(i int) int {
		if l.Side == form.HighEnd {
			return len(l.Rows) - 1 - i
		}
		return i
	}
	for i := range l.Rows {
		for column, w := range l.Entries(count(i)) {
			j := count(column)
			rows = append(rows, make([][]float64, max(0, i+1-len(rows)))...)
			rows[i] = append(rows[i], make([]float64, max(0, j+1-len(rows[i])))...)
			rows[i][j] = w
		}
	}
	return rows
}

func width(rows [][]float64) (longest int) {
	for _, row := range rows {
		longest = max(longest, len(row))
	}
	return longest
}

// boundaryTerm returns coef ∘ line, with nothing yet to read.
func (e *evaluator) boundaryTerm(coef *form.Coefficient, axis int, l *form.Line) *BoundaryTerm {
	face := grid.Face(2 * axis)
	if l.Side == form.HighEnd {
		face++
	}
	rows := fromFace(l)
	return &BoundaryTerm{Rows: rows, gains: e.gainsNear(face, len(rows), coef), width: width(rows)}
}

func (e *evaluator) gainsNear(face grid.Face, depth int, coef *form.Coefficient) *gains {
	for _, g := range e.gains {
		if g.Face == face && g.depth == depth && g.coef.Equal(coef) {
			return g
		}
	}
	g := &gains{Face: face, coef: coef, depth: depth}
	g.points, g.step = e.facePoints(face)
	g.Gain = make([]float64, len(g.points)*depth)
	at := e.pointwise(coef)
	e.schedule(coef.Dependence(), func(float64) error {
		g.set(at)
		return nil
	})
	e.gains = append(e.gains, g)
	return g
}

// facePoints returns the points of a face that this process holds, and the step inward.
func (e *evaluator) facePoints(face grid.Face) (points []int, step int) {
	n, stride := e.grid.Axis(face.Axis()).Len(), form.Stride(e.grid, face.Axis())
	if face == grid.LowX && e.slab.First > 0 || face == grid.HighX && e.slab.End < n {
		return nil, stride
	}
	if face.Axis() == 0 {
		n = e.slab.Thickness()
	}
	end, step := 0, stride
	if face.IsHigh() {
		end, step = (n-1)*stride, -stride
	}
	points = make([]int, e.slab.Len()/n)
	for q := range points {
		points[q] = LineStart(q, n, stride) + end
	}
	return points, step
}

func (g *gains) set(coef func(p int) float64) {
	g.active, g.activePoints = g.active[:0], g.activePoints[:0]
	for q, point := range g.points {
		acts := false
		for i := range g.depth {
			gain := coef(point + i*g.step)
			g.Gain[q*g.depth+i] = gain
			acts = acts || gain != 0
		}
		if acts {
			g.active = append(g.active, q)
			g.activePoints = append(g.activePoints, point)
		}
	}
}

// faceSamples are data near a face, on the lines where some gains are not zero.
type faceSamples struct {
	data   *form.Data
	gains  *gains
	width  int
	values [][]float64 // by component
}

// sampleNearFace has the data sampled, only where the term reads it.
func (e *evaluator) sampleNearFace(d *form.Data, b *BoundaryTerm) *faceSamples {
	for _, s := range e.faceSamples {
		if s.data == d && s.gains == b.gains && s.width == b.width {
			return s
		}
	}
	most := len(b.points) * b.width
	places := make([][3]float64, most)
	for k := range places {
		p := b.points[k/b.width] + k%b.width*b.step
		places[k][0], places[k][1], places[k][2] = e.grid.Position(e.slab.Offset() + p)
	}
	s := &faceSamples{d, b.gains, b.width, columns(d.Source.Signature().Components, most)}
	at := field.Points{Coordinates: columns(e.grid.Dims(), most)}
	dst := slices.Clone(s.values)
	checkSeam := e.seamCheck(d, b.Face)
	e.schedule(b.coef.Dependence()|d.Dependence(), func(t float64) error {
		for k := range at.Coordinates {
			at.Coordinates[k] = at.Coordinates[k][:0]
			for _, q := range b.active {
				for _, place := range places[q*b.width:][:b.width] {
					at.Coordinates[k] = append(at.Coordinates[k], place[k])
				}
			}
		}
		for c := range dst {
			dst[c] = s.values[c][:at.Len()]
		}
		if err := field.Eval(d.Name, d.Source, dst, at, t); err != nil {
			return err
		}
		return checkSeam(t, at.Len() > 0)
	})
	e.faceSamples = append(e.faceSamples, s)
	return s
}

func columns(count, length int) [][]float64 {
	all := make([][]float64, count)
	for k := range all {
		all[k] = make([]float64, length)
	}
	return all
}

// apply adds factor times the term to out[from:to].
func (b *BoundaryTerm) apply(out []float64, factor float64, from, to int) {
	points := b.activePoints
	for i, row := range b.Rows {
		shift := i * b.step
		if len(points) == 0 || len(row) == 0 || points[0]+shift >= to || points[len(points)-1]+shift < from {
			continue
		}
		first, _ := slices.BinarySearch(points, from-shift)
		count, _ := slices.BinarySearch(points[first:min(len(points), first+to-from)], to-shift)
		b.addRow(out, factor, i, first, first+count)
	}
}

// addRow adds factor times row i to its point, on the active lines from first up to end.
func (b *BoundaryTerm) addRow(out []float64, factor float64, i, first, end int) {
	points, lines, row := b.activePoints[first:end], b.active[first:end], b.Rows[i]
	gain, depth, step := b.Gain, b.depth, b.step
	shift := i * step
	switch {
	case b.from == nil:
		for a, point := range points {
			sum := 0.0
			for j, v := range b.data[(first+a)*b.width:][:len(row)] {
				sum += row[j] * v
			}
			out[point+shift] += factor * gain[lines[a]*depth+i] * sum
		}
	case len(row) == 1:
		values, w := b.from.values, factor*row[0]
		for a, point := range points {
			out[point+shift] += w * gain[lines[a]*depth+i] * values[point]
		}
	default:
		values := b.from.values
		for a, point := range points {
			sum := 0.0
			for j, w := range row {
				sum += w * values[point+j*step]
			}
			out[point+shift] += factor * gain[lines[a]*depth+i] * sum
		}
	}
}

// entries calls visit with the point and the value of each entry in the row of
// point p, on an axis of n points. It serves a process that holds the whole grid.
func (b *BoundaryTerm) entries(p, n int, visit func(q int, v float64)) {
	stride := max(b.step, -b.step)
	i := b.FromFace(p/stride%n, n)
	if i >= b.depth {
		return
	}
	line := p/(stride*n)*stride + p%stride
	for j, w := range b.Rows[i] {
		if w != 0 {
			visit(p+(j-i)*b.step, b.Gain[line*b.depth+i]*w)
		}
	}
}

// columnsOf returns the indices that row i reads, on an axis of n points.
func (b *BoundaryTerm) columnsOf(i, n int) (read []int) {
	if b.FromFace(i, n) >= b.depth {
		return nil
	}
	for j := range b.Rows[b.FromFace(i, n)] {
		read = append(read, b.FromFace(j, n))
	}
	return read
}

// Package thin leaves out what would not change the look of a long curve, which bounds the work of drawing it.
package thin

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

const (
	// grain is the finest detail that is kept, in points: a fifth of a curve's width.
	grain = 0.25
	// few is the number of points that can be drawn without searching for hidden ones.
	few = 10000
)

// Columns keeps the first, lowest, highest and last of each run of points that share a sliver
// of the page. This is the M4 aggregation of Jugel, Jerzak, Hackenbroich and Markl (2014).
func Columns(points []vg.Point) []vg.Point {
	var kept []vg.Point
	for len(points) > 0 {
		n, low, high := 1, 0, 0
		for ; n < len(points) && math.Abs(float64(points[n].X-points[0].X)) < grain; n++ {
			if points[n].Y < points[low].Y {
				low = n
			}
			if points[n].Y > points[high].Y {
				high = n
			}
		}
		for _, i := range slices.Compact([]int{0, min(low, high), max(low, high), n - 1}) {
			kept = append(kept, points[i])
		}
		points = points[n:]
	}
	return kept
}

// A record tells which squares of a frame have been drawn on.
type record struct {
	corner        vg.Point
	side          vg.Length
	columns, rows int
	drawn         []bool
}

func newRecord(frame vg.Rectangle, side vg.Length) record {
	columns, rows := int(frame.Size().X/side)+1, int(frame.Size().Y/side)+1
	return record{frame.Min, side, columns, rows, make([]bool, columns*rows)}
}

func (r *record) square(p vg.Point) *bool {
	i, j := int((p.X-r.corner.X)/r.side), int((p.Y-r.corner.Y)/r.side)
	return &r.drawn[min(max(i, 0), r.columns-1)*r.rows+min(max(j, 0), r.rows-1)]
}

// mark records a point, and reports whether its square was blank.
func (r *record) mark(p vg.Point) (blank bool) {
	square := r.square(p)
	blank, *square = !*square, true
	return blank
}

// markSegment is mark for all the squares from a to b.
func (r *record) markSegment(a, b vg.Point) (blank bool) {
	span := b.Sub(a)
	steps := vg.Length(int(max(span.X, -span.X, span.Y, -span.Y)/r.side) + 1)
	step := span.Scale(1 / steps)
	for range int(steps) {
		a = a.Add(step)
		blank = r.mark(a) || blank
	}
	return blank
}

// Lines leaves out the segments that only go over earlier ones, as in an orbit or among many gaps.
// The lines must lie within the frame.
func Lines(lines [][]vg.Point, frame vg.Rectangle) [][]vg.Point {
	count := 0
	for _, line := range lines {
		count += len(line)
	}
	if count <= few {
		return lines
	}
	page := newRecord(frame, grain)
	var kept [][]vg.Point
	for _, line := range lines {
		from, joined := line[0], false
		for i, to := range line[1:] {
			last := i == len(line)-2
			if page.square(to) == page.square(from) && !last {
				continue
			}
			shows := page.markSegment(from, to)
			if shows && joined {
				kept[len(kept)-1] = append(kept[len(kept)-1], to)
			} else if shows {
				kept = append(kept, []vg.Point{from, to})
			}
			from, joined = to, shows
		}
	}
	return kept
}

// Marks leaves out the marks of the given radius that lie on another, or amid a crowd that covers the page.
// The points must lie within the frame.
func Marks(points []vg.Point, radius vg.Length, frame vg.Rectangle) []vg.Point {
	if len(points) <= few {
		return points
	}
	// A mark covers the whole of its coarse square.
	fine, coarse := newRecord(frame, grain), newRecord(frame, radius/math.Sqrt2)
	var kept []vg.Point
	for _, p := range points {
		if coarse.mark(p) {
			fine.mark(p)
			kept = append(kept, p)
		}
	}
	for _, p := range points {
		surrounded := true
		for k := range 9 {
			neighbour := vg.Point{X: vg.Length(k/3 - 1), Y: vg.Length(k%3 - 1)}
			surrounded = surrounded && *coarse.square(p.Add(neighbour.Scale(coarse.side)))
		}
		if !surrounded && fine.mark(p) {
			kept = append(kept, p)
		}
	}
	return kept
}

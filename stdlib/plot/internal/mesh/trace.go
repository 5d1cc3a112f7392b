package mesh

import (
	"cmp"
	"math"
	"slices"
)

// FieldLines returns curves along a vector field on [0, size.X] × [0, size.Y],
// about gap apart, each in the field's direction. They start where the field is
// strongest, and end where it is zero, as it must be outside its domain.
func FieldLines(vector func(Point) Point, size Point, gap float64) [][]Point {
	t := tracer{vector: vector, gap: gap, step: gap / 10, taken: map[[2]int][]mark{}}
	type seed struct {
		Point
		strength float64
	}
	var seeds []seed
	for x := gap / 8; x < size.X; x += gap / 4 {
		for y := gap / 8; y < size.Y; y += gap / 4 {
			if strength := vector(Point{x, y}).length(); strength > 0 {
				seeds = append(seeds, seed{Point{x, y}, float64(float32(strength))}) // Rounding must not shuffle ties.
			}
		}
	}
	slices.SortStableFunc(seeds, func(a, b seed) int { return cmp.Compare(b.strength, a.strength) })
	var lines [][]Point
	for _, s := range seeds {
		t.line++
		if t.crowded(s.Point, 0, gap) {
			continue
		}
		line, closed := t.follow(s.Point, 1)
		if !closed {
			back, _ := t.follow(s.Point, -1)
			slices.Reverse(back)
			line = append(back, line[1:]...)
		}
		if float64(len(line))*t.step > 1.5*gap {
			lines = append(lines, line)
		}
	}
	return lines
}

// A mark is a point of a line, count steps from its seed.
type mark struct {
	Point
	line, count int
}

type tracer struct {
	vector    func(Point) Point
	gap, step float64
	line      int
	taken     map[[2]int][]mark // by squares of side gap
}

// follow goes with the field or against it, by the midpoint rule, until it
// nears a line, turns sharply at a null or comes back to its seed.
func (t *tracer) follow(seed Point, sense int) (line []Point, closed bool) {
	direction := func(p Point) Point {
		v := t.vector(p)
		return Point{}.plus(float64(sense)/v.length(), v)
	}
	for p, count := seed, 0; ; count += sense {
		line = append(line, p)
		t.taken[t.square(p)] = append(t.taken[t.square(p)], mark{p, t.line, count})
		first := direction(p)
		if math.IsNaN(first.X) {
			return line, false
		}
		middle := direction(p.plus(t.step/2, first))
		if !(first.X*middle.X+first.Y*middle.Y > 0.9) {
			return line, false
		}
		p = p.plus(t.step, middle)
		home := seed.minus(p)
		homing := count > 10 && home.length() < 0.6*t.gap && math.Abs(middle.cross(home)) < 0.15*t.gap &&
			home.X*middle.X+home.Y*middle.Y > 0
		if homing {
			return append(line, p, seed), true
		}
		if t.crowded(p, count, 0.4*t.gap) {
			return line, false
		}
	}
}

func (t *tracer) square(p Point) [2]int { return [2]int{int(p.X / t.gap), int(p.Y / t.gap)} }

// crowded reports whether a line passes within reach of p, other than the last
// steps that led there.
func (t *tracer) crowded(p Point, count int, reach float64) bool {
	at := t.square(p)
	for k := range 9 {
		for _, m := range t.taken[[2]int{at[0] + k/3 - 1, at[1] + k%3 - 1}] {
			d := m.minus(p)
			if d.X*d.X+d.Y*d.Y < reach*reach && (m.line != t.line || max(m.count-count, count-m.count) > 10) {
				return true
			}
		}
	}
	return false
}

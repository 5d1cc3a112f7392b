package interp

import "math"

// A limiter keeps the cubics on both sides of a node from overshooting. On an uneven axis
// the quartic's slope has no bound: a short, steep interval would spoil its long neighbours.
//
// A cubic is monotone if its slopes lie between 0 and three times its secant (Fritsch and
// Carlson, SIAM J. Numer. Anal. 17 (1980) 238–246). That alone would clip smooth extrema
// and lose the fourth order, so the bounds are widened by the curvature, as far as the
// divided differences around the node agree on one.
type limiter struct {
	n, own int             // the nodes in the window, and which is this one
	x      [window]float64 // their places
	slope  [window]float64 // their weights in the quartic's slope
}

// An end is a node of the interval that a stencil is for.
type end struct {
	limiter *limiter
	offset  int // of its window in the stencil
	// The weights of its value and its slope in the cubic.
	valueWeight, slopeWeight float64
}

const (
	// An axis is even if its intervals differ by less than this share.
	evenness = 1e-6
	// monotoneSlope is the greatest ratio of slope to secant.
	monotoneSlope = 3
	// Second divided differences agree if their ratio is below secondAgreement, and third ones likewise.
	secondAgreement, thirdAgreement = 3, 1.5
	// widening is twice what a parabola needs.
	widening = 2
)

// findLimiters gives each node a limiter, unless the axis is even.
func (l *line) findLimiters() {
	intervals := l.count - 1
	if l.Period != 0 {
		intervals++
	}
	least, most := math.Inf(1), 0.0
	for j := range intervals {
		h := l.node(j+1) - l.node(j)
		least, most = min(least, h), max(most, h)
	}
	if most <= (1+evenness)*least {
		return
	}
	l.limiters = make([]limiter, l.count)
	for j := range l.limiters {
		first, n := l.around(j)
		l.limiters[j] = limiter{n: n, own: j - first, slope: l.slopes[j]}
		for a := range n {
			l.limiters[j].x[a] = l.node(first + a)
		}
	}
}

// limit returns the slope, given the values in the window, and whether that differs from the quartic's.
func (l *limiter) limit(f []float64) (slope float64, changed bool) {
	for a := range l.n {
		slope += l.slope[a] * (f[a] - f[l.own])
	}
	if l.clamp(slope, f, 0) == slope {
		return slope, false
	}
	limited := l.clamp(slope, f, l.curvature(f))
	return limited, limited != slope
}

// clamp returns the nearest slope that suits the intervals on both sides of the node.
func (l *limiter) clamp(slope float64, f []float64, curvature float64) float64 {
	for a := max(l.own-1, 0); a <= min(l.own, l.n-2); a++ {
		h := l.x[a+1] - l.x[a]
		steepest := monotoneSlope * (f[a+1] - f[a]) / h
		margin := widening * curvature * h
		slope = max(slope, min(0, steepest)-margin)
		slope = min(slope, max(0, steepest)+margin)
	}
	return slope
}

// curvature returns the size of f″/2 that the window vouches for. It is 0 at a jump or a corner.
func (l *limiter) curvature(f []float64) float64 {
	var table [window]float64
	copy(table[:], f[:l.n])
	// divide turns the table into the divided differences of the next order.
	divide := func(order int) []float64 {
		count := max(0, l.n-order)
		for a := range count {
			table[a] = (table[a+1] - table[a]) / (l.x[a+order] - l.x[a])
		}
		return table[:count]
	}
	divide(1)
	second := agreed(divide(2), secondAgreement)
	third := agreed(divide(3), thirdAgreement)
	return second + third*(l.x[l.n-1]-l.x[0])
}

// agreed returns the least magnitude of two or more values of one sign, if the greatest is within
// the given ratio of it. Beyond that ratio it falls to 0, and is continuous in the values.
func agreed(values []float64, ratio float64) float64 {
	if len(values) < 2 {
		return 0
	}
	sign := math.Copysign(1, values[0])
	least, most := math.Inf(1), 0.0
	for _, v := range values {
		least, most = min(least, sign*v), max(most, sign*v)
	}
	return max(0, min(least, (ratio+1)*least-most))
}

func (s *stencil) limited() bool { return s.ends[0].limiter != nil }

// limit returns the result for these values, one for each index, if a slope had to be limited.
// If none had, the weighted sum stands.
func (s *stencil) limit(values *[reach]float64) (result float64, changed bool) {
	if !s.limited() {
		return 0, false
	}
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, e := range s.ends {
		slope, limited := e.limiter.limit(values[e.offset:])
		value := values[e.offset+e.limiter.own]
		result += e.valueWeight*value + e.slopeWeight*slope
		changed = changed || limited
		lo, hi = min(lo, value), max(hi, value)
	}
	// Not even rounding may overshoot, or a resistivity that falls to zero would be negative.
	const rounding = 0x1p-50
	inside := min(max(result, lo), hi)
	if math.Abs(result-inside) <= rounding*max(-lo, hi) {
		return inside, changed
	}
	return result, changed
}

// limitAll replaces the weighted sums that need it, given a run of values for each index.
func (s *stencil) limitAll(sums []float64, runs *[reach][]float64) {
	if !s.limited() {
		return
	}
	var values [reach]float64
	for p := range sums {
		for a := range s.n {
			values[a] = runs[a][p]
		}
		if result, changed := s.limit(&values); changed {
			sums[p] = result
		}
	}
}

// limitedValue applies a stencil along each axis, and reports whether any slope was limited.
// Limiting is not linear, so it takes the axes in the order that resampleProduct does.
func limitedValue(st *[3]stencil, data []float64, rows, columns int) (value float64, anyChanged bool) {
	if !st[0].limited() && !st[1].limited() && !st[2].limited() {
		return 0, false
	}
	var along [3][reach]float64
	apply := func(axis int) (sum float64) {
		s := &st[axis]
		if result, changed := s.limit(&along[axis]); changed {
			anyChanged = true
			return result
		}
		for a, weight := range s.weight[:s.n] {
			sum += weight * along[axis][a]
		}
		return sum
	}
	for k, column := range st[2].index[:st[2].n] {
		for j, row := range st[1].index[:st[1].n] {
			for i, plane := range st[0].index[:st[0].n] {
				along[0][i] = data[(plane*rows+row)*columns+column]
			}
			along[1][j] = apply(0)
		}
		along[2][k] = apply(1)
	}
	value = apply(2)
	return value, anyChanged
}

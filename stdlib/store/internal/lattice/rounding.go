package lattice

import (
	"math"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
)

// Axis returns the axis through increasing coordinates that may have been
// rounded. If they are evenly spaced to within that rounding, it has even nodes:
// 0, 0.333, 0.667, 1 stands for thirds, and unevenness would spoil derivatives.
func Axis(x []float64) interp.Axis {
	n := len(x)
	a := interp.Axis{Nodes: x}
	if n < 2 {
		return a
	}
	r := roundingOf(x)
	if r.digits > 13 && !r.single {
		return a
	}
	isEven := r.explains(x, even(x[0], x[n-1], 0, float64(n-1), n), 0)
	for _, r.significant = range []bool{false, true} {
		if nodes := r.restore(x, isEven); nodes != nil && !r.explains(x, nodes, 0) {
			return interp.Axis{Nodes: nodes, Printed: x, Slack: 2 * r.radius(r.largest)}
		} else if nodes != nil {
			return a
		}
	}
	if r.digits >= 5 || r.digits == 4 && !isEven {
		a.Slack = min(r.radius(r.largest), (x[1]-x[0])/4, (x[n-1]-x[n-2])/4)
	}
	return a
}

// restore returns even points that round to x, or nil.
func (r rounding) restore(x []float64, isEven bool) []float64 {
	n, radius := len(x), r.radius(r.largest)
	h := (x[n-1] - x[0]) / float64(n-1)
	// A few coarse numbers, such as 0, 0.3, 0.7, 1, may well be meant as they
	// stand. So may even ones, unless they are fine and have very round ends.
	limit, digits := 0.045*h, math.MaxInt
	if isEven {
		limit, digits = 0.005*h, 3
	} else if n >= 12 {
		limit = 0.3 * h
	}
	if !(radius < limit) {
		return nil
	}
	lo, hi := fit(x)
	if nodes := simplest(lo, hi, n, digits, radius, func(nodes []float64) bool { return r.explains(x, nodes, 1) }); nodes != nil {
		return nodes
	}
	if fitted := even(lo, hi, 0, float64(n-1), n); r.significant && !isEven && radius < 0.01*h && r.explains(x, fitted, 1.5) {
		return fitted
	}
	return nil
}

// explains reports whether each x is within so many radii of its node.
func (r rounding) explains(x, nodes []float64, radii float64) bool {
	for i, v := range x {
		if !(math.Abs(nodes[i]-v) <= radii*r.radius(v)+2e-15*r.largest) {
			return false
		}
	}
	return true
}

// A rounding describes the precision that a list of numbers shows.
type rounding struct {
	decimals, digits int     // the most that any of them has
	significant      bool    // whether it is the digits that were fixed, and not the decimals
	single           bool    // they went through float32
	largest          float64 // magnitude
}

func roundingOf(x []float64) rounding {
	r := rounding{decimals: math.MinInt, largest: max(math.Abs(x[0]), math.Abs(x[len(x)-1]))}
	float32s := true
	for _, v := range x {
		if math.Abs(v) <= 1e-14*r.largest {
			continue // A zero, perhaps with noise.
		}
		digits, exponent := decimal(v)
		r.digits, r.decimals = max(r.digits, digits), max(r.decimals, digits-1-exponent)
		float32s = float32s && float64(float32(v)) == v
	}
	r.single = r.digits >= 7 && (float32s || r.digits <= 9)
	return r
}

// decimal returns the number of digits and the exponent in the shortest scientific form.
func decimal(v float64) (digits, exponent int) {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', -1, 64), "e")
	exponent, _ = strconv.Atoi(power) // It has just been printed.
	return max(1, len(mantissa)-1), exponent
}

// radius returns how far rounding may have moved v.
func (r rounding) radius(v float64) float64 {
	radius := 0.5 * math.Pow10(-r.decimals)
	if r.significant && v != 0 {
		_, exponent := decimal(v)
		radius = max(radius, 0.5*math.Pow10(exponent+1-r.digits))
	}
	if r.single {
		radius = max(radius, 0x1p-23*r.largest)
	}
	return radius
}

// even returns n points on [lo, hi] cut into cells, the first offset cells from lo.
func even(lo, hi, offset, cells float64, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = lo + (hi-lo)*(float64(i)+offset)/cells
	}
	if cells == float64(n-1) {
		x[n-1] = hi
	}
	return x
}

// fit returns the ends of the least-squares line through x.
func fit(x []float64) (lo, hi float64) {
	n := float64(len(x))
	var mean, moment float64
	for i, v := range x {
		mean += (v - x[0]) / n
		moment += (float64(i) - (n-1)/2) * (v - x[0])
	}
	half := 6 * moment / (n * (n + 1))
	return x[0] + mean - half, x[0] + mean + half
}

// simplest returns the acceptable even points whose interval has the roundest
// ends, as plain numbers or as multiples of π, or nil. The points may include
// both ends, leave out the last, or be the centres of cells.
func simplest(first, last float64, n, mostDigits int, radius float64, acceptable func([]float64) bool) (best []float64) {
	h := (last - first) / float64(n-1)
	for _, unit := range []float64{1, math.Pi} {
		for _, margin := range [][2]float64{{0, 0}, {0, 1}, {0.5, 0.5}} {
			for _, tolerance := range []float64{2 * radius, radius / 2} {
				lo, loDigits := roundest((first-margin[0]*h)/unit, tolerance/unit)
				hi, hiDigits := roundest((last+margin[1]*h)/unit, tolerance/unit)
				if loDigits+hiDigits > mostDigits {
					continue
				}
				if nodes := even(lo*unit, hi*unit, margin[0], float64(n-1)+margin[0]+margin[1], n); acceptable(nodes) {
					best, mostDigits = nodes, loDigits+hiDigits-1
				}
			}
		}
	}
	return best
}

// roundest returns the number with the fewest digits within a tolerance of v.
func roundest(v, tolerance float64) (float64, int) {
	if math.Abs(v) <= tolerance {
		return 0, 0
	}
	for digits := 1; digits < 17; digits++ {
		if short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64); math.Abs(short-v) <= tolerance {
			return short, digits
		}
	}
	return v, 17
}

// Package scale maps numbers to places along an axis and to colours.
package scale

import (
	"math"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

// A Range is the span of some finite numbers. Its zero value is empty.
type Range struct {
	Lo, Hi float64
	Filled bool
}

// Include widens the range to hold those of the values that are finite.
func (r *Range) Include(values ...float64) {
	for _, v := range values {
		switch {
		case !float.Finite(v):
		case !r.Filled:
			*r = Range{v, v, true}
		case v < r.Lo:
			r.Lo = v
		case v > r.Hi:
			r.Hi = v
		}
	}
}

// Join widens the range to hold another.
func (r *Range) Join(other Range) {
	if other.Filled {
		r.Include(other.Lo, other.Hi)
	}
}

// Flat reports whether the ends differ by no more than rounding.
func (r Range) Flat() bool { return r.Hi-r.Lo <= max(1e-13*r.largest(), 1e-300) }

func (r Range) largest() float64 { return max(math.Abs(r.Lo), math.Abs(r.Hi)) }

// An Axis is linear or logarithmic, and has Lo < Hi.
type Axis struct {
	Lo, Hi float64
	Log    bool
}

// NewAxis returns an axis that covers r, with a margin at each end as a part
// of its length. A flat or empty range is opened.
func NewAxis(r Range, log bool, margin float64) Axis {
	a := Axis{r.Lo, r.Hi, log}
	switch {
	case log && !r.Filled:
		a.Lo, a.Hi = 1, 10
	case log && r.Hi/r.Lo < 1+1e-12:
		a.Lo, a.Hi = r.Lo/2, r.Hi*2
	case !log && r.Flat() && r.largest() < 1e-280:
		a.Lo, a.Hi = -1, 1
	case !log && r.Flat():
		a.Lo, a.Hi = r.Lo-r.largest()/10, r.Hi+r.largest()/10
	case margin > 0:
		a.Lo, a.Hi = a.Value(-margin), a.Value(1+margin)
	}
	a.Lo, a.Hi = max(a.Lo, -math.MaxFloat64), min(a.Hi, math.MaxFloat64)
	if log {
		a.Lo = max(a.Lo, math.SmallestNonzeroFloat64)
	}
	return a
}

// Place returns where v lies: 0 at Lo and 1 at Hi. It is not finite for a
// value that the axis cannot show.
func (a Axis) Place(v float64) float64 {
	if a.Log {
		return (math.Log2(v) - math.Log2(a.Lo)) / (math.Log2(a.Hi) - math.Log2(a.Lo))
	}
	return (v/2 - a.Lo/2) / (a.Hi/2 - a.Lo/2) // Halves cannot overflow.
}

// Value is the inverse of Place.
func (a Axis) Value(place float64) float64 {
	if a.Log {
		return math.Exp2(math.Log2(a.Lo)*(1-place) + math.Log2(a.Hi)*place)
	}
	step := place * (a.Hi/2 - a.Lo/2)
	return a.Lo + step + step
}

// Divide returns the n + 1 borders of n equal parts of the axis.
func (a Axis) Divide(n int) []float64 {
	borders := make([]float64, n+1)
	for i := range borders {
		borders[i] = a.Value(float64(i) / float64(n))
	}
	return borders
}

// A Tick is a mark on an axis. A minor one has no label.
type Tick struct {
	Value float64
	Label string
}

// Ticks returns marks at round numbers, with about n labels or fewer.
func (a Axis) Ticks(n int) []Tick {
	n = max(n, 2)
	if a.Log && a.Hi/a.Lo > 5 {
		return a.logTicks(n)
	}
	if a.Hi-a.Lo < 1e-305 {
		return nil
	}
	digit, power := roundStep((a.Hi/2 - a.Lo/2) / float64(n) * 2)
	step := digit * math.Pow10(power)
	exponent := int(math.Floor(math.Log10(max(math.Abs(a.Lo), math.Abs(a.Hi))) + 1e-9))
	if -3 <= exponent && exponent <= 4 {
		exponent = 0
	}
	var ticks []Tick
	for k := math.Ceil(a.Lo/step - 1e-6); k <= a.Hi/step+1e-6; k++ {
		label := "0"
		if k != 0 {
			label = number(k*digit*math.Pow10(power-exponent), max(0, exponent-power))
			if exponent != 0 {
				label += "×" + powerOfTen(exponent)
			}
		}
		ticks = append(ticks, Tick{k * step, label})
	}
	return ticks
}

// roundStep returns the step digit × 10^power, with a digit of 1, 2 or 5, nearest to rough.
func roundStep(rough float64) (digit float64, power int) {
	power = int(math.Floor(math.Log10(rough)))
	switch lead := rough / math.Pow10(power); {
	case lead < 1.3:
		return 1, power
	case lead < 2.8:
		return 2, power
	case lead < 6.5:
		return 5, power
	}
	return 1, power + 1
}

func (a Axis) logTicks(n int) []Tick {
	lo, hi := math.Log2(a.Lo)/math.Log2(10), math.Log2(a.Hi)/math.Log2(10)
	stride := int(math.Ceil((hi - lo) / float64(n+2)))
	var ticks []Tick
	for power := int(math.Floor(lo)); power <= int(math.Ceil(hi)); power++ {
		for digit := 1; digit <= 9; digit++ {
			t := Tick{Value: float64(digit) * math.Pow10(power)}
			switch {
			case !(a.Place(t.Value) > -1e-9 && a.Place(t.Value) < 1+1e-9), digit > 1 && stride > 1:
				continue
			case hi-lo > 2.2:
				if digit == 1 && power%stride == 0 {
					t.Label = powerOfTen(power)
				}
			case digit != 1 && digit != 2 && digit != 5:
			case lo > -4 && hi < 5:
				t.Label = number(t.Value, max(0, -power))
			case digit == 1:
				t.Label = powerOfTen(power)
			default:
				t.Label = strconv.Itoa(digit) + "×" + powerOfTen(power)
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

func number(v float64, decimals int) string {
	return strings.Replace(strconv.FormatFloat(v, 'f', decimals, 64), "-", "−", 1)
}

func powerOfTen(power int) string { return "10^{" + number(float64(power), 0) + "}" }

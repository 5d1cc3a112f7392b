package scale

import (
	"cmp"
	"image/color"
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

// Values is the span of some numbers, and of those among them that a logarithmic scale can show.
type Values struct{ All, Positive Range }

// Include widens the spans to hold those of the numbers that are finite.
func (v *Values) Include(numbers ...float64) {
	v.All.Include(numbers...)
	for _, n := range numbers {
		if n > 0 {
			v.Positive.Include(n)
		}
	}
}

// Join widens the spans to hold others.
func (v *Values) Join(other Values) {
	v.All.Join(other.All)
	v.Positive.Join(other.Positive)
}

// Decades returns the range of a logarithmic scale. It has at most eight decades,
// or else rounding errors and the tails of Gaussians would take most of it.
func (v Values) Decades() Range {
	r := v.Positive
	r.Lo = max(r.Lo, 1e-8*r.Hi)
	return r
}

// Colors is a colour scale.
type Colors struct {
	Axis
	*Map
	// Under and Over tell whether there are data beyond the ends.
	Under, Over bool
}

// NewColors returns the scale for data, with the given limits if they are filled. If m is nil it chooses
// the map: a diverging one for data of both signs. The lesser sign must reach 2 % of the greater,
// so that a slight undershoot does not waste half the colours.
func NewColors(values Values, limits Range, log bool, m *Map) Colors {
	data, ends := values.All, values.All
	signed := min(-data.Lo, data.Hi) > 0.02*data.largest()
	switch {
	case limits.Filled:
		ends, signed = limits, limits.Lo < 0 && limits.Hi > 0
	case log:
		ends, signed = values.Decades(), false
	case data.largest() < 1e-280:
		ends, signed = Range{0, 1, true}, false
	case signed && m == nil, data.Lo < 0 && data.Hi > 0 && m != nil && m.Diverging:
		ends = Range{-data.largest(), data.largest(), true}
	case data.Lo > 0 && data.Lo < 0.01*data.Hi:
		ends.Lo = 0
	}
	usual := colorMaps()["viridis"]
	if signed {
		usual = colorMaps()["coolwarm"]
	}
	c := Colors{Axis: NewAxis(ends, log, 0), Map: cmp.Or(m, usual)}
	if data.Filled && (limits.Filled || log) {
		c.Under, c.Over = data.Lo < c.Lo, data.Hi > c.Hi
	}
	return c
}

// At returns the colour of a value. On a logarithmic scale zero lies below the low end, and a negative value is missing.
func (c Colors) At(v float64) color.RGBA {
	if !float.Finite(v) || c.Log && v < 0 {
		return c.Missing
	}
	v = min(max(v, c.Lo), c.Hi)
	place := c.Place(v)
	if c.Diverging && c.Lo < 0 && c.Hi > 0 {
		place = 0.5 + 0.5*v/max(-c.Lo, c.Hi)
	}
	return c.Shades[int(math.Round(place*float64(len(c.Shades)-1)))]
}

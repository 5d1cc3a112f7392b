package scale

import (
	"image/color"
	"math"
	"sync"

	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
)

// Missing is the colour of a value that is not finite. Neither map has it.
var Missing = color.RGBA{128, 128, 128, 255}

// A Map is a run of colours. Their number is odd, so that one is the middle.
type Map [255]color.RGBA

// sequential passes through samples of viridis (Smith and van der Walt, CC0),
// with lightness linear in the value.
var sequential = sync.OnceValue(func() *Map {
	var controls []color.Color
	for _, c := range []uint32{0x440154, 0x482878, 0x3e4a89, 0x31688e, 0x26828e, 0x1f9e89, 0x35b779, 0x6dcd59, 0xb4de2c, 0xfde725} {
		controls = append(controls, RGB(c))
	}
	m, err := moreland.NewLuminance(controls)
	if err != nil {
		panic(err)
	}
	return tabulate(m)
})

var diverging = sync.OnceValue(func() *Map { return tabulate(moreland.SmoothBlueRed()) })

func tabulate(source palette.ColorMap) *Map {
	source.SetMin(0)
	source.SetMax(1)
	var m Map
	for i := range m {
		c, err := source.At(float64(i) / float64(len(m)-1))
		if err != nil {
			panic(err)
		}
		m[i] = color.RGBAModel.Convert(c).(color.RGBA)
	}
	return &m
}

// RGB returns the opaque colour 0xRRGGBB.
func RGB(c uint32) color.RGBA { return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 255} }

// Colors is a colour scale.
type Colors struct {
	Axis
	// Signed means a diverging map, with its neutral colour at zero.
	Signed bool
	// Under and Over tell whether there are data beyond the ends.
	Under, Over bool
}

// NewColors returns the scale for data, with the given limits if they are
// filled. Data count as signed if the lesser sign reaches 2 % of the greater,
// so that a slight undershoot does not waste half the colours.
func NewColors(data, limits Range) Colors {
	switch {
	case limits.Filled:
		return Colors{
			Axis: NewAxis(limits, false, 0), Signed: limits.Lo < 0 && limits.Hi > 0,
			Under: data.Filled && data.Lo < limits.Lo, Over: data.Filled && data.Hi > limits.Hi,
		}
	case data.largest() < 1e-280:
		return Colors{Axis: Axis{Lo: 0, Hi: 1}}
	case min(-data.Lo, data.Hi) > 0.02*data.largest():
		return Colors{Axis: Axis{Lo: -data.largest(), Hi: data.largest()}, Signed: true}
	case data.Lo > 0 && data.Lo < 0.01*data.Hi:
		data.Lo = 0
	}
	return Colors{Axis: NewAxis(data, false, 0)}
}

// Map returns the colours in use.
func (c Colors) Map() *Map {
	if c.Signed {
		return diverging()
	}
	return sequential()
}

// At returns the colour of a value.
func (c Colors) At(v float64) color.RGBA {
	if !Finite(v) {
		return Missing
	}
	v = min(max(v, c.Lo), c.Hi)
	place := c.Place(v)
	if c.Signed {
		place = 0.5 + 0.5*v/max(-c.Lo, c.Hi)
	}
	m := c.Map()
	return m[int(math.Round(place*float64(len(m)-1)))]
}

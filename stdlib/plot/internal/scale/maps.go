package scale

import (
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/brewer"
	"gonum.org/v1/plot/palette/moreland"
)

// A Map is a run of colours.
type Map struct {
	// Shades are odd in number, so that one is the middle.
	Shades [255]color.RGBA
	// Diverging means that the middle is neutral, and stands for zero.
	Diverging bool
	// Ink is for lines on the map, and Missing for values that are not finite.
	Ink, Missing color.RGBA
}

// Black is the colour of lines on a light ground.
var Black = RGB(0x222222)

var grey, white, cyan = RGB(0x808080), RGB(0xffffff), RGB(0x2fb8cc)

// colorMaps holds each by its name in Matplotlib. The first four pass through samples of the maps
// of Smith and van der Walt (CC0), coolwarm is Moreland's, and the last two are Brewer's.
var colorMaps = sync.OnceValue(func() map[string]*Map {
	viridis, err := moreland.NewLuminance( // Its lightness is linear in the value.
		colors(0x440154, 0x482878, 0x3e4a89, 0x31688e, 0x26828e, 0x1f9e89, 0x35b779, 0x6dcd59, 0xb4de2c, 0xfde725))
	if err != nil {
		panic(err)
	}
	inferno := colors(0x000004, 0x1b0c41, 0x4a0c6b, 0x781c6d, 0xa52c60, 0xcf4446, 0xed6925, 0xfb9b06, 0xf7d13d, 0xfcffa4)
	magma := colors(0x000004, 0x180f3d, 0x440f76, 0x721f81, 0x9e2f7f, 0xcd4071, 0xf1605d, 0xfd9668, 0xfeca8d, 0xfcfdbf)
	plasma := colors(0x0d0887, 0x46039f, 0x7201a8, 0x9c179e, 0xbd3786, 0xd8576b, 0xed7953, 0xfb9f3a, 0xfdca26, 0xf0f921)
	all := map[string]*Map{
		"viridis":  {Shades: tabulate(viridis), Ink: white, Missing: grey},
		"inferno":  {Shades: blend(inferno), Ink: cyan, Missing: grey}, // White would vanish at the pale end.
		"magma":    {Shades: blend(magma), Ink: cyan, Missing: grey},
		"plasma":   {Shades: blend(plasma), Ink: white, Missing: grey},
		"gray":     {Shades: blend(colors(0x000000, 0xffffff)), Ink: RGB(0xd55e00), Missing: RGB(0x56b4e9)},
		"coolwarm": diverging(tabulate(moreland.SmoothBlueRed())),
		"RdBu":     diverging(blend(brewerScheme("RdBu"))),
		"PuOr":     diverging(blend(brewerScheme("PuOr"))),
	}
	for name, m := range maps.Clone(all) {
		reversed := *m
		slices.Reverse(reversed.Shades[:])
		if m.Ink == white {
			reversed.Ink = Black
		}
		all[name+"_r"] = &reversed
	}
	return all
})

// MapNamed returns a colour map. After its name, _r reverses it.
func MapNamed(name string) (*Map, error) {
	if m, ok := colorMaps()[name]; ok {
		return m, nil
	}
	names := slices.Sorted(maps.Keys(colorMaps()))
	names = slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "_r") })
	return nil, fmt.Errorf("there is no colour map %q: choose from %s, with _r after the name to reverse it",
		name, strings.Join(names, ", "))
}

func colors(codes ...uint32) (all []color.Color) {
	for _, c := range codes {
		all = append(all, RGB(c))
	}
	return all
}

func diverging(shades [255]color.RGBA) *Map {
	return &Map{Shades: shades, Diverging: true, Ink: Black, Missing: grey}
}

func brewerScheme(name string) []color.Color {
	scheme, err := brewer.GetPalette(brewer.TypeDiverging, name, 11)
	if err != nil {
		panic(err)
	}
	return scheme.Colors()
}

// blend joins evenly spaced colours by straight lines.
func blend(through []color.Color) (shades [255]color.RGBA) {
	steps := len(through) - 1
	for i := range shades {
		place := float64(steps*i) / float64(len(shades)-1)
		k := min(int(place), steps-1)
		from := color.RGBAModel.Convert(through[k]).(color.RGBA)
		to := color.RGBAModel.Convert(through[k+1]).(color.RGBA)
		mix := func(a, b uint8) uint8 {
			return uint8(math.Round(float64(a) + (place-float64(k))*(float64(b)-float64(a))))
		}
		shades[i] = color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255}
	}
	return shades
}

func tabulate(source palette.ColorMap) (shades [255]color.RGBA) {
	source.SetMin(0)
	source.SetMax(1)
	for i := range shades {
		c, err := source.At(float64(i) / float64(len(shades)-1))
		if err != nil {
			panic(err)
		}
		shades[i] = color.RGBAModel.Convert(c).(color.RGBA)
	}
	return shades
}

// IsPale reports whether a white line would be faint on a colour: its luma (ITU-R BT.601) is above two thirds.
func IsPale(c color.RGBA) bool { return 0.299*float64(c.R)+0.587*float64(c.G)+0.114*float64(c.B) > 170 }

// RGB returns the opaque colour 0xRRGGBB.
func RGB(c uint32) color.RGBA { return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 255} }

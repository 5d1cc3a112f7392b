// Package sixeltest reads sixel pictures, for tests. The decoder beside the encoder loses what follows a repeat.
package sixeltest

import (
	"fmt"
	"image"
	"image/color"
	"regexp"
	"strings"
)

var command = regexp.MustCompile(`["#][\d;]+|(?:!\d+)?[?-~]|[$-]`)

// Decode returns the picture of what follows the q of a sixel sequence. It must give its size, and its colours as RGB.
func Decode(data string) (*image.RGBA, error) {
	const band = 6
	var size, at image.Point
	if _, err := fmt.Sscanf(data, `"1;1;%d;%d`, &size.X, &size.Y); err != nil {
		return nil, err
	}
	picture, palette, chosen := image.NewRGBA(image.Rectangle{Max: size}), map[int]color.RGBA{}, 0
	for _, c := range command.FindAllString(data, -1)[1:] {
		switch c[0] {
		case '$':
			at.X = 0
		case '-':
			at = image.Pt(0, at.Y+band)
		case '#':
			var r, g, b int
			if n, _ := fmt.Sscanf(c, "#%d;2;%d;%d;%d", &chosen, &r, &g, &b); n == 4 { // A number alone only chooses.
				palette[chosen] = color.RGBA{uint8(r * 255 / 100), uint8(g * 255 / 100), uint8(b * 255 / 100), 255}
			}
		default:
			repeats, dots := 1, c[len(c)-1]-'?'
			if strings.HasPrefix(c, "!") {
				if _, err := fmt.Sscanf(c[:len(c)-1], "!%d", &repeats); err != nil {
					return nil, err
				}
			}
			for k := range repeats * band {
				if dots>>(k%band)&1 == 1 {
					picture.SetRGBA(at.X+k/band, at.Y+k%band, palette[chosen])
				}
			}
			at.X += repeats
		}
	}
	return picture, nil
}

package typeset

import (
	"sync"

	"codeberg.org/go-fonts/latin-modern/lmmath"
	"codeberg.org/go-fonts/liberation/liberationserifbold"
	"codeberg.org/go-fonts/liberation/liberationserifbolditalic"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A face is one of the fonts. The last has the signs that the others lack.
type face int

const (
	roman face = iota
	italic
	bold
	boldItalic
	symbols
)

var fonts = sync.OnceValue(func() (fonts [symbols + 1]font.Face) {
	for i, data := range [][]byte{
		liberationserifregular.TTF, liberationserifitalic.TTF, liberationserifbold.TTF, liberationserifbolditalic.TTF,
		lmmath.TTF,
	} {
		parsed, err := opentype.Parse(data)
		if err != nil {
			panic(err)
		}
		fonts[i].Face = parsed
	}
	fonts[italic].Font = font.Font{Style: xfont.StyleItalic}
	fonts[bold].Font = font.Font{Weight: xfont.WeightBold}
	fonts[boldItalic].Font = font.Font{Style: xfont.StyleItalic, Weight: xfont.WeightBold}
	return fonts
})

func (f face) at(size vg.Length) font.Face {
	sized := fonts()[f]
	sized.Font.Size = size
	return sized
}

func (f face) has(r rune) bool {
	glyph, _ := fonts()[f].Face.GlyphIndex(nil, r) // It is 0 after an error too.
	return glyph != 0
}

// ink returns the rectangle that a character covers, in ems from its place on the baseline.
func (f face) ink(r rune) vg.Rectangle {
	const em = 1000
	outlines := fonts()[f].Face
	glyph, _ := outlines.GlyphIndex(nil, r)
	b, _, _ := outlines.GlyphBounds(nil, glyph, em, xfont.HintingNone) // A missing glyph covers nothing.
	corner := func(x, y fixed.Int26_6) vg.Point { return vg.Point{X: vg.Length(x) / em, Y: -vg.Length(y) / em} }
	return vg.Rectangle{Min: corner(b.Min.X, b.Max.Y), Max: corner(b.Max.X, b.Min.Y)}
}

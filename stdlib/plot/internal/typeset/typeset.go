// Package typeset draws labels as a journal would set them: lone letters in
// italics, true subscripts and superscripts, and mathematical signs.
package typeset

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/latin-modern/lmmath"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

const (
	roman = iota
	italic
	symbols
)

var faces = sync.OnceValue(func() (faces [3]font.Face) {
	for i, data := range [][]byte{liberationserifregular.TTF, liberationserifitalic.TTF, lmmath.TTF} {
		face, err := opentype.Parse(data)
		if err != nil {
			panic(err)
		}
		faces[i].Face = face
	}
	faces[italic].Font.Style = xfont.StyleItalic
	return faces
})

// A run is a stretch of text in one face, at level −1, 0 or 1 from the baseline.
type run struct {
	text        string
	face, level int
}

// Text is one line, ready to be measured and drawn.
type Text struct {
	runs []run
	size vg.Length
}

var (
	superscripts, raised = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ"), []rune("0123456789+−n")
	subscripts, lowered  = []rune("₀₁₂₃₄₅₆₇₈₉₊₋ₓₙ"), []rune("0123456789+−xn")
)

// New sets s, in which _{…} is a subscript and ^{…} a superscript.
func New(s string, size vg.Length) Text {
	t := Text{size: size}
	letters, group := []rune(s), 0
	for i := 0; i < len(letters); i++ {
		r, level := letters[i], group
		switch {
		case group == 0 && (r == '_' || r == '^') && i+1 < len(letters) && letters[i+1] == '{' && slices.Contains(letters[i:], '}'):
			group = map[rune]int{'_': -1, '^': 1}[r]
			i++
			continue
		case group != 0 && r == '}':
			group = 0
			continue
		case slices.Contains(superscripts, r):
			r, level = raised[slices.Index(superscripts, r)], 1
		case slices.Contains(subscripts, r):
			r, level = lowered[slices.Index(subscripts, r)], -1
		case !unicode.IsPrint(r):
			r = ' '
		}
		face := roman
		if glyph, _ := faces()[roman].Face.GlyphIndex(nil, r); glyph == 0 {
			face = symbols
		} else if isVariable(letters, i) {
			face = italic
		}
		if n := len(t.runs) - 1; n >= 0 && t.runs[n].face == face && t.runs[n].level == level {
			t.runs[n].text += string(r)
		} else {
			t.runs = append(t.runs, run{string(r), face, level})
		}
	}
	return t
}

// isVariable reports whether letter i stands alone, and is no English word.
func isVariable(letters []rune, i int) bool {
	latin := func(i int) bool {
		return i >= 0 && i < len(letters) && (unicode.IsLetter(letters[i]) && letters[i] < 0x250 || letters[i] == '\'')
	}
	r := letters[i]
	digit := func(i int) bool { return i >= 0 && i < len(letters) && unicode.IsDigit(letters[i]) }
	word := strings.ContainsRune("aAI", r) && (latin(i+2) || digit(i+2)) && letters[i+1] == ' ' ||
		r == 'D' && (digit(i-1) || digit(i-2) && letters[i-1] == '-') || r == 'e' && digit(i-1) // As in 3-D and 1e-05.
	return (r < 128 && unicode.IsLetter(r) || r >= 'α' && r <= 'ω') && !latin(i-1) && !latin(i+1) && !word
}

func (t Text) face(r run) font.Face {
	face := faces()[r.face]
	face.Font.Size = t.size
	if r.level != 0 {
		face.Font.Size *= 0.72
	}
	return face
}

// Width returns the length of the line.
func (t Text) Width() vg.Length {
	var width vg.Length
	for _, r := range t.runs {
		face := t.face(r)
		width += face.Width(r.text)
	}
	return width
}

// Fit returns the text, made smaller if it is wider than width.
func (t Text) Fit(width vg.Length) Text {
	if w := t.Width(); w > width {
		t.size *= max(width/w, 0.4)
	}
	return t
}

// Draw draws the text with the middle of its digits level with at. It starts
// there if align is 0, and ends there if align is 1.
func (t Text) Draw(c vg.Canvas, at vg.Point, align vg.Length) {
	c.SetColor(color.Black)
	at.X -= align * t.Width()
	for _, r := range t.runs {
		face := t.face(r)
		rise := [...]vg.Length{-0.18, 0, 0.38}[r.level+1] - 0.33
		if visible := strings.TrimLeft(r.text, " "); visible != "" { // SVG drops leading spaces.
			indent := face.Width(r.text[:len(r.text)-len(visible)])
			c.FillString(face, vg.Point{X: at.X + indent, Y: at.Y + rise*t.size}, visible)
		}
		at.X += face.Width(r.text)
	}
}

// DrawUpward draws the text centred on at, reading from bottom to top.
func (t Text) DrawUpward(c vg.Canvas, at vg.Point) {
	c.Push()
	c.Translate(at)
	c.Rotate(math.Pi / 2)
	t.Draw(c, vg.Point{}, 0.5)
	c.Pop()
}

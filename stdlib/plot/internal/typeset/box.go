package typeset

import "gonum.org/v1/plot/vg"

// A box is a part of a label that has been set. Lengths are in ems, from the left end of its baseline.
type box struct {
	runs                 []run
	rules                [][]vg.Point
	width, height, depth vg.Length
	overhang             vg.Length // of the last letter, if it leans beyond the width
}

// A run is a stretch of text in one face and size.
type run struct {
	text string
	face face
	at   vg.Point
	size vg.Length
}

// Sizes and offsets of scripts, in ems.
const (
	scriptSize    = 0.72
	subscriptDrop = 0.18
	scriptRise    = 0.38
)

// word sets text in a face, and takes from the symbols what that lacks.
func word(text string, f face) (b box) {
	letters := []rune(text)
	for len(letters) > 0 {
		used, n := f, 1
		if !f.has(letters[0]) {
			used = symbols
		}
		for n < len(letters) && f.has(letters[n]) == f.has(letters[0]) {
			n++
		}
		font := used.at(1)
		b.runs = append(b.runs, run{string(letters[:n]), used, vg.Point{X: b.width}, 1})
		b.width += font.Width(string(letters[:n]))
		for _, r := range letters[:n] {
			ink := used.ink(r)
			b.height, b.depth = max(b.height, ink.Max.Y), max(b.depth, -ink.Min.Y)
			b.overhang = max(0, ink.Max.X-font.Width(string(r)))
		}
		letters = letters[n:]
	}
	return b
}

// place adds a part, scaled by size, with its origin at the given point.
func (b *box) place(part box, at vg.Point, size vg.Length) {
	for _, r := range part.runs {
		b.runs = append(b.runs, run{r.text, r.face, at.Add(r.at.Scale(size)), r.size * size})
	}
	for _, rule := range part.rules {
		var moved []vg.Point
		for _, p := range rule {
			moved = append(moved, at.Add(p.Scale(size)))
		}
		b.rules = append(b.rules, moved)
	}
	b.width = max(b.width, at.X+size*part.width)
	b.height, b.depth = max(b.height, at.Y+size*part.height), max(b.depth, size*part.depth-at.Y)
	b.overhang = size * part.overhang
}

func (b *box) append(part box) {
	end := b.width + part.width // A space may be negative.
	b.place(part, vg.Point{X: b.width}, 1)
	b.width = end
}

// withScripts returns the base with a subscript and a superscript, one above the other. Either may be empty.
func withScripts(base, sub, super box) (b box) {
	b.append(base)
	drop := vg.Length(subscriptDrop)
	if super.width > 0 {
		drop *= 1.5
		rise := max(scriptRise, base.height-scriptRise)
		b.place(super, vg.Point{X: base.width + base.overhang, Y: rise}, scriptSize)
	}
	if sub.width > 0 {
		b.place(sub, vg.Point{X: base.width, Y: -drop}, scriptSize)
	}
	return b
}

// fraction sets a small fraction, as TeX does within a line.
func fraction(above, below box) (b box) {
	const axis, gap, margin = 0.25, 0.1, 0.1
	width := scriptSize*max(above.width, below.width) + 2*margin
	b.place(above, vg.Point{X: (width - scriptSize*above.width) / 2, Y: axis + gap + scriptSize*above.depth}, scriptSize)
	b.place(below, vg.Point{X: (width - scriptSize*below.width) / 2, Y: axis - gap - scriptSize*below.height}, scriptSize)
	b.rules = append(b.rules, []vg.Point{{X: margin / 2, Y: axis}, {X: width - margin/2, Y: axis}})
	b.width, b.overhang = width, 0
	return b
}

// root sets a square root.
func root(inside box) (b box) {
	const sign = 0.6
	b.place(inside, vg.Point{X: sign}, 1)
	top, foot := max(b.height, 0.55)+0.13, -b.depth-0.05
	b.width, b.height, b.overhang = b.width+b.overhang+0.05, top, 0
	b.rules = append(b.rules, []vg.Point{
		{X: 0.05, Y: foot + 0.33}, {X: 0.15, Y: foot + 0.4}, {X: 0.3, Y: foot}, {X: sign - 0.05, Y: top}, {X: b.width, Y: top},
	})
	return b
}

// overlined draws a rule over the whole of a box.
func overlined(under box) (b box) {
	b.append(under)
	b.height += 0.13
	b.rules = append(b.rules, []vg.Point{{X: 0.08, Y: b.height}, {X: b.width + b.overhang, Y: b.height}})
	return b
}

// accented centres a character over a box, a little to the right since letters lean.
func accented(under box, accent rune, size vg.Length) (b box) {
	const gap, lean = 0.07, 0.06
	ink := roman.ink(accent)
	at := vg.Point{X: under.width/2 + lean - size*(ink.Min.X+ink.Max.X)/2, Y: under.height + gap - size*ink.Min.Y}
	b.append(under)
	b.place(word(string(accent), roman), at, size)
	b.width, b.overhang = under.width, under.overhang
	return b
}

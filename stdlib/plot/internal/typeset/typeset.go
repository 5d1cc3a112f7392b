// Package typeset draws labels as a journal would set them: lone letters in
// italics, true subscripts and superscripts, and TeX's formulas between dollar signs.
package typeset

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"regexp"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Text is one line, ready to be measured and drawn.
type Text struct {
	box
	size vg.Length
}

// New sets a label. A formula that cannot be read is set as it was typed.
func New(label string, size vg.Length) Text {
	line, _ := parse(label) // Check reports the error.
	return Text{line, size}
}

// Check returns what is wrong with the formulas of a label.
func Check(label string) error {
	_, err := parse(label)
	return err
}

// dollars matches an escaped dollar sign, or a pair with what lies between.
var dollars = regexp.MustCompile(`(?s)\\\$|\$(?:\\.|[^\\$])+\$`)

func parse(label string) (line box, err error) {
	words := ""
	for {
		found := dollars.FindStringIndex(label)
		if found == nil {
			line.append(plain(words + label))
			return line, err
		}
		match, rest := label[found[0]:found[1]], label[found[1]:]
		words += label[:found[0]]
		switch {
		case match == `\$`:
			words += "$"
		case !isFormula(match[1:len(match)-1], rest):
			words, rest = words+"$", label[found[0]+1:]
		default:
			set, fault := formula(match[1 : len(match)-1])
			if fault != nil {
				set = word(strings.Map(printable, match), roman)
				err = errors.Join(err, fmt.Errorf("%#q is drawn as it was typed: %w", match, fault))
			}
			line.append(plain(words))
			line.append(set)
			words = ""
		}
		label = rest
	}
}

// isFormula tells the inside of a formula from what lies between two prices, as in "$5 to $10" or "$5–$10".
func isFormula(inside, after string) bool {
	digitFollows := after != "" && unicode.IsDigit(rune(after[0]))
	return strings.ContainsAny(inside, `\^_=`) || inside == strings.Trim(inside, " ") && !digitFollows
}

// Width returns the length of the line.
func (t Text) Width() vg.Length { return t.width * t.size }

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
	const halfDigit, ruleWidth = 0.33, 0.045
	var line box
	line.place(t.box, vg.Point{X: at.X - align*t.Width(), Y: at.Y - halfDigit*t.size}, t.size)
	c.SetColor(color.Black)
	for _, r := range line.runs {
		face := r.face.at(r.size)
		if visible := strings.TrimLeft(r.text, " "); visible != "" { // SVG drops leading spaces.
			indent := face.Width(r.text[:len(r.text)-len(visible)])
			c.FillString(face, r.at.Add(vg.Point{X: indent}), visible)
		}
	}
	canvas := draw.Canvas{Canvas: c}
	canvas.StrokeLines(draw.LineStyle{Color: color.Black, Width: ruleWidth * t.size}, line.rules...)
}

// DrawUpward draws the text centred on at, reading from bottom to top.
func (t Text) DrawUpward(c vg.Canvas, at vg.Point) {
	c.Push()
	c.Translate(at)
	c.Rotate(math.Pi / 2)
	t.Draw(c, vg.Point{}, 0.5)
	c.Pop()
}

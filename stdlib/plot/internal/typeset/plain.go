package typeset

import (
	"slices"
	"strings"
	"unicode"
)

var (
	superscripts, raised = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ"), []rune("0123456789+−n")
	subscripts, lowered  = []rune("₀₁₂₃₄₅₆₇₈₉₊₋ₓₙ"), []rune("0123456789+−xn")
)

// A stretch is text in one face, at level −1, 0 or 1 from the baseline.
type stretch struct {
	text  string
	face  face
	level int
}

// plain sets text that lies outside dollar signs.
func plain(text string) (line box) {
	for _, s := range stretches(text) {
		switch set := word(s.text, s.face); s.level {
		case -1:
			line.append(withScripts(box{}, set, box{}))
		case 1:
			line.append(withScripts(box{}, box{}, set))
		default:
			line.append(set)
		}
	}
	return line
}

// stretches splits text in which _{…} is a subscript and ^{…} a superscript.
func stretches(text string) (all []stretch) {
	letters, group := []rune(strings.Map(printable, text)), 0
	for i := 0; i < len(letters); i++ {
		r, level := letters[i], group
		opens := (r == '_' || r == '^') && i+1 < len(letters) && letters[i+1] == '{'
		switch {
		case group == 0 && opens && slices.Contains(letters[i:], '}'):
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
		}
		face := roman
		if isVariable(letters, i) {
			face = italic
		}
		if n := len(all) - 1; n >= 0 && all[n].face == face && all[n].level == level {
			all[n].text += string(r)
		} else {
			all = append(all, stretch{string(r), face, level})
		}
	}
	return all
}

func printable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return ' '
}

// leans reports whether mathematics sets a character in italics: a Latin letter, or a small Greek one.
func leans(r rune) bool {
	return r < 128 && unicode.IsLetter(r) || r >= 'α' && r <= 'ω' || strings.ContainsRune("ϑϕϖϱϵ", r)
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
	return leans(r) && !latin(i-1) && !latin(i+1) && !word
}

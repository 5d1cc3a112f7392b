package typeset

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"
)

var token = regexp.MustCompile(`\\[a-zA-Z]+ *|\\.|.`)

// formula sets what stands between two dollar signs.
func formula(tex string) (box, error) {
	if strings.ContainsFunc(tex, unicode.IsControl) {
		return box{}, errors.New(`in "…" Go reads \a, \b, \f, \n, \r, \t and \v as control codes: put the label in back quotes`)
	}
	p := parser{tokens: token.FindAllString(tex, -1)}
	set := p.list(style{alphabet: mathItalic})
	if len(p.tokens) > 0 {
		p.fail("a } has no {")
	}
	return set, p.err
}

// A parser reads TeX by recursive descent, and keeps the first error.
type parser struct {
	tokens []string
	err    error
}

type style struct {
	alphabet
	small bool // In scripts and fractions signs have no space around them.
}

// A class decides the space around an atom.
type class int

const (
	opening class = iota // and the start of a list
	ordinary
	function
	operation
	relation
	punctuation
)

func (p *parser) fail(format string, args ...any) {
	p.err, p.tokens = cmp.Or(p.err, fmt.Errorf(format, args...)), nil
}

// peek returns the next token, or "" at the end.
func (p *parser) peek(s style) string {
	for len(p.tokens) > 0 && p.tokens[0] == " " && !s.spaced {
		p.tokens = p.tokens[1:]
	}
	if len(p.tokens) == 0 {
		return ""
	}
	if len(p.tokens[0]) > len(`\ `) {
		return strings.TrimRight(p.tokens[0], " ")
	}
	return p.tokens[0]
}

func (p *parser) next(s style) string {
	t := p.peek(s)
	if t != "" {
		p.tokens = p.tokens[1:]
	}
	return t
}

// list sets atoms up to a closing brace or the end.
func (p *parser) list(s style) (line box) {
	previous := opening
	for p.peek(s) != "" && p.peek(s) != "}" {
		if letters, ok := switches[p.peek(s)]; ok {
			p.next(s)
			s.alphabet = letters
			continue
		}
		delimits := strings.Contains("([", p.peek(s))
		set, kind := p.atom(s)
		if kind == operation && previous != ordinary {
			kind = opening // A sign, as in −x.
		}
		if !s.small && !s.spaced && line.width > 0 && (previous != function || !delimits) {
			line.width += space(previous, kind)
		}
		if set.overhang == 0 { // The italic correction, where a leaning letter meets an upright sign.
			line.width += line.overhang
		}
		line.append(p.scripts(set, s))
		previous = kind
	}
	return line
}

// space follows the table in chapter 18 of The TeXbook.
func space(left, right class) vg.Length {
	switch {
	case (left == relation) != (right == relation):
		return thickSpace
	case left == operation || right == operation:
		return mediumSpace
	case left == function || left == punctuation || left == ordinary && right == function:
		return thinSpace
	}
	return 0
}

// scripts adds the subscript and the superscript that follow an atom.
func (p *parser) scripts(base box, s style) box {
	scripts := map[string]box{}
	for p.peek(s) == "_" || p.peek(s) == "^" {
		sign := p.next(s)
		if _, again := scripts[sign]; again {
			p.fail("two %s in a row need braces", sign)
		}
		scripts[sign] = p.argument(sign, style{s.alphabet, true})
	}
	return withScripts(base, scripts["_"], scripts["^"])
}

func (p *parser) argument(command string, s style) box {
	if slices.Contains([]string{"", "}", "_", "^"}, p.peek(s)) {
		p.fail("%s lacks an argument", command)
		return box{}
	}
	set, _ := p.atom(s)
	return set
}

// atom sets one character, group, or command with its arguments.
func (p *parser) atom(s style) (box, class) {
	if p.peek(s) == "_" || p.peek(s) == "^" { // Scripts on nothing.
		return box{}, ordinary
	}
	t := p.next(s)
	if letters, ok := alphabets[t]; ok {
		return p.argument(t, style{letters, s.small}), ordinary
	}
	if accent, ok := accents[t]; ok {
		return accented(p.argument(t, s), accent.character, accent.size), ordinary
	}
	if width, ok := spaces[t]; ok {
		return box{width: width}, ordinary
	}
	if slices.Contains(functions, t) {
		return word(t[1:], roman), function
	}
	switch t {
	case "{":
		group := p.list(s)
		if p.next(s) != "}" {
			p.fail("a { has no }")
		}
		return group, ordinary
	case `\frac`, `\tfrac`, `\dfrac`:
		s.small = true
		return fraction(p.argument(t, s), p.argument(t, s)), ordinary
	case `\sqrt`:
		if p.peek(s) == "[" {
			p.fail(`\sqrt takes no index: write a power`)
		}
		return root(p.argument(t, s)), ordinary
	case `\bar`, `\overline`:
		return overlined(p.argument(t, s)), ordinary
	case `\left`, `\right`, `\big`, `\Big`: // Brackets keep their size.
		if p.peek(s) == "." {
			p.next(s)
			return box{}, ordinary
		}
		return p.atom(s)
	}
	return p.character(t, s)
}

func (p *parser) character(t string, s style) (box, class) {
	if character, ok := characters[t]; ok && (!s.spaced || len(t) > 1) {
		t = character
	} else if t == "" {
		p.fail("a bracket is missing")
		return box{}, ordinary
	} else if t[0] == '\\' {
		p.fail("the command %s is not known", t)
	}
	set := s.set([]rune(t)[0])
	switch {
	case strings.Contains(operations, t):
		return set, operation
	case strings.Contains(relations, t):
		return set, relation
	case strings.Contains(",;", t):
		return set, punctuation
	case strings.Contains("([{⟨", t):
		return set, opening
	}
	return set, ordinary
}

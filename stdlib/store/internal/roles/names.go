package roles

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A label is what a column's name says about it.
type label struct {
	plain  string // in lower case, without its unit
	unit   string
	family string // the vector that the column is a component of, or ""
	place  int    // in that vector: x is 0, and a digit stands for itself
	digit  bool   // whether a digit gave the place
}

// The families of coordinates, and of a bare u, v and w.
const (
	position = "x"
	uvw      = "u, v, w"
)

const units = `(?:[kcmunμ]?m(?:(?:/|_per_|_|p| )?s(?:\^?-1)?)?|[munμ]?s|sec|px|pixels?|px/s)`

var (
	subscript = regexp.MustCompile(`_\{(\w+)\}`)
	bracketed = regexp.MustCompile(`^(.+?)\s*[\[({<]([^\[({<]*)[\])}>]$`)
	unitAfter = regexp.MustCompile(`^(.+?)(?:(?:\s+in\s+|\s*[/,]\s*)(.+)|[_ ](` + units + `))$`)
	suffixed  = regexp.MustCompile(`^(.+?)[\s_:.-]*([xyz0-3])$`)
	worded    = regexp.MustCompile(`^(.{2,}?[\s_:.-]|vel|velocity)[\s_:.-]*([uvw])$`)
	prefixed  = regexp.MustCompile(`^([xyzuvw])(?:[\s_:.-]+(.+)|(vel.*|pos.*|coord.*))$`)

	cellCentre   = regexp.MustCompile(`^(x[123])v$`)
	differential = regexp.MustCompile(`^d(.?[xyztrs].?|theta|phi)$`)
	positionWord = regexp.MustCompile(`^(x|points?|pos|positions?|coords?|[ck]oordinat\w*|loc|location|grid|axis)$`)
	vectorWord   = regexp.MustCompile(`^(u|v|b|vel|velocity|velocities|vectors?|comp|component|velocity[ _-]component|magnetic[ _-]?field)$`)
	timeWord     = regexp.MustCompile(`^(t|times?|timevalue|zeit|temps|tiempo|tempo)$`)
)

var indexLetters = strings.NewReplacer("[i]", "[0]", "[j]", "[1]", "[k]", "[2]")

func parseLabel(name string) label {
	s := strings.ToLower(strings.Trim(norm.NFKC.String(name), "\"“”*# \t\r\n\ufeff\u200b"))
	if strings.HasPrefix(s, "'") || strings.HasPrefix(s, "‘") { // At the end alone it is a prime.
		s = strings.Trim(s, "'‘’")
	}
	s = strings.Join(strings.Fields(subscript.ReplaceAllString(strings.ReplaceAll(s, "$", ""), "_$1")), " ")
	s = indexLetters.Replace(s)
	var l label
	for range 2 { // As in "u[0] (m/s)".
		m := bracketed.FindStringSubmatch(s)
		switch {
		case m == nil:
		case len(m[2]) == 1 && strings.Contains("012", m[2]) && !strings.Contains(" x y z t ", " "+m[1]+" ") && strings.HasPrefix(s[len(m[1]):], "["):
			s = m[1] + ":" + m[2]
		default:
			s, l.unit = m[1], m[2]
		}
	}
	// A derivative such as du/dx is not du, but x/D is x.
	if m := unitAfter.FindStringSubmatch(s); m != nil && !differential.MatchString(m[2]) {
		s, l.unit = m[1], m[2]+m[3]
		if m := unitAfter.FindStringSubmatch(s); m != nil && m[3] != "" { // As in "u_m/s".
			s, l.unit = m[1], m[3]+"/"+l.unit
		}
	}
	l.plain = s
	if m := cellCentre.FindStringSubmatch(s); m != nil { // Athena's x1v.
		s = m[1]
	}

	var word, letter string
	if m := prefixed.FindStringSubmatch(s); m != nil && len(m[2]+m[3]) > 1 {
		letter, word = m[1], m[2]+m[3]
	} else if m := suffixed.FindStringSubmatch(s); m != nil {
		word, letter = m[1], m[2]
	} else if m := worded.FindStringSubmatch(s); m != nil {
		word, letter = strings.TrimRight(m[1], " _:.-"), m[2]
	} else if len(s) == 1 && strings.Contains("xyz", s) {
		word, letter = position, s
	} else if len(s) == 1 && strings.Contains("uvw", s) {
		word, letter = uvw, s
	} else {
		return l
	}
	l.family, l.place = word, strings.Index("xyzuvw", letter)%3
	if l.digit = l.place < 0; l.digit {
		l.place = int(letter[0] - '0')
	}
	if positionWord.MatchString(word) && !strings.Contains("uvw", letter) {
		l.family = position
	}
	return l
}

var lengthUnit = regexp.MustCompile(`^([kcmunμ]?m|px|in|ft)(?:$|/|[ _]?s)`)

// length returns the unit of length in a label's unit, or "".
func (l label) length() string {
	if m := lengthUnit.FindStringSubmatch(l.unit); m != nil && l.unit != "ms" {
		return strings.Replace(m[1], "u", "μ", 1)
	}
	return ""
}

// Plain returns a name in lower case, without its unit.
func Plain(name string) string { return parseLabel(name).plain }

// IsTime reports whether a name is that of the time.
func IsTime(name string) bool { return timeWord.MatchString(Plain(name)) && name != "T" }

// IsVectorPart reports whether a name is that of one component of a vector, other than the position.
func IsVectorPart(name string) bool { return IsComponent(name) && parseLabel(name).family != position }

// InFamilies tells of each item whether it and some other are named as components of one vector.
func InFamilies(items []Item) []bool {
	families, sizes := make([]string, len(items)), map[string]int{}
	for i, item := range items {
		families[i] = parseLabel(item.Label).family
		sizes[families[i]]++
	}
	in := make([]bool, len(items))
	for i, family := range families {
		in[i] = family != "" && sizes[family] > 1
	}
	return in
}

// IsComponent reports whether a name is that of a coordinate, or of one component of some vector.
func IsComponent(name string) bool { return parseLabel(name).family != "" }

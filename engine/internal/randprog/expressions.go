package randprog

import (
	"fmt"
	"regexp"
	"strings"
)

const function = "func(float64) float64"

var typeNames = []string{
	"float64", "int", "bool", "uint8", "int32", "float32", "complex128", "string", "Length",
	"V", "*V", "Body", "[3]float64", "[]float64", "[]V", "map[int]float64", "Shape", "any", function,
}

// forms lists the ways to write a value of each type; the first needs no other value.
// <T> stands for an expression of type T, <=T> for a place, <!T> for a value that
// is not constant, and <c> for a constant.
var forms = map[string][]string{
	"float64": {
		"<c>", "float64(<c>)", "(<!float64> + <float64>)", "(<float64> - <!float64>)", "float64(<!float64> * <float64>)", "(<float64> / <!float64>)",
		"(-(<!float64>))", "(<!float64> + float64(<c>*<!float64>) - <float64>/<!float64>)", "math.Sin(<float64>)", "math.Abs(<float64>)",
		"math.Hypot(<float64>, <float64>)", "min(<!float64>, <float64>)", "max(<float64>, <!float64>, <c>)", "float64(<int>)", "float64(<!float32>)",
		"float64(<Length>)", "real(<!complex128>)", "imag(<!complex128>)", "<V>.Area()", "<V>.y", "<Shape>.Area()", "<*V>.At(<float64>)", "<Body>.Area()",
		"total()", "total(<float64>, <float64>)", "total(<[]float64>...)", "total(pair(<float64>, <float64>))", "larger(<!float64>, <c>)",
		"<" + function + ">(<float64>)", "<map[int]float64>[<int>%3]", "<[3]float64>[wrap(<int>, 3)]", "slices.Max(<[]float64>)", "V.Area(<V>)",
	},
	"int": {
		"3", "-2", "0", "7/2", "(1)", "(<!int> + <int>)", "(<int> - <!int>)", "(<!int> * <int>)", "(<!int> / 3)", "(<!int> % 5)", "(<int> / (<!int> | 1))",
		"(<!int> &^ <int>)", "(<!int> << (<uint8> % 70))", "(<!int> >> 2)", "(^<!int>)", "whole(<float64>)", "int(<!uint8>)", "int(<!int32>)",
		"len(<[]float64>)", "len(<string>)", "len(<map[int]float64>)", "min(<!int>, <int>)", "larger(<!int>, 2)", "<Body>.n",
	},
	"bool": {
		"true", "false", "(<!float64> < <float64>)", "(<float64> >= <!float64>)", "(<!float64> == <float64>)", "(<!int> != <int>)", "(<!int> <= <int>)",
		"(<!bool> && <bool>)", "(<bool> || <!bool>)", "!<bool>", "(<!bool> == <bool>)", "(<V> == <V>)", "(<[3]float64> != <[3]float64>)",
		"(<string> < <string>)", "(<Shape> == <Shape>)", "(<any> == <any>)", "(<*V> == <*V>)", "(<!int> == (0) || <!int> == (3))", "(<!uint8> > <uint8>)",
	},
	"uint8":      {"uint8(200)", "uint8(<!int>)", "(<!uint8> + <uint8>)", "(<!uint8> * <uint8>)", "(<!uint8> << 3)", "(-(<!uint8>))", "(<!uint8> / 7)"},
	"int32":      {"int32(1 << 30)", "int32(<!int>)", "(<!int32> * <int32>)", "(<!int32> - <int32>)", "(<!int32> >> <uint8>)", "(1<<(<!uint8>%40) + <!int32>)"},
	"float32":    {"float32(0.1)", "float32(<!float64>)", "float32(<!int>)", "float32(<!float32> * <float32>)", "(<!float32> + 0.3)", "(<float32> / <!float32>)"},
	"complex128": {"(1 - 2i)", "complex(<!float64>, <float64>)", "(<!complex128> + <complex128>)", "(<!complex128> / (2 + 1i))", "(-(<!complex128>))"},
	"string":     {`"aπ"`, `""`, `(<string> + "b")`, `fmt.Sprint(<int>)`, `fmt.Sprintf("%.3g", <float32>)`, `string(rune(65 + <!uint8>))`},
	"Length":     {"Length(1.5)", "Length(<float64>)", "<Length>.Half()", "(<!Length> + 1)", "larger(<Length>, <Length>)"},
	"V":          {"(V{})", "(V{<float64>, <float64>})", "(V{y: <float64>})", "<V>.Add(<V>)", "(*<*V>)", "<Body>.V", "<[]V>[1]"},
	"*V":         {"new(V)", "(&V{<float64>, <float64>})", "(&<=V>)"},
	"Body":       {"(Body{})", "(Body{<V>, <int>, <[3]float64>, nil})", "(Body{V: <V>, next: &Body{n: <int>}})"},
	"[3]float64": {"([3]float64{1, 2})", "([...]float64{<float64>, <float64>, <float64>})", "([3]float64{2: <float64>})", "<Body>.a", "[3]float64(<[]float64>)"},
	"[]float64": {
		"make([]float64, 3)", "([]float64{<float64>, <c>, <float64>, <float64>})", "append(<[]float64>[1:3:3], <float64>)", "<=[3]float64>[:]",
		"append(<[]float64>[:2], <[]float64>[:1]...)", "slices.Clone(<[]float64>)",
	},
	"[]V":             {"make([]V, 2)", "([]V{{<float64>, 1}, <V>})"},
	"map[int]float64": {"(map[int]float64{})", "(map[int]float64{0: <float64>, 2: <float64>})"},
	"Shape":           {"Shape(V{1, 2})", "Shape(<V>)", "Shape(<*V>)", "Shape(<Length>)"},
	"any":             {"any(nil)", "any(<!float64>)", "any(<int>)", "any(<V>)", "any(<Length>)", "any(<string>)", "any(<[3]float64>)"},
	function:          {"math.Cos", "<V>.At", "<*V>.At", "<Body>.At", "<literal>", "<literal>"},
}

// places lists the ways to reach a place of each type through another.
var places = map[string][]string{
	"float64":    {"<=V>.X", "<=V>.y", "<?*V>.X", "<=Body>.y", "<=[3]float64>[wrap(<int>, 3)]", "<?[]float64>[wrap(<int>, 3)]", "<?[]float64>[0]"},
	"int":        {"<=Body>.n"},
	"V":          {"(*<?*V>)", "<=Body>.V", "<?[]V>[wrap(<int>, 2)]"},
	"[3]float64": {"<=Body>.a"},
}

func (g *generator) constant() string {
	return g.pick("0.5", "2.0", "-1.25", "(1.0/3)", "(0.5*math.Pi)", "(1/2 + 0.25)", "1e-3", "(7/2*1.5)", "(math.Pi/4)", "0.0", "(1<<3 - 0.5)")
}

var hole = regexp.MustCompile(`<([=!?]?)([\w*\[][\w*\[\]]*|func\(float64\) float64)>`)

// fill replaces the holes of a form. <?T> is a variable if there is one.
func (g *generator) fill(form string, depth int) string {
	return hole.ReplaceAllStringFunc(form, func(text string) string {
		parts := hole.FindStringSubmatch(text)
		switch mark, typ := parts[1], parts[2]; {
		case typ == "c":
			return g.constant()
		case typ == "literal":
			return "(func" + g.capture(func() { g.function(false) }) + ")"
		case mark == "=":
			return g.place(typ, depth)
		case mark == "!" && g.IntN(2) == 0 && g.find(typ, false) != "", mark == "?" && g.find(typ, false) != "":
			return g.find(typ, false)
		case mark == "!":
			return fmt.Sprintf("[]%s{%s}[0]", typ, g.expr(typ, depth))
		default:
			return g.expr(typ, depth)
		}
	})
}

func (g *generator) expr(typ string, depth int) string {
	if name := g.find(typ, false); name != "" && (depth <= 0 || g.IntN(3) == 0) {
		return name
	}
	form := g.pick(forms[typ]...)
	if depth <= 0 {
		form = forms[typ][0]
	}
	if strings.HasPrefix(form, "-") || form == "7/2" {
		form = "(" + form + ")"
	}
	return g.fill(form, depth-1)
}

func (g *generator) place(typ string, depth int) string {
	if ways := places[typ]; ways != nil && g.IntN(2) == 0 {
		if way := g.pick(ways...); !strings.Contains(way, "?") || g.find("[]V", true) != "" {
			return g.fill(way, depth-1)
		}
	}
	if name := g.find(typ, true); name != "" {
		return name
	}
	return fmt.Sprintf("(*new(%s))", typ)
}

package cf

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// aliases holds the standard names of coordinates, and of the components of a whole flow.
var aliases = map[string]string{
	"projection_x_coordinate": "x",
	"projection_y_coordinate": "y",
	"height":                  "z",
	"altitude":                "z",
	"depth":                   "z",
	"time":                    "t",

	"x_wind":              "u",
	"y_wind":              "v",
	"eastward_wind":       "u",
	"northward_wind":      "v",
	"upward_air_velocity": "w",

	"sea_water_x_velocity":         "u",
	"sea_water_y_velocity":         "v",
	"eastward_sea_water_velocity":  "u",
	"northward_sea_water_velocity": "v",
	"upward_sea_water_velocity":    "w",
}

var (
	noLengthUnit = regexp.MustCompile(`(?i)^(deg|[hk]?pa$|(m|d|milli|deci)?bars?$|mb$|level|layer|sigma)`)
	noLengthName = regexp.MustCompile(`longitude|latitude|pressure|level_number|^(atmosphere|ocean)_.*coordinate`)
	statistic    = regexp.MustCompile(`variance|deviation|square|maximum|minimum|range|sum`)
	perSecond    = regexp.MustCompile(`m ?(/ ?s|[ .]s(ec|econd)?(\^|\*\*)?-1)`)
	otherTime    = regexp.MustCompile(`(?i)^(min|h$|h |hr|hour|d$|d |day|week|month|year|milli|micro|nano)`)
	metre        = regexp.MustCompile(`(?i)\b(kilo|centi|milli|)met(?:er|re)s?\b`)
)

// withSymbols writes the lengths in a unit as symbols, so that units can be compared.
func withSymbols(unit string) string {
	return metre.ReplaceAllStringFunc(unit, func(word string) string {
		if len(word) <= len("metres") {
			return "m"
		}
		return strings.ToLower(word[:1]) + "m"
	})
}

// alias returns the coordinate or the component that the attributes declare, or "".
func (v Variable) alias() string {
	name := v.text("standard_name")
	alias := aliases[name]
	switch alias {
	case "u", "v", "w":
		if statistic.MatchString(v.text("cell_methods")) {
			return ""
		}
		return alias
	case "z":
		if len(v.Shape) > 1 { // The height of the ground, or the depth of the sea.
			return ""
		}
	}
	switch axis := strings.ToLower(v.text("axis")); {
	case slices.Contains([]string{"x", "y", "z", "t"}, axis):
		alias = axis
	case name == "" && v.isAxis() && strings.Contains(v.text("units"), " since "):
		alias = "t"
	case name == "" && v.isAxis() && v.text("positive") != "":
		alias = "z"
	}
	if alias != "t" && v.isNoLength() {
		return ""
	}
	return alias
}

// isAxis reports whether v is a coordinate variable: it has one dimension, and that dimension's name.
func (v Variable) isAxis() bool {
	return len(v.Dimensions) == 1 && path.Base(v.Dimensions[0]) == path.Base(v.Name)
}

// isNoLength reports whether v is an angle in degrees, a pressure or a model's level.
func (v Variable) isNoLength() bool {
	return noLengthUnit.MatchString(v.text("units")) ||
		noLengthName.MatchString(v.text("standard_name")) ||
		v.text("formula_terms") != ""
}

// varies reports whether v has more than one value.
func (v Variable) varies() bool {
	return slices.ContainsFunc(v.Shape, func(n int) bool { return n > 1 })
}

// turnDepthUp makes z = −depth where the flow is known to be measured upward. Otherwise ∂w/∂z and the helicity
// would have the wrong sign.
func turnDepthUp(stored []Variable, variables []dataset.Variable) (doubts []string) {
	upward := slices.IndexFunc(variables, func(v dataset.Variable) bool { return v.Alias == "w" })
	for i, s := range stored {
		v := &variables[i]
		down := strings.EqualFold(s.text("positive"), "down") ||
			s.text("positive") == "" && s.text("standard_name") == "depth"
		switch {
		case !down || v.Alias != "z" || v.Read == nil:
		case upward >= 0:
			v.Read = negated(v.Read)
			doubts = append(doubts, fmt.Sprintf("%.40q grows downward and %.40q points upward, so z is taken as minus %.40[1]q",
				v.Name, variables[upward].Name))
		case s.varies():
			doubts = append(doubts, fmt.Sprintf("%.40q grows downward, and is taken as it stands: "+
				"check that the axes are right-handed, and that the vertical component points down too", v.Name))
		}
	}
	return doubts
}

func negated(read func() ([]float64, error)) func() ([]float64, error) {
	return func() ([]float64, error) {
		data, err := read()
		for i, x := range data {
			data[i] = 0 - x // Unlike −x, this leaves the surface at +0.
		}
		return data, err
	}
}

// unitDoubts warns of coordinates that do not fit the velocity.
func unitDoubts(stored []Variable, variables []dataset.Variable) (doubts []string) {
	speed := slices.IndexFunc(variables, func(v dataset.Variable) bool { return perSecond.MatchString(v.Unit) })
	projected := slices.ContainsFunc(stored, func(s Variable) bool {
		return s.text("standard_name") == "projection_x_coordinate"
	})
	for i, s := range stored {
		switch v := variables[i]; {
		case !s.varies():
		case s.isNoLength() && (s.isAxis() || len(s.text("axis")) == 1):
			doubts = append(doubts, fmt.Sprintf("the coordinate %.40q (in %.40q) is not a length, and no unit is converted",
				v.Name, v.Unit))
		case v.Alias == "t" && speed >= 0 && otherTime.MatchString(v.Unit):
			doubts = append(doubts, fmt.Sprintf("%.40q is in %.40q and %.40q in %.40q, and no unit is converted",
				v.Name, v.Unit, variables[speed].Name, variables[speed].Unit))
		case projected && s.text("grid_mapping") != "" && strings.HasPrefix(s.text("standard_name"), "eastward"):
			doubts = append(doubts, fmt.Sprintf("%.40q points east, which on a map need not be along x, and is not rotated",
				v.Name))
		}
	}
	return doubts
}

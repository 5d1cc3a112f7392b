package cf

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

var (
	byte8  = array.Type{Kind: 'i', Size: 1}
	short  = array.Type{Kind: 'i', Size: 2, BigEndian: true}
	single = array.Type{Kind: 'f', Size: 4}
	double = array.Type{Kind: 'f', Size: 8}
)

type attributes = map[string]Attribute

func of(t array.Type, numbers ...float64) Attribute { return Attribute{Numbers: numbers, Type: t} }

// axis returns a coordinate variable of the values 0 and 10, with attributes such as "units=m".
func axis(name string, texts ...string) Variable {
	v := Variable{Type: double, Attributes: attributes{}}
	v.Name, v.Shape, v.Dimensions, v.Read = name, []int{2}, []string{name}, dataset.Values(0, 10)
	for _, text := range texts {
		key, value, _ := strings.Cut(text, "=")
		v.Attributes[key] = Attribute{Text: value}
	}
	return v
}

func values(name string, texts ...string) Variable {
	v := axis(name, texts...)
	v.Shape, v.Dimensions = []int{1, 2}, []string{"j", "i"}
	return v
}

func TestUnpacking(t *testing.T) {
	for name, c := range map[string]struct {
		stored     array.Type
		attributes attributes
		data       []float64
		want       string
	}{
		"packed": {short, attributes{"scale_factor": of(single, 0.5), "add_offset": of(single, 3), "_FillValue": of(short, 4)},
			[]float64{2, 4, -32767}, "[4 NaN -16380.5]"},
		"default fill":   {single, nil, []float64{1, float64(float32(9.96921e36))}, "[1 NaN]"},
		"default, short": {short, nil, []float64{-32767, -32768}, "[NaN -32768]"},
		"default, byte":  {byte8, nil, []float64{-127}, "[NaN]"},
		"no default":     {byte8, attributes{"_Unsigned": {Text: "true"}}, []float64{-127}, "[129]"},
		"wider mark": {single, attributes{"missing_value": of(double, 1e20, -1)},
			[]float64{float64(float32(1e20)), -1, 0}, "[NaN NaN 0]"},
		"mark as text": {double, attributes{"missing_value": {Text: "-999.f\x00"}}, []float64{-999, 9}, "[NaN 9]"},
		"NaN as fill":  {double, attributes{"_FillValue": of(double, math.NaN())}, []float64{math.NaN(), 0}, "[NaN 0]"},
		"least":        {double, attributes{"valid_min": of(double, 0)}, []float64{-1, 0}, "[NaN 0]"},
		"greatest":     {double, attributes{"valid_max": of(double, 0)}, []float64{0, 1}, "[0 NaN]"},
		"stored range": {short, attributes{"valid_range": of(short, 0, 10), "scale_factor": of(single, 2)},
			[]float64{-1, 10, 11}, "[NaN 20 NaN]"},
		"range of values": {short, attributes{"valid_range": of(single, 0, 10), "scale_factor": of(single, -2)},
			[]float64{1, -5, -6}, "[NaN 10 NaN]"},
		"unsigned": {byte8, attributes{"_Unsigned": {Text: "true"}, "_FillValue": of(byte8, -1), "valid_range": of(byte8, 1, -3)},
			[]float64{0, 5, -128, -2, -1}, "[NaN 5 128 NaN NaN]"},
		"two scales": {short, attributes{"scale_factor": of(single, 1, 2)}, nil, `the scale_factor of "a" is not one number`},
		"no scale":   {short, attributes{"scale_factor": of(single, 0)}, nil, `the scale_factor of "a" is 0`},
	} {
		stored := Variable{dataset.Variable{Name: "a", Read: dataset.Values(c.data...)}, c.stored, c.attributes}
		variables, _ := Apply([]Variable{stored})
		data, err := variables[0].Read()
		got := fmt.Sprint(data)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestMeaning(t *testing.T) {
	for _, c := range []struct {
		file           []Variable
		aliases, doubt string
	}{
		{[]Variable{axis("a", "axis=X"), axis("b", "standard_name=projection_y_coordinate"), axis("c", "positive=up")}, "x,y,z", ""},
		{[]Variable{axis("lon", "axis=X", "units=degrees_east")}, "", "not a length"},
		{[]Variable{axis("lev", "axis=Z", "units=hPa", "positive=down")}, "", "not a length"},
		{[]Variable{axis("s", "axis=Z", "formula_terms=a: b")}, "", "not a length"},
		{[]Variable{values("lon", "units=degrees_east"), values("ground", "standard_name=altitude")}, ",", ""},
		{[]Variable{values("a", "standard_name=x_wind", "cell_methods=time: mean"), values("b", "standard_name=y_wind")}, "u,v", ""},
		{[]Variable{values("a", "standard_name=x_wind", "cell_methods=time: variance")}, "", ""},
		{[]Variable{values("a", "standard_name=x_wind standard_error")}, "", ""},
		{[]Variable{axis("a", "units=seconds since 2000-1-1"), values("b", "units=m/s")}, "t,", ""},
		{[]Variable{axis("a", "units=days since 2000-1-1"), values("b", "units=meter second-1")}, "t,", "no unit is converted"},
		{[]Variable{axis("a", "standard_name=depth")}, "z", "right-handed"},
		{[]Variable{axis("a", "standard_name=projection_x_coordinate"),
			values("b", "standard_name=eastward_wind", "grid_mapping=crs")}, "x,u", "not rotated"},
	} {
		variables, doubts := Apply(c.file)
		var aliases []string
		for _, v := range variables {
			aliases = append(aliases, v.Alias)
		}
		doubt := strings.Join(doubts, "; ")
		if strings.Join(aliases, ",") != c.aliases || !strings.Contains(doubt, c.doubt) || (doubt == "") != (c.doubt == "") {
			t.Errorf("%v: got %q and %q, want %q and %q", c.file[0].Attributes, aliases, doubt, c.aliases, c.doubt)
		}
	}
}

func TestDepthBesideAnUpwardVelocity(t *testing.T) {
	variables, doubts := Apply([]Variable{
		axis("sea/depth", "axis=Z", "positive=down", "bounds=edges", "units=Kilometres"),
		values("sea/edges", "axis=Z"),
		values("sea/wo", "standard_name=upward_sea_water_velocity"),
	})
	z, _ := variables[0].Read()
	if fmt.Sprint(z) != "[0 -10]" || variables[0].Unit != "km" || len(doubts) != 1 || !strings.Contains(doubts[0], `minus "sea/depth"`) {
		t.Errorf("z = %v %s, with the doubts %q", z, variables[0].Unit, doubts)
	}
	if edges := variables[1]; !edges.Aside || edges.Alias != "" {
		t.Errorf("the bounds are %+v", edges)
	}
}

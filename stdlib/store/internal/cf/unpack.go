package cf

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// defaultFill is what the NetCDF library leaves where nothing was written: NC_FILL_SHORT and its kin in netcdf.h.
var defaultFill = map[array.Type]float64{
	{Kind: 'i', Size: 1}: -127,
	{Kind: 'i', Size: 2}: -32767,
	{Kind: 'i', Size: 4}: -2147483647,
	{Kind: 'i', Size: 8}: -9223372036854775806,
	{Kind: 'u', Size: 1}: 255,
	{Kind: 'u', Size: 2}: 65535,
	{Kind: 'u', Size: 4}: 4294967295,
	{Kind: 'u', Size: 8}: 18446744073709551614,
	{Kind: 'f', Size: 4}: 0x1.ep122, // 9.969209968386869e36
	{Kind: 'f', Size: 8}: 0x1.ep122,
}

// unpacked reads the values: NaN for those that are missing, and scale_factor × stored + add_offset for the rest.
func (v Variable) unpacked() ([]float64, error) {
	scale, err := v.number("scale_factor", 1)
	if err != nil {
		return nil, err
	}
	offset, err := v.number("add_offset", 0)
	if err != nil {
		return nil, err
	}
	if scale == 0 {
		return nil, fmt.Errorf("the scale_factor of %q is 0", v.Name)
	}
	data, err := v.Read()
	if err != nil {
		return nil, err
	}
	missing := v.missing()
	low, high := v.validRange(scale, offset)
	unsigned := v.unsigned()
	for i, x := range data {
		if unsigned {
			x = v.withoutSign(x)
		}
		if _, found := slices.BinarySearch(missing, x); found || x < low || x > high {
			x = math.NaN()
		}
		if scale != 1 || offset != 0 {
			x = float64(scale*x) + offset // The conversion forbids a fused multiply-add, so all processors agree.
		}
		data[i] = x
	}
	return data, nil
}

// number returns an attribute that must be one number, if it is there.
func (v Variable) number(name string, absent float64) (float64, error) {
	if _, there := v.Attributes[name]; !there {
		return absent, nil
	}
	numbers := v.numbers(name)
	if len(numbers) != 1 {
		return 0, fmt.Errorf("the %s of %q is not one number", name, v.Name)
	}
	return numbers[0], nil
}

// missing returns the stored numbers that stand for no value, in order.
func (v Variable) missing() []float64 {
	marks := slices.Concat(v.numbers("_FillValue"), v.numbers("missing_value"))
	fill, hasDefault := defaultFill[array.Type{Kind: v.Type.Kind, Size: v.Type.Size}]
	// Without its sign the default is in the middle of the range, and so is taken for a value.
	if hasDefault && v.numbers("_FillValue") == nil && !v.unsigned() {
		marks = append(marks, fill)
	}
	for i, x := range marks {
		marks[i] = v.asStored(x)
	}
	slices.Sort(marks)
	return marks
}

// validRange returns the least and the greatest stored number that is a value.
func (v Variable) validRange(scale, offset float64) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	inValues := false
	for _, name := range []string{"valid_min", "valid_max", "valid_range"} {
		switch limits := v.numbers(name); {
		case name == "valid_min" && len(limits) == 1:
			low = limits[0]
		case name == "valid_max" && len(limits) == 1:
			high = limits[0]
		case name == "valid_range" && len(limits) == 2:
			low, high = limits[0], limits[1]
		default:
			continue
		}
		inValues = v.Attributes[name].Type.Kind == 'f' && v.Type.Kind != 'f'
	}
	if !inValues {
		return v.asStored(low), v.asStored(high)
	}
	// Real limits on packed integers are limits on the values, as in the NCEP reanalysis.
	low, high = math.Round((low-offset)/scale), math.Round((high-offset)/scale)
	return min(low, high), max(low, high)
}

// asStored returns a number of an attribute as the variable would hold it. So the double 1e20 matches the float 1e20.
func (v Variable) asStored(x float64) float64 {
	switch {
	case v.Type.Kind == 'f' && v.Type.Size == 4:
		return float64(float32(x))
	case v.unsigned():
		return v.withoutSign(x)
	}
	return x
}

// unsigned reports whether signed integers stand for unsigned ones, which the first formats lacked.
func (v Variable) unsigned() bool {
	return v.Type.Kind == 'i' && strings.EqualFold(v.text("_Unsigned"), "true")
}

func (v Variable) withoutSign(x float64) float64 {
	if x < 0 {
		return x + math.Ldexp(1, 8*v.Type.Size)
	}
	return x
}

package hdf5

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/cf"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/libhdf5"
)

// How NetCDF-4 marks a dimension that has no coordinates, and a variable that has a dimension's name and is not its axis.
const (
	bareDimension = "This is a netCDF dimension but not a netCDF variable"
	notAnAxis     = "_nc4_non_coord_"
)

// describePlain describes NetCDF-4, and any other file, by its dimension scales and the CF conventions.
func (f file) describePlain(d *dataset.Dataset) {
	isNetCDF := has(f.byPath[""], "_NCProperties") ||
		slices.ContainsFunc(f.arrays, func(o libhdf5.Object) bool { return has(o, "_Netcdf4Dimid") })
	if isNetCDF {
		d.Format = netCDFFormat
	}
	dimensions, aliases := f.dimensions()
	var stored []cf.Variable
	for _, o := range f.arrays {
		if strings.HasPrefix(o.Attributes["NAME"].Text(), bareDimension) {
			continue
		}
		v := cf.Variable{Variable: f.variable(o), Attributes: map[string]cf.Attribute{}}
		v.Name = strings.Replace(v.Name, notAnAxis, "", 1)
		v.Dimensions, v.Alias = dimensions[o.Path], aliases[o.Path]
		v.Aside = v.Name == dataset.Component
		if d.Format == netCDFFormat || o.Type.Kind == 'f' { // Elsewhere NetCDF's fill values are ordinary integers.
			v.Type = o.Type
		}
		for name, a := range o.Attributes {
			v.Attributes[name] = cf.Attribute{Text: a.Text(), Numbers: a.Numbers, Type: a.Type}
		}
		stored = append(stored, v)
	}
	d.Variables, d.Doubts = cf.Apply(stored)
	if has(f.byPath[""], "alfven_format") {
		f.describeOwn(d)
	} else {
		f.addTime(d)
	}
}

// dimensions returns by path the dimensions of the arrays that tell them, and the aliases of their axes.
func (f file) dimensions() (dimensions map[string][]string, aliases map[string]string) {
	dimensions, aliases = map[string][]string{}, map[string]string{}
	for _, o := range f.arrays {
		names := make([]string, len(o.Shape))
		for k := range names {
			names[k] = cmp.Or(scale(o, k), f.labelled(o, k), label(o, k))
		}
		if !nameComponent(names, o.Shape) {
			continue
		}
		dimensions[o.Path] = names
		for k, name := range names {
			axes := []string{name}
			if scale(o, k) != "" {
				axes = o.Scales[k]
			}
			for _, axis := range axes {
				if len(f.byPath[axis].Shape) == 1 && dimensions[axis] == nil {
					dimensions[axis] = []string{name}
				}
			}
			meaning := strings.ToLower(cmp.Or(label(o, k), f.byPath[name].Attributes["NAME"].Text()))
			isAxis := slices.Contains([]string{"x", "y", "z"}, meaning) || label(o, k) == "t"
			if isAxis && len(axes) == 1 {
				aliases[name] = meaning
			}
		}
	}
	f.shareDimensions(dimensions)
	return dimensions, aliases
}

// shareDimensions gives a grid of values that names none, such as a mask, those that all others of its shape have.
func (f file) shareDimensions(dimensions map[string][]string) {
	byShape := map[string][]string{}
	for _, o := range f.arrays {
		shape, own := fmt.Sprint(o.Shape), dimensions[o.Path]
		if usual, seen := byShape[shape]; own != nil && !seen {
			byShape[shape] = own
		} else if own != nil && !slices.Equal(own, usual) {
			byShape[shape] = nil
		}
	}
	for _, o := range f.arrays {
		if len(o.Shape) > 1 && o.Scales == nil && !has(o, "DIMENSION_LABELS") {
			dimensions[o.Path] = byShape[fmt.Sprint(o.Shape)]
		}
	}
}

// labelled returns the path of the list, beside an array or in the root, that has the label of its index k for a name.
func (f file) labelled(o libhdf5.Object, k int) string {
	for _, folder := range []string{path.Dir(o.Path), ""} {
		if axis := f.byPath[path.Join(folder, label(o, k))]; len(axis.Shape) == 1 {
			return axis.Path
		}
	}
	return ""
}

// nameComponent takes for the component a first or last index of 2 or 3 values, if it alone among three or more
// has no name. It reports whether all then have names.
func nameComponent(names []string, shape []int) bool {
	k := slices.Index(names, "")
	atEnd := k == 0 || k == len(names)-1
	if len(names) >= 3 && atEnd && (shape[k] == 2 || shape[k] == 3) {
		names[k] = dataset.Component
	}
	return len(names) > 0 && !slices.Contains(names, "")
}

// addTime adds the time of a snapshot that keeps it as an attribute of the root, and has no array of that name.
func (f file) addTime(d *dataset.Dataset) {
	names := []string{"t", "time", "Time"}
	isTime := func(v dataset.Variable) bool { return v.Alias == "t" || slices.Contains(names, path.Base(v.Name)) }
	for _, name := range names {
		if time := f.byPath[""].Attributes[name].Numbers; len(time) == 1 && !slices.ContainsFunc(d.Variables, isTime) {
			d.Variables = append(d.Variables, dataset.Variable{Name: name, Alias: "t", Read: dataset.Values(time...)})
		}
	}
}

// describeOwn adds the notes that our own files keep as attributes of the root.
// It also leaves out a last snapshot that has no time, as a killed run may leave one.
func (f file) describeOwn(d *dataset.Dataset) {
	times := f.byPath["t"].Shape
	for i, v := range d.Variables {
		if v.Read == nil || len(times) != 1 || len(v.Dimensions) < 2 || v.Dimensions[0] != "t" || v.Shape[0] <= times[0] {
			continue
		}
		d.Variables[i].Shape = slices.Concat(times, v.Shape[1:])
		d.Variables[i].Read = func() ([]float64, error) {
			values, err := v.Read()
			return values[:len(values)/v.Shape[0]*times[0]], err
		}
	}
	notes := f.byPath[""].Attributes
	for _, name := range slices.Sorted(maps.Keys(notes)) {
		if numbers := notes[name].Numbers; numbers != nil {
			note := dataset.Variable{Name: name, Shape: []int{len(numbers)}, Aside: true, Read: dataset.Values(numbers...)}
			d.Variables = append(d.Variables, note)
		}
	}
}

package assemble

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
)

// readShaped reads one of our own files of version 2.
func (j *job) readShaped() (c Contents, err error) {
	if c.Axes, err = j.shapedAxes(); err != nil {
		return c, err
	}
	b := block{exact: true}
	for i, v := range j.file.Variables {
		if v.Name == "t" || v.Alias == "t" {
			j.roles.Time = []int{i}
			if b.times, err = note(j.file, v.Name); err != nil || len(b.times) == 0 {
				return c, errors.Join(err, errors.New("its time is damaged"))
			}
		}
		if v.Name == ValuesKey {
			j.roles.Components = []int{i}
		}
	}
	shape := []int{max(1, len(b.times))}
	for _, a := range c.Axes {
		shape = append(shape, len(a.Nodes))
	}
	if b.values, err = j.shapedValues(shape); err != nil {
		return c, err
	}
	c.Components = len(b.values)
	return c, b.fill(&c)
}

func (j *job) shapedAxes() (axes []interp.Axis, err error) {
	dims := len(j.own.periodic)
	need := func(key string, count int) []float64 {
		numbers, problem := note(j.file, key)
		if problem == nil && (len(numbers) == 0 || count > 0 && len(numbers) != count || slices.ContainsFunc(numbers, isGap)) {
			problem = fmt.Errorf("its array %q is missing or damaged", key)
		}
		err = errors.Join(err, problem)
		return numbers
	}
	kind, modes, wavenumbers, bounds := need(GeometryKey, 1), need(ModeKey, dims), need(WavenumberKey, dims), need(BoundsKey, 2*dims)
	if err != nil {
		return nil, err
	}
	if !slices.Contains([]float64{0, 1, 2}, kind[0]) {
		return nil, fmt.Errorf("its %q is %g, which is none of 0, 1 and 2", GeometryKey, kind[0])
	}
	for k, name := range CoordinateNames[int(kind[0])][:dims] {
		a := interp.Axis{Nodes: need(name, 0)}
		if err != nil {
			return nil, err
		}
		if !slices.IsSorted(a.Nodes) || wavenumbers[k] != 0 && len(a.Nodes) != 2 {
			return nil, fmt.Errorf("its array %q is damaged", name)
		}
		if j.own.periodic[k] != 0 {
			a.Period = j.own.shifts[k*dims+k]
		}
		shapeAxis(&a, modes[k] != 0, wavenumbers[k], bounds[2*k], bounds[2*k+1])
		axes = append(axes, a)
	}
	return axes, nil
}

// shapedValues returns each component, with the given shape: that of time and the axes.
func (j *job) shapedValues(shape []int) (values []array.Array, err error) {
	key := ValuesKey
	if j.own.firstFastest {
		key = VTKValuesKey
	}
	v, found := named(j.file, key)
	if !found {
		return nil, fmt.Errorf("its array %q is missing", key)
	}
	all, err := v.Array()
	if err != nil {
		return nil, err
	}
	size, dims := count(shape), len(shape)-1
	fits := j.own.firstFastest || len(all.Shape) > dims && slices.Equal(all.Shape[len(all.Shape)-dims:], shape[1:])
	if !fits || size == 0 || len(all.Data) == 0 || len(all.Data)%size != 0 {
		return nil, fmt.Errorf("its array %q has the shape %v, which does not fit its axes, %v", key, all.Shape, shape[1:])
	}
	if slices.ContainsFunc(all.Data, isGap) {
		return nil, fmt.Errorf("its array %q is not finite", key)
	}
	// The indices are time, component and the axes or, in VTK, all those in reverse.
	all.Shape = slices.Insert(slices.Clone(shape), 1, len(all.Data)/size)
	order := []int{1, 0, 2, 3, 4}[:len(all.Shape)]
	if j.own.firstFastest {
		slices.Reverse(all.Shape)
		for k := range order {
			order[k] = len(order) - 1 - order[k]
		}
	}
	all = all.Transpose(order...)
	for c := range all.Shape[0] {
		values = append(values, all.Part(c))
	}
	return values, nil
}

// placeAxes gives a table in r, θ, φ or z all three axes, with symmetry along those on which it has no extent.
// Slots tells where each of its own belongs, and is nil for any other table.
func (c *Contents) placeAxes(slots []int) {
	if slots == nil || c.Mesh[0] != nil {
		return
	}
	axes := slices.Repeat([]interp.Axis{{Nodes: []float64{0}}}, 3)
	for k, a := range c.Axes {
		if c.directions != nil { // Constant coordinates have been dropped.
			k = c.directions[k]
		}
		axes[slots[k]] = a
	}
	for k := range axes {
		axes[k].Symmetric = len(axes[k].Nodes) == 1
	}
	c.Axes, c.keepsAxes = axes, true
}

// takeShapeOf makes the axes those of a grid, on whose points the data lie.
func (c *Contents) takeShapeOf(g *grid.Grid) {
	if geometry.IsPlain(g) {
		return
	}
	for k := range c.Axes {
		a := g.Axis(k)
		lo, hi := a.Bounds()
		shapeAxis(&c.Axes[k], a.IsMode(), a.Wavenumber(), lo, hi)
	}
	c.keepsAxes = true
}

// shapeAxis makes an axis reach from lo to hi: along a mode, or over the half cell next to the axis of symmetry.
func shapeAxis(a *interp.Axis, isMode bool, wavenumber, lo, hi float64) {
	a.Symmetric, a.Wavenumber = len(a.Nodes) == 1, math.Abs(wavenumber)
	if isMode {
		a.Period = 0
	} else if a.Period == 0 {
		a.Overhang = [2]float64{max(0, a.Nodes[0]-lo), max(0, hi-a.Nodes[len(a.Nodes)-1])}
	}
}

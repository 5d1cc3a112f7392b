package store

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/lattice"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// notes are what our own files tell about their grid.
type notes struct {
	periodic, shifts []float64
	shaped           bool // whether it is of version 2
}

// readNotes returns nil for a file that another program wrote.
func readNotes(get func(key string) ([]float64, error)) (*notes, error) {
	version, err := get(formatKey)
	if err != nil || version == nil {
		return nil, err
	}
	if len(version) != 1 || version[0] != plainVersion && version[0] != shapedVersion {
		return nil, fmt.Errorf("it has format version %.6g, and this release reads up to version %d: use a newer release",
			version[:min(1, len(version))], shapedVersion)
	}
	n := notes{shaped: version[0] == shapedVersion}
	if n.periodic, err = get(periodicKey); err != nil {
		return nil, err
	}
	if n.shifts, err = get(periodKey); err != nil {
		return nil, err
	}
	if dims := len(n.periodic); dims < 1 || dims > 3 || len(n.shifts) != dims*dims {
		return nil, fmt.Errorf("its arrays %q and %q are missing or damaged", periodicKey, periodKey)
	}
	return &n, checkFinite(periodKey, array.Array{Shape: []int{len(n.shifts)}, Data: n.shifts})
}

// apply makes the axes periodic that were so when the file was written.
func (n *notes) apply(d *contents) error {
	if n == nil {
		return nil
	}
	dims := len(n.periodic)
	if dims != len(d.Axes) {
		return fmt.Errorf("its array %q is for %d axes, and its grid has %d", periodicKey, dims, len(d.Axes))
	}
	for k, periodic := range n.periodic {
		switch {
		case periodic == 0:
		case d.Mesh[0] != nil:
			d.Axes[k].Period, d.Shift[k] = float64(len(d.Axes[k].Nodes)), [2]float64(n.shifts[2*k:])
		default:
			d.Axes[k].Period = n.shifts[k*dims+k]
		}
	}
	return nil
}

func checkFinite(name string, a array.Array) error {
	if p := slices.IndexFunc(a.Data, func(v float64) bool { return v-v != 0 }); p >= 0 {
		return fmt.Errorf("array %q holds %g at the index %v: every value must be finite", name, a.Data[p], a.Index(p))
	}
	return nil
}

// A block is values on a grid whose order is known.
type block struct {
	times  []float64     // nil if unknown
	values []array.Array // of each component, indexed by time (always), x, y and z
	exact  bool          // whether coordinates are known not to be rounded
}

// axis turns a coordinate that falls round, and index k of the values with it.
func (b block) axis(name string, x []float64, k int) (interp.Axis, error) {
	if err := checkFinite(name, array.Array{Shape: []int{len(x)}, Data: x}); err != nil {
		return interp.Axis{}, err
	}
	falls := x[0] > x[len(x)-1]
	for i := 1; i < len(x); i++ {
		if x[i] == x[i-1] || x[i] < x[i-1] != falls {
			return interp.Axis{}, fmt.Errorf("%s must rise or fall steadily, but goes from %g to %g at the index %d", name, x[i-1], x[i], i)
		}
	}
	if falls {
		slices.Reverse(x)
		for _, a := range b.values {
			a.Reverse(k)
		}
	}
	if b.exact {
		return interp.Axis{Nodes: x}, nil
	}
	return lattice.Axis(x), nil
}

// onAxes places the block on a product of axes.
func (b block) onAxes(axes [][]float64) (contents, error) {
	var d contents
	for k, x := range axes {
		a, err := b.axis(coordinateKeys[k:k+1], x, k+1)
		if err != nil {
			return d, err
		}
		d.Axes = append(d.Axes, a)
	}
	return d, b.fill(&d)
}

func (b block) fill(d *contents) (err error) {
	if b.times != nil {
		if d.Time, err = b.axis("t", b.times, 0); err != nil {
			return err
		}
	}
	d.Frames = make([]interp.Frame, b.values[0].Shape[0])
	for i := range d.Frames {
		for _, a := range b.values {
			d.Frames[i] = append(d.Frames[i], a.Part(i).Data)
		}
	}
	return nil
}

// onPoints places the block on points that are given one by one. They form a
// product of axes in some order, or else a curvilinear grid in the plane.
func (b block) onPoints(points []array.Array, curvilinear bool) (contents, error) {
	if axes, order := separate(points); axes != nil && !curvilinear {
		for c, a := range b.values {
			b.values[c] = a.Transpose(order...)
		}
		return b.onAxes(axes)
	}
	shape := points[0].Shape
	if len(points) != 2 || len(shape) != 2 || min(shape[0], shape[1]) < 2 {
		return contents{}, errors.New("its points form neither a product of axes nor a curvilinear grid in the plane of x and y")
	}
	d := contents{Data: interp.Data{Axes: lattice.Counting(shape...), Mesh: [2][]float64{points[0].Data, points[1].Data}}}
	return d, b.fill(&d)
}

// separate returns the axes if each coordinate follows an index of its own, and
// the order into which to transpose a block's values.
func separate(points []array.Array) (axes [][]float64, order []int) {
	if len(points) != len(points[0].Shape) {
		return nil, nil
	}
	order = []int{0}
	for _, a := range points {
		tolerance := 1e-14 * max(math.Abs(slices.Min(a.Data)), math.Abs(slices.Max(a.Data)))
		found := false
		for k, stride := range a.Strides() {
			x := make([]float64, a.Shape[k])
			for i := range x {
				x[i] = a.Data[i*stride]
			}
			found = !slices.Contains(order, k+1) && (len(x) == 1 || x[0] != x[1])
			for p := 0; found && p < len(a.Data); p++ {
				found = math.Abs(a.Data[p]-x[p/stride%len(x)]) <= tolerance
			}
			if found {
				axes, order = append(axes, x), append(order, k+1)
				break
			}
		}
		if !found {
			return nil, nil
		}
	}
	return axes, order
}

// pick returns the arrays that the user has named.
func pick(names, wanted []string) ([]int, error) {
	picked := make([]int, len(wanted))
	for i, name := range wanted {
		var err error
		if picked[i], err = roles.Find(names, name); err != nil {
			return nil, err
		}
	}
	return picked, nil
}

package matlab

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// An entry is one array, or the frames that a cell array holds, or one field of every element of an array of structures.
type entry struct {
	name   string
	source source
	frames []*matrix
}

// A listing is the entries of a file.
type listing []entry

// add lists the arrays within some frames. The field u of a structure s is called s/u.
func (l *listing) add(s source, name string, frames []*matrix) {
	first := frames[0]
	isUnlike := func(m *matrix) bool {
		return m.class != structClass || !slices.Equal(m.fields, first.fields) || len(m.items) != len(first.fields)
	}
	switch {
	case len(*l) > dataset.MaxVariables:
	case len(frames) == 1 && first.class == cellClass && len(first.items) > 0:
		l.add(s, name, first.items)
	case len(first.fields) > 0 && (len(frames) == 1 || !slices.ContainsFunc(frames, isUnlike)):
		for k, field := range first.fields {
			var items []*matrix
			for _, m := range frames {
				for i := k; i < len(m.items); i += len(m.fields) {
					items = append(items, m.items[i])
				}
			}
			l.add(s, name+"/"+field, items)
		}
	default:
		*l = append(*l, entry{name, s, frames})
	}
}

func (l listing) variables() (variables []dataset.Variable, err error) {
	if len(l) > dataset.MaxVariables {
		return nil, fmt.Errorf("it holds more than the limit of %d arrays", dataset.MaxVariables)
	}
	for _, e := range l {
		variables = append(variables, e.variable())
	}
	return variables, l.shareCoordinates(variables)
}

// variable has MATLAB's own shape. Several frames make one more index, the last, as cat(3, u{:}) does.
func (e entry) variable() dataset.Variable {
	v := dataset.Variable{Name: e.name, Group: strings.Contains(e.name, "/"), Shape: e.frames[0].shape}
	isOther := func(m *matrix) bool { return !m.isNumeric() && m.class != sparseClass }
	filled := slices.IndexFunc(e.frames, func(m *matrix) bool { return !m.isEmpty() })
	if filled < 0 || slices.ContainsFunc(e.frames, isOther) {
		return v
	}
	shape := slices.Clone(e.frames[filled].shape)
	if len(e.frames) > 1 {
		shape = append(shape, len(e.frames))
	}
	v.Shape = shape
	v.Read = func() ([]float64, error) { return e.read(shape) }
	return v
}

// check tells why the frames make no array of real numbers.
func (e entry) check() error {
	for i, m := range e.frames {
		switch {
		case m.isComplex:
			return fmt.Errorf("array %q is complex: save its real part", e.name)
		case m.class == sparseClass:
			return fmt.Errorf("array %q is sparse: save it in full", e.name)
		case !slices.Equal(m.shape, e.frames[0].shape):
			return fmt.Errorf("frame %d of %q has the shape %v, and the first has %v", i+1, e.name, m.shape, e.frames[0].shape)
		}
	}
	return nil
}

// eachFrame reads them in one pass.
func (e entry) eachFrame(use func(stored []float64)) error {
	if err := e.check(); err != nil {
		return err
	}
	n, err := array.Count(e.frames[0].shape...)
	if err != nil {
		return err
	}
	stream, err := e.source.open()
	if err != nil {
		return err
	}
	for _, m := range e.frames {
		if err := stream.skipTo(m.at); err != nil {
			return err
		}
		stored, err := array.Read(stream, m.stored, n)
		if err != nil {
			return err
		}
		use(stored)
	}
	return stream.verify()
}

func (e entry) read(shape []int) ([]float64, error) {
	if err := e.check(); err != nil {
		return nil, err
	}
	n, err := array.Count(shape...)
	if err != nil {
		return nil, err
	}
	const copies = 3 // as read, as gathered and as transposed
	if err := memory.Check("the data", copies*8*float64(n)); err != nil {
		return nil, err
	}
	data := make([]float64, 0, n)
	if err := e.eachFrame(func(stored []float64) { data = append(data, stored...) }); err != nil {
		return nil, err
	}
	// MATLAB's first index runs fastest.
	stored := array.Array{Shape: slices.Clone(shape), Data: data}
	slices.Reverse(stored.Shape)
	order := make([]int, len(shape))
	for k := range order {
		order[k] = len(order) - 1 - k
	}
	return stored.Transpose(order...).Data, nil
}

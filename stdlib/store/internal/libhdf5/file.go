package libhdf5

import (
	"fmt"
	"math"
	"path"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// maxDepth is how deep groups may lie in one another, and virtual arrays in others.
const maxDepth = 32

// A File is an open HDF5 file.
type File struct{ handle id }

// An Object is a group or an array.
type Object struct {
	// Path has no slash in front, and is empty for the root.
	Path       string
	Group      bool
	Attributes map[string]Attribute

	Shape []int
	// Type is zero for what is not real numbers.
	Type array.Type
	// Scales has for each index the paths of the dimension scales that are attached to it, or is nil.
	Scales [][]string
}

// Open opens a file for reading.
func Open(path string) (f File, err error) {
	err = locked(func() { f.handle = must(lib.H5Fopen(path, readOnly, defaults)) })
	return f, err
}

// Close closes the file. Its error tells whether all was written.
func (f File) Close() error {
	return locked(func() { must(lib.H5Fclose(f.handle)) })
}

// List returns the root and all that it leads to, if that is no more than limit objects.
// It leaves out what has a name that starts with #, under which MATLAB keeps the contents of cells and objects.
func (f File) List(limit int) ([]Object, error) {
	w := walk{limit: limit, paths: map[address]string{}, scales: map[int][][]address{}}
	if err := locked(func() { w.visit(f.handle, "/", "") }); err != nil {
		return nil, fmt.Errorf("at %.100q: %w", "/"+w.current, err)
	}
	for i, byIndex := range w.scales {
		o := &w.objects[i]
		o.Scales = make([][]string, len(o.Shape))
		for k, attached := range byIndex {
			for _, scale := range attached {
				if path, known := w.paths[scale]; known {
					o.Scales[k] = append(o.Scales[k], path)
				}
			}
		}
	}
	return w.objects, nil
}

// An address tells an object from all others, also from those of other files.
type address struct {
	file   string
	offset uint64
}

func addressOf(object id) (a address) {
	a.file = fetch(func(name *byte, size uintptr) int64 { return lib.H5Fget_name(object, name, size) })
	must(lib.H5Rcreate(&a.offset, object, ".", toObject, -1))
	return a
}

// A walk goes through a file's groups, each once.
type walk struct {
	limit, links int
	current      string
	objects      []Object
	paths        map[address]string
	scales       map[int][][]address // by the place in objects
}

func (w *walk) visit(parent id, name, fullPath string) {
	w.current = fullPath
	w.links++
	if w.links > w.limit || strings.Count(fullPath, "/") > maxDepth {
		refuse("the file goes beyond the limit of %d groups and arrays, %d deep", w.limit, maxDepth)
	}
	object := lib.H5Oopen(parent, name, defaults)
	if object < 0 {
		refuse("it is damaged, or is a link to something that is missing: %w", lastFailure())
	}
	defer release(object)
	kind := lib.H5Iget_type(object)
	if kind != kindGroup && kind != kindArray {
		return
	}
	here := addressOf(object)
	if _, seen := w.paths[here]; !seen {
		w.paths[here] = fullPath
	} else if kind == kindGroup {
		return
	}
	o := Object{Path: fullPath, Group: kind == kindGroup, Attributes: attributesOf(object)}
	if kind == kindArray {
		o.Shape, _ = shapeOf(object)
		o.Type = typeOf(object)
		if _, has := o.Attributes[scalesAttribute]; has {
			w.scales[len(w.objects)] = scalesOf(object, len(o.Shape), here.file)
		}
		if size(o.Shape) == 0 { // A virtual array is empty if all its sources are missing.
			checkSources(object, map[address]bool{}, 0)
		}
		w.objects = append(w.objects, o)
		return
	}
	w.objects = append(w.objects, o)
	collected = nil
	must(lib.H5Literate(object, byName, increasing, nil, collectName, 0))
	for _, member := range collected {
		if !strings.HasPrefix(member, "#") {
			w.visit(object, member, path.Join(fullPath, member))
		}
	}
}

// shapeOf returns an array's shape, and the most that it can grow to along its first index.
func shapeOf(a id) (shape []int, room int) {
	space := must(lib.H5Dget_space(a))
	defer release(space)
	sizes, largest := make([]uint64, maxRank), make([]uint64, maxRank)
	rank := must(lib.H5Sget_simple_extent_dims(space, sizes, largest))
	if rank == 0 && must(lib.H5Sget_simple_extent_npoints(space)) == 0 {
		return []int{0}, 0
	}
	for _, n := range sizes[:rank] {
		shape = append(shape, int(min(n, math.MaxInt)))
	}
	return shape, int(min(largest[0], math.MaxInt))
}

// size is the number of values in a shape, which may be more than an int can hold.
func size(shape []int) float64 {
	n := 1.0
	for _, m := range shape {
		n *= float64(m)
	}
	return n
}

func typeOf(a id) array.Type {
	typ := must(lib.H5Dget_type(a))
	defer release(typ)
	return numberType(typ)
}

// numberType describes a type, but for its byte order. It is zero for what is not real numbers.
func numberType(typ id) array.Type {
	var kind byte
	switch must(lib.H5Tget_class(typ)) {
	case classFloat:
		kind = 'f'
	case classInteger, classEnum: // h5py saves booleans as an enumeration.
		kind = 'i'
		if must(lib.H5Tget_sign(typ)) == unsigned {
			kind = 'u'
		}
	}
	bytes := lib.H5Tget_size(typ)
	if kind == 0 || bytes == 0 || bytes > 16 {
		return array.Type{}
	}
	return array.Type{Kind: kind, Size: int(bytes)}
}

package libhdf5

import (
	"bytes"
	"slices"
	"unsafe"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// The attributes by which an array names its dimension scales, and a scale its arrays, as in the
// HDF5 Dimension Scale Specification.
const (
	scalesAttribute = "DIMENSION_LIST"
	usersAttribute  = "REFERENCE_LIST"
)

// maxAttributeBytes is the size of the largest attribute that is read. Larger ones are left empty.
const maxAttributeBytes = 1 << 16

// An Attribute holds strings, numbers that are stored as Type, or neither.
type Attribute struct {
	Strings []string
	Numbers []float64
	Type    array.Type
}

// Text returns the first string, or "".
func (a Attribute) Text() string {
	if len(a.Strings) == 0 {
		return ""
	}
	return a.Strings[0]
}

func attributesOf(object id) map[string]Attribute {
	collected = nil
	must(lib.H5Aiterate2(object, byName, increasing, nil, collectName, 0))
	attributes := map[string]Attribute{}
	for _, name := range collected {
		attributes[name] = readAttribute(object, name)
	}
	return attributes
}

func readAttribute(object id, name string) (a Attribute) {
	attribute := must(lib.H5Aopen(object, name, defaults))
	defer release(attribute)
	typ := must(lib.H5Aget_type(attribute))
	defer release(typ)
	n, width := lengthOf(attribute), int(lib.H5Tget_size(typ))
	if n == 0 || width == 0 || n > maxAttributeBytes/width {
		return a
	}
	switch a.Type = numberType(typ); {
	case a.Type.Kind != 0:
		a.Numbers = make([]float64, n)
		must(lib.H5Aread(attribute, lib.H5T_NATIVE_DOUBLE, unsafe.Pointer(&a.Numbers[0])))
	case lib.H5Tget_class(typ) != classString:
	case must(lib.H5Tis_variable_str(typ)) > 0:
		starts := make([]*byte, n)
		must(lib.H5Aread(attribute, typ, unsafe.Pointer(&starts[0])))
		for _, start := range starts {
			a.Strings = append(a.Strings, goString(start))
			lib.H5free_memory(unsafe.Pointer(start))
		}
	default:
		all := make([]byte, n*width)
		must(lib.H5Aread(attribute, typ, unsafe.Pointer(&all[0])))
		for padded := range slices.Chunk(all, width) {
			text, _, _ := bytes.Cut(padded, []byte{0})
			a.Strings = append(a.Strings, string(bytes.TrimRight(text, " ")))
		}
	}
	return a
}

func lengthOf(attribute id) int {
	space := must(lib.H5Aget_space(attribute))
	defer release(space)
	return int(must(lib.H5Sget_simple_extent_npoints(space)))
}

// scalesOf returns for each index of an array, which is in the given file, the scales that are attached to it.
func scalesOf(a id, rank int, file string) [][]address {
	attribute := must(lib.H5Aopen(a, scalesAttribute, defaults))
	defer release(attribute)
	stored := must(lib.H5Aget_type(attribute))
	defer release(stored)
	if rank == 0 || lengthOf(attribute) != rank || lib.H5Tget_class(stored) != classSequence {
		return nil
	}
	typ := must(lib.H5Tvlen_create(lib.H5T_STD_REF_OBJ))
	defer release(typ)
	lists := make([]sequence, rank)
	must(lib.H5Aread(attribute, typ, unsafe.Pointer(&lists[0])))
	scales := make([][]address, rank)
	for k, list := range lists {
		for _, offset := range unsafe.Slice(list.addresses, list.length) {
			scales[k] = append(scales[k], address{file, offset})
		}
		lib.H5free_memory(unsafe.Pointer(list.addresses))
	}
	return scales
}

package libhdf5

import (
	"math"
	"os"
	"path/filepath"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// An array of more than smallArray bytes may be at most maxCompression times as large as its storage.
// Deflate reaches 1032.
const smallArray, maxCompression = 64 << 20, 2000

// Read returns the values of an array. Those that equal a fill value other than 0 are NaN.
// Without such a value, it is an error if part of the array was never written.
func (f File) Read(path string) (values []float64, err error) {
	err = locked(func() {
		a := must(lib.H5Oopen(f.handle, path, defaults))
		defer release(a)
		shape, _ := shapeOf(a)
		n, err := array.Count(shape...)
		if err == nil && n > 0 {
			checkStorage(a, fillOf(a) != 0)
			checkSources(a, map[address]bool{}, 0)
			values, err = array.Make(n)
		}
		if err != nil {
			refuse("%w", err)
		}
		if n == 0 {
			return
		}
		moveAll(lib.H5Dread, a, 0, values)
		if fill := fillOf(a); fill != 0 {
			for i, x := range values {
				if x == fill {
					values[i] = math.NaN()
				}
			}
		}
	})
	return values, err
}

// fillOf returns what the library gives for the values of an array that were never written.
func fillOf(a id) (fill float64) {
	creation := must(lib.H5Dget_create_plist(a))
	defer release(creation)
	var how int32
	must(lib.H5Pfill_value_defined(creation, &how))
	if how == fillOfTheUsers {
		must(lib.H5Pget_fill_value(creation, lib.H5T_NATIVE_DOUBLE, &fill))
	}
	return fill
}

// checkStorage refuses an array that its file cannot hold, or that has gaps which are not marked.
func checkStorage(a id, marked bool) {
	creation := must(lib.H5Dget_create_plist(a))
	defer release(creation)
	layout := must(lib.H5Pget_layout(creation))
	if layout == layoutVirtual {
		return
	}
	if must(lib.H5Pget_external_count(creation)) > 0 {
		refuse("its values are in a raw file of their own, which is not read: run h5repack on the file")
	}
	shape, _ := shapeOf(a)
	stored := float64(lib.H5Dget_storage_size(a))
	claimed := size(shape) * float64(typeOf(a).Size)
	file, err := os.Stat(addressOf(a).file)
	switch {
	case err != nil:
		refuse("%w", err)
	case stored == 0 && claimed > 0:
		refuse("its values were never written")
	case stored > float64(file.Size()) || layout != layoutChunked && claimed > stored:
		refuse("%w", array.ErrShort)
	case layout == layoutChunked && !marked:
		checkChunks(a, creation, shape)
	}
	if claimed > smallArray && claimed > maxCompression*stored {
		refuse("it claims %.3g bytes and stores %.3g, beyond the limit of %d to 1", claimed, stored, maxCompression)
	}
}

func checkChunks(a, creation id, shape []int) {
	needed := countChunks(shape, chunkOf(creation))
	space := must(lib.H5Dget_space(a))
	defer release(space)
	var written uint64
	must(lib.H5Dget_num_chunks(a, space, &written))
	if float64(written) < needed {
		refuse("only %d of its %.0f chunks were written, and the rest would pass for zeros", written, needed)
	}
}

// checkSources refuses a virtual array that its sources do not fill, since the library would give zeros for the rest.
// Checked holds the arrays that have passed.
func checkSources(a id, checked map[address]bool, depth int) {
	creation := must(lib.H5Dget_create_plist(a))
	defer release(creation)
	here := addressOf(a)
	if must(lib.H5Pget_layout(creation)) != layoutVirtual || checked[here] {
		return
	}
	if depth > maxDepth {
		refuse("it is a virtual array that is made of itself")
	}
	var count uintptr
	must(lib.H5Pget_virtual_count(creation, &count))
	supplied := 0.0
	for i := range count {
		source := openSource(creation, i, here.file)
		func() {
			defer release(source)
			checkStorage(source, false)
			checkSources(source, checked, depth+1)
			supplied += supply(creation, i, source)
		}()
	}
	if shape, _ := shapeOf(a); supplied < size(shape) {
		refuse("it is a virtual array whose sources hold only %.0f of its %.0f values", supplied, size(shape))
	}
	checked[here] = true
}

// openSource opens source i of a virtual array in the file parent. It looks where the library does first.
func openSource(creation id, i uintptr, parent string) id {
	path := fetch(func(name *byte, size uintptr) int64 { return lib.H5Pget_virtual_filename(creation, i, name, size) })
	name := fetch(func(name *byte, size uintptr) int64 { return lib.H5Pget_virtual_dsetname(creation, i, name, size) })
	folder, _ := filepath.Split(parent)
	switch {
	case path == ".":
		path = parent
	case !filepath.IsAbs(path):
		path = folder + path
	case !isFile(path):
		path = folder + filepath.Base(path)
	}
	if !isFile(path) {
		refuse("it is a virtual array, and its source %.200q is missing", path)
	}
	file := must(lib.H5Fopen(path, readOnly, defaults))
	defer release(file)
	source := lib.H5Oopen(file, name, defaults)
	if source < 0 {
		refuse("it is a virtual array, and its source %.200q lacks %.100q", path, name)
	}
	return source
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// supply returns how many values of a virtual array come from its source i.
func supply(creation id, i uintptr, source id) float64 {
	shape, _ := shapeOf(source)
	target := must(lib.H5Pget_virtual_vspace(creation, i))
	defer release(target)
	wanted := lib.H5Sget_select_npoints(target)
	if wanted < 0 { // The selection has no limit, and grows with the source.
		return size(shape)
	}
	taken := must(lib.H5Pget_virtual_srcspace(creation, i))
	defer release(taken)
	if lib.H5Sget_select_type(taken) == hyperslabs {
		first, last := make([]uint64, maxRank), make([]uint64, maxRank)
		must(lib.H5Sget_select_bounds(taken, first, last))
		for k, n := range shape {
			if last[k] >= uint64(n) {
				return 0
			}
		}
	}
	return min(float64(wanted), size(shape))
}

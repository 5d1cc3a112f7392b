package libhdf5

import (
	"maps"
	"slices"
	"unsafe"
)

// An Array describes one of float64 in the root of a new file.
type Array struct {
	Name  string
	Shape []int
	// Room, if not zero, is how far the first index can grow.
	Room int
	// Dimensions names the scale of each index. An array is a scale if it names itself.
	Dimensions []string
	Attributes map[string]Attribute
}

// Create makes a file with these arrays, whose values are yet to be written, and these attributes of the root.
//
// An array with Room gets all of it at once, as a hole in the file, and has no index of its chunks: the
// "implicit index" of the HDF5 File Format Specification. So [File.Resize] changes nothing but the size in its header.
func Create(path string, arrays []Array, attributes map[string]Attribute) (f File, err error) {
	err = locked(func() {
		// The oldest superblock has no mark of a writer at work, which would lock readers out after a kill.
		oldest := writeAccess(formatEarliest)
		defer release(oldest)
		must(lib.H5Fclose(must(lib.H5Fcreate(path, truncate, defaults, oldest))))

		access := writeAccess(format110)
		defer release(access)
		f.handle = must(lib.H5Fopen(path, readWrite, access))
		handles := map[string]id{}
		for _, a := range arrays {
			handles[a.Name] = createArray(f.handle, a)
			defer release(handles[a.Name])
		}
		for _, a := range arrays {
			writeAttributes(handles[a.Name], a.Attributes)
		}
		attachScales(arrays, handles)
		writeAttributes(f.handle, attributes)
	})
	if err != nil && f.handle != 0 {
		_ = f.Close() // The first error tells the cause.
	}
	return f, err
}

// Edit opens a file for reading and writing.
func Edit(path string) (File, error) { return openUnlocked(path, readWrite) }

// Review opens for reading a file that only this process writes. Unlike [Open], it takes no lock.
func Review(path string) (File, error) { return openUnlocked(path, readOnly) }

func openUnlocked(path string, flags uint32) (f File, err error) {
	err = locked(func() {
		access := writeAccess(formatEarliest)
		defer release(access)
		f.handle = must(lib.H5Fopen(path, flags, access))
	})
	return f, err
}

// writeAccess asks for no lock, which some file systems lack, and which would end a run whose file someone is looking at.
// It asks for no buffers, so that values reach the file, or fail to, when they are written.
func writeAccess(oldestFormat int32) id {
	access := must(lib.H5Pcreate(lib.H5P_CLS_FILE_ACCESS_ID))
	if lib.H5Pset_file_locking != nil {
		must(lib.H5Pset_file_locking(access, false, true))
	}
	must(lib.H5Pset_cache(access, 0, 0, 0, 0))
	must(lib.H5Pset_sieve_buf_size(access, 0))
	must(lib.H5Pset_libver_bounds(access, oldestFormat, format110))
	return access
}

// RunLength returns how many values [File.Write] best takes at a time: those of the last few indices of a shape.
func RunLength(shape []int) int { return int(size(runShape(shape))) }

// runShape returns the shape of a chunk.
func runShape(shape []int) []int {
	const most = 1 << 20
	run := slices.Clone(shape)
	for k := 0; k < len(run)-1 && size(run) > most; k++ {
		run[k] = 1
	}
	return run
}

func createArray(file id, a Array) id {
	creation := must(lib.H5Pcreate(lib.H5P_CLS_DATASET_CREATE_ID))
	defer release(creation)
	must(lib.H5Pset_obj_track_times(creation, false)) // So the same field gives the same bytes.
	must(lib.H5Pset_fill_time(creation, fillNever))
	largest := a.Shape
	if a.Room > 0 {
		largest = slices.Concat([]int{a.Room}, a.Shape[1:])
		chunk := slices.Concat([]int{1}, runShape(a.Shape[1:]))
		must(lib.H5Pset_chunk(creation, int32(len(chunk)), sizes(chunk)))
		must(lib.H5Pset_alloc_time(creation, allocateEarly))
	}
	space := newSpace(a.Shape, largest)
	defer release(space)
	return must(lib.H5Dcreate2(file, a.Name, lib.H5T_NATIVE_DOUBLE, space, defaults, creation, defaults))
}

// attachScales writes the attributes of the HDF5 Dimension Scale Specification, on which NetCDF-4 builds.
func attachScales(arrays []Array, handles map[string]id) {
	type user struct {
		array uint64
		index int32
	}
	userType := must(lib.H5Tcreate(classCompound, unsafe.Sizeof(user{})))
	defer release(userType)
	must(lib.H5Tinsert(userType, "dataset", unsafe.Offsetof(user{}.array), lib.H5T_STD_REF_OBJ))
	must(lib.H5Tinsert(userType, "dimension", unsafe.Offsetof(user{}.index), lib.H5T_NATIVE_INT))
	listType := must(lib.H5Tvlen_create(lib.H5T_STD_REF_OBJ))
	defer release(listType)

	users := map[string][]user{}
	for _, a := range arrays {
		handle := handles[a.Name]
		if slices.Contains(a.Dimensions, a.Name) {
			writeText(handle, "CLASS", "DIMENSION_SCALE")
			writeText(handle, "NAME", a.Name)
			continue
		}
		var lists []sequence
		for k, scale := range a.Dimensions {
			lists = append(lists, sequence{1, new(addressOf(handles[scale]).offset)})
			users[scale] = append(users[scale], user{addressOf(handle).offset, int32(k)})
		}
		writeList(handle, scalesAttribute, listType, lists)
	}
	for _, a := range arrays {
		writeList(handles[a.Name], usersAttribute, userType, users[a.Name])
	}
}

// writeAttributes writes the numbers of each, or else its first string.
func writeAttributes(object id, attributes map[string]Attribute) {
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		switch a := attributes[name]; len(a.Numbers) {
		case 0:
			writeText(object, name, a.Text())
		case 1:
			writeAttribute(object, name, lib.H5T_NATIVE_DOUBLE, nil, unsafe.Pointer(&a.Numbers[0]))
		default:
			writeList(object, name, lib.H5T_NATIVE_DOUBLE, a.Numbers)
		}
	}
}

func writeText(object id, name, text string) {
	ended := append([]byte(text), 0)
	typ := must(lib.H5Tcopy(lib.H5T_C_S1))
	defer release(typ)
	must(lib.H5Tset_size(typ, uintptr(len(ended))))
	writeAttribute(object, name, typ, nil, unsafe.Pointer(&ended[0]))
}

func writeList[T any](object id, name string, typ id, list []T) {
	if len(list) > 0 {
		writeAttribute(object, name, typ, []int{len(list)}, unsafe.Pointer(&list[0]))
	}
}

func writeAttribute(object id, name string, typ id, shape []int, values unsafe.Pointer) {
	space := newSpace(shape, shape)
	defer release(space)
	attribute := must(lib.H5Acreate2(object, name, typ, space, defaults, defaults))
	defer release(attribute)
	must(lib.H5Awrite(attribute, typ, values))
}

// Room returns how far the first index of an array can grow.
func (f File) Room(name string) (room int, err error) {
	err = locked(func() {
		a := must(lib.H5Oopen(f.handle, name, defaults))
		defer release(a)
		_, room = shapeOf(a)
	})
	return room, err
}

// Resize sets the length of an array's first index. The file gets the new length when it is closed.
func (f File) Resize(name string, length int) error {
	return locked(func() {
		a := must(lib.H5Oopen(f.handle, name, defaults))
		defer release(a)
		shape, _ := shapeOf(a)
		must(lib.H5Dset_extent(a, sizes(slices.Concat([]int{length}, shape[1:]))))
	})
}

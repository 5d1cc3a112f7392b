package libhdf5

import "unsafe"

// An id is a hid_t: the library's handle on a file, an array, a type and so on.
type id int64

// A status is a herr_t, a htri_t or an int. It is negative after a failure.
type status int32

// lib holds the library's functions under their own names. The comments of H5public.h and its kin describe them.
var lib struct {
	H5open        func() status
	H5free_memory func(memory unsafe.Pointer) status
	H5Eset_auto2  func(stack id, printer, data uintptr) status
	H5Ewalk2      func(stack id, direction int32, visit, data uintptr) status
	H5Idec_ref    func(handle id) status
	H5Iget_type   func(handle id) status

	H5Fcreate    func(path string, flags uint32, creation, access id) id
	H5Fopen      func(path string, flags uint32, access id) id
	H5Fclose     func(file id) status
	H5Fget_name  func(object id, name *byte, size uintptr) int64
	H5Oopen      func(place id, name string, access id) id
	H5Rcreate    func(address *uint64, place id, name string, kind int32, space id) status
	H5Literate   func(group id, index, order int32, start *uint64, visit, data uintptr) status `later:"H5Literate2"`
	H5Aiterate2  func(object id, index, order int32, start *uint64, visit, data uintptr) status
	H5Aopen      func(object id, name string, access id) id
	H5Acreate2   func(object id, name string, typ, space, creation, access id) id
	H5Aget_space func(attribute id) id
	H5Aget_type  func(attribute id) id
	H5Aread      func(attribute, typ id, values unsafe.Pointer) status
	H5Awrite     func(attribute, typ id, values unsafe.Pointer) status

	H5Dcreate2          func(place id, name string, typ, space, link, creation, access id) id
	H5Dget_space        func(array id) id
	H5Dget_type         func(array id) id
	H5Dget_create_plist func(array id) id
	H5Dget_storage_size func(array id) uint64
	H5Dget_num_chunks   func(array, space id, count *uint64) status
	H5Dset_extent       func(array id, shape []uint64) status
	H5Dread             func(array, typ, memory, selection, transfer id, values []float64) status
	H5Dwrite            func(array, typ, memory, selection, transfer id, values []float64) status

	H5Screate_simple             func(rank int32, shape, largest []uint64) id
	H5Sget_simple_extent_dims    func(space id, shape, largest []uint64) status
	H5Sget_simple_extent_npoints func(space id) int64
	H5Sselect_hyperslab          func(space id, operation int32, start, stride, count, block []uint64) status
	H5Sget_select_npoints        func(space id) int64
	H5Sget_select_type           func(space id) status
	H5Sget_select_bounds         func(space id, first, last []uint64) status

	H5Tcopy            func(typ id) id
	H5Tcreate          func(class int32, size uintptr) id
	H5Tvlen_create     func(element id) id
	H5Tinsert          func(compound id, name string, offset uintptr, member id) status
	H5Tget_class       func(typ id) status
	H5Tget_sign        func(typ id) status
	H5Tget_size        func(typ id) uintptr
	H5Tset_size        func(typ id, size uintptr) status
	H5Tis_variable_str func(typ id) status

	H5Pcreate               func(class id) id
	H5Pset_libver_bounds    func(access id, oldest, newest int32) status
	H5Pset_file_locking     func(access id, use, ignoreIfDisabled bool) status `optional:"from 1.10.7 and 1.12.1"`
	H5Pset_cache            func(access id, unused int32, slots, bytes uintptr, preemption float64) status
	H5Pset_sieve_buf_size   func(access id, bytes uintptr) status
	H5Pset_chunk            func(creation id, rank int32, shape []uint64) status
	H5Pset_alloc_time       func(creation id, when int32) status
	H5Pset_fill_time        func(creation id, when int32) status
	H5Pset_obj_track_times  func(creation id, track bool) status
	H5Pget_layout           func(creation id) status
	H5Pget_chunk            func(creation id, rank int32, shape []uint64) status
	H5Pget_external_count   func(creation id) status
	H5Pfill_value_defined   func(creation id, how *int32) status
	H5Pget_fill_value       func(creation, typ id, value *float64) status
	H5Pget_virtual_count    func(creation id, count *uintptr) status
	H5Pget_virtual_vspace   func(creation id, index uintptr) id
	H5Pget_virtual_srcspace func(creation id, index uintptr) id
	H5Pget_virtual_filename func(creation id, index uintptr, name *byte, size uintptr) int64
	H5Pget_virtual_dsetname func(creation id, index uintptr, name *byte, size uintptr) int64

	// The library sets these as it starts. Their names there end in _g.
	H5T_NATIVE_DOUBLE, H5T_NATIVE_INT, H5T_C_S1, H5T_STD_REF_OBJ id
	H5P_CLS_FILE_ACCESS_ID, H5P_CLS_DATASET_CREATE_ID            id
}

// The library's constants.
const (
	defaults = 0  // H5P_DEFAULT and H5E_DEFAULT
	maxRank  = 32 // H5S_MAX_RANK

	readOnly, readWrite, truncate = 0, 1, 2 // H5F_ACC_…
	formatEarliest, format110     = 0, 2    // H5F_libver_t
	kindGroup, kindArray          = 2, 5    // H5I_type_t
	byName, increasing            = 0, 0    // H5_index_t; H5_iter_order_t
	innermostFirst                = 0       // H5E_WALK_UPWARD
	toObject                      = 0       // H5R_OBJECT
	selectOnly, hyperslabs        = 0, 2    // H5S_SELECT_SET; H5S_SEL_HYPERSLABS
	unsigned                      = 0       // H5T_SGN_NONE

	classInteger, classFloat, classString    = 0, 1, 3 // H5T_class_t
	classCompound, classEnum, classSequence  = 6, 8, 9
	layoutChunked, layoutVirtual             = 2, 3    // H5D_layout_t
	allocateEarly, fillNever, fillOfTheUsers = 1, 1, 2 // H5D_ALLOC_TIME_EARLY; H5D_FILL_TIME_NEVER; H5D_FILL_VALUE_USER_DEFINED
)

// A sequence is a hvl_t of the addresses of objects.
type sequence struct {
	length    uintptr
	addresses *uint64
}

// A failure is a H5E_error2_t.
type failure struct {
	_           [3]id    // the class, and the major and minor kind
	_           uint32   // the line
	_           [2]*byte // the function and its file
	description *byte
}

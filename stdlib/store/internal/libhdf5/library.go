// Package libhdf5 reads and writes HDF5 files through the system's library, which it loads when first needed.
// It knows groups, arrays, attributes and dimension scales, and nothing of what they mean.
package libhdf5

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"unsafe"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// Variable is the environment variable that names the library's file.
const Variable = "ALFVEN_HDF5"

// Load loads the library, once. Its error completes the sentence "This format needs …".
func Load() error { return load() }

var load = sync.OnceValue(func() error {
	if errLeftOut != nil {
		return errLeftOut
	}
	if name := os.Getenv(Variable); name != "" {
		library, err := openLibrary(name)
		if err == nil {
			err = bind(library)
		}
		if err != nil {
			return fmt.Errorf("the HDF5 library, and %s names none that works (%w): %s", Variable, err, advice())
		}
		return nil
	}
	problem := "which is not installed"
	for _, name := range usualNames() {
		library, err := openLibrary(name)
		if err != nil {
			continue
		}
		if err = bind(library); err == nil {
			return nil
		}
		problem = fmt.Sprintf("and %s will not do (%v)", name, err)
	}
	return fmt.Errorf("the HDF5 library, %s: %s", problem, advice())
})

func advice() string {
	install := "apt install libhdf5-dev, dnf install hdf5 or conda install hdf5"
	switch runtime.GOOS {
	case "darwin":
		install = "brew install hdf5 or conda install hdf5"
	case "windows":
		install = "conda install hdf5"
	}
	return fmt.Sprintf("run %s, or set %s to the library's file", install, Variable)
}

// usualNames lists the system's library first, and then that of the active conda environment.
func usualNames() (names []string) {
	inConda := []string{"lib", "libhdf5.so"}
	switch runtime.GOOS {
	case "darwin":
		names = []string{"/opt/homebrew/lib/libhdf5.dylib", "/usr/local/lib/libhdf5.dylib", "/opt/local/lib/libhdf5.dylib"}
		inConda = []string{"lib", "libhdf5.dylib"}
	case "windows":
		names = []string{"hdf5.dll"}
		inConda = []string{"Library", "bin", "hdf5.dll"}
	default:
		// The numbers are those of versions 2, 1.14, 1.12 and 1.10.
		for _, number := range []string{".320", ".310", ".200", ".103", ""} {
			names = append(names, "libhdf5_serial.so"+number, "libhdf5.so"+number)
		}
	}
	if prefix := os.Getenv("CONDA_PREFIX"); prefix != "" {
		names = append(names, filepath.Join(prefix, filepath.Join(inConda...)))
	}
	return names
}

// bind fills lib from a library, and starts it.
func bind(library uintptr) error {
	table := reflect.ValueOf(&lib).Elem()
	table.SetZero()
	for field, value := range table.Fields() {
		if field.Type.Kind() != reflect.Func {
			address := findSymbol(library, field.Name+"_g")
			if address == 0 || lib.H5open() < 0 {
				return fmt.Errorf("it lacks %s", field.Name)
			}
			value.SetInt(**(**int64)(unsafe.Pointer(&address)))
			continue
		}
		address := findSymbol(library, field.Name)
		if later := field.Tag.Get("later"); address == 0 && later != "" {
			address = findSymbol(library, later)
		}
		if address != 0 {
			bindFunction(value.Addr().Interface(), address)
		} else if field.Tag.Get("optional") == "" {
			return fmt.Errorf("it lacks %s, which version 1.10.5 and later ones have", field.Name)
		}
	}
	collectName = newCallback(func(_ uintptr, name *byte, _, _ uintptr) uintptr {
		collected = append(collected, goString(name))
		return 0
	})
	collectFailure = newCallback(func(_ uintptr, f *failure, _ uintptr) uintptr {
		collected = append(collected, goString(f.description))
		return 0
	})
	return nil
}

// The library lists things by calling back. These two callbacks add to collected.
var (
	collectName, collectFailure uintptr
	collected                   []string
)

// lock lets one goroutine at a time into the library, which is often built without thread safety.
var lock sync.Mutex

// A refusal is the panic by which work under [locked] fails.
type refusal struct{ error }

func refuse(format string, arguments ...any) { panic(refusal{fmt.Errorf(format, arguments...)}) }

// locked does work that calls the library, and returns its refusal.
func locked(work func()) (err error) {
	if err := Load(); err != nil {
		return fmt.Errorf("it needs %w", err)
	}
	lock.Lock()
	defer lock.Unlock()
	// A library that is safe for threads keeps its errors, and whether it prints them, for each thread.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	lib.H5Eset_auto2(defaults, 0, 0)
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal:
			err = r.error
		default:
			panic(r)
		}
	}()
	work()
	return nil
}

// must returns the result of a call, unless that has failed.
func must[T id | status | int64](result T) T {
	if result < 0 {
		panic(refusal{lastFailure()})
	}
	return result
}

// lastFailure puts the cause of the latest call's failure into words.
func lastFailure() error {
	collected = nil
	lib.H5Ewalk2(defaults, innermostFirst, collectFailure, 0)
	for _, description := range collected {
		if strings.HasPrefix(description, "unable to lock") {
			return errors.New("it cannot be locked: if no program is writing it, set HDF5_USE_FILE_LOCKING=FALSE")
		}
		if _, cause, found := strings.Cut(description, "error message = '"); found {
			cause, _, _ = strings.Cut(cause, "'")
			return errors.New(strings.ToLower(cause))
		}
		switch {
		case strings.HasPrefix(description, "truncated file"):
			return array.ErrShort
		case strings.HasPrefix(description, "required filter"):
			return fmt.Errorf("the HDF5 library says %.200q: set HDF5_PLUGIN_PATH to the folder of that plugin, or save the file with gzip", description)
		}
	}
	return fmt.Errorf("the HDF5 library says %.200q", append(collected, "no more than that it failed")[0])
}

// release gives up a handle.
func release(handle id) { lib.H5Idec_ref(handle) }

// goString copies a string of C.
func goString(start *byte) string {
	if start == nil {
		return ""
	}
	n := 0
	for *(*byte)(unsafe.Add(unsafe.Pointer(start), n)) != 0 {
		n++
	}
	return string(unsafe.Slice(start, n))
}

// fetch returns a name from a function that gives its length when it is given no room.
func fetch(get func(name *byte, size uintptr) int64) string {
	name := make([]byte, must(get(nil, 0))+1)
	must(get(&name[0], uintptr(len(name))))
	return goString(&name[0])
}

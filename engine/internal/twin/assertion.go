package twin

import (
	"reflect"
	"runtime"
	"unsafe"
)

// AssertionError returns the error with which Go ends a failed type assertion, whose fields only
// the run time can set. An interface of type from held a value of type held, and lacked the
// method missing, if that is not empty. Both from and held may be nil.
func AssertionError(from, held, wanted reflect.Type, missing string) *runtime.TypeAssertionError {
	err := new(runtime.TypeAssertionError)
	fields := reflect.ValueOf(err).Elem()
	for i, t := range []reflect.Type{from, held, wanted} {
		if t != nil {
			field := Unlock(fields.Field(i))
			field.Set(reflect.NewAt(field.Type().Elem(), unsafe.Pointer(descriptor(t))))
		}
	}
	Unlock(fields.Field(3)).SetString(missing)
	return err
}

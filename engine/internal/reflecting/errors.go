package reflecting

import (
	"errors"
	"reflect"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/box"
	"github.com/alfven-go/alfven/engine/internal/twin"
)

func errorsTable() table {
	return table{"errors.Is": errorsIs, "errors.As": ErrorsAs, "errors.Unwrap": errorsUnwrap}
}

// errorMethod returns a method of the script's error, or of a compiled one, or nil unless it is an F.
func errorMethod[F any](err error, name string) (f F) {
	holder, ok := err.(box.Holder)
	if ok {
		return box.Method[F](holder.Unbox(), name)
	}
	method := reflect.ValueOf(err).MethodByName(name)
	if method.IsValid() {
		f, _ = reflect.TypeAssert[F](method)
	}
	return f
}

func errorsUnwrap(err error) error {
	if err == nil {
		return nil
	}
	unwrap := errorMethod[func() error](err, "Unwrap")
	if unwrap == nil {
		return nil
	}
	return unwrap()
}

// anyInTree reports whether err or any error that it wraps matches.
func anyInTree(err error, matches func(error) bool) bool {
	for ; err != nil; err = errorsUnwrap(err) {
		if matches(err) {
			return true
		}
		unwrapAll := errorMethod[func() []error](err, "Unwrap")
		if unwrapAll != nil {
			return slices.ContainsFunc(unwrapAll(), func(wrapped error) bool { return anyInTree(wrapped, matches) })
		}
	}
	return false
}

func errorsIs(err, target error) bool {
	if err == nil || target == nil {
		return err == target
	}
	canCompare := reflect.TypeOf(twin.Of(target)).Comparable()
	return anyInTree(err, func(err error) bool {
		if canCompare && err == target {
			return true
		}
		is := errorMethod[func(error) bool](err, "Is")
		return is != nil && is(target)
	})
}

// ErrorsAs is [errors.As] for targets and errors that may be of a script's types.
func ErrorsAs(err error, target any) bool {
	pointer := reflect.ValueOf(twin.Of(target))
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return errors.As(err, twin.Of(target)) // It panics, and says why.
	}
	variable := pointer.Elem()
	wanted := variable.Type()
	return anyInTree(err, func(err error) bool {
		v := reflect.ValueOf(twin.Of(err))
		if v.Type() == wanted || wanted.Kind() == reflect.Interface && twin.Implements(v.Type(), wanted) {
			variable.Set(twin.For(wanted, v))
			return true
		}
		as := errorMethod[func(any) bool](err, "As")
		return as != nil && as(target)
	})
}

package twin

import (
	"reflect"
	"sync"
)

var uncomparables sync.Map // by name

// Uncomparable returns a value of a type that is written as name, and that == cannot compare.
func Uncomparable(name string) any {
	x, ok := uncomparables.Load(name)
	if !ok {
		x = reflect.Zero(Respell(name, reflect.TypeFor[[]byte]())).Interface()
		x, _ = uncomparables.LoadOrStore(name, x)
	}
	return x
}

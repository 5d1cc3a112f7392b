package machine

import (
	"fmt"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/reflecting"
	"github.com/alfven-go/alfven/engine/internal/twin"
)

// Print prints v as package fmt would if the type were compiled. It implements [box.Type].
func (t *Type) Print(state fmt.State, verb rune, v reflect.Value) {
	reflecting.Print(state, verb, twin.As(t.Twin(), v))
}

// JSON encodes v as package json would if the type were compiled. It implements [box.Type].
func (t *Type) JSON(v reflect.Value) ([]byte, error) { return reflecting.JSON(twin.As(t.Twin(), v)) }

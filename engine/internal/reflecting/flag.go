package reflecting

import (
	"encoding"
	"flag"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/box"
	"github.com/alfven-go/alfven/engine/internal/twin"
)

// A TextVarFunc is a function like [flag.TextVar].
type TextVarFunc = func(p encoding.TextUnmarshaler, name string, value encoding.TextMarshaler, usage string)

func flagTable() table {
	return table{
		"flag.FlagSet.TextVar": func(
			set *flag.FlagSet, p encoding.TextUnmarshaler, name string, value encoding.TextMarshaler, usage string,
		) {
			TextVar(set.TextVar)(p, name, value, usage)
		},
	}
}

// TextVar makes define take a script's variable. Package flag wants a pointer, and a default of the type it points to.
func TextVar(define TextVarFunc) TextVarFunc {
	return func(p encoding.TextUnmarshaler, name string, value encoding.TextMarshaler, usage string) {
		holder, ok := p.(box.Holder)
		if ok {
			reflect.ValueOf(twin.Of(p)).Elem().Set(reflect.Indirect(reflect.ValueOf(twin.Of(value))))
			variable := &textFlag{holder.Unbox()}
			p, value = variable, variable
		}
		define(p, name, value, usage)
	}
}

// A textFlag holds a pointer to a script's variable.
type textFlag struct{ box.Box }

func (f *textFlag) MarshalText() ([]byte, error) {
	return box.Method[marshaler](f.Box, "MarshalText")()
}

func (f *textFlag) UnmarshalText(text []byte) error {
	return box.Method[unmarshaler](f.Box, "UnmarshalText")(text)
}

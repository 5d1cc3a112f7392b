package fast

// A map from whole words or strings to plain numbers or bools is used as one of a few
// compiled types, which hash and lay out their entries alike. Any other goes through reflection.

import (
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/fast/internal/vm"
	"github.com/alfven-go/alfven/engine/internal/ir"
)

// useMap compiles a Lookup or an Insert.
func (c *compiler) useMap(in *ir.Instruction) {
	key, element := in.Args[0].Type().Key(), in.Args[0].Type().Elem()
	byWord, byString := ir.IsInteger(key) && key.Size() == vm.Word, key.Kind() == reflect.String
	toWord, toBool := (ir.IsInteger(element) || ir.IsFloat(element)) && element.Size() == vm.Word, element.Kind() == reflect.Bool
	switch {
	case byWord && toWord:
		useMapAs[uint64, uint64](c, in)
	case byWord && toBool:
		useMapAs[uint64, bool](c, in)
	case byString && toWord:
		useMapAs[string, uint64](c, in)
	case byString && toBool:
		useMapAs[string, bool](c, in)
	default:
		c.service(c.hostOperation(in))
	}
}

func useMapAs[K uint64 | string, E uint64 | bool](c *compiler, in *ir.Instruction) {
	m, key := c.locate(in.Args[0]), c.locate(in.Args[1])
	if in.Op == ir.Insert {
		element := c.locate(in.Args[2])
		c.service(func(t *vm.Thread) { (*(*map[K]E)(m.address(t)))[*(*K)(key.address(t))] = *(*E)(element.address(t)) })
		return
	}
	element, present := c.locate(in.To[0]), c.locate(in.To[1])
	c.service(func(t *vm.Thread) {
		*(*E)(element.address(t)), *(*bool)(present.address(t)) = (*(*map[K]E)(m.address(t)))[*(*K)(key.address(t))]
	})
}

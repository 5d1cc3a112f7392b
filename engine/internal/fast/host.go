package fast

import (
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/fast/internal/vm"
	"github.com/alfven-go/alfven/engine/internal/ir"
)

// hostOperation returns the service that does an instruction through its own body.
func (c *compiler) hostOperation(in *ir.Instruction) func(*vm.Thread) {
	places, shapes := make([]place, len(in.Args)), make([]*vm.Shape, len(in.Args))
	for i, arg := range in.Args {
		places[i], shapes[i] = c.locate(arg), vm.ShapeOf(arg.Type())
	}
	results := make([]slot, len(in.To))
	for i, to := range in.To {
		results[i] = c.variables[to.(*ir.Variable).Index]
	}
	do, borrows := in.Do, in.Borrows
	return func(t *vm.Thread) {
		var args []reflect.Value
		if borrows {
			args = t.Arguments[:0]
			for i, shape := range shapes {
				args = append(args, shape.View(places[i].address(t)))
			}
			t.Arguments = args
		} else {
			args = make([]reflect.Value, len(shapes))
			for i, shape := range shapes {
				args[i] = shape.Get(places[i].address(t))
			}
		}
		for i, v := range do(args) {
			results[i].put(t, v)
		}
		t.Machine.Poll(nil)
	}
}

package twin

import (
	"fmt"
	"reflect"
	"runtime"
	"testing"
)

func TestDefine(t *testing.T) {
	for _, x := range []any{
		1.5, "text", new(int), []int{1}, [2]int8{1, 2}, map[string][40]int{"k": {1}},
		make(chan<- int), fmt.Sprint, struct{ A, B int }{1, 2}, struct{}{},
	} {
		original := reflect.TypeOf(x)
		defined := Define("main.T", original)
		runtime.GC()
		if defined.String() != "main.T" || defined.Name() != "T" || reflect.PointerTo(defined).String() != "*main.T" {
			t.Errorf("%v is defined as %v, with the name %q", original, defined, defined.Name())
		}
		if original.String() == "main.T" || defined == Define("main.T", original) {
			t.Errorf("%v is not defined as a new type", original)
		}
		variable := reflect.New(defined).Elem()
		variable.Set(reflect.ValueOf(x).Convert(defined))
		if got, want := fmt.Sprint(variable), fmt.Sprint(x); got != want {
			t.Errorf("%v holds %s, want %s", original, got, want)
		}
	}
}

func TestSetFieldClosesALoop(t *testing.T) {
	type erased struct {
		A float64
		B *byte
	}
	node := Define("main.node", reflect.TypeFor[erased]())
	SetField(node, 0, reflect.StructField{Name: "x", PkgPath: "main", Type: reflect.TypeFor[float64](), Tag: `unit:"m"`})
	SetField(node, 1, reflect.StructField{Name: "Next", Type: reflect.PointerTo(node)})

	original := erased{A: 1}
	v := As(node, reflect.ValueOf(&original).Elem())
	if got, want := fmt.Sprintf("%#v", v), "main.node{x:1, Next:(*main.node)(nil)}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if node.Field(0).Tag.Get("unit") != "m" || v.Field(0).CanSet() || reflect.TypeFor[erased]().Field(0).Name != "A" {
		t.Errorf("the first field is %+v", node.Field(0))
	}
	Unlock(v.Field(0)).SetFloat(2)
	if original.A != 2 {
		t.Error("the twin does not share the variable")
	}
}

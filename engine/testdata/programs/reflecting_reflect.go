package main

import (
	"container/list"
	"context"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"reflect"
	"sort"
	"sync"
	"time"
)

type kelvin float64

func (k kelvin) String() string            { return fmt.Sprint(float64(k), " K") }
func (k *kelvin) Warm(by kelvin)           { *k += by }
func (k kelvin) Describe(other any) string { return fmt.Sprintf("%T", other) }

type law func(kelvin) float64
type table map[string][]kelvin
type key struct{}
type params struct {
	Eta   float64 `unit:"m²/s"`
	T     kelvin
	Law   law
	Table table
	Extra any
	Next  *params
	steps int
	key
}

func describe(x any) {
	t := reflect.TypeOf(x)
	fmt.Printf("%v %q %v %d\n", t, t.Name(), t.Kind(), t.Size())
}

type failed struct{ step int }

func (f failed) Error() string { return fmt.Sprint("failed at ", f.step) }

type password string

func (password) LogValue() slog.Value { return slog.StringValue("hidden") }

type side int

func (s side) MarshalText() ([]byte, error) { return []byte("left"), nil }

func (s *side) UnmarshalText(text []byte) error { *s = side(len(text)); return nil }

func flags() {
	var a, b side
	flag.TextVar(&a, "side", side(7), "")
	set := flag.NewFlagSet("", flag.ContinueOnError)
	set.TextVar(&b, "side", &a, "")
	fmt.Println(flag.Set("side", "top"), a, b, set.Lookup("side").DefValue)
}

func logs() {
	options := &slog.HandlerOptions{ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
		if _, isTime := a.Value.Any().(time.Time); isTime {
			return slog.Attr{}
		}
		if f, ok := a.Value.Any().(failed); ok && f.step == 0 {
			return slog.String(a.Key, "at once")
		}
		return a
	}}
	for _, h := range []slog.Handler{slog.NewJSONHandler(os.Stdout, options), slog.NewTextHandler(os.Stdout, options)} {
		logger := slog.New(h).With("err", failed{1})
		logger.Info("m", "t", kelvin(2), "p", password("x"), slog.Any("side", side(0)), slog.Group("g", "e", failed{}))
		logger.Warn("m", "list", []side{1}, "s", struct{ A, b int }{1, 2})
	}
}

func main() {
	p := params{Eta: 1, T: 2, Extra: kelvin(3), steps: 4}
	for _, x := range []any{p, &p, p.T, p.Law, p.Table, []params{}, [2]kelvin{}, make(chan<- key), struct{ a kelvin }{}} {
		describe(x)
	}
	v := reflect.ValueOf(&p).Elem()
	for i := range v.NumField() {
		f := v.Type().Field(i)
		fmt.Println(f.Name, f.Type, f.Tag.Get("unit"), f.IsExported(), f.Anonymous, f.PkgPath, v.Field(i).CanSet(), v.Field(i))
	}
	v.FieldByName("T").SetFloat(5)
	fmt.Println(v.Field(1).Interface().(kelvin), v.Field(4).Elem().Type(), v.Field(4).Elem().Float())
	v.Field(4).Set(reflect.ValueOf(key{}))
	fmt.Println(p.Extra == key{}, reflect.TypeOf(p.T) == v.Field(1).Type(), reflect.TypeOf(p.T) == reflect.TypeOf(1.0))
	v.Field(1).Addr().MethodByName("Warm").Call([]reflect.Value{reflect.ValueOf(kelvin(1))})
	fmt.Println(p.T, v.Field(1).NumMethod(), v.Field(1).Method(0).Call([]reflect.Value{v})[0])
	fresh := reflect.New(v.Type()).Interface().(*params)
	fmt.Printf("%v %T %v %T\n", fresh.T, v, reflect.ValueOf(2.0).Convert(v.Field(1).Type()), reflect.Zero(v.Type()).Interface())
	fmt.Println(reflect.MakeSlice(reflect.SliceOf(reflect.TypeOf(key{})), 1, 1).Interface().([]key))
	items := reflect.Append(reflect.ValueOf([]any{}), reflect.ValueOf(p.T)).Interface().([]any)
	fmt.Println(items[0] == p.T, reflect.ValueOf(map[any]int{p.T: 7}).MapIndex(reflect.ValueOf(p.T)))

	fmt.Println(reflect.DeepEqual(p, p), reflect.DeepEqual([]any{p.T}, []any{6.0}), reflect.DeepEqual(table{}, table{}))
	sorter, temperatures := sort.Slice, []kelvin{3, 1, 2}
	sorter(temperatures, func(i, j int) bool { return temperatures[i] < temperatures[j] })
	reflect.Swapper(temperatures)(0, 1)
	var shared sync.Map
	shared.Store(key{}, temperatures)
	queue := list.New()
	queue.PushBack(context.WithValue(context.Background(), key{}, p.T).Value(key{}))
	stored, _ := shared.Load(key{})
	fmt.Println(stored.([]kelvin), queue.Front().Value.(kelvin))
	logs()
	flags()
	defer func() { fmt.Println(recover()) }()
	_ = context.WithValue(context.Background(), table{}, 1)
}

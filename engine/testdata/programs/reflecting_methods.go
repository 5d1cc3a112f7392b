package main

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"reflect"
	"strings"
	"text/template"
)

type kelvin float64

func (k kelvin) String() string  { return fmt.Sprint(float64(k), " K") }
func (k *kelvin) Warm(by kelvin) { *k += by }
func (k kelvin) hidden()         {}

type warmer interface{ Warm(kelvin) }
type probe struct{ T kelvin }
type decoder interface{ Decode(any) error }
type source struct{ *json.Decoder }

func main() {
	var p probe
	d := json.NewDecoder(strings.NewReader(`{"T":1} {"T":2} {"T":3} {"T":4}`))
	for _, decode := range []func(any) error{
		d.Decode, decoder(d).Decode, decoder(source{d}).Decode,
		func(x any) error { return (*json.Decoder).Decode(d, x) },
	} {
		fmt.Println(decode(&p), p)
	}
	var b bytes.Buffer
	encode := gob.NewEncoder(&b).Encode
	fmt.Println(encode(probe{5}), decoder(gob.NewDecoder(&b)).Decode(&p), p)
	execute := template.Must(template.New("").Parse("{{.T}}\n")).Execute
	execute(os.Stdout, p)
	logf := log.New(os.Stdout, "", 0).Printf
	logf("%T", p)
	get := reflect.ValueOf(p).Field(0).Interface
	fmt.Println(get() == p.T)

	wanted := reflect.TypeOf((*warmer)(nil)).Elem()
	stringer := reflect.TypeOf((*fmt.Stringer)(nil)).Elem()
	for _, x := range []any{p.T, &p.T, p, 1.5, os.ErrClosed} {
		t := reflect.TypeOf(x)
		_, warms := t.MethodByName("Warm")
		fmt.Println(t, t.PkgPath(), t.NumMethod(), warms, t.Implements(wanted), t.AssignableTo(stringer))
		for method := range t.Methods() {
			fmt.Println(method.Index, method.Name, method.Type)
		}
	}
	warm := reflect.TypeOf(&p.T).Method(1).Func
	warm.Call([]reflect.Value{reflect.ValueOf(&p.T), reflect.ValueOf(p.T)})
	fmt.Println(p, wanted.NumMethod(), wanted.Method(0).Type)
}

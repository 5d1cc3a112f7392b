package reflecting

import (
	"encoding/gob"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/alfven-go/alfven/engine/internal/mirror"
	"github.com/alfven-go/alfven/engine/internal/twin"
)

func gobTable() table {
	return table{
		"encoding/gob.Encoder.Encode":      encodeGob,
		"encoding/gob.Decoder.Decode":      decodeGob,
		"encoding/gob.Encoder.EncodeValue": encodeGobValue,
		"encoding/gob.Decoder.DecodeValue": decodeGobValue,
		"encoding/gob.Register":            registerGob,
		"encoding/gob.RegisterName":        registerGobName,
	}
}

// One dialect serves both ways, since a registered type must be the same for both.
var gobDialect = &mirror.Dialect{StandIn: gobStandIn, Envelopes: true}

func gobStandIn(t reflect.Type) reflect.Type {
	switch {
	case offers[marshaler](t, "GobEncode") || offers[unmarshaler](t, "GobDecode"):
		return reflect.TypeFor[gobValue]()
	case offers[marshaler](t, "MarshalBinary") || offers[unmarshaler](t, "UnmarshalBinary"):
		return reflect.TypeFor[binaryValue]()
	}
	return nil
}

func encodeGob(e *gob.Encoder, x any) error { return e.Encode(mirror.New(gobDialect).Of(x)) }

func decodeGob(d *gob.Decoder, target any) error {
	return mirror.New(gobDialect).Decode(target, d.Decode)
}

func encodeGobValue(e *gob.Encoder, v reflect.Value) error { return encodeGob(e, valueOrNil(v)) }

func decodeGobValue(d *gob.Decoder, v reflect.Value) error {
	if v.CanAddr() {
		v = v.Addr()
	}
	return decodeGob(d, valueOrNil(v))
}

func registerGob(x any) {
	t := reflect.TypeOf(twin.Of(x))
	if twin.Script(t) == nil {
		gob.Register(x)
		return
	}
	registerGobName(t.String(), x)
}

// registered lists, by name, the mirrors of scripts' types that package gob knows.
var registered = struct {
	sync.Mutex
	types map[string][]reflect.Type
}{types: map[string][]reflect.Type{}}

// registerGobName numbers the types of one name. Package gob has one list for the
// process, in which a type may be defined again, or in two sessions.
func registerGobName(name string, x any) {
	v := reflect.ValueOf(twin.Of(x))
	if twin.Script(v.Type()) == nil {
		gob.RegisterName(name, x)
		return
	}
	mirrored := mirror.New(gobDialect).Held(v)
	registered.Lock()
	defer registered.Unlock()
	earlier := registered.types[name]
	if slices.Contains(earlier, mirrored.Type()) {
		return
	}
	registered.types[name] = append(earlier, mirrored.Type())
	if len(earlier) > 0 {
		name = fmt.Sprintf("%s (%d)", name, len(earlier)+1)
	}
	gob.RegisterName(name, mirrored.Interface())
}

// A gobValue stands in for a type with GobEncode and GobDecode.
type gobValue struct{ mirror.Delegate }

func (g gobValue) GobEncode() ([]byte, error) {
	return twin.Method[marshaler](addressable(g.Value()), "GobEncode")()
}

func (g *gobValue) GobDecode(data []byte) error { return unmarshalWith(&g.Delegate, "GobDecode", data) }

// A binaryValue stands in for a type with MarshalBinary and UnmarshalBinary.
type binaryValue struct{ mirror.Delegate }

func (b binaryValue) MarshalBinary() ([]byte, error) {
	return twin.Method[marshaler](addressable(b.Value()), "MarshalBinary")()
}

func (b *binaryValue) UnmarshalBinary(data []byte) error {
	return unmarshalWith(&b.Delegate, "UnmarshalBinary", data)
}

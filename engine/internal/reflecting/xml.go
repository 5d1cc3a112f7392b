package reflecting

import (
	"encoding/xml"
	"io"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/mirror"
	"github.com/alfven-go/alfven/engine/internal/twin"
)

func xmlTable() table {
	all := table{
		"encoding/xml.Marshal":               xml.Marshal,
		"encoding/xml.MarshalIndent":         xml.MarshalIndent,
		"encoding/xml.Encoder.Encode":        (*xml.Encoder).Encode,
		"encoding/xml.Encoder.EncodeElement": (*xml.Encoder).EncodeElement,
	}.adapted(func(x any) any { return mirror.New(xmlEncoding).Of(x) })
	all["encoding/xml.Unmarshal"] = func(data []byte, target any) error {
		return mirror.New(xmlDecoding).Decode(target, func(mirrored any) error { return xml.Unmarshal(data, mirrored) })
	}
	all["encoding/xml.Decoder.Decode"] = func(d *xml.Decoder, target any) error {
		return mirror.New(xmlDecoding).Decode(target, d.Decode)
	}
	all["encoding/xml.Decoder.DecodeElement"] = func(d *xml.Decoder, target any, start *xml.StartElement) error {
		decode := func(mirrored any) error { return d.DecodeElement(mirrored, start) }
		return mirror.New(xmlDecoding).Decode(target, decode)
	}
	return all
}

type (
	elementMarshaler     = func(*xml.Encoder, xml.StartElement) error
	attributeMarshaler   = func(xml.Name) (xml.Attr, error)
	elementUnmarshaler   = func(*xml.Decoder, xml.StartElement) error
	attributeUnmarshaler = func(xml.Attr) error
)

var (
	xmlEncoding = &mirror.Dialect{StandIn: xmlOutputFor, Flattens: isEmbedded, Omits: xmlOmits}
	xmlDecoding = &mirror.Dialect{StandIn: xmlInputFor, Flattens: isEmbedded}
)

func isEmbedded(field reflect.StructField) bool { return field.Anonymous }

func xmlOmits(field reflect.StructField) func(reflect.Value) bool {
	if hasOption(field.Tag.Get("xml"), "omitempty") {
		return isEmpty
	}
	return nil
}

func xmlOutputFor(t reflect.Type) reflect.Type {
	own := offers[elementMarshaler](t, "MarshalXML") || offers[attributeMarshaler](t, "MarshalXMLAttr")
	if own || offers[marshaler](t, "MarshalText") {
		return reflect.TypeFor[xmlOutput]()
	}
	return nil
}

func xmlInputFor(t reflect.Type) reflect.Type {
	if offers[elementUnmarshaler](t, "UnmarshalXML") || offers[attributeUnmarshaler](t, "UnmarshalXMLAttr") {
		return reflect.TypeFor[xmlInput]()
	}
	return textInputFor(t)
}

// An xmlOutput stands in for a type with any of its three methods. Each does without, as package xml would.
type xmlOutput struct{ mirror.Delegate }

func (x xmlOutput) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	v := x.Value()
	if start.Name.Local == reflect.TypeOf(x).Name() { // No field has named the element.
		start.Name.Local = v.Type().Name()
	}
	marshal := twin.Method[elementMarshaler](v, "MarshalXML")
	switch {
	case marshal != nil:
		return marshal(e, start)
	case twin.Method[marshaler](v, "MarshalText") == nil:
		return e.EncodeElement(mirror.New(xmlEncoding).Structure(v).Interface(), start)
	}
	text, err := x.MarshalText()
	if err != nil {
		return err
	}
	return e.EncodeElement(text, start)
}

func (x xmlOutput) MarshalXMLAttr(name xml.Name) (xml.Attr, error) {
	marshal := twin.Method[attributeMarshaler](x.Value(), "MarshalXMLAttr")
	if marshal != nil {
		return marshal(name)
	}
	text, err := x.MarshalText()
	return xml.Attr{Name: name, Value: string(text)}, err
}

func (x xmlOutput) MarshalText() ([]byte, error) {
	marshal := twin.Method[marshaler](x.Value(), "MarshalText")
	if marshal != nil {
		return marshal()
	}
	element, err := xml.Marshal(x.Value().Interface())
	if err != nil {
		return nil, err
	}
	var text []byte
	err = xml.Unmarshal(element, &text)
	return text, err
}

// An xmlInput stands in for a type with UnmarshalXML or UnmarshalXMLAttr.
type xmlInput struct{ mirror.Delegate }

func (x *xmlInput) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	element, err := readElement(d, start)
	if err != nil {
		return err
	}
	return x.Decode(func(v reflect.Value) error {
		unmarshal := twin.Method[elementUnmarshaler](v, "UnmarshalXML")
		replay := xml.NewTokenDecoder(&element)
		if unmarshal == nil {
			return decodeElement(replay, v)
		}
		_, _ = replay.Token() // The method expects the start to have been read.
		return unmarshal(replay, start)
	})
}

func (x *xmlInput) UnmarshalXMLAttr(attribute xml.Attr) error {
	return x.Decode(func(v reflect.Value) error {
		unmarshal := twin.Method[attributeUnmarshaler](v, "UnmarshalXMLAttr")
		if unmarshal != nil {
			return unmarshal(attribute)
		}
		start := xml.StartElement{Name: attribute.Name}
		return decodeElement(xml.NewTokenDecoder(&tokens{start, xml.CharData(attribute.Value), start.End()}), v)
	})
}

// decodeElement decodes the next element into v without a method for XML.
func decodeElement(d *xml.Decoder, v reflect.Value) error {
	if offers[unmarshaler](v.Type(), "UnmarshalText") {
		return d.Decode(&textInput{mirror.DelegateTo(v)})
	}
	return mirror.New(xmlDecoding).DecodeStructure(v, d.Decode)
}

// tokens is an element that has been read, and can be read again.
type tokens []xml.Token

func (t *tokens) Token() (xml.Token, error) {
	if len(*t) == 0 {
		return nil, io.EOF
	}
	next := (*t)[0]
	*t = (*t)[1:]
	return next, nil
}

func readElement(d *xml.Decoder, start xml.StartElement) (tokens, error) {
	element := tokens{start.Copy()}
	for depth := 1; depth > 0; {
		token, err := d.Token()
		if err != nil {
			return nil, err
		}
		switch token.(type) {
		case xml.StartElement:
			depth++
		case xml.EndElement:
			depth--
		}
		element = append(element, xml.CopyToken(token))
	}
	return element, nil
}

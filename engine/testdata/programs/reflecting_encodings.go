package main

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
)

type magic uint16
type header struct {
	Magic magic
	_     [2]byte
	Sizes [2]struct {
		N uint8
		_ uint8
	}
}

func binaries() {
	var b bytes.Buffer
	var h header
	fmt.Println(binary.Read(bytes.NewReader([]byte{1, 0, 9, 9, 2, 9, 3, 9}), binary.LittleEndian, &h), h)
	write := binary.Write
	fmt.Println(write(&b, binary.BigEndian, []header{h}), b.Bytes(), binary.Size(h))
	fmt.Println(write(&b, binary.BigEndian, []axis{{}}))
}

type secret struct{ n int }

func (s secret) GobEncode() ([]byte, error) { return []byte(strconv.Itoa(s.n)), nil }
func (s *secret) GobDecode(data []byte) (err error) {
	s.n, err = strconv.Atoi(string(data))
	return err
}

type packed struct{ b byte }

func (p packed) MarshalBinary() ([]byte, error)     { return []byte{p.b}, nil }
func (p *packed) UnmarshalBinary(data []byte) error { p.b = data[0]; return nil }
func (p packed) Area() float64                      { return float64(p.b) }

type shape interface{ Area() float64 }
type disc struct{ R float64 }
type box struct{ Side secret }

func (d disc) Area() float64 { return 3 * d.R * d.R }
func (b *box) Area() float64 { return float64(b.Side.n) }

type state struct {
	Time    float64
	steps   int
	Secrets map[string]secret
	Packed  []packed
	Shapes  []shape
	Before  *state
}

func gobs() {
	gob.Register(disc{})
	gob.Register(&box{})
	gob.Register(packed{})
	var b bytes.Buffer
	saved := state{1, 2, map[string]secret{"a": {3}}, []packed{{4}}, []shape{disc{1}, &box{secret{5}}, packed{6}}, &state{Time: 7}}
	fmt.Println(gob.NewEncoder(&b).Encode(saved))
	loaded := state{steps: 8, Secrets: map[string]secret{"kept": {9}}}
	fmt.Println(gob.NewDecoder(&b).Decode(&loaded))
	fmt.Println(loaded.Time, loaded.steps, loaded.Secrets, loaded.Packed, loaded.Before.Time)
	for _, s := range loaded.Shapes {
		fmt.Printf("%T %v\n", s, s.Area())
	}
	fmt.Println(gob.NewEncoder(&b).Encode(struct{ Inner struct{ hidden int } }{}) != nil)
	fmt.Println(gob.NewEncoder(&b).Encode([]any{header{}}))
}

type values []float64

func (v values) MarshalText() ([]byte, error) {
	return []byte(strings.Trim(fmt.Sprint([]float64(v)), "[]")), nil
}
func (v *values) UnmarshalText(text []byte) error {
	for word := range strings.FieldsSeq(string(text)) {
		x, _ := strconv.ParseFloat(word, 64)
		*v = append(*v, x)
	}
	return nil
}

type unit struct{ Symbol string }

func (u unit) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return e.EncodeElement("["+u.Symbol+"]", start)
}

func (u *unit) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	err := d.DecodeElement(&u.Symbol, &start)
	u.Symbol = strings.Trim(u.Symbol, "[]")
	return err
}

type level int

func (l level) MarshalXMLAttr(name xml.Name) (xml.Attr, error) {
	return xml.Attr{Name: name, Value: strings.Repeat("i", int(l))}, nil
}
func (l *level) UnmarshalXMLAttr(a xml.Attr) error { *l = level(len(a.Value)); return nil }

type axis struct {
	Range values `xml:"range,attr,omitempty"`
	Level level  `xml:"level,attr"`
	Depth level
	Unit  unit
	Data  values `xml:",chardata"`
	note  string
}

type file struct {
	XMLName xml.Name `xml:"VTKFile"`
	Axes    []axis   `xml:"Grid>Axis"`
	Extra   any
}

func xmls() {
	f := file{Axes: []axis{{values{0, 1}, 2, 3, unit{"m"}, values{4, 5}, "n"}, {}}, Extra: disc{1}}
	data, err := xml.Marshal(f)
	fmt.Println(string(data), err)
	var back file
	fmt.Println(xml.Unmarshal(data, &back), back.Axes)
	for _, x := range []any{disc{2}, []disc{{1}, {2}}, &unit{"s"}, values{1}, axis{}, map[level]int{}} {
		data, err := xml.Marshal(x)
		fmt.Println(string(data), err)
	}
}

func main() {
	binaries()
	gobs()
	xmls()
}

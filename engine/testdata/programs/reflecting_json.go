package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"sync"
	"time"
)

type scheme int

var schemes = []string{"none", "upwind", "central"}

func (s scheme) MarshalText() ([]byte, error) {
	if int(s) >= len(schemes) {
		return nil, errors.New("no such scheme")
	}
	return []byte(schemes[s]), nil
}

func (s *scheme) UnmarshalText(text []byte) error {
	for i, name := range schemes {
		if name == string(text) {
			*s = scheme(i)
			return nil
		}
	}
	return fmt.Errorf("unknown scheme %q", text)
}

type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) {
		return []byte(`"<nan>"`), nil
	}
	return json.Marshal(float64(n))
}

func (n *number) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		*n = number(math.NaN())
		return nil
	}
	return json.Unmarshal(data, (*float64)(n))
}

type byPointer struct{ N number }

func (b *byPointer) MarshalJSON() ([]byte, error) { return []byte(`"by pointer"`), nil }

type bound struct{ Limit int }

func (b bound) IsZero() bool { return b.Limit < 0 }

type base struct {
	Name  string `json:"name"`
	Steps int    `json:"steps,string"`
}

type run struct {
	base
	*bound
	sync.Mutex
	Scheme  scheme            `json:"scheme,omitempty"`
	Errors  []number          `json:"errors"`
	ByName  map[scheme]number `json:"by_name,omitempty"`
	Best    *number           `json:"best"`
	Cap     bound             `json:"cap,omitzero"`
	Extra   any               `json:"extra,omitempty"`
	Next    *run              `json:"next,omitempty"`
	Skipped number            `json:"-"`
	private int
}

type defaults struct {
	Eta    float64
	Scheme scheme
}

func (d *defaults) UnmarshalJSON(data []byte) error {
	type plain defaults
	*d = defaults{Eta: 0.5, Scheme: 2}
	return json.Unmarshal(data, (*plain)(d))
}

type stamped struct {
	time.Time
	Energy float64
}

type garbled struct{}

func (garbled) MarshalJSON() ([]byte, error) { return []byte("{"), nil }

type shape interface{ Area() float64 }
type square struct{ Side float64 }

func (s *square) Area() float64 { return s.Side * s.Side }

type scene struct{ Shape shape }
type kelvin float64
type tree struct {
	Value    number
	Children map[string]tree `json:",omitempty"`
}

type wrapped[T any] struct{ Value T }

func (w wrapped[T]) MarshalJSON() ([]byte, error) { return json.Marshal([]T{w.Value}) }

func write(x any) {
	marshal := json.Marshal
	data, err := marshal(x)
	fmt.Println(string(data), err)
}

func read(text string, into any) { fmt.Println(json.Unmarshal([]byte(text), into)) }

func main() {
	best := number(math.NaN())
	r := &run{base: base{"a", 3}, Scheme: 1, Errors: []number{1, best}, Best: &best, Cap: bound{-1}, private: 9}
	r.ByName = map[scheme]number{2: 1, 1: 2}
	r.Next = &run{bound: &bound{4}, Extra: []any{scheme(2), map[string]any{"k": kelvin(1)}, errors.New("e")}}
	write(r)
	write([]any{byPointer{best}, &byPointer{}, []byPointer{{}}, map[string]byPointer{"k": {}}, (*number)(nil)})
	write(stamped{time.Unix(60, 0).UTC(), 1})
	write(tree{1, map[string]tree{"left": {Value: best}}})
	write(scene{&square{2}})
	write(wrapped[scheme]{1})
	write([]scheme{7})
	write(map[scheme]int{7: 1})
	write(struct{ G *garbled }{&garbled{}})
	write(struct{ K kelvin }{kelvin(math.Inf(1))})
	write(struct{ F func(kelvin) }{})
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	encoder.Encode(map[string]any{"best": best, "s": struct{ Text string }{"<"}})
	loop := &run{}
	loop.Next = loop
	_, err := json.Marshal(loop)
	fmt.Println(errors.As(err, new(*json.UnsupportedValueError)))

	next, errs := r.Next, r.Errors
	read(`{"name":"b","steps":"5","scheme":"central","errors":[7],"by_name":{"none":3,"upwind":"x"},"best":2,
		"next":{"Limit":6,"errors":[1,"x",3],"best":4,"extra":{"a":[1]}}}`, r)
	fmt.Println(r.base, r.Scheme, r.Errors, r.ByName, best, r.private, errs[0], next == r.Next)
	fmt.Println(next.Limit, next.Errors, *next.Best, next.Extra)
	var list []defaults
	read(`[{},{"Eta":2,"Scheme":"upwind"}]`, &list)
	fmt.Println(list)
	read(`[{"Scheme":"odd"}]`, &list)
	read(`{"scheme":"odd","name":"c"}`, r)
	fmt.Println(r.Name)
	read(`{"scheme":1}`, r)
	read(`{"next":{"errors":[1,2,3,true]}}`, r)
	read(`{"Runs":{"a":{"Eta":"x"}}}`, &struct{ Runs map[string]defaults }{})
	read(`{"errors":{}}`, r)
	read(`{"next":{"name":1}}`, r)
	read(`{"K":"x"}`, &struct{ K kelvin }{})
	read(`{}`, tree{})
	read(`{}`, (*tree)(nil))
	var t tree
	read(`{"Children":{"a":{"Value":"x","Children":{"b":{"Value":2}}}}}`, &t)
	fmt.Println(t)
	var s stamped
	read(`"2001-02-03T00:00:00Z"`, &s)
	fmt.Println(s.Year())

	var k kelvin
	var sc scheme
	targets := []any{&k, &sc, kelvin(1)}
	read(`[300,"upwind",2]`, &targets)
	fmt.Printf("%v %v %T %T %v\n", k, sc, targets[0], targets[2], targets[1] == &sc)
	var view scene
	read(`{"Shape":{"Side":3}}`, &view)
	var views []scene
	read(`[{"Shape":1},{}]`, &views)
	fmt.Println(views)
	view.Shape = &square{}
	read(`{"Shape":{"Side":3}}`, &view)
	fmt.Println(view.Shape.Area())

	decoder := json.NewDecoder(strings.NewReader(`{"Value":1} {"Other":1}`))
	decoder.DisallowUnknownFields()
	fmt.Println(decoder.Decode(&t), t.Value, decoder.Decode(&t))
}

package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"strings"
)

type tesla float64
type width int
type label string
type raw []byte
type order int

func (o order) String() string { return fmt.Sprintf("order %d", int(o)) }

type cell struct {
	I, j  int
	Order order
	inner order
	Any   any
	other any
}

type touchy struct{ p *int }

func (t touchy) String() string { panic("touched") }

type node struct{ next *node }

func (n *node) String() string { return fmt.Sprint(n.next == nil) }

type pair[K comparable, V any] struct {
	Key   K
	Value V
}

type shout string

func (s *shout) Scan(state fmt.ScanState, verb rune) error {
	token, err := state.Token(true, nil)
	*s = shout(strings.ToUpper(string(token)) + string(verb))
	return err
}

func show(format string, values ...any) { fmt.Printf(format+"\n", values...) }

func read(text string, into ...any) {
	n, err := fmt.Sscan(text, into...)
	fmt.Println(n, err)
}

func main() {
	c := cell{1, 2, 3, 4, []any{order(5), tesla(6)}, map[string]any{"k": []any{order(7), cell{I: 8}}}}
	for _, format := range []string{"%v", "%+v", "%#v", "%d", "%s", "%5.1f", "%T"} {
		show(format, c)
		show(format, &c)
		show(format, []any{tesla(1), nil, label("a"), []order{2}, raw("hi")})
		show(format, map[any]order{tesla(2): 1, tesla(-1): 2})
		show(format, pair[label, []order]{"k", []order{1}})
	}
	show("%*d|%-*d|%.*f|%[1]T", width(4), 1, width(3), 2, width(1), tesla(0.25))
	show("%d", 1, tesla(2), nil, order(3), "x")
	show("%d %d", order(1))
	show("%T %T", func(b tesla, rest ...byte) (n int, err error) { return }, []interface{ area(any) width }{})
	show("%T", struct {
		label
		In struct{ any []rune } `unit:"m"`
	}{})
	show("%s %x %q %v", raw("ab"), raw("ab"), label("ab"), raw("ab"))
	show("%v %v %8v|", touchy{}, (*node)(nil), &node{})
	fmt.Println(strings.HasPrefix(fmt.Sprint([]any{&c}), "[0x"), fmt.Sprintf("%p", &c) == fmt.Sprintf("%p", &c.I))
	fmt.Print(label("a"), 1, 2, label("b"), order(3), tesla(4), "\n")
	fmt.Fprintln(os.Stdout, &[]any{order(1)}, [1]error{}, struct{ E error }{io.EOF})
	fmt.Println(string(fmt.Appendf(nil, "%T", c)), fmt.Errorf("%T %*d", c, width(3), 1))
	sprintf := fmt.Sprintf
	fmt.Println(sprintf("%T", tesla(1)))
	log.New(os.Stdout, "", 0).Printf("%T %*v", c, width(9), order(1))

	var b tesla
	var w width
	var s shout
	var l label
	read("1.5 7 ab cd", &b, &w, &s, &l)
	fmt.Println(b, w, s, l)
	read("1", b)
	read("1", &c)
	scan := fmt.Sscanf
	fmt.Println(scan("x=2.5 ef", "x=%g %s", &b, &s))
	fmt.Println(b, s)
}

package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"runtime"
	"sync"
)

type residuals []float64

func (r residuals) Error() string { return fmt.Sprint(len(r), " residuals") }

type several struct{ causes []error }

func (s several) Error() string   { return "several" }
func (s several) Unwrap() []error { return s.causes }

type code int

func (c code) Error() string   { return fmt.Sprint("code ", int(c)) }
func (c code) number() int     { return int(c) }
func (c code) Timeout() bool   { return true }
func (c code) Temporary() bool { return false }

type disguised struct{}

func (*disguised) Error() string        { return "disguised" }
func (*disguised) Is(target error) bool { _, ok := target.(residuals); return ok }
func (*disguised) As(target any) bool {
	c, ok := target.(*code)
	if ok {
		*c = 42
	}
	return ok
}

type shape interface{ Area() float64 }
type holder struct{ items [2]any }

func find(err error, target any) bool { return errors.As(err, target) }

func fault(f func()) {
	defer func() {
		cause := recover()
		_, assertion := cause.(*runtime.TypeAssertionError)
		_, fromRuntime := cause.(runtime.Error)
		fmt.Println(cause, assertion, fromRuntime)
	}()
	f()
}

func main() {
	tree := fmt.Errorf("step: %w", several{[]error{residuals{1}, errors.Join(io.EOF, code(3))}})
	is := errors.Is
	fmt.Println(is(tree, residuals{1}), is(tree, several{}), is(tree, code(3)), is(tree, code(4)), is(tree, io.EOF))
	fmt.Println(is(&disguised{}, residuals{}), is(nil, nil), is(tree, nil))
	fmt.Println(errors.Unwrap(tree), errors.Unwrap(errors.Unwrap(tree)), errors.Unwrap(code(1)), errors.Unwrap(nil))

	var c code
	var r residuals
	var numbered interface{ number() int }
	var network net.Error
	var path *fs.PathError
	fmt.Println(find(tree, &c), c, find(tree, &r), r, find(tree, &path), find(io.EOF, &numbered))
	fmt.Println(find(tree, &numbered), numbered.number(), find(tree, &network), network.Timeout())
	fmt.Println(errors.As(fmt.Errorf("%w", &disguised{}), &c), c)
	fmt.Println(find(several{[]error{&fs.PathError{Op: "open", Err: c}}}, &path), path.Op, path.Err == code(42))

	var x, y any = residuals{}, holder{[2]any{1, several{}}}
	var none any
	fault(func() { _ = x == x })
	fault(func() { _ = y == y })
	fault(func() { _ = y.(holder) == y.(holder) })
	fault(func() { map[any]int{}[y] = 1 })
	fault(func() { new(sync.Map).Store(x, 1) })
	fault(func() { _ = x.(code) })
	fault(func() { _ = x.(shape) })
	fault(func() { _ = none.(code) })
	fault(func() { _ = none.(shape) })
	fault(func() { _ = tree.(*disguised) })
	fault(func() { _ = numbered.(interface{ Area() float64 }) })
	fault(func() { errors.As(tree, none) })
}

package main

import (
	"errors"
	"fmt"
	"runtime"
)

func handle(err *error) {
	if r := recover(); r != nil {
		_, isRuntime := r.(runtime.Error)
		*err = fmt.Errorf("%v (%t)", r, isRuntime)
	}
}

func try(f func()) (err error) {
	defer handle(&err)
	f()
	return
}

type T struct{ s string }

func (t T) Get() string { return t.s }
func (t *T) Rescue()    { t.s = fmt.Sprint(recover()) }

func indirect() any { return recover() }

func unnamed() int {
	n := 1
	defer func() { n++; recover() }()
	panic("x")
}

func main() {
	var p *T
	var m map[string]int
	var f func()
	var e error
	var ps *string
	s, i := []int{1, 2, 3}, 5
	for _, g := range []func(){
		func() { _ = p.s }, func() { p.Get() }, func() { m["a"] = 1 }, func() { f() }, func() { _ = e.Error() },
		func() { _ = "a" + *ps }, func() { s[i] = 1 }, func() { _ = s[i-6] }, func() { _ = s[1:i] }, func() { _ = s[i:] },
		func() { _ = s[:2:i] }, func() { _ = "abc"[i-1:] }, func() { _ = i / (i - 5) }, func() { _ = 1 << (i - 6) },
		func() { _ = make([]int, i-6) }, func() { _ = [4]int(s) }, func() { _ = any(i).(string) }, func() { _ = any(T{}).(error) },
		func() { _ = any(s) == any(s) }, func() { panic(errors.New("own")) }, func() { panic(T{"t"}) },
		func() { defer func() { panic("second") }(); panic("first") },
		func() { defer func() { fmt.Println(indirect()) }(); panic("not direct") },
		func() { defer func() { fmt.Println(try(func() {}), recover()) }(); panic("outer") },
		func() { defer panic("deferred") },
		func() { c := make(chan int); close(c); c <- 1 },
	} {
		fmt.Println(try(g))
	}
	t := new(T)
	func() { defer t.Rescue(); panic(3) }()
	fmt.Println(t.s, unnamed(), m["none"], len(m), recover())
}

package main

import (
	"container/heap"
	"container/list"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"sort"
	"strings"
	"sync"
	"time"
)

type Queue []float64

func (q Queue) Len() int           { return len(q) }
func (q Queue) Less(i, j int) bool { return q[i] < q[j] }
func (q Queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *Queue) Push(x any)        { *q = append(*q, x.(float64)) }
func (q *Queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

type Color int

const (
	Red Color = iota
	Green
)

func (c Color) String() string { return [...]string{"red", "green"}[c] }

type Name string

type Paint struct {
	Outer Color
	inner Color
	Wait  time.Duration
	wait  time.Duration
	Any   any
	Err   error
	P     *Paint
}

type Failure struct {
	step  int
	cause error
}

func (f Failure) Error() string { return fmt.Sprintf("step %d: %v", f.step, f.cause) }
func (f Failure) Unwrap() error { return f.cause }

type Code int

func (c Code) Error() string { return "code" }

type Upper struct{ io.Writer }

func (u Upper) Write(p []byte) (int, error) {
	return u.Writer.Write([]byte(strings.ToUpper(string(p))))
}

type Counter struct {
	sync.Mutex
	*strings.Builder
	n int
}

type Namer interface{ fmt.Stringer }
type Wrapped struct{ Namer }
type Op func(int) int

func (o Op) Twice(n int) int { return o(o(n)) }

func mayFail() error {
	var f *Failure
	return f
}

func main() {
	q := &Queue{3, 1}
	heap.Init(q)
	heap.Push(q, 0.5)
	fmt.Println(heap.Pop(q), *q, q)
	sort.Sort(sort.Reverse(q))
	fmt.Printf("%v %T %#v %5.1f\n", *q, q, *q, *q)

	p := Paint{Green, Green, time.Second, time.Second, Red, Code(1), nil}
	fmt.Printf("%v\n%+v\n%#v\n%d|%s|%8v|%-8q|%x\n", p, &p, p, Green, Green, Green, Green, Green)
	fmt.Println([]Color{Red}, map[Color][]Name{Green: {"a"}, Red: nil}, []any{Red, nil, &p != nil}, struct{ C Color }{})
	fmt.Print(Name("a"), Name("b"), 1, 2, "\n")
	fmt.Printf("%[2]T %[1]T %[2]v %% %*d %d %T %T\n", Name("x"), Red, 3, 4, Name("y"), []Name{}, struct{ a any }{})

	err := fmt.Errorf("run: %w", Failure{3, errors.Join(io.EOF, Code(7))})
	var f Failure
	var c Code
	var path *os.PathError
	fmt.Println(err, errors.Is(err, io.EOF), errors.Is(err, Code(7)), errors.Is(err, Code(8)))
	fmt.Println(errors.As(err, &f), errors.As(err, &c), errors.As(err, &path))
	fmt.Println(f.step, int(c), mayFail() == nil, any(error(Code(1))) == any(Code(1)))
	switch e := errors.Unwrap(err).(type) {
	case *Failure:
		fmt.Println("pointer")
	case interface{ Unwrap() error }:
		fmt.Printf("%T\n", e)
	}

	fmt.Fprintln(Upper{os.Stdout}, "quiet")
	counter := Counter{Builder: new(strings.Builder)}
	var locker sync.Locker = &counter
	locker.Lock()
	counter.WriteString("held")
	fmt.Fprint(counter, "!")
	counter.Unlock()
	fmt.Println(counter.String(), counter.Len(), locker.(*Counter) == &counter)

	var s fmt.Stringer = Wrapped{Green}
	_, isError := s.(error)
	_, isDuration := Namer(time.Minute).(time.Duration)
	fmt.Println(s, s.String(), isError, isDuration, Namer.String(Red), (*Queue).Len(q), Op(func(n int) int { return n * 3 }).Twice(2))
	seen := map[any]int{Red: 1, 0: 2, Name("a"): 3, "a": 4}
	fmt.Println(seen[Red], seen[0], seen[Name("a")], seen[Green], reflect.DeepEqual(p, p), reflect.DeepEqual(Red, 0))
	l := list.New()
	l.PushBack(Green)
	fmt.Println(l.Front().Value.(Color) + 0)
	var n Code
	fmt.Sscan("42", &n)
	fmt.Println(int(n))
}

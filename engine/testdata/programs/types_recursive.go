package main

import (
	"encoding/json"
	"fmt"
	"os"
)

type Node struct {
	Value    int
	next     *Node
	Children []Node
	byName   map[string]*Node
	visit    func(*Node) int
	pair     [2]*Node
}

type A struct{ b *B }
type B struct {
	a A
	n int
}

type Tree[T any] struct {
	left, right *Tree[T]
	value       T
}

func (t *Tree[T]) Insert(v T, less func(a, b T) bool) *Tree[T] {
	switch {
	case t == nil:
		return &Tree[T]{value: v}
	case less(v, t.value):
		t.left = t.left.Insert(v, less)
	default:
		t.right = t.right.Insert(v, less)
	}
	return t
}

func (t *Tree[T]) All(yield func(T) bool) {
	if t == nil {
		return
	}
	for v := range t.left.All {
		if !yield(v) {
			return
		}
	}
	if yield(t.value) {
		t.right.All(yield)
	}
}

type base struct{ ID int }
type Config struct {
	base
	Name   string `json:"name"`
	hidden float64
	Sizes  []Size
}
type Size struct{ N, M int }

func main() {
	var list *Node
	for i := range 4 {
		list = &Node{Value: i, next: list}
	}
	list.Children = append(list.Children, Node{Value: 9}, *list.next)
	list.byName = map[string]*Node{"x": &list.Children[0]}
	list.visit = func(n *Node) int { return n.Value * 2 }
	list.pair[1] = list
	for n := list; n != nil; n = n.next {
		fmt.Print(n.Value, " ")
	}
	fmt.Println(list.visit(list.byName["x"]), list.pair[1].Children[1].next.Value, list.Children[0])
	b := &B{n: 5}
	b.a.b = b
	fmt.Println(b.a.b.a.b.n, *b == *b.a.b, A{} == b.a)

	var t *Tree[string]
	for _, s := range []string{"m", "c", "x", "a"} {
		t = t.Insert(s, func(a, b string) bool { return a < b })
	}
	for s := range t.All {
		fmt.Print(s, ";")
	}
	fmt.Printf("%T\n", t)

	var c Config
	err := json.Unmarshal([]byte(`{"ID":3,"name":"n","hidden":1,"Sizes":[{"N":1,"M":2}]}`), &c)
	fmt.Printf("%+v %v\n", c, err)
	json.NewEncoder(os.Stdout).Encode(map[string]any{"c": c, "n": Node{Value: 1, Children: []Node{{}}}})
}

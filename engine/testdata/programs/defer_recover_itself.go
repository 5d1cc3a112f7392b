package main

import "fmt"

func whilePanicking() {
	defer func() { fmt.Println("outer", recover()) }()
	defer func() {
		defer func() { fmt.Println("inner", recover()) }()
		defer recover()
		panic(2)
	}()
	panic(1)
}

func whileReturning() {
	defer func() { fmt.Println("left", recover()) }()
	defer func() { defer recover() }()
	panic(3)
}

func directly() {
	defer func() { fmt.Println("left", recover()) }()
	defer recover()
	panic(4)
}

func main() {
	whilePanicking()
	whileReturning()
	directly()
}

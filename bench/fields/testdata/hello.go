//go:build ignore

// Hello prints one line.
package main

import "fmt"

func main() { fmt.Println("hello") }

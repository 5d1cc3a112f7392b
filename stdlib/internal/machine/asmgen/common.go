package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// kernel begins a function whose pointer arguments do not escape.
func kernel(name, signature string, doc ...string) {
	TEXT(name, NOSPLIT, signature)
	Doc(doc...)
	Pragma("noescape")
}

// argument loads a pointer or an integer.
func argument(name string) Register { return Load(Param(name), GP64()) }

// strideArgument loads a count of float64 values, as bytes.
func strideArgument(name string) Register {
	r := argument(name)
	SHLQ(U8(3), r)
	return r
}

// countDown emits: for ; n >= step; n -= step { body }.
func countDown(label string, n Register, step int, body func()) {
	CMPQ(n, U32(step))
	JL(LabelRef(label + "_end"))
	Label(label)
	body()
	SUBQ(U32(step), n)
	CMPQ(n, U32(step))
	JGE(LabelRef(label))
	Label(label + "_end")
}

// advance moves pointers on by so many float64 values.
func advance(values int, pointers ...Register) {
	for _, p := range pointers {
		ADDQ(U32(8*values), p)
	}
}

// at addresses element i of the float64 values at p.
func at(p Register, i int) Mem { return Mem{Base: p, Disp: 8 * i} }

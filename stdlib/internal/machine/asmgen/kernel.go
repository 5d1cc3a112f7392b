package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A width is one size of vector register.
type width struct {
	name  string
	lanes int
	one   func() VecVirtual
}

var (
	avx2   = width{"AVX2", 4, YMM}
	avx512 = width{"AVX512", 8, ZMM}
)

func (w width) registers(n int) []VecVirtual {
	r := make([]VecVirtual, n)
	for i := range r {
		r[i] = w.one()
	}
	return r
}

func (w width) zeros(n int) []VecVirtual {
	r := w.registers(n)
	for _, v := range r {
		VXORPD(v, v, v)
	}
	return r
}

func (w width) broadcast(m Mem) VecVirtual {
	v := w.one()
	VBROADCASTSD(m, v)
	return v
}

// word loads the 8-byte word i of the struct at p. A slice takes three: its
// data, length and capacity.
func word(p Register, i int) Register {
	r := GP64()
	MOVQ(at(p, i), r)
	return r
}

// element addresses value p+i of the float64 values at base.
func element(base, p Register, i int) Mem { return Mem{Base: base, Index: p, Scale: 8, Disp: 8 * i} }

// kernels emits the loops of package kernel. A struct is passed as a pointer to
// its first field, since the generator cannot name that package's types.
func kernels() {
	spanKernel(avx2, 2)
	spanKernel(avx2, 4)
	spanKernel(avx512, 4)
	for _, w := range []width{avx2, avx512} {
		for components := 1; components <= 3; components++ {
			sweepKernel(w, components)
			productKernel(w, "Single", 4, components)
			productKernel(w, "Double", 8, components)
		}
	}
	blocksKernel(1)
	blocksKernel(4)
	transposeKernel()
	combineKernel()
	dotKernel()
	rangeKernel()
	stepsKernel()
	narrowKernel()
}

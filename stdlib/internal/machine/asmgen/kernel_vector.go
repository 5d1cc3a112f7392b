package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The layout of kernel.Scaled, in words.
const scaledFactor, scaledValues, scaledSize = 0, 1, 4

// The vector loops take unroll vectors at a time. A sum of many terms fetches each fetchAhead values before it is read.
const unroll, fetchAhead = 4, 128

func combineKernel() {
	kernel("combineAVX2", "func(dst []float64, terms *float64, count, from, to int) float64")
	dst, p, to := Load(Param("dst").Base(), GP64()), argument("from"), argument("to")
	terms, count := argument("terms"), argument("count")
	squares := avx2.zeros(unroll)
	Label("chunk")
	term, left, sum := GP64(), GP64(), avx2.zeros(unroll)
	MOVQ(terms, term)
	MOVQ(count, left)
	countDown("term", left, 1, func() {
		factor, values := avx2.broadcast(at(term, scaledFactor)), word(term, scaledValues)
		PREFETCHT0(element(values, p, fetchAhead))
		PREFETCHT0(element(values, p, fetchAhead+8))
		for i, v := range sum {
			VFMADD231PD(element(values, p, 4*i), factor, v)
		}
		advance(scaledSize, term)
	})
	PREFETCHT0(element(dst, p, fetchAhead))
	PREFETCHT0(element(dst, p, fetchAhead+8))
	for i, v := range sum {
		VMOVUPD(v, element(dst, p, 4*i))
		VFMADD231PD(v, v, squares[i])
	}
	ADDQ(U32(4*unroll), p)
	CMPQ(p, to)
	JL(LabelRef("chunk"))
	returnTotal(squares)
}

func dotKernel() {
	kernel("dotAVX2", "func(x, y []float64) float64")
	x, y := Load(Param("x").Base(), GP64()), Load(Param("y").Base(), GP64())
	sum := avx2.zeros(unroll)
	countDown("chunk", Load(Param("x").Len(), GP64()), 4*unroll, func() {
		for i, v := range avx2.registers(unroll) {
			VMOVUPD(at(x, 4*i), v)
			VFMADD231PD(at(y, 4*i), v, sum[i])
		}
		advance(4*unroll, x, y)
	})
	returnTotal(sum)
}

// returnTotal returns the sum of all lanes of the registers.
func returnTotal(sum []VecVirtual) {
	for _, v := range sum[1:] {
		VADDPD(v, sum[0], sum[0])
	}
	low, high := sum[0].AsX(), XMM()
	VEXTRACTF128(U8(1), sum[0], high)
	VADDPD(high, low, low)
	VHADDPD(low, low, low)
	VZEROUPPER()
	Store(low, ReturnIndex(0))
	RET()
}

func rangeKernel() {
	kernel("rangeAVX2", "func(x []float64, out *[8]float64)")
	x := Load(Param("x").Base(), GP64())
	var lo, hi [unroll]VecVirtual
	for i := range unroll {
		lo[i], hi[i] = avx2.broadcast(at(x, 0)), avx2.broadcast(at(x, 0))
	}
	countDown("chunk", Load(Param("x").Len(), GP64()), 4*unroll, func() {
		for i, v := range avx2.registers(unroll) {
			VMOVUPD(at(x, 4*i), v)
			VMINPD(v, lo[i], lo[i])
			VMAXPD(v, hi[i], hi[i])
		}
		advance(4*unroll, x)
	})
	for i := 1; i < unroll; i++ {
		VMINPD(lo[i], lo[0], lo[0])
		VMAXPD(hi[i], hi[0], hi[0])
	}
	out := argument("out")
	VMOVUPD(lo[0], at(out, 0))
	VMOVUPD(hi[0], at(out, 4))
	VZEROUPPER()
	RET()
}

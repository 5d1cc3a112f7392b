package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// index loads element i of the int32 values at p.
func index(p Register, i int) Register {
	r := GP64()
	MOVLQSX(Mem{Base: p, Disp: 4 * i}, r)
	return r
}

// stepsKernel emits RunSteps. A kernel.Step is four int32 values: the
// operation and its slots.
func stepsKernel() {
	kernel("stepsAVX2", "func(slots []float64, steps *int32, count int)")
	slots, step := Load(Param("slots").Base(), GP64()), argument("steps")
	restore := flushDenormals()
	bits, one := GP64(), YMM()
	MOVQ(U64(math.Float64bits(1)), bits)
	VMOVQ(bits, one.AsX())
	VBROADCASTSD(one.AsX(), one)
	countDown("step", argument("count"), 1, func() {
		d, a, b := index(step, 1), index(step, 2), index(step, 3)
		x := avx2.registers(sweepLanes / 4)
		each := func(f func(v VecVirtual, i int)) {
			for k, v := range x {
				f(v, 4*k)
			}
		}
		each(func(v VecVirtual, i int) { VMOVUPD(element(slots, a, i), v) })
		CMPL(Mem{Base: step}, U8(1))
		JEQ(LabelRef("multiply"))
		JGT(LabelRef("invert"))
		each(func(v VecVirtual, i int) {
			old := YMM()
			VMOVUPD(element(slots, d, i), old)
			VFNMADD132PD(element(slots, b, i), old, v)
		})
		JMP(LabelRef("store"))
		Label("multiply")
		each(func(v VecVirtual, i int) { VMULPD(element(slots, b, i), v, v) })
		JMP(LabelRef("store"))
		Label("invert")
		each(func(v VecVirtual, _ int) { VDIVPD(v, one, v) })
		Label("store")
		each(func(v VecVirtual, i int) { VMOVUPD(v, element(slots, d, i)) })
		advance(2, step)
	})
	restore()
	VZEROUPPER()
	RET()
}

func narrowKernel() {
	kernel("narrowAVX2", "func(dst []float32, slots []float64, order []int32)")
	dst, slots, order := Load(Param("dst").Base(), GP64()), Load(Param("slots").Base(), GP64()), Load(Param("order").Base(), GP64())
	restore := flushDenormals()
	countDown("slot", Load(Param("order").Len(), GP64()), 1, func() {
		slot := index(order, 0)
		SHLQ(U8(4), slot) // times sweepLanes
		for i := 0; i < sweepLanes; i += 4 {
			v := XMM()
			VCVTPD2PSY(element(slots, slot, i), v)
			VMOVUPS(v, Mem{Base: dst, Disp: 4 * i})
		}
		ADDQ(U32(4), order)
		ADDQ(U32(4*sweepLanes), dst)
	})
	restore()
	VZEROUPPER()
	RET()
}

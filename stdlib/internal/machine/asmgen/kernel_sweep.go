package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The layout of kernel.Sweep and kernel.Product, in words.
const (
	sweepDst, sweepSrc, sweepWork, sweepFactors, sweepProgram = 0, 3, 6, 9, 12
	sweepStride, sweepGap, sweepRows                          = 15, 16, 17
	sweepNext, sweepNextGap                                   = 19, 22
	factorsAhead                                              = 2048 // bytes
	sweepLanes                                                = 16

	productY, productX, productA              = 0, 3, 6
	productPanels, productColumns, productGap = 9, 10, 11
	productAhead                              = 4096 // bytes
	panelRows                                 = 8
)

func bytes(r Register) Register {
	SHLQ(U8(3), r)
	return r
}

// component addresses value i of component c, where components lie gap bytes apart.
func component(base, gap Register, c, i int) Mem {
	if c == 0 {
		return at(base, i)
	}
	return Mem{Base: base, Index: gap, Scale: uint8(c), Disp: 8 * i}
}

// sweepKernel emits Sweep.Run. The components share each conversion of a
// factor, and hide each other's latency.
func sweepKernel(w width, components int) {
	kernel(fmt.Sprintf("sweep%d%s", components, w.name), "func(s *[]float64)")
	s := argument("s")
	restore := flushDenormals()
	work, factors, program := word(s, sweepWork), word(s, sweepFactors), word(s, sweepProgram)
	stride, gap := bytes(word(s, sweepStride)), bytes(word(s, sweepGap))
	vectors := sweepLanes / w.lanes
	x := w.registers(components * vectors)
	each := func(f func(v VecVirtual, c, i int)) {
		for k, v := range x {
			f(v, k/vectors, k%vectors*w.lanes)
		}
	}
	withFactors := func(f func(factor, v VecVirtual, c, i int)) {
		PREFETCHT0(Mem{Base: factors, Disp: factorsAhead})
		for k := range vectors {
			factor := w.one()
			VCVTPS2PD(Mem{Base: factors, Disp: 4 * k * w.lanes}, factor)
			for c := range components {
				f(factor, x[c*vectors+k], c, k*w.lanes)
			}
		}
		ADDQ(U32(4*sweepLanes), factors)
	}
	next := func() Register {
		r := index(program, 0)
		ADDQ(U32(4), program)
		return r
	}
	eliminate := func(label string) {
		countDown(label, next(), 1, func() {
			column := next()
			withFactors(func(factor, v VecVirtual, c, i int) {
				VFNMADD231PD(element(work, column, c*sweepLanes+i), factor, v)
			})
		})
	}
	row, src := word(s, sweepWork), word(s, sweepSrc)
	keep := func(v VecVirtual, c, i int) { VMOVUPD(v, at(row, c*sweepLanes+i)) }
	fetch := func(p, gap Register) {
		for c := range components {
			PREFETCHT0(component(p, gap, c, 0))
			PREFETCHT0(component(p, gap, c, 8))
		}
	}
	ahead := func(p Register, rows Register) { // The hardware does not follow long strides.
		far := GP64()
		LEAQ(Mem{Base: p, Index: rows, Scale: 8}, far)
		fetch(far, gap)
	}

	later := word(s, sweepNext)
	countDown("forward", word(s, sweepRows), 1, func() {
		TESTQ(later, later)
		JNE(LabelRef("fetch_next"))
		ahead(src, stride)
		JMP(LabelRef("fetched"))
		Label("fetch_next")
		fetch(later, bytes(word(s, sweepNextGap)))
		advance(sweepLanes, later)
		Label("fetched")
		each(func(v VecVirtual, c, i int) { VMOVUPD(component(src, gap, c, i), v) })
		eliminate("lower")
		each(keep)
		advance(components*sweepLanes, row)
		ADDQ(stride, src)
	})
	dst := word(s, sweepDst)
	SUBQ(at(s, sweepSrc), src)
	ADDQ(src, dst)
	NEGQ(stride)
	countDown("backward", word(s, sweepRows), 1, func() {
		SUBQ(U32(8*components*sweepLanes), row)
		ADDQ(stride, dst)
		ahead(dst, stride)
		each(func(v VecVirtual, c, i int) { VMOVUPD(at(row, c*sweepLanes+i), v) })
		eliminate("upper")
		withFactors(func(factor, v VecVirtual, _, _ int) { VMULPD(factor, v, v) })
		each(keep)
		each(func(v VecVirtual, c, i int) { VMOVUPD(v, component(dst, gap, c, i)) })
	})
	restore()
	VZEROUPPER()
	RET()
}

// flushDenormals sets the FTZ and DAZ bits. A sweep decays into any region of
// zeros, and denormals cost some processors a hundred cycles each.
func flushDenormals() (restore func()) {
	saved, changed, bits := AllocLocal(8), AllocLocal(8), GP32()
	VSTMXCSR(saved)
	MOVL(saved, bits)
	ORL(U32(0x8040), bits)
	MOVL(bits, changed)
	VLDMXCSR(changed)
	return func() { VLDMXCSR(saved) }
}

// transposeKernel moves 4 × 4 blocks.
func transposeKernel() {
	kernel("transposeAVX2", "func(dst []float64, dstStride int, src []float64, srcStride, rows, columns int)")
	dst, src := Load(Param("dst").Base(), GP64()), Load(Param("src").Base(), GP64())
	dstStride, srcStride := strideArgument("dstStride"), strideArgument("srcStride")
	dstThree, srcThree := GP64(), GP64()
	LEAQ(Mem{Base: dstStride, Index: dstStride, Scale: 2}, dstThree)
	LEAQ(Mem{Base: srcStride, Index: srcStride, Scale: 2}, srcThree)
	line := func(base, stride, three Register, k, i int) Mem {
		if k == 3 {
			return component(base, three, 1, i)
		}
		return component(base, stride, k, i)
	}
	countDown("rows", argument("rows"), 4, func() {
		from, to := GP64(), GP64()
		MOVQ(src, from)
		MOVQ(dst, to)
		countDown("columns", argument("columns"), 4, func() {
			for _, half := range []int{0, 2} {
				pairs := avx2.registers(2) // Two columns of rows 0 and 2, and of rows 1 and 3.
				for k, v := range pairs {
					VMOVUPD(line(from, srcStride, srcThree, k, half), v.AsX())
					VINSERTF128(U8(1), line(from, srcStride, srcThree, k+2, half), v, v)
				}
				out := avx2.registers(2)
				VUNPCKLPD(pairs[1], pairs[0], out[0])
				VUNPCKHPD(pairs[1], pairs[0], out[1])
				for k, v := range out {
					VMOVUPD(v, line(to, dstStride, dstThree, half+k, 0))
				}
			}
			advance(4, from)
			LEAQ(Mem{Base: to, Index: dstStride, Scale: 4}, to)
		})
		advance(4, dst)
		LEAQ(Mem{Base: src, Index: srcStride, Scale: 4}, src)
	})
	VZEROUPPER()
	RET()
}

// productKernel emits Product.Run for a matrix of values of the given size. Successive
// columns go to separate sums, so that none waits for the one before.
func productKernel(w width, name string, size, components int) {
	kernel(fmt.Sprintf("product%s%d%s", name, components, w.name), "func(m *[]float64)")
	m := argument("m")
	y, a, gap := word(m, productY), word(m, productA), bytes(word(m, productGap))
	vectors, together := panelRows/w.lanes, w.lanes/2
	countDown("panel", word(m, productPanels), 1, func() {
		x, columns := word(m, productX), word(m, productColumns)
		sums := make([][]VecVirtual, together)
		for j := range sums {
			sums[j] = w.zeros(vectors * components)
		}
		addColumns := func(count int) {
			for j, sum := range sums[:count] {
				if j*size*panelRows%64 == 0 {
					PREFETCHT0(Mem{Base: a, Disp: productAhead + j*size*panelRows})
				}
				column := w.registers(vectors)
				for h, v := range column {
					values := Mem{Base: a, Disp: size * (j*panelRows + h*w.lanes)}
					if size == 4 {
						VCVTPS2PD(values, v)
					} else {
						VMOVUPD(values, v)
					}
				}
				for c := range components {
					value := w.broadcast(component(x, gap, c, j))
					for h, v := range column {
						VFMADD231PD(v, value, sum[vectors*c+h])
					}
				}
			}
			ADDQ(U32(count*size*panelRows), a)
			advance(count, x)
		}
		countDown("columns", columns, together, func() { addColumns(together) })
		countDown("column", columns, 1, func() { addColumns(1) })
		for k, v := range sums[0] {
			for _, sum := range sums[1:] {
				VADDPD(sum[k], v, v)
			}
			place := component(y, gap, k/vectors, k%vectors*w.lanes)
			VADDPD(place, v, v)
			VMOVUPD(v, place)
		}
		advance(panelRows, y)
	})
	VZEROUPPER()
	RET()
}

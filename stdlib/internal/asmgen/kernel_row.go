package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The layout of kernel.Row and what it points to, in words.
const (
	rowOut, rowBase, rowSelf                       = 0, 3, 6
	rowAlpha, rowBeta, rowDelta                    = 9, 10, 11
	rowTerms, rowAcross, rowLo, rowHi, rowBlocks   = 12, 15, 16, 17, 18
	termSrc, termCoef, termTaps, termSize          = 0, 3, 6, 9
	tapOffset, tapWeight, tapSize                  = 0, 1, 2
	blockStart, blockTerms, blockSize              = 0, 1, 4
	columnTermCoef, columnTermList, columnTermSize = 0, 3, 6
	columnIndex, columnWeights, columnSize         = 0, 1, 5
)

// rowKernel emits Row.Run. One loop serves every order and dimension: it reads
// the stencil as data, and spreads that cost over four vectors of points.
func rowKernel(w width) {
	const vectors = 4
	kernel("row"+w.name, "func(r *[]float64, start int)")
	r, start := argument("r"), argument("start")

	p, last := word(r, rowLo), word(r, rowHi)
	CMPQ(p, last)
	JEQ(LabelRef("blocks"))
	ADDQ(start, p)
	LEAQ(Mem{Base: last, Index: start, Scale: 1, Disp: -vectors * w.lanes}, last)
	Label("span")
	sum := w.zeros(vectors)
	addTerms("span", w, sum, word(r, rowTerms), word(r, rowTerms+1), p)
	finishRow(w, sum, r, p)
	CMPQ(p, last)
	JEQ(LabelRef("blocks"))
	ADDQ(U32(vectors*w.lanes), p)
	CMPQ(p, last)
	CMOVQGT(last, p) // The last chunk overlaps the one before.
	JMP(LabelRef("span"))

	Label("blocks")
	block := word(r, rowBlocks)
	self := word(r, rowSelf)
	LEAQ(element(self, start, 0), self)
	countDown("block", word(r, rowBlocks+1), 1, func() {
		p := word(block, blockStart)
		ADDQ(start, p)
		sum := avx2.zeros(1)
		addTerms("across", avx2, sum, word(r, rowTerms), word(r, rowAcross), p)
		addColumnTerms(sum, block, self, p)
		finishRow(avx2, sum, r, p)
		advance(blockSize, block)
	})
	VZEROUPPER()
	RET()
}

func addTerms(label string, w width, sum []VecVirtual, term, count, p Register) {
	countDown(label+"_term", count, 1, func() {
		src, tap, taps := word(term, termSrc), word(term, termTaps), word(term, termTaps+1)
		LEAQ(element(src, p, 0), src)
		part := w.registers(len(sum))
		readTap := func(op func(...Op)) {
			offset, weight := word(tap, tapOffset), w.broadcast(at(tap, tapWeight))
			for i, v := range part {
				op(element(src, offset, i*w.lanes), weight, v)
			}
			advance(tapSize, tap)
		}
		readTap(VMULPD)
		DECQ(taps)
		JEQ(LabelRef(label + "_taps_end"))
		Label(label + "_taps")
		readTap(VFMADD231PD)
		DECQ(taps)
		JNE(LabelRef(label + "_taps"))
		Label(label + "_taps_end")
		addScaled(label, w, sum, part, word(term, termCoef), p)
		advance(termSize, term)
	})
}

// addScaled adds part to sum, times the coefficient unless that is nil.
func addScaled(label string, w width, sum, part []VecVirtual, coef, p Register) {
	TESTQ(coef, coef)
	JEQ(LabelRef(label + "_plain"))
	for i := range sum {
		VFMADD231PD(element(coef, p, i*w.lanes), part[i], sum[i])
	}
	JMP(LabelRef(label + "_added"))
	Label(label + "_plain")
	for i := range sum {
		VADDPD(part[i], sum[i], sum[i])
	}
	Label(label + "_added")
}

func addColumnTerms(sum []VecVirtual, block, self, p Register) {
	term := word(block, blockTerms)
	countDown("along", word(block, blockTerms+1), 1, func() {
		column, columns, part := word(term, columnTermList), word(term, columnTermList+1), avx2.zeros(1)
		Label("column")
		VFMADD231PD(at(column, columnWeights), avx2.broadcast(element(self, word(column, columnIndex), 0)), part[0])
		advance(columnSize, column)
		DECQ(columns)
		JNE(LabelRef("column"))
		addScaled("along", avx2, sum, part, word(term, columnTermCoef), p)
		advance(columnTermSize, term)
	})
}

func finishRow(w width, sum []VecVirtual, r, p Register) {
	alpha := w.broadcast(at(r, rowAlpha))
	for _, v := range sum {
		VMULPD(alpha, v, v)
	}
	for _, add := range [][2]int{{rowBeta, rowBase}, {rowDelta, rowSelf}} {
		factor, values := w.broadcast(at(r, add[0])), word(r, add[1])
		for i, v := range sum {
			VFMADD231PD(element(values, p, i*w.lanes), factor, v)
		}
	}
	out := word(r, rowOut)
	for i, v := range sum {
		VMOVUPD(v, element(out, p, i*w.lanes))
	}
}

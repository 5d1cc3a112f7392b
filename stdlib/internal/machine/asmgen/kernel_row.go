package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The layout of kernel.Row and what it points to, in words.
const (
	rowOut, rowBase, rowSelf                       = 0, 3, 6
	rowAlpha, rowBeta, rowDelta                    = 9, 10, 11
	rowTerms, rowAcross, rowBlocks                 = 12, 15, 18
	rowAhead                                       = 21
	streamValues, streamOffset, streamSize         = 0, 3, 4
	termSrc, termCoef, termTaps, termSize          = 0, 3, 6, 9
	tapOffset, tapWeight, tapSize                  = 0, 1, 2
	blockStart, blockTerms, blockSize              = 0, 1, 4
	columnTermTerm, columnTermList, columnTermSize = 0, 1, 4
	columnIndex, columnWeights, columnSize         = 0, 1, 5
)

// A chunk is the points that the loop over the terms serves at once. That loop
// reads the stencil as data, so one kernel does for every order and dimension,
// and its cost is spread over the chunk.
type chunk struct {
	width
	vectors int
	// With a stride, the vectors lie in successive rows; otherwise, side by side.
	stride, threeStrides Register
}

// at addresses the chunk's vectors from value p of base.
func (c chunk) at(base, p Register) (places []Mem) {
	if c.stride == nil {
		for i := range c.vectors {
			places = append(places, element(base, p, i*c.lanes))
		}
		return places
	}
	first := GP64()
	LEAQ(element(base, p, 0), first)
	return []Mem{at(first, 0), component(first, c.stride, 1, 0), component(first, c.stride, 2, 0), component(first, c.threeStrides, 1, 0)}
}

// prefetch asks for a chunk of each of the row's streams. There are more of them than the hardware follows by itself.
func (c chunk) prefetch(r, p Register) {
	const line = 8
	stream := word(r, rowAhead)
	countDown("stream", word(r, rowAhead+1), 1, func() {
		values, offset := word(stream, streamValues), word(stream, streamOffset)
		ADDQ(p, offset)
		for i := 0; i < c.vectors*c.lanes; i += line {
			PREFETCHT0(element(values, offset, i))
		}
		advance(streamSize, stream)
	})
}

// spanKernel emits the span of Row.Run, from point from up to point to. It holds at least one chunk of so many vectors.
func spanKernel(w width, vectors int) {
	c := chunk{width: w, vectors: vectors}
	kernel(fmt.Sprintf("span%d%s", vectors*w.lanes, w.name), "func(r *[]float64, from, to int)")
	r, p, last := argument("r"), argument("from"), argument("to")
	SUBQ(U32(c.vectors*w.lanes), last)
	Label("chunk")
	c.prefetch(r, p)
	sum := w.zeros(c.vectors)
	c.addTerms(sum, word(r, rowTerms), word(r, rowTerms+1), p)
	c.finish(sum, r, p)
	CMPQ(p, last)
	JEQ(LabelRef("done"))
	ADDQ(U32(c.vectors*w.lanes), p)
	ANDQ(I8(-w.lanes), p) // After the first chunk, most loads stay within a cache line.
	CMPQ(p, last)
	CMOVQGT(last, p) // The last chunk overlaps the one before.
	JMP(LabelRef("chunk"))
	Label("done")
	VZEROUPPER()
	RET()
}

// blocksKernel emits the Blocks of Row.Run, for one row or four.
func blocksKernel(rows int) {
	c := chunk{width: avx2, vectors: rows}
	kernel(fmt.Sprintf("blocks%dAVX2", rows), "func(r *[]float64, start, n int)")
	if rows > 1 {
		c.stride, c.threeStrides = strideArgument("n"), GP64()
		LEAQ(Mem{Base: c.stride, Index: c.stride, Scale: 2}, c.threeStrides)
	}
	block := word(argument("r"), rowBlocks)
	countDown("block", word(argument("r"), rowBlocks+1), 1, func() {
		p, sum := word(block, blockStart), c.zeros(rows)
		ADDQ(argument("start"), p)
		c.addTerms(sum, word(argument("r"), rowTerms), word(argument("r"), rowAcross), p)
		c.addColumnTerms(sum, block, p)
		c.finish(sum, argument("r"), p)
		advance(blockSize, block)
	})
	VZEROUPPER()
	RET()
}

func (c chunk) addTerms(sum []VecVirtual, term, count, p Register) {
	countDown("term", count, 1, func() {
		src, tap, taps := word(term, termSrc), word(term, termTaps), word(term, termTaps+1)
		LEAQ(element(src, p, 0), src)
		part := c.registers(len(sum))
		readTap := func(op func(...Op)) {
			weight := c.broadcast(at(tap, tapWeight))
			for i, values := range c.at(src, word(tap, tapOffset)) {
				op(values, weight, part[i])
			}
			advance(tapSize, tap)
			DECQ(taps)
		}
		readTap(VMULPD)
		JEQ(LabelRef("taps_end"))
		Label("taps")
		readTap(VFMADD231PD)
		JNE(LabelRef("taps"))
		Label("taps_end")
		c.addScaled("term", sum, part, word(term, termCoef), p)
		advance(termSize, term)
	})
}

// addScaled adds part to sum, times the coefficient unless that is nil.
func (c chunk) addScaled(label string, sum, part []VecVirtual, coef, p Register) {
	TESTQ(coef, coef)
	JEQ(LabelRef(label + "_plain"))
	for i, values := range c.at(coef, p) {
		VFMADD231PD(values, part[i], sum[i])
	}
	JMP(LabelRef(label + "_added"))
	Label(label + "_plain")
	for i := range sum {
		VADDPD(part[i], sum[i], sum[i])
	}
	Label(label + "_added")
}

func (c chunk) addColumnTerms(sum []VecVirtual, block, p Register) {
	term := word(block, blockTerms)
	countDown("along", word(block, blockTerms+1), 1, func() {
		rowTerm := word(term, columnTermTerm)
		IMUL3Q(U32(8*termSize), rowTerm, rowTerm)
		ADDQ(at(argument("r"), rowTerms), rowTerm)
		src := word(rowTerm, termSrc)
		LEAQ(element(src, argument("start"), 0), src)
		column, columns, part := word(term, columnTermList), word(term, columnTermList+1), c.zeros(len(sum))
		Label("column")
		weights := c.one()
		VMOVUPD(at(column, columnWeights), weights)
		for i, value := range c.at(src, word(column, columnIndex)) {
			VFMADD231PD(weights, c.broadcast(value), part[i])
		}
		advance(columnSize, column)
		DECQ(columns)
		JNE(LabelRef("column"))
		c.addScaled("along", sum, part, word(rowTerm, termCoef), p)
		advance(columnTermSize, term)
	})
}

func (c chunk) finish(sum []VecVirtual, r, p Register) {
	alpha := c.broadcast(at(r, rowAlpha))
	for _, v := range sum {
		VMULPD(alpha, v, v)
	}
	for _, add := range [][2]int{{rowBeta, rowBase}, {rowDelta, rowSelf}} {
		factor := c.broadcast(at(r, add[0]))
		for i, values := range c.at(word(r, add[1]), p) {
			VFMADD231PD(values, factor, sum[i])
		}
	}
	out := word(r, rowOut)
	for i, place := range c.at(out, p) {
		VMOVUPD(sum[i], place)
	}
}

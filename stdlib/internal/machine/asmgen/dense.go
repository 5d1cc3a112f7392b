package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func dense() {
	for _, adds := range []bool{true, false} {
		denseTile(avx2, adds)
		denseTile(avx512, adds)
	}
	for _, rows := range []int{1, 4} {
		denseAxpy(rows)
		denseDot(rows)
	}
}

// denseTile emits the heart of a matrix product: six rows of two vectors each,
// whose twelve sums stay in registers.
func denseTile(w width, adds bool) {
	const rows = 6
	name, does := "setTile"+w.name, "writes alpha·A·B to"
	if adds {
		name, does = "tile"+w.name, "adds alpha·A·B to"
	}
	lanes, vector := w.lanes, w.one
	kernel(name, "func(k int, alpha float64, a *float64, down, across int, b *float64, ldb int, c *float64, ldc int)",
		fmt.Sprintf("%s %s the %d×%d tile at c. A[i,l] is a[i·down+l·across].", name, does, rows, 2*lanes))
	k, b, c, ldb := argument("k"), argument("b"), argument("c"), strideArgument("ldb")
	down, across, ldc := strideArgument("down"), strideArgument("across"), strideArgument("ldc")
	top, bottom := argument("a"), GP64()
	LEAQ(Mem{Base: top, Index: down, Scale: 2}, bottom)
	ADDQ(down, bottom)
	var a []Mem
	for _, p := range []Register{top, bottom} {
		a = append(a, Mem{Base: p}, Mem{Base: p, Index: down, Scale: 1}, Mem{Base: p, Index: down, Scale: 2})
	}

	var sum [rows][2]VecVirtual
	row := GP64()
	MOVQ(c, row)
	for i := range sum {
		PREFETCHT0(at(row, 0))
		PREFETCHT0(at(row, 2*lanes-1))
		ADDQ(ldc, row)
		for h := range 2 {
			sum[i][h] = vector()
			VXORPD(sum[i][h], sum[i][h], sum[i][h])
		}
	}
	countDown("product", k, 1, func() {
		left, right := vector(), vector()
		VMOVUPD(at(b, 0), left)
		VMOVUPD(at(b, lanes), right)
		for i := range sum {
			factor := vector()
			VBROADCASTSD(a[i], factor)
			VFMADD231PD(left, factor, sum[i][0])
			VFMADD231PD(right, factor, sum[i][1])
		}
		ADDQ(across, top)
		ADDQ(across, bottom)
		ADDQ(ldb, b)
	})
	alpha := vector()
	VBROADCASTSD(Load(Param("alpha"), XMM()), alpha)
	for i := range sum {
		for h, s := range sum[i] {
			if adds {
				VFMADD213PD(at(c, h*lanes), alpha, s)
			} else {
				VMULPD(alpha, s, s)
			}
			VMOVUPD(s, at(c, h*lanes))
		}
		ADDQ(ldc, c)
	}
	VZEROUPPER()
	RET()
}

// denseRows returns pointers to the first rows of the matrix argument.
func denseRows(rows int, lda Register) []Register {
	a := []Register{argument("a")}
	for i := 1; i < rows; i++ {
		next := GP64()
		LEAQ(Mem{Base: a[i-1], Index: lda, Scale: 1}, next)
		a = append(a, next)
	}
	return a
}

func denseAxpy(rows int) {
	name := fmt.Sprintf("axpy%dAVX2", rows)
	kernel(name, "func(n int, x, a *float64, lda int, y *float64)",
		fmt.Sprintf("%s adds x[i] times row i of A to y, for i < %d, and prefetches as many rows more.", name, rows))
	n, x, y, lda := argument("n"), argument("x"), argument("y"), strideArgument("lda")
	a := denseRows(rows, lda)
	factors := make([]VecVirtual, rows)
	for i := range factors {
		factors[i] = YMM()
		VBROADCASTSD(at(x, i), factors[i])
	}
	countDown("vectors", n, 8, func() {
		for _, row := range a {
			PREFETCHT0(Mem{Base: row, Index: lda, Scale: uint8(rows)})
		}
		for h := range 2 {
			s := YMM()
			VMOVUPD(at(y, 4*h), s)
			for i, row := range a {
				VFMADD231PD(at(row, 4*h), factors[i], s)
			}
			VMOVUPD(s, at(y, 4*h))
		}
		advance(8, append(a, y)...)
	})
	countDown("rest", n, 1, func() {
		s := XMM()
		VMOVSD(at(y, 0), s)
		for i, row := range a {
			VFMADD231SD(at(row, 0), factors[i].AsX(), s)
		}
		VMOVSD(s, at(y, 0))
		advance(1, append(a, y)...)
	})
	VZEROUPPER()
	RET()
}

func denseDot(rows int) {
	name := fmt.Sprintf("dot%dAVX2", rows)
	kernel(name, "func(n int, x, a *float64, lda int, y *float64)",
		fmt.Sprintf("%s sets y[i] to the product of row i of A and x, for i < %d.", name, rows))
	n, x, y := argument("n"), argument("x"), argument("y")
	a := denseRows(rows, strideArgument("lda"))
	sum := make([][2]VecVirtual, rows)
	for i := range sum {
		for h := range 2 {
			sum[i][h] = YMM()
			VXORPD(sum[i][h], sum[i][h], sum[i][h])
		}
	}
	countDown("vectors", n, 8, func() {
		for h := range 2 {
			v := YMM()
			VMOVUPD(at(x, 4*h), v)
			for i, row := range a {
				VFMADD231PD(at(row, 4*h), v, sum[i][h])
			}
		}
		advance(8, append(a, x)...)
	})
	for _, s := range sum {
		VADDPD(s[1], s[0], s[0])
		VEXTRACTF128(U8(1), s[0], s[1].AsX())
		VADDPD(s[1].AsX(), s[0].AsX(), s[0].AsX())
		VHADDPD(s[0].AsX(), s[0].AsX(), s[0].AsX())
	}
	countDown("rest", n, 1, func() {
		v := XMM()
		VMOVSD(at(x, 0), v)
		for i, row := range a {
			VFMADD231SD(at(row, 0), v, sum[i][0].AsX())
		}
		advance(1, append(a, x)...)
	})
	for i, s := range sum {
		VMOVSD(s[0].AsX(), at(y, i))
	}
	VZEROUPPER()
	RET()
}

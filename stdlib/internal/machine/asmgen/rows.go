package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// fieldRows emits the operations of translated field functions. Each applies
// one operation to a row of points. Truth values are 0 and 1.
func fieldRows() {
	r := newRowGenerator()
	binary := func(name string, emit func(...Op)) {
		r.kernel(name, 2, 0, func(v []VecVirtual) VecVirtual { return lanes(emit, v[0], v[1]) })
	}
	binary("add", VADDPD)
	binary("sub", VSUBPD)
	binary("mul", VMULPD)
	binary("div", VDIVPD)
	compare := func(name string, predicate U8) {
		r.kernel(name, 2, 0, func(v []VecVirtual) VecVirtual {
			return lanes(VANDPD, lanes(VCMPPD, v[0], v[1], predicate), r.constant(1))
		})
	}
	compare("less", isLess)
	compare("lessEqual", isLessEqual)
	compare("equal", isEqual)
	r.kernel("select", 3, 0, func(v []VecVirtual) VecVirtual {
		return blend(lanes(VCMPPD, v[0], r.constant(0), isEqual), v[2], v[1])
	})
	unary := func(name string, limit float64, f func(VecVirtual) VecVirtual) {
		r.kernel(name, 1, limit, func(v []VecVirtual) VecVirtual { return f(v[0]) })
	}
	unary("neg", 0, func(x VecVirtual) VecVirtual { return lanes(VXORPD, x, r.bits(signBit)) })
	unary("abs", 0, r.abs)
	unary("sqrt", 0, func(x VecVirtual) VecVirtual { y := YMM(); VSQRTPD(x, y); return y })
	unary("floor", 0, func(x VecVirtual) VecVirtual { return rounded(x, roundDown) })
	unary("sin", 1<<29, func(x VecVirtual) VecVirtual {
		return lanes(VXORPD, r.sine(r.abs(x), 0), lanes(VANDPD, x, r.bits(signBit)))
	})
	unary("cos", 1<<29, func(x VecVirtual) VecVirtual { return r.sine(r.abs(x), 1) })
	unary("exp", 708, r.exp)
}

const (
	signBit = 1 << 63

	isEqual, isLess, isLessEqual, isNotLess U8 = 0, 1, 2, 5
	roundNearest, roundDown, roundUp        U8 = 8, 9, 10
)

type rowGenerator struct {
	constants map[uint64]Mem
	tailMasks Mem // four lanes on, then four off
}

func newRowGenerator() *rowGenerator {
	r := &rowGenerator{constants: map[uint64]Mem{}, tailMasks: GLOBL("tailMasks", RODATA|NOPTR)}
	for i := range 8 {
		DATA(8*i, U64(math.MaxUint64*uint64(1-i/4)))
	}
	return r
}

// bits returns a vector in memory with the pattern in each lane.
func (r *rowGenerator) bits(pattern uint64) Mem {
	if _, ok := r.constants[pattern]; !ok {
		r.constants[pattern] = GLOBL(fmt.Sprintf("c%016x", pattern), RODATA|NOPTR)
		for i := range 4 {
			DATA(8*i, U64(pattern))
		}
	}
	return r.constants[pattern]
}

func (r *rowGenerator) constant(v float64) Mem { return r.bits(math.Float64bits(v)) }

// kernel emits the loop around body. If limit is not 0, body is right only for
// arguments of a smaller magnitude, and the kernel reports whether it met others.
func (r *rowGenerator) kernel(name string, arity int, limit float64, body func([]VecVirtual) VecVirtual) {
	doc := fmt.Sprintf("%sAVX2 applies %s along a row. An operand of length 1 stands for every point.", name, name)
	kernel(name+"AVX2", "func(dst, a, b, c []float64) (beyond bool)", doc)
	dst, n := Load(Param("dst").Base(), GP64()), Load(Param("dst").Len(), GP64())
	var operands, steps []Register
	for _, name := range []string{"a", "b", "c"}[:arity] {
		p, step := Load(Param(name).Base(), GP64()), GP64()
		MOVQ(U32(32), step)
		CMPQ(Load(Param(name).Len(), GP64()), U8(1))
		JNE(LabelRef(name + "_is_row"))
		spread, v := AllocLocal(32), YMM()
		VBROADCASTSD(at(p, 0), v)
		VMOVUPD(v, spread)
		LEAQ(spread, p)
		XORQ(step, step)
		Label(name + "_is_row")
		operands, steps = append(operands, p), append(steps, step)
	}
	beyond := YMM()
	VXORPD(beyond, beyond, beyond)
	apply := func(move func(from, to Op)) {
		var v []VecVirtual
		for i, p := range operands {
			v = append(v, YMM())
			move(at(p, 0), v[i])
			ADDQ(steps[i], p)
		}
		if limit != 0 {
			VORPD(lanes(VCMPPD, r.abs(v[0]), r.constant(limit), isNotLess), beyond, beyond)
		}
		move(body(v), at(dst, 0))
		advance(4, dst)
	}
	countDown("vectors", n, 4, func() { apply(func(from, to Op) { VMOVUPD(from, to) }) })
	NEGQ(n)
	JZ(LabelRef("done"))
	masks, mask := GP64(), YMM()
	LEAQ(r.tailMasks, masks)
	VMOVUPD(Mem{Base: masks, Index: n, Scale: 8, Disp: 32}, mask)
	apply(func(from, to Op) { VMASKMOVPD(from, mask, to) })
	Label("done")
	result := GP8()
	VTESTPD(beyond, beyond)
	SETNE(result)
	Store(result, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// lanes emits a new vector, a ∘ b.
func lanes(emit func(...Op), a, b Op, immediate ...Op) VecVirtual {
	result := YMM()
	emit(append(immediate, b, a, result)...)
	return result
}

// blend picks yes where the sign bit of mask is set, and no elsewhere.
func blend(mask, yes, no VecVirtual) VecVirtual {
	result := YMM()
	VBLENDVPD(mask, yes, no, result)
	return result
}

func rounded(x VecVirtual, mode U8) VecVirtual {
	result := YMM()
	VROUNDPD(mode, x, result)
	return result
}

func (r *rowGenerator) abs(x VecVirtual) VecVirtual { return lanes(VANDPD, x, r.bits(signBit-1)) }

func (r *rowGenerator) load(v float64) VecVirtual {
	result := YMM()
	VMOVUPD(r.constant(v), result)
	return result
}

// horner evaluates a polynomial, its highest coefficient first, with no fused operation.
func (r *rowGenerator) horner(x VecVirtual, coefficients ...float64) VecVirtual {
	p := r.load(coefficients[0])
	for _, c := range coefficients[1:] {
		p = lanes(VADDPD, lanes(VMULPD, p, x), r.constant(c))
	}
	return p
}

// sine returns sin(x + quarters·π/2) for x ≥ 0. The reduction and the
// coefficients are those of Moshier's Cephes library, which package math uses
// too. Every rounding falls where it does there, so the results are the same.
func (r *rowGenerator) sine(x VecVirtual, quarters float64) VecVirtual {
	octant := rounded(lanes(VMULPD, x, r.constant(4/math.Pi)), roundDown)
	quadrant := rounded(lanes(VMULPD, octant, r.constant(0.5)), roundUp)
	z := x
	for _, part := range []float64{7.85398125648498535156e-1, 3.77489470793079817668e-8, 2.69515142907905952645e-15} {
		z = lanes(VSUBPD, z, lanes(VMULPD, quadrant, r.constant(2*part)))
	}
	square := lanes(VMULPD, z, z)
	odd := r.horner(square, 1.58962301576546568060e-10, -2.50507477628578072866e-8, 2.75573136213857245213e-6,
		-1.98412698295895385996e-4, 8.33333333332211858878e-3, -1.66666666666666307295e-1)
	even := r.horner(square, -1.13585365213876817300e-11, 2.08757008419747316778e-9, -2.75573141792967388112e-7,
		2.48015872888517045348e-5, -1.38888888888730564116e-3, 4.16666666666665929218e-2)
	sin := lanes(VADDPD, z, lanes(VMULPD, lanes(VMULPD, z, square), odd))
	cos := lanes(VADDPD, r.horner(square, -0.5, 1), lanes(VMULPD, lanes(VMULPD, square, square), even))
	// Adding 2⁵² leaves an integer in the low bits.
	turn := lanes(VADDPD, quadrant, r.constant(1<<52+quarters))
	return lanes(VXORPD, blend(lanes(VPSLLQ, turn, U8(63)), cos, sin), lanes(VANDPD, lanes(VPSLLQ, turn, U8(62)), r.bits(signBit)))
}

// exp follows Shibata (ISC 2010), as package math does on this processor:
// eˣ = 2ᵏ·(1+p)¹⁶, where p is a Taylor sum for exp((x − k·ln 2)/16) − 1.
func (r *rowGenerator) exp(x VecVirtual) VecVirtual {
	const ln2High = 0.69314718055966295651160180568695068359375
	k := rounded(lanes(VMULPD, x, r.constant(math.Log2E)), roundNearest)
	VFNMADD231PD(r.constant(ln2High), k, x)
	VFNMADD231PD(r.constant(math.Ln2-ln2High), k, x)
	s := lanes(VMULPD, x, r.constant(1.0/16))
	p := r.load(1.0 / 40320)
	for _, factorial := range []float64{5040, 720, 120, 24, 6, 2, 1} {
		VFMADD213PD(r.constant(1/factorial), s, p)
	}
	p = lanes(VMULPD, p, s)
	for range 3 {
		p = lanes(VMULPD, p, lanes(VADDPD, p, r.constant(2)))
	}
	VFMADD213PD(r.constant(1), lanes(VADDPD, p, r.constant(2)), p)
	return lanes(VMULPD, p, lanes(VPSLLQ, lanes(VADDPD, k, r.constant(1<<52+1023)), U8(52)))
}

package main

import (
	"fmt"
	"math"
)

// eigenvaluesDiffer is how far apart the two may lie, since the programs damp the shortest waves a little differently.
const eigenvaluesDiffer = 1e-4

// The ABC flow's growth rate at 1/η = 12 is abcRate, which each program must find to abcShare.
const abcRate, abcShare = 0.00807, 0.01

// modes finds leading modes beside SciPy: that of the solar benchmark beside its shift-invert
// Arnoldi iteration, and that of the ABC flow beside a pseudo-spectral program.
func (b *bench) modes() {
	peer := program{[]string{*python, "bench/solvers/peers/curl_form.py"}, 1}
	r := b.similarWork(eigenvaluesDiffer, b.script("solar.go", ""), peer)
	b.printf("solar case B, 64 × 48: ours %v, SciPy %v, SciPy ÷ ours %.2f", r[0], r[1], r[1].Seconds/r[0].Seconds)

	spectral := program{[]string{*python, "bench/solvers/peers/abc_spectral.py"}, 1}
	r = b.inTurn(b.script("abc.go", "-tolerance 1e-3"), b.script("abc.go", ""), spectral)
	for _, found := range r {
		if b.err == nil && !(math.Abs(found.Norm/abcRate-1) <= abcShare) {
			b.err = fmt.Errorf("the ABC flow's growth rate is %v, but a program found %v", abcRate, found.Norm)
		}
	}
	b.printf("ABC flow: ours %v, with the default tolerance %v, SciPy %v, SciPy ÷ ours %.2f", r[0], r[1], r[2], r[2].Seconds/r[0].Seconds)
}

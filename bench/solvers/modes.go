package main

// eigenvaluesDiffer is how far apart the two may lie, since the programs damp the shortest waves a little differently.
const eigenvaluesDiffer = 1e-4

// modes finds the leading mode of the solar benchmark, beside SciPy's shift-invert Arnoldi iteration.
func (b *bench) modes() {
	peer := program{[]string{*python, "bench/solvers/peers/curl_form.py"}, 1}
	r := b.similarWork(eigenvaluesDiffer, b.script("solar.go", ""), peer)
	b.printf("solar case B, 64 × 48: ours %v, SciPy %v, SciPy ÷ ours %.2f", r[0], r[1], r[1].Seconds/r[0].Seconds)
}

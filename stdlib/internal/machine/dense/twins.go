package dense

// The kernels in plain Go.

// tileGo adds alpha·A·B to a tile of tileRows×8 values. B is packed by rows.
func tileGo(k int, alpha float64, a view, b, c []float64, ldc int) {
	for i := range tileRows {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for l := range k {
			f, r := a.at(i, l), (*[8]float64)(b[8*l:])
			s0, s1, s2, s3 = s0+f*r[0], s1+f*r[1], s2+f*r[2], s3+f*r[3]
			s4, s5, s6, s7 = s4+f*r[4], s5+f*r[5], s6+f*r[6], s7+f*r[7]
		}
		for j, s := range [...]float64{s0, s1, s2, s3, s4, s5, s6, s7} {
			c[i*ldc+j] += alpha * s
		}
	}
}

// axpyGo adds x[i] times row i of A to y, for each i.
func axpyGo(x, a []float64, lda int, y []float64) {
	for i, f := range x {
		for j, v := range a[i*lda:][:len(y)] {
			y[j] += f * v
		}
	}
}

// dotGo sets y[i] to the product of row i of A and x, for each i.
func dotGo(x, a []float64, lda int, y []float64) {
	for i := range y {
		sum := 0.0
		for j, v := range a[i*lda:][:len(x)] {
			sum += v * x[j]
		}
		y[i] = sum
	}
}

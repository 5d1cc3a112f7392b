package dense

// The kernels in plain Go.

// tileGo adds alpha·A·B to a tile of tileRows×8 values. It takes two rows and four columns at a time, which share their loads.
func tileGo(k int, alpha float64, a view, b []float64, ldb int, c []float64, ldc int) {
	for i := 0; i < tileRows; i += 2 {
		upper, lower := a.from(i, 0).data, a.from(i+1, 0).data
		for j := 0; j < 8; j += 4 {
			var s0, s1, s2, s3, t0, t1, t2, t3 float64
			for l := range k {
				f, g, r := upper[l*a.across], lower[l*a.across], (*[4]float64)(b[l*ldb+j:l*ldb+j+4])
				s0, s1, s2, s3 = s0+f*r[0], s1+f*r[1], s2+f*r[2], s3+f*r[3]
				t0, t1, t2, t3 = t0+g*r[0], t1+g*r[1], t2+g*r[2], t3+g*r[3]
			}
			s, t := (*[4]float64)(c[i*ldc+j:]), (*[4]float64)(c[(i+1)*ldc+j:])
			s[0], s[1], s[2], s[3] = s[0]+alpha*s0, s[1]+alpha*s1, s[2]+alpha*s2, s[3]+alpha*s3
			t[0], t[1], t[2], t[3] = t[0]+alpha*t0, t[1]+alpha*t1, t[2]+alpha*t2, t[3]+alpha*t3
		}
	}
}

func setTileGo(k int, a view, b []float64, ldb int, c []float64, ldc int) {
	scale(tileRows, 8, 0, c, ldc)
	tileGo(k, 1, a, b, ldb, c, ldc)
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

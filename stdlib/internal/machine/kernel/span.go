package kernel

import "slices"

// The span of a [Row] in plain Go. Such loops are bound by their number of instructions, so the
// terms are cut into pieces of a few fixed shapes, and one pass takes as many as stay in registers.

// ones stands for a nil Coef. Its length is that of the stretches of a span, which stay in the first cache.
var ones = slices.Repeat([]float64{1}, 512)

// A piece is some taps of a term, for the stretch that begins at point p.
type piece struct {
	term *Term
	taps []Tap
	p    int
}

func (c piece) coef(n int) []float64 {
	if c.term.Coef == nil {
		return ones[:n]
	}
	return c.term.Coef[c.p:][:n]
}

func (c piece) tap(k, n int) (weight float64, values []float64) {
	return c.taps[k].Weight, c.term.Src[c.p+c.taps[k].Offset:][:n]
}

// isOdd reports whether four taps are antisymmetric, as those of a central first derivative are.
func (c piece) isOdd() bool {
	return c.taps[0].Weight == -c.taps[3].Weight && c.taps[1].Weight == -c.taps[2].Weight
}

func (r *Row) spanGo(from, to int) {
	for p := from; p < to; p += len(ones) {
		out := r.Out[p:min(to, p+len(ones))]
		clear(out)
		var odd piece // waits for another
		singles := make([]piece, 0, 2)
		for i := range r.Terms {
			for c := (piece{&r.Terms[i], r.Terms[i].Taps, p}); len(c.taps) > 0; {
				taken := 4
				switch {
				case len(c.taps) == 1:
					if len(singles) == 2 {
						addTwoSingles(out, singles[0], singles[1])
						singles = singles[:0]
					}
					singles, taken = append(singles, c), 1
				case len(c.taps) < 4:
					addTwoTaps(out, c)
					taken = 2
				case !c.isOdd():
					addFourTaps(out, c)
				case odd.term == nil:
					odd = c
				default:
					addTwoOdd(out, odd, c)
					odd = piece{}
				}
				c.taps = c.taps[taken:]
			}
		}
		if odd.term != nil {
			addFourTaps(out, odd)
		}
		r.finish(out, p, singles)
	}
}

func addFourTaps(out []float64, c piece) {
	coef := c.coef(len(out))[:len(out)]
	w0, x0 := c.tap(0, len(out))
	w1, x1 := c.tap(1, len(out))
	w2, x2 := c.tap(2, len(out))
	w3, x3 := c.tap(3, len(out))
	for i := range out {
		out[i] += coef[i] * (w0*x0[i] + w1*x1[i] + w2*x2[i] + w3*x3[i])
	}
}

func addTwoTaps(out []float64, c piece) {
	coef := c.coef(len(out))[:len(out)]
	w0, x0 := c.tap(0, len(out))
	w1, x1 := c.tap(1, len(out))
	for i := range out {
		out[i] += coef[i] * (w0*x0[i] + w1*x1[i])
	}
}

func addTwoOdd(out []float64, c, d piece) {
	a, b := c.coef(len(out))[:len(out)], d.coef(len(out))[:len(out)]
	v0, x0 := c.tap(0, len(out))
	v1, x1 := c.tap(1, len(out))
	_, x2 := c.tap(2, len(out))
	_, x3 := c.tap(3, len(out))
	w0, y0 := d.tap(0, len(out))
	w1, y1 := d.tap(1, len(out))
	_, y2 := d.tap(2, len(out))
	_, y3 := d.tap(3, len(out))
	for i := range out {
		out[i] += a[i]*(v0*(x0[i]-x3[i])+v1*(x1[i]-x2[i])) + b[i]*(w0*(y0[i]-y3[i])+w1*(y1[i]-y2[i]))
	}
}

func addTwoSingles(out []float64, c, d piece) {
	a, b := c.coef(len(out))[:len(out)], d.coef(len(out))[:len(out)]
	v, x := c.tap(0, len(out))
	w, y := d.tap(0, len(out))
	for i := range out {
		out[i] += a[i]*(v*x[i]) + b[i]*(w*y[i])
	}
}

// finish adds up to two pieces of a single tap to the sums in out, and turns those into the row's result.
func (r *Row) finish(out []float64, p int, singles []piece) {
	alpha, beta, delta := r.Alpha, r.Beta, r.Delta
	base, self := r.Base[p:][:len(out)], r.Self[p:][:len(out)]
	if len(singles) == 0 {
		for i, sum := range out {
			out[i] = alpha*sum + beta*base[i] + delta*self[i]
		}
		return
	}
	a := singles[0].coef(len(out))[:len(out)]
	v, x := singles[0].tap(0, len(out))
	if len(singles) == 1 {
		for i, sum := range out {
			out[i] = alpha*(sum+a[i]*(v*x[i])) + beta*base[i] + delta*self[i]
		}
		return
	}
	b := singles[1].coef(len(out))[:len(out)]
	w, y := singles[1].tap(0, len(out))
	for i, sum := range out {
		out[i] = alpha*(sum+a[i]*(v*x[i])+b[i]*(w*y[i])) + beta*base[i] + delta*self[i]
	}
}

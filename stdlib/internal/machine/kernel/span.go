package kernel

import "slices"

// The span of a [Row] in plain Go. Such loops are bound by their number of instructions, so the
// terms are cut into pieces of a few fixed shapes, and one pass takes as many as stay in registers.

// A span is done in stretches, which stay in the first cache.
const stretch = 512

// ones stands for a nil Coef, and zeros for the sums before the first pass.
var ones, zeros = slices.Repeat([]float64{1}, stretch), make([]float64, stretch)

// A piece is the first few of some taps of a term, for the stretch that begins at point p.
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

// isEven reports whether five taps are symmetric, as those of a central second derivative are.
func (c piece) isEven() bool {
	return len(c.taps) == 5 && c.taps[0].Weight == c.taps[4].Weight && c.taps[1].Weight == c.taps[3].Weight
}

// A tally holds the sums of a stretch so far. Each pass adds to them, and leaves them in out.
type tally struct{ out, sums []float64 }

func (t *tally) pass() (out, sums []float64) {
	sums, t.sums = t.sums, t.out
	return t.out, sums[:len(t.out)]
}

func (r *Row) spanGo(from, to int) {
	for p := from; p < to; p += stretch {
		t := &tally{r.Out[p:min(to, p+stretch)], zeros}
		var odd piece // waits for another
		singles := make([]piece, 0, 2)
		for i := range r.Terms {
			for c := (piece{&r.Terms[i], r.Terms[i].Taps, p}); len(c.taps) > 0; {
				taken := 4
				switch {
				case len(c.taps) == 1:
					if len(singles) == 2 {
						t.addTwoSingles(singles[0], singles[1])
						singles = singles[:0]
					}
					singles, taken = append(singles, c), 1
				case len(c.taps) < 4:
					t.addTwoTaps(c)
					taken = 2
				case c.isEven():
					t.addEven(c)
					taken = 5
				case !c.isOdd():
					t.addFourTaps(c)
				case odd.term == nil:
					odd = c
				default:
					t.addTwoOdd(odd, c)
					odd = piece{}
				}
				c.taps = c.taps[taken:]
			}
		}
		if odd.term != nil {
			t.addOdd(odd)
		}
		r.finish(t, p, singles)
	}
}

func (t *tally) addFourTaps(c piece) {
	out, sums := t.pass()
	coef := c.coef(len(out))[:len(out)]
	w0, x0 := c.tap(0, len(out))
	w1, x1 := c.tap(1, len(out))
	w2, x2 := c.tap(2, len(out))
	w3, x3 := c.tap(3, len(out))
	for i := range out {
		out[i] = sums[i] + coef[i]*(w0*x0[i]+w1*x1[i]+w2*x2[i]+w3*x3[i])
	}
}

func (t *tally) addTwoTaps(c piece) {
	out, sums := t.pass()
	coef := c.coef(len(out))[:len(out)]
	w0, x0 := c.tap(0, len(out))
	w1, x1 := c.tap(1, len(out))
	for i := range out {
		out[i] = sums[i] + coef[i]*(w0*x0[i]+w1*x1[i])
	}
}

func (t *tally) addEven(c piece) {
	out, sums := t.pass()
	coef := c.coef(len(out))[:len(out)]
	w0, x0 := c.tap(0, len(out))
	w1, x1 := c.tap(1, len(out))
	w2, x2 := c.tap(2, len(out))
	_, x3 := c.tap(3, len(out))
	_, x4 := c.tap(4, len(out))
	for i := range out {
		out[i] = sums[i] + coef[i]*(w0*(x0[i]+x4[i])+w1*(x1[i]+x3[i])+w2*x2[i])
	}
}

func (t *tally) addOdd(c piece) {
	out, sums := t.pass()
	coef := c.coef(len(out))[:len(out)]
	w0, x0 := c.tap(0, len(out))
	w1, x1 := c.tap(1, len(out))
	_, x2 := c.tap(2, len(out))
	_, x3 := c.tap(3, len(out))
	for i := range out {
		out[i] = sums[i] + coef[i]*(w0*(x0[i]-x3[i])+w1*(x1[i]-x2[i]))
	}
}

func (t *tally) addTwoOdd(c, d piece) {
	out, sums := t.pass()
	a, b := c.coef(len(out))[:len(out)], d.coef(len(out))[:len(out)]
	v0, x0 := c.tap(0, len(out))
	v1, x1 := c.tap(1, len(out))
	_, x2 := c.tap(2, len(out))
	_, x3 := c.tap(3, len(out))
	w0, y0 := d.tap(0, len(out))
	w1, y1 := d.tap(1, len(out))
	_, y2 := d.tap(2, len(out))
	_, y3 := d.tap(3, len(out))
	if &sums[0] == &zeros[0] {
		for i := range out {
			out[i] = a[i]*(v0*(x0[i]-x3[i])+v1*(x1[i]-x2[i])) + b[i]*(w0*(y0[i]-y3[i])+w1*(y1[i]-y2[i]))
		}
		return
	}
	for i := range out { // One more slice would not stay in a register.
		out[i] += a[i]*(v0*(x0[i]-x3[i])+v1*(x1[i]-x2[i])) + b[i]*(w0*(y0[i]-y3[i])+w1*(y1[i]-y2[i]))
	}
}

func (t *tally) addTwoSingles(c, d piece) {
	out, sums := t.pass()
	a, b := c.coef(len(out))[:len(out)], d.coef(len(out))[:len(out)]
	v, x := c.tap(0, len(out))
	w, y := d.tap(0, len(out))
	for i := range out {
		out[i] = sums[i] + (a[i]*(v*x[i]) + b[i]*(w*y[i]))
	}
}

// finish adds up to two pieces of a single tap to the sums, and turns those into the row's result.
func (r *Row) finish(t *tally, p int, singles []piece) {
	if len(singles) == 2 && r.Beta != 0 && r.Delta != 0 {
		t.addTwoSingles(singles[0], singles[1])
		singles = nil
	}
	out, sums := t.pass()
	alpha, beta, delta := r.Alpha, r.Beta, r.Delta
	base, self := r.Base[p:][:len(out)], r.Self[p:][:len(out)]
	if len(singles) == 0 {
		for i, sum := range sums {
			out[i] = alpha*sum + beta*base[i] + delta*self[i]
		}
		return
	}
	a := singles[0].coef(len(out))[:len(out)]
	v, x := singles[0].tap(0, len(out))
	if len(singles) == 1 {
		for i, sum := range sums {
			out[i] = alpha*(sum+a[i]*(v*x[i])) + beta*base[i] + delta*self[i]
		}
		return
	}
	b := singles[1].coef(len(out))[:len(out)]
	w, y := singles[1].tap(0, len(out))
	if beta == 0 {
		beta, base = delta, self
	}
	for i, sum := range sums {
		out[i] = alpha*(sum+a[i]*(v*x[i])+b[i]*(w*y[i])) + beta*base[i]
	}
}

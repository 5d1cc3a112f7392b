package survey

import (
	"errors"
	"math"
	"slices"
)

// A cutter halves a run until a formula is smooth on each piece.
type cutter struct {
	*probes
	from, to float64
	// noise holds, for each component, the misfit that says nothing about the data.
	noise []float64
	// noiseMeasured tells that it holds more than rounding. Only rough data needs that.
	noiseMeasured bool

	pieces []piece
	jumps  []float64 // the times just before and just after each
	peak   float64   // the time of the greatest value
}

const (
	// A piece of leafIntervals is halved no more.
	leafIntervals = 12

	// Noise is measured in noiseWindows windows, each noiseWidth of the run long.
	noiseWindows, noiseWidth = 24, 1e-7
	// Up to noiseMargin times that is noise, and so is rounding of the greatest value.
	noiseMargin, rounding = 8, 0x1p-46
	// A window is at least leastWidth of its time long, so that its samples are distinct.
	leastWidth = 0x1p-44

	// zoom is the ratio of one window to the next, in the search for the time scale of rough data.
	zoom = 4
)

// errRough ends a cut that meets a rough leaf before the noise is measured.
var errRough = errors.New("the data is rough")

// cutRun finds the pieces, the jumps and the peak in a record of the whole run.
func (c *cutter) cutRun(whole record) error {
	c.measureMagnitudes(whole)
	if err := c.cut(whole); !errors.Is(err, errRough) {
		return err
	}
	if err := c.measureNoise(); err != nil {
		return err
	}
	c.pieces, c.noiseMeasured = nil, true
	return c.cut(whole)
}

// measureMagnitudes finds the peak, and sets the noise to what rounding leaves.
func (c *cutter) measureMagnitudes(whole record) {
	c.noise = make([]float64, c.components)
	c.peak = c.from
	greatest := 0.0
	for i, sample := range whole.samples {
		for k := range c.noise {
			for _, v := range sample[k*c.count:][:c.count] {
				if size := rounding * math.Abs(v); size > c.noise[k] {
					c.noise[k] = size
				}
			}
			if c.noise[k] > greatest {
				greatest, c.peak = c.noise[k], whole.times[i]
			}
		}
	}
}

// measureNoise raises the noise to the misfit in windows too short for the data to change in.
// A formula whose terms cancel, as a standing wave's do at a node, gives nothing but that.
// A window may meet a true jump, so the greatest misfit is left out.
func (c *cutter) measureNoise() error {
	width := c.shortestWindow()
	if width*noiseWindows > c.to-c.from {
		return nil
	}
	misfits := make([][]float64, c.components)
	for w := range noiseWindows {
		start := c.from + (c.to-c.from-width)*fraction(float64(w+1)*math.Phi)
		window, err := c.record(start, start+width, leafIntervals)
		if err != nil {
			return err
		}
		f := newFit(window)
		for k := range misfits {
			misfits[k] = append(misfits[k], f.misfit(k*c.count, c.count, math.Inf(1)))
		}
	}
	for k, m := range misfits {
		slices.Sort(m)
		c.noise[k] = max(c.noise[k], noiseMargin*m[len(m)-2])
	}
	return nil
}

func (c *cutter) shortestWindow() float64 {
	return max(noiseWidth*(c.to-c.from), leastWidth*max(math.Abs(c.from), math.Abs(c.to)))
}

// smooth reports whether a polynomial fits each component of a record.
func (c *cutter) smooth(r record) bool {
	f := newFit(r)
	for k, noise := range c.noise {
		allowed := smoothness*f.variation(k*c.count, c.count) + noise
		if f.misfit(k*c.count, c.count, allowed) > allowed {
			return false
		}
	}
	return true
}

// cut appends the pieces of a record.
func (c *cutter) cut(r record) (err error) {
	intervals := len(r.times) - 1
	p := piece{from: r.times[0], to: r.times[intervals]}
	switch {
	case c.smooth(r):
		p.longest = p.to - p.from
	case intervals > leafIntervals:
		if err := c.cut(r.part(0, intervals/2)); err != nil {
			return err
		}
		return c.cut(r.part(intervals/2, intervals))
	case !c.noiseMeasured:
		return errRough
	default:
		if err := c.findJumps(r); err != nil {
			return err
		}
		p.longest, err = c.timeScale(p)
	}
	c.pieces = append(c.pieces, p)
	return err
}

// timeScale returns the step for a leaf on which the data is rough. Around a jump or a short event that
// is one interval, so that some step ends inside the event. But if the data is rough within an interval
// too, it oscillates faster than it was sampled, and the step is the time over which it is smooth.
func (c *cutter) timeScale(leaf piece) (float64, error) {
	interval := (leaf.to - leaf.from) / leafIntervals
	start := leaf.from + (leaf.to-leaf.from)/math.Phi
	width := interval
	for ; width > c.shortestWindow(); width /= zoom {
		window, err := c.record(start, start+width, leafIntervals)
		if err != nil || c.smooth(window) {
			return width, err
		}
	}
	return width, nil
}

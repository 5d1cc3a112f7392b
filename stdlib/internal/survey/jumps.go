package survey

import "math"

// The estimate of a step's error is made for smooth data, and can be hundreds of times too small
// at a jump. So jumps are located, and steps end just before and just after each.

const (
	// A jump is located to within jumpResolution of its time, or of the shortest window if that is more.
	jumpResolution = 0x1p-38
	// A rise is a jump if it keeps persistentShare of its height as the interval around it shrinks.
	persistentShare = 0.5
)

// findJumps appends the times on both sides of each jump in a leaf.
func (c *cutter) findJumps(leaf record) error {
	for i := range leafIntervals {
		if err := c.locate(leaf.times[i], leaf.times[i+1], c.rise(leaf, i)); err != nil {
			return err
		}
	}
	return nil
}

// locate narrows an interval with the given rise, for as long as that persists.
func (c *cutter) locate(from, to, rise float64) error {
	if rise <= 1 {
		return nil
	}
	for to-from > jumpResolution*max(math.Abs(from), c.shortestWindow()) {
		r, err := c.record(from, to, leafIntervals)
		if err != nil {
			return err
		}
		greatest := 0.0
		for i := range leafIntervals {
			if inner := c.rise(r, i); inner > greatest {
				greatest, from, to = inner, r.times[i], r.times[i+1]
			}
		}
		if greatest <= persistentShare*rise {
			return nil
		}
	}
	c.jumps = append(c.jumps, from, to)
	return nil
}

// rise returns the greatest change over interval i of a record that the slope
// in neither of its neighbours explains, in units of the noise.
func (c *cutter) rise(r record, i int) (greatest float64) {
	neighbours := [...]int{i - 1, i + 1}
	switch i { // At an end of the record both lie on one side.
	case 0:
		neighbours[0] = i + 2
	case leafIntervals - 1:
		neighbours[1] = i - 2
	}
	length := func(i int) float64 { return r.times[i+1] - r.times[i] }
	for p := range r.samples[i] {
		change := func(i int) float64 { return r.samples[i+1][p] - r.samples[i][p] }
		unexplained := math.Inf(1)
		for _, j := range neighbours {
			unexplained = min(unexplained, math.Abs(change(i)-change(j)*(length(i)/length(j))))
		}
		if rise := unexplained / c.noise[p/c.count]; rise > greatest { // False for NaN.
			greatest = rise
		}
	}
	return greatest
}

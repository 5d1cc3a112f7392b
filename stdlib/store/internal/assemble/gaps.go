package assemble

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/fill"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

const fillHint = "set Fill in store.Options to fill such points from their neighbours"

func isGap(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

// checkFinite returns an error at the first place that is not finite, or such a value if it may not be filled.
func (j *job) checkFinite() error {
	check := func(parts []part, cure string) error {
		for _, p := range parts {
			at := slices.IndexFunc(p.Data, isGap)
			if at >= 0 && j.isTable {
				return fmt.Errorf("%s: %s is empty or %g: %s", j.where(at), j.column(p.name), p.Data[at], cure)
			}
			if at >= 0 {
				return fmt.Errorf("array %q is missing a value, or holds %g, at the index %v: %s", p.name, p.Data[at], p.Index(at), cure)
			}
		}
		return nil
	}
	if err := check(slices.Concat(j.time, j.indices, j.coordinates), "every coordinate must be finite"); err != nil || j.Fill {
		return err
	}
	return check(j.values, "every value must be finite, unless you "+fillHint)
}

// column describes that of a table.
func (j *job) column(name string) string {
	for _, i := range j.roles.All() {
		if j.file.Variables[i].Name == name && name != strconv.Itoa(i+1) {
			return fmt.Sprintf("column %d (%.40q)", i+1, name)
		}
	}
	return "column " + name
}

// closeGaps takes the masks off the frames, and fills the bad points or refuses them.
func (j *job) closeGaps(c *Contents) error {
	if !j.Resample { // That has left out the bad rows already.
		if err := j.markGaps(c.Frames, c.describe); err != nil {
			return err
		}
	}
	var axes [][]float64
	for _, a := range c.Axes {
		axes = append(axes, a.Nodes)
	}
	for i, frame := range c.Frames {
		gaps := spreadGaps(frame)
		if gaps == 0 {
			continue
		}
		first := c.describe(i, slices.IndexFunc(frame[0], isGap))
		if !j.Fill {
			return fmt.Errorf("%d of the %d points of the grid lie beyond the data or in a hole, such as %s: give a Grid within the data, or %s",
				gaps, len(frame[0]), first, fillHint)
		}
		if err := fill.Gaps(axes, frame...); err != nil {
			return fmt.Errorf("cannot fill %s and %d more: %w", first, gaps-1, err)
		}
		c.Filled += gaps
	}
	return nil
}

// spreadGaps makes a point that lacks one component lack all, and returns the number of such points.
func spreadGaps(frame interp.Frame) (gaps int) {
	for p := range frame[0] {
		if !slices.ContainsFunc(frame, func(values []float64) bool { return isGap(values[p]) }) {
			continue
		}
		gaps++
		for _, values := range frame {
			values[p] = math.NaN()
		}
	}
	return gaps
}

// markGaps takes the masks off the frames, and puts NaN where they or a fill value mark a point. Without Fill that is an error.
func (j *job) markGaps(frames []interp.Frame, describe func(frame, point int) string) error {
	components := len(frames[0]) - len(j.masks)
	// mark counts the points that are bad for one reason, and returns the first.
	mark := func(isBad func(frame interp.Frame, p int) bool) (bad, known int, first string) {
		for i, frame := range frames {
			for p, v := range frame[0] {
				if isGap(v) {
					continue
				}
				known++
				if !isBad(frame, p) {
					continue
				}
				if bad++; bad == 1 {
					first = describe(i, p)
				}
				frame[0][p] = math.NaN()
			}
		}
		return bad, known, first
	}
	for m, mask := range j.masks {
		sense := j.roles.Senses[m]
		if sense == roles.Unclear && slices.Min(mask.Data) == slices.Max(mask.Data) {
			continue
		}
		bad, known, first := mark(func(frame interp.Frame, p int) bool { return sense.Marks(frame[components+m][p]) })
		mayBeReversed := j.Mask == "" && (sense == roles.Unclear || sense == roles.NonzeroIsBad && 2*bad > known)
		switch {
		case bad > 0 && mayBeReversed:
			return fmt.Errorf("%q looks like a mask, and is not 0 at %d of %d points: set Fill in store.Options, with Mask %[1]q if "+
				"those are the bad points, or %[4]q if they are the good ones; or set Mask to %[5]q", mask.name, bad, known, "!"+mask.name, roles.NoMask)
		case bad > 0 && !j.Fill:
			return fmt.Errorf("%q marks %d of %d points as bad, such as %s: %s, or Mask to %q to take them as they are",
				mask.name, bad, known, first, fillHint, roles.NoMask)
		}
	}
	if j.Mask != roles.NoMask && j.own == nil {
		for _, marker := range findFillValues(frames, components) {
			bad, known, first := mark(func(frame interp.Frame, p int) bool {
				return slices.ContainsFunc(frame[:components], func(values []float64) bool { return values[p] == marker })
			})
			if bad > 0 && !j.Fill {
				return fmt.Errorf("%d of %d points, such as %s, hold %g, which looks like a fill value: %s, or Mask to %q if it is data",
					bad, known, first, marker, fillHint, roles.NoMask)
			}
		}
	}
	for i := range frames {
		frames[i] = frames[i][:components]
	}
	if !slices.ContainsFunc(frames[0][0], func(v float64) bool { return !isGap(v) }) {
		return errors.New("none of its points has a good value")
	}
	return nil
}

// usualFill matches, as %.5e writes them, 999 and other runs of nines, the ends of a
// 16-bit integer, NetCDF's 9.96921e36, the largest float32 and float64, and powers of ten from 1e9.
var usualFill = regexp.MustCompile(`^(9\.999*0*e\+(0[2-9]|[1-9]\d+)|3\.276[78]0e\+04|6\.55350e\+04|9\.96921e\+36|3\.40282e\+38|1\.79769e\+308|1\.00000e\+(09|[1-9]\d+))$`)

// findFillValues returns the values that programs write for "no data", if they stand far above all the rest.
func findFillValues(frames []interp.Frame, components int) (markers []float64) {
	const margin, most = 10, 4
	for range most {
		largest := 0.0
		for _, frame := range frames {
			for _, values := range frame[:components] {
				for _, v := range values {
					if math.Abs(v) > math.Abs(largest) && !isGap(v) && !slices.Contains(markers, v) {
						largest = v
					}
				}
			}
		}
		if usualFill.MatchString(fmt.Sprintf("%.5e", math.Abs(largest))) {
			markers = append(markers, largest)
			continue
		}
		return slices.DeleteFunc(markers, func(v float64) bool { return largest == 0 || math.Abs(v) < margin*math.Abs(largest) })
	}
	return nil
}

// describe writes a point of a frame as "(x, y) = (2, 1)".
func (c *Contents) describe(frame, point int) string {
	var names, places []string
	for k, a := range slices.Backward(c.Axes) {
		x := a.Nodes[point%len(a.Nodes)]
		point /= len(a.Nodes)
		name := axisNames[k : k+1]
		if c.Mesh[0] != nil {
			name = "ij"[k : k+1]
		}
		names, places = append(names, name), append(places, fmt.Sprintf("%.6g", x))
	}
	if len(c.Frames) > 1 {
		names, places = append(names, "t"), append(places, fmt.Sprintf("%.6g", c.Time.Nodes[frame]))
	}
	slices.Reverse(names)
	slices.Reverse(places)
	return fmt.Sprintf("(%s) = (%s)", strings.Join(names, ", "), strings.Join(places, ", "))
}

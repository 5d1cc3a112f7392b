package plot

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
)

// An extent is what the layers of a panel need of its scales.
type extent struct {
	x, y, color      scale.Range
	levels, strength scale.Range // of contours, and of vectors
	flux             scale.Range // of poloidal field lines
	spatial, painted bool        // whether there is a field, and a heat map
	omissions        []omission
}

// An omission tells of data that cannot be drawn.
type omission struct{ subject, message string }

// omit keeps one message for each subject, since frames repeat themselves.
func (e *extent) omit(subject, message string) {
	if !slices.ContainsFunc(e.omissions, func(o omission) bool { return o.subject == subject }) {
		e.omissions = append(e.omissions, omission{subject, message})
	}
}

// A view holds the scales of a panel, which all frames of an animation share.
type view struct {
	x, y             scale.Axis
	colors           scale.Colors
	levels, strength scale.Range
	flux             scale.Range
	spatial, painted bool
	bar              bool // whether it has a colour scale
	titled           bool
}

// viewsOf chooses the scales that hold all the frames, and warns of what they cannot show.
func viewsOf(frames []*Figure) ([]view, error) {
	first := frames[0]
	extents, views := make([]extent, len(first.panels)), make([]view, len(first.panels))
	var sharedData, sharedLimits scale.Range
	for i := range extents {
		e, p := &extents[i], first.panels[i]
		for _, f := range frames {
			for _, l := range f.panels[i].layers {
				l.measure(e, &p)
			}
			views[i].titled = views[i].titled || f.panels[i].title != ""
		}
		if !e.painted {
			e.color = e.levels
		}
		sharedData.Join(e.color)
		sharedLimits.Join(p.color.limits)
	}
	for i, e := range extents {
		v, p := &views[i], first.panels[i]
		switch {
		case e.spatial && (p.x.log || p.y.log):
			return nil, errors.New("a field in the plane cannot be drawn on a logarithmic axis")
		case p.x.log && p.x.limits.Filled && p.x.limits.Lo <= 0, p.y.log && p.y.limits.Filled && p.y.limits.Lo <= 0:
			return nil, errors.New("the range of a logarithmic axis must be positive")
		case !e.x.Filled && len(e.omissions) > 0 && len(frames) == 1:
			return nil, nothingToDraw(e.omissions[0].message)
		}
		for _, o := range e.omissions {
			host.Warnf("the plot leaves out data: %s", o.message)
		}
		v.x, v.y = p.x.axis(e.x, e.spatial), p.y.axis(e.y, e.spatial)
		v.levels, v.strength, v.spatial, v.painted = e.levels, e.strength, e.spatial, e.painted
		v.flux = e.flux
		v.bar = e.painted || e.levels.Filled
		if v.colors = scale.NewColors(e.color, p.color.limits); first.shared {
			v.colors = scale.NewColors(sharedData, sharedLimits)
		}
	}
	return views, nil
}

// nothingToDraw is the error for a panel that would be empty because of its data.
type nothingToDraw string

func (n nothingToDraw) Error() string { return fmt.Sprintf("nothing to plot: %s", string(n)) }

func (o axisOptions) axis(data scale.Range, tight bool) scale.Axis {
	if o.limits.Filled || tight {
		return scale.NewAxis(cmp.Or(o.limits, data), o.log, 0)
	}
	return scale.NewAxis(data, o.log, 0.05)
}

// aspect returns the height over the width that shows space undistorted, or 0
// if the panel is not of space or would be a mere sliver.
func (v view) aspect() float64 {
	if aspect := (v.y.Hi - v.y.Lo) / (v.x.Hi - v.x.Lo); v.spatial && aspect <= 20 && aspect >= 1.0/20 {
		return aspect
	}
	return 0
}

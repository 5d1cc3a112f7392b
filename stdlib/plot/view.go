package plot

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
	"github.com/alfven-go/alfven/stdlib/plot/internal/typeset"
)

// An extent is what the layers of a panel need of its scales.
type extent struct {
	x, y  scale.Range
	color scale.Values
	contents
	misfit    float64 // the worst of the flux functions that could not be drawn
	omissions []omission
}

// contents tells what a panel holds, for the layers to scale themselves by.
type contents struct {
	levels           scale.Values // of contours
	strength         scale.Range  // of vectors
	flux, planeFlux  scale.Range  // of poloidal lines, and of flux lines
	fluxJump         float64      // over a period
	spatial, painted bool         // whether there is a field, and a heat map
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
	x, y   scale.Axis
	colors scale.Colors
	contents
	bar        bool // whether it has a colour scale
	titled     bool
	freeAspect bool
}

// viewsOf chooses the scales that hold all the frames, and warns of what they cannot show.
func viewsOf(frames []*Figure) ([]view, error) {
	first := frames[0]
	extents, views := make([]extent, len(first.panels)), make([]view, len(first.panels))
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
	}
	for i, e := range extents {
		v, p := &views[i], first.panels[i]
		v.colors = colorsOf(first.panels[i:i+1], extents[i:i+1])
		if first.shared {
			v.colors = colorsOf(first.panels, extents)
		}
		if v.colors.Log && e.color.All.Lo < 0 {
			e.omit("colour", fmt.Sprintf("the field goes down to %.3g, and a logarithmic colour scale cannot show "+
				"negative values: plot its Magnitude", e.color.All.Lo))
		}
		switch {
		case e.spatial && (p.x.log || p.y.log):
			return nil, errors.New("a field in the plane cannot be drawn on a logarithmic axis: for its values, use LogColors")
		case p.x.reachesZero(p.x.log), p.y.reachesZero(p.y.log), p.color.reachesZero(v.colors.Log):
			return nil, errors.New("the range of a logarithmic axis must be positive")
		case !e.x.Filled && len(e.omissions) > 0 && len(frames) == 1:
			return nil, nothingToDraw(e.omissions[0].message)
		}
		e.warn()
		v.x, v.y = p.x.axis(e.x, e.spatial), p.y.axis(e.y, e.spatial)
		v.freeAspect = p.freeAspect
		v.contents, v.bar = e.contents, e.painted || e.levels.All.Filled
	}
	checkLabels(frames)
	return views, nil
}

// colorsOf returns one colour scale for some panels.
func colorsOf(panels []panel, extents []extent) scale.Colors {
	var data scale.Values
	var limits scale.Range
	var colorMap *scale.Map
	log := false
	for i, p := range panels {
		data.Join(extents[i].color)
		limits.Join(p.color.limits)
		log, colorMap = log || p.color.log, cmp.Or(colorMap, p.colorMap)
	}
	return scale.NewColors(data, limits, log, colorMap)
}

func (e *extent) warn() {
	for _, o := range e.omissions {
		host.Warnf("the plot leaves out data: %s", o.message)
	}
	if e.misfit > 0 {
		host.Warnf("FluxLines: the field is not solenoidal within the plane, or not resolved: a flux function would miss "+
			"%.0f%% of it. The lines are those of FieldLines, whose spacing does not show strength", 100*e.misfit)
	}
}

// checkLabels warns of the first formula that cannot be set.
func checkLabels(frames []*Figure) {
	var labels []string
	for _, f := range frames {
		labels = append(labels, f.title)
		for _, p := range f.panels {
			labels = append(labels, p.title, p.x.label, p.y.label, p.color.label)
			for _, c := range p.curves() {
				labels = append(labels, c.label)
			}
		}
	}
	for _, label := range labels {
		if err := typeset.Check(label); err != nil {
			host.Warnf("in a label, %v", err)
			return
		}
	}
}

// nothingToDraw is the error for a panel that would be empty because of its data.
type nothingToDraw string

func (n nothingToDraw) Error() string { return fmt.Sprintf("nothing to plot: %s", string(n)) }

func (o axisOptions) reachesZero(log bool) bool { return log && o.limits.Filled && o.limits.Lo <= 0 }

func (o axisOptions) axis(data scale.Range, tight bool) scale.Axis {
	if o.limits.Filled || tight {
		return scale.NewAxis(cmp.Or(o.limits, data), o.log, 0)
	}
	return scale.NewAxis(data, o.log, 0.05)
}

// aspect returns the height over the width that shows space undistorted, or 0
// if the panel is not of space or would be a mere sliver.
func (v view) aspect() float64 {
	aspect := (v.y.Hi - v.y.Lo) / (v.x.Hi - v.x.Lo)
	if v.spatial && !v.freeAspect && aspect <= 20 && aspect >= 1.0/20 {
		return aspect
	}
	return 0
}

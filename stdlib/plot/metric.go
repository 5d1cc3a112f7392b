package plot

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/plot/internal/mesh"
)

// A metric returns the scale factors at a place on the page: the true lengths of
// unit steps along its two axes and out of it. Only their ratios matter.
type metric func(at mesh.Point) (hx, hy, depth float64)

// metricOf returns the metric of the plane that is shown of a field on g. A 2-D field needs no cut.
func metricOf(g *grid.Grid, c *cut) metric {
	switch {
	case g.Geometry() == grid.Box:
		return sectionMetric(g.AxisName(0) + g.AxisName(1))
	case c.axis == geometry.Azimuth(g): // X is the distance from the axis.
		return sectionMetric("rz")
	case c.axis == 0 && g.Geometry() == grid.Sphere: // Y is the latitude.
		return func(at mesh.Point) (float64, float64, float64) { return math.Cos(at.Y / degrees), 1, 1 }
	}
	return sectionMetric("xy")
}

// sectionMetric returns the metric of a flat picture of two coordinates, such as an average over φ gives.
func sectionMetric(coordinates string) metric {
	return func(at mesh.Point) (hx, hy, depth float64) {
		switch coordinates {
		case "rz":
			return 1, 1, at.X
		case "rφ":
			return 1, at.X, 1
		case "rθ":
			return 1, at.X, at.X * math.Sin(at.Y)
		case "θφ":
			return 1, math.Sin(at.X), 1
		}
		return 1, 1, 1
	}
}

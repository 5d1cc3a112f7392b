package vtk

import (
	"errors"
	"math"
	"regexp"
	"slices"
)

// The names of the three axes, in the order of the file.
var (
	cartesian   = [3]string{"x", "y", "z"}
	cylindrical = [3]string{"r", "phi", "z"}
	meridional  = [3]string{"r", "z", "phi"}
	spherical   = [3]string{"r", "theta", "phi"}
)

var (
	// numberedComponent matches vx1 and BX3 of PLUTO and Idefix, and vel1 of Athena++.
	numberedComponent = regexp.MustCompile(`^(\w+?)[xX]?([123])$`)
	// cartesianVector matches the vectors that Athena++ and PLUTO turn to x, y and z for a viewer.
	cartesianVector = regexp.MustCompile(`_xyz$|^\dD_\w+_Field$`)
)

// setCurved names the axes, and the components along them. It drops the vectors that are along x, y and z.
func (f *file) setCurved(names [3]string) {
	f.axisNames = names
	for l, columns := range f.pieces[0].values {
		var kept []column
		for _, c := range columns {
			switch m := numberedComponent.FindStringSubmatch(c.name); {
			case cartesianVector.MatchString(c.name):
				f.doubts = append(f.doubts, "its vector "+c.name+" is left out, since it has Cartesian components on a curved grid")
			case c.components == 3:
				for k, name := range names {
					part := c.component(k)
					part.name += "_" + name
					kept = append(kept, part)
				}
			case m != nil:
				c.name = m[1] + "_" + names[m[2][0]-'1']
				kept = append(kept, c)
			default:
				kept = append(kept, c)
			}
		}
		f.pieces[0].values[l] = kept
	}
}

// A mapping is a way in which PLUTO lays out a curved grid in space.
type mapping struct {
	names    [3]string
	toSpace  func(q [3]float64) [3]float64
	toNative func(x, y, z float64) [3]float64
}

var plutoMappings = []mapping{
	{
		cylindrical,
		func(q [3]float64) [3]float64 { return [3]float64{q[0] * math.Cos(q[1]), q[0] * math.Sin(q[1]), q[2]} },
		func(x, y, z float64) [3]float64 { return [3]float64{math.Hypot(x, y), math.Atan2(y, x), z} },
	},
	{
		spherical, // in two dimensions, with the pole along y
		func(q [3]float64) [3]float64 { return [3]float64{q[0] * math.Sin(q[1]), q[0] * math.Cos(q[1]), 0} },
		func(x, y, _ float64) [3]float64 { return [3]float64{math.Hypot(x, y), math.Atan2(x, y), 0} },
	},
	{
		spherical,
		func(q [3]float64) [3]float64 {
			s := q[0] * math.Sin(q[1])
			return [3]float64{s * math.Cos(q[2]), s * math.Sin(q[2]), q[0] * math.Cos(q[1])}
		},
		func(x, y, z float64) [3]float64 {
			s := math.Hypot(x, y)
			return [3]float64{math.Hypot(s, z), math.Atan2(s, z), math.Atan2(y, x)}
		},
	},
}

// recoverCurvedAxes makes a product of axes of PLUTO's structured grid.
// The two mappings of a plane turn in opposite senses, and that tells them apart.
func (f *file) recoverCurvedAxes() error {
	p := &f.pieces[0]
	if p.points.components != 3 {
		return errors.New("its points are missing")
	}
	points, err := p.points.read(p.extent.count())
	if err != nil {
		return err
	}
	for _, m := range plutoMappings {
		if axes := m.axes(p.extent, points); p.extent.size(1) > 1 && m.fits(axes, p.extent, points) {
			for k, x := range axes {
				p.axes[k] = list(m.names[k], x...)
			}
			f.kind = Rectilinear
			f.setCurved(m.names)
			return nil
		}
	}
	return errors.New("its points are not those of a polar or spherical grid of PLUTO in two or three dimensions")
}

// axes follows the three grid lines through a point at the outer radius, away from the poles.
func (m mapping) axes(e extent, points []float64) (axes [3][]float64) {
	for k, name := range m.names {
		index := [3]int{e.high[0], (e.low[1] + e.high[1]) / 2, e.low[2]}
		for index[k] = e.low[k]; index[k] <= e.high[k]; index[k]++ {
			x := points[3*e.offset(index):]
			q := m.toNative(x[0], x[1], x[2])[k]
			if n := len(axes[k]); n > 0 && (name == "phi" || name == "theta") {
				q = axes[k][n-1] + math.Remainder(q-axes[k][n-1], 2*math.Pi)
			}
			axes[k] = append(axes[k], q)
		}
	}
	return axes
}

// fits reports whether the axes rise, and give all the points to single precision.
func (m mapping) fits(axes [3][]float64, e extent, points []float64) bool {
	for _, x := range axes {
		if !slices.IsSorted(x) || len(x) > 1 && x[0] == x[len(x)-1] {
			return false
		}
	}
	for index := range e.indices() {
		x := points[3*e.offset(index):]
		y := m.toSpace([3]float64{axes[0][index[0]-e.low[0]], axes[1][index[1]-e.low[1]], axes[2][index[2]-e.low[2]]})
		distance := math.Hypot(math.Hypot(x[0]-y[0], x[1]-y[1]), x[2]-y[2])
		if !(distance <= 1e-5*math.Hypot(math.Hypot(x[0], x[1]), x[2])) {
			return false
		}
	}
	return true
}

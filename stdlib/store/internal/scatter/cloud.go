package scatter

import (
	"cmp"
	"math"
	"slices"
)

const (
	// neighboursPerTerm, times the terms of a quadratic, is how many sites are taken from a level.
	neighboursPerTerm = 3
	// spread is the least pivot of sites that lie all around, and not along one or two tracks.
	spread = 0.015
	// A site vouches for the places within near times its radius. Sites within far times that radius may surround them.
	near, far = 0.75, 4
)

// A cloud is the sites at several levels of detail. The nearest sites may all lie on one track or in one cluster.
// At some coarser level they do not, and so a place needs only a few from each.
type cloud struct {
	dims   int
	unit   vector  // the length on each axis that counts as 1
	levels []level // all the sites, and then at most half as many each time
}

// A level has at most one site in each cell of a lattice.
type level struct {
	*tree
	cell  float64
	radii map[int]float64 // by row, as far as they have been needed
}

func newLevel(sites []site, cell float64) level {
	return level{newTree(slices.Clone(sites)), cell, map[int]float64{}}
}

func newCloud(sites []site, dims int, unit vector) *cloud {
	c := &cloud{dims: dims, unit: unit}
	sites = slices.Clone(sites)
	for i, s := range sites {
		sites[i].x = c.scaled(s.x)
	}

	// Thinning keeps the first site of a cell. Put the outermost first, so that the hull shrinks little.
	low, high := bounds(sites)
	extent := high.plus(-1, low)
	centre := low.plus(0.5, extent)
	outward := func(s site) float64 {
		offset := s.x.plus(-1, centre)
		return offset.dot(offset)
	}
	slices.SortFunc(sites, func(a, b site) int { return cmp.Compare(outward(b), outward(a)) })

	c.levels = []level{newLevel(sites, 0)}
	last := len(sites)
	const finest = 0x1p-20
	for cell := finest * slices.Max(extent[:]); last > c.neighbours(); cell *= 2 {
		sites = thin(sites, low, cell)
		if len(sites) <= last/2 {
			c.levels = append(c.levels, newLevel(sites, cell))
			last = len(sites)
		}
	}
	return c
}

// thin keeps the first site in each cell of a lattice.
func thin(sites []site, origin vector, cell float64) []site {
	taken := make(map[[3]int32]bool, len(sites))
	return slices.DeleteFunc(sites, func(s site) bool {
		x := s.x.plus(-1, origin)
		key := [3]int32{int32(x[0] / cell), int32(x[1] / cell), int32(x[2] / cell)}
		wasTaken := taken[key]
		taken[key] = true
		return wasTaken
	})
}

func (c *cloud) scaled(x vector) vector {
	for a := range c.dims {
		x[a] /= c.unit[a]
	}
	return x
}

func (c *cloud) neighbours() int { return neighboursPerTerm * basis{c.dims, 2}.terms() }

func (c *cloud) nearest(l level, x vector) []neighbour {
	return l.nearest(x, make([]neighbour, 0, c.neighbours()))
}

// radius returns how far from a site of level j one must go for neighbours that determine a quadratic.
// It is about 2½ times the spacing of even points in a plane, and reaches the next tracks from a track.
func (c *cloud) radius(j int, s site) float64 {
	radius, known := c.levels[j].radii[s.row]
	if known {
		return radius
	}
	for i, l := range c.levels[j:] {
		found := c.nearest(l, s.x)
		radius = found[len(found)-1].distance()
		// A coarse level widens the radius only where it has made one site of each tight cluster.
		if i == 0 && radius < 2*float64(len(found))*l.cell {
			radius = c.radius(0, s)
			break
		}
		if _, pivot := (basis{c.dims, 2}).gram(offsets(found, s.x, radius), evenly); pivot > spread {
			break
		}
	}
	c.levels[j].radii[s.row] = radius
	return radius
}

// vouches reports whether a site with this radius shows that x is in no hole, given the sites nearest to x.
func (c *cloud) vouches(n neighbour, radius float64, x vector, nearest []neighbour) bool {
	// The radius of a lone site ends at a cluster, so it vouches for more where x is close to other sites.
	if n.distance()+nearest[0].distance() > 2*near*radius {
		return false
	}
	if n.squared <= nearest[len(nearest)-1].squared {
		return true
	}
	// But it does not vouch for what lies behind many others. The ball between it and x must be nearly empty.
	between := c.nearest(c.levels[0], x.plus(0.5, n.x.plus(-1, x)))
	return between[len(between)-1].distance() >= 0.4*n.distance()
}

// offsets returns where the neighbours are as seen from x, in units of a length.
func offsets(found []neighbour, x vector, length float64) []vector {
	points := make([]vector, len(found))
	for i, n := range found {
		points[i] = vector{}.plus(1/length, n.x.plus(-1, x))
	}
	return points
}

// A stencil gives the value at a place as a weighted sum over sites. One with no sites gives NaN.
type stencil struct {
	sites   []neighbour
	weights []float64
}

func (s stencil) apply(values []float64) (sum float64) {
	if s.weights == nil {
		return math.NaN()
	}
	for i, n := range s.sites {
		sum += s.weights[i] * values[n.row]
	}
	return sum
}

// stencil fits a quadratic to the finest levels that surround a place and determine one, or else a plane.
func (c *cloud) stencil(place vector) stencil {
	x := c.scaled(place)
	var linear stencil
	var found []neighbour
	nearest := c.nearest(c.levels[0], x)
	radius := 0.0 // the greatest among the sites that vouch for x
	for j, l := range c.levels {
		more := nearest
		if j > 0 {
			more = c.nearest(l, x)
		}
		found = append(found, more...)
		for _, n := range more {
			if r := c.radius(j, n.site); r > radius && c.vouches(n, r, x, nearest) {
				radius = r
			}
		}
		if radius == 0 {
			continue
		}
		sites := slices.DeleteFunc(slices.Clone(found), func(n neighbour) bool { return n.distance() > far*radius })
		points := offsets(sites, x, radius)
		if !surround(points) {
			continue
		}
		if weights := (basis{c.dims, 2}).stencil(points); weights != nil {
			return stencil{sites, weights}
		}
		if linear.weights == nil {
			linear = stencil{sites, basis{c.dims, 1}.stencil(points)}
		}
	}
	return linear
}

// Package scatter resamples values at scattered points, by moving least squares.
package scatter

import (
	"errors"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

// ErrTooFew means that the points do not even give a slope along each axis.
var ErrTooFew = errors.New("too few points are valid to resample from, or they all lie on one slanting line or plane")

// Resample returns each component of the values at other places. Both points and at hold a slice for each of one to three
// coordinates. Rows that are not finite are ignored, and those at the same point are averaged.
//
// The value at a place is that of a quadratic fitted to the points around it, so the error is of third order. Where they
// determine none it is that of a plane. A place outside their hull gets NaN, as does one in a hole that is more than about
// 2½ of their spacings from its rim.
func Resample(points, values, at [][]float64) ([][]float64, error) {
	const bytesPerSite = 300
	rows, places := len(points[0]), len(at[0])
	if err := memory.Check("resampling", float64(bytesPerSite*rows+8*len(values)*(rows+places))); err != nil {
		return nil, err
	}
	sites, values := distinctSites(points, values)
	if len(sites) < 2 {
		return nil, ErrTooFew
	}
	frame := frameOf(sites)
	for i, s := range sites {
		sites[i].x, _ = frame.local(s.x)
	}
	if !span(sites, len(frame.varying)) {
		return nil, ErrTooFew
	}
	cloud := bestCloud(sites, len(frame.varying), values)

	result := make([][]float64, len(values))
	for c := range result {
		result[c] = make([]float64, places)
	}
	for i := range places {
		var fit stencil
		if x, ok := frame.local(position(at, i)); ok {
			fit = cloud.stencil(x)
		}
		for c := range result {
			result[c][i] = fit.apply(values[c])
		}
	}
	return result, nil
}

func position(coordinates [][]float64, row int) (x vector) {
	for a := range coordinates {
		x[a] = coordinates[a][row]
	}
	return x
}

// distinctSites returns the points of the finite rows in order, each once, and the mean of the values at each.
func distinctSites(points, values [][]float64) (sites []site, means [][]float64) {
	columns := slices.Concat(points, values)
	var all []site
	for row := range points[0] {
		if !slices.ContainsFunc(columns, func(column []float64) bool { return !float.Finite(column[row]) }) {
			all = append(all, site{position(points, row), row})
		}
	}
	slices.SortFunc(all, func(a, b site) int { return slices.Compare(a.x[:], b.x[:]) })
	means = make([][]float64, len(values))
	for len(all) > 0 {
		same := 1
		for same < len(all) && all[same].x == all[0].x {
			same++
		}
		for c := range values {
			sum := 0.0
			for _, s := range all[:same] {
				sum += values[c][s.row]
			}
			means[c] = append(means[c], sum/float64(same))
		}
		sites = append(sites, site{all[0].x, len(sites)})
		all = all[same:]
	}
	return sites, means
}

// A frame measures from the corner of the sites' box, and leaves out the coordinates that do not vary.
type frame struct {
	corner  vector
	varying []int
}

func frameOf(sites []site) frame {
	low, high := bounds(sites)
	f := frame{corner: low}
	for a := range low {
		if high[a] > low[a] {
			f.varying = append(f.varying, a)
		}
	}
	return f
}

// local returns x in the frame, and whether it lies in the line or plane of the sites.
func (f frame) local(x vector) (local vector, ok bool) {
	x = x.plus(-1, f.corner)
	for i, a := range f.varying {
		local[i], x[a] = x[a], 0
	}
	return local, x == vector{} && float.Finite(local.dot(local))
}

// span reports whether the sites determine a plane.
func span(sites []site, dims int) bool {
	_, extent := bounds(sites)
	points := make([]vector, len(sites))
	for i, s := range sites {
		for a := range dims {
			points[i][a] = s.x[a] / extent[a]
		}
	}
	_, pivot := basis{dims, 1}.gram(points, evenly)
	return pivot > singular && float.Finite(extent.dot(extent))
}

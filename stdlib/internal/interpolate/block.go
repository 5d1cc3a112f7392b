package interpolate

import "gonum.org/v1/gonum/floats"

// A Block holds the values of each component in a range of indices along each axis, the last running fastest.
// Nodes that it lacks count as zero, so the results of blocks that share out a grid add up to that of the whole.
type Block struct {
	// First is the index of its first node, and Shape the number of them. An axis that the grid lacks has one.
	First, Shape [3]int
	Values       [][]float64
}

// taps are the nodes of a stencil that a block holds: their positions along its axis, and their weights.
type taps struct {
	n        int
	position [width]int
	weight   [width]float64
}

func (b *Block) taps(k int, s *stencil) (t taps) {
	for a := range s.n {
		i := s.index(a) - b.First[k]
		if 0 <= i && i < b.Shape[k] {
			t.position[t.n], t.weight[t.n] = i, s.weight[a]
			t.n++
		}
	}
	return t
}

func (t *taps) dot(row []float64) (sum float64) {
	for a, i := range t.position[:t.n] {
		sum += t.weight[a] * row[i]
	}
	return sum
}

// Evaluate sets dst[c] to component c at a site.
func (b *Block) Evaluate(dst []float64, s *Site) {
	planes, rows, columns := b.taps(0, &s.stencils[0]), b.taps(1, &s.stencils[1]), b.taps(2, &s.stencils[2])
	for c := range dst {
		sum := 0.0
		for p, i := range planes.position[:planes.n] {
			for q, j := range rows.position[:rows.n] {
				row := b.Values[c][(i*b.Shape[1]+j)*b.Shape[2]:]
				sum += planes.weight[p] * rows.weight[q] * columns.dot(row)
			}
		}
		dst[c] = sum
	}
}

// resample sets dst[c] to component c at all the combinations of some stencils along each axis.
// It takes one axis at a time, so that a value costs about 8 products for each axis, and not 8³.
func (b *Block) resample(dst [][]float64, stencils [][]stencil) {
	passes := make([]pass, len(stencils))
	from, to := 1, 1
	for k := len(passes) - 1; k >= 0; k-- {
		passes[k] = pass{section: make([]float64, from), results: to}
		for i := range stencils[k] {
			passes[k].taps = append(passes[k].taps, b.taps(k, &stencils[k][i]))
		}
		from *= b.Shape[k]
		to *= len(stencils[k])
	}
	for c := range dst {
		runPasses(passes, dst[c], b.Values[c])
	}
}

// A pass interpolates along one axis.
type pass struct {
	taps    []taps
	section []float64 // the plane or the row at one place on the axis
	results int       // the number of values that the later passes make of it
}

func runPasses(passes []pass, dst, values []float64) {
	p := passes[0]
	size := len(p.section)
	for i := range p.taps {
		t, results := &p.taps[i], dst[i*p.results:][:p.results]
		switch {
		case len(passes) == 1:
			results[0] = t.dot(values)
		case t.n == 0:
			clear(results)
		default:
			clear(p.section)
			for a, j := range t.position[:t.n] {
				floats.AddScaled(p.section, t.weight[a], values[j*size:][:size])
			}
			runPasses(passes[1:], results, p.section)
		}
	}
}

package interp

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
)

// A plan is what can be worked out once for a set of points.
type plan struct {
	at    field.Points // a copy, by which the plan is found again
	ready bool
	size  int
	// For a product of axes: the stencils of each axis, with the last axis in
	// the last place, and the range of indices that they read.
	stencils [3][]stencil
	from, to [3]int
	identity bool // the points are those of the data
	// The coordinates on the data's axes. On a mesh they are indices, which
	// need not be whole, and are NaN where the extension is zero.
	places [3][]float64
	frames cache
}

func (s *source) planFor(at field.Points) (*plan, error) {
	i := slices.IndexFunc(s.plans, func(p *plan) bool {
		return p.ready && p.at.Product == at.Product && slices.EqualFunc(p.at.Coordinates, at.Coordinates, slices.Equal)
	})
	if i >= 0 {
		toFront(s.plans, i)
		return s.plans[0], nil
	}
	if len(s.plans) < maxPlans {
		s.plans = append(s.plans, &plan{})
	}
	toFront(s.plans, len(s.plans)-1)
	p := s.plans[0]
	p.at.Product, p.at.Coordinates, p.size, p.identity = at.Product, resize(p.at.Coordinates, len(at.Coordinates)), at.Len(), false
	for k, x := range at.Coordinates {
		p.at.Coordinates[k] = append(p.at.Coordinates[k][:0], x...)
	}
	for i := range p.frames.slots {
		p.frames.slots[i].key = 0
	}
	var err error
	if s.mesh != nil {
		err = s.locate(p)
	} else {
		err = s.findStencils(p)
	}
	p.ready = err == nil
	return p, err
}

func (s *source) locate(p *plan) error {
	p.places[0], p.places[1] = resize(p.places[0], p.size), resize(p.places[1], p.size)
	for q := range p.size {
		x, y, _ := p.at.Position(q)
		index, ok := s.mesh.locate([2]float64{x, y})
		if !ok {
			return fmt.Errorf("(x, y) = (%.10g, %.10g) is outside the curvilinear grid of %s: to extend the data, read them with Outside in store.Options", x, y, s.name)
		}
		p.places[0][q], p.places[1][q] = index[0], index[1]
	}
	return nil
}

// findStencils checks that all points are inside. It keeps the stencils only
// of a product, since those of scattered points would outweigh the data.
func (s *source) findStencils(p *plan) error {
	missing := 3 - len(s.lines)
	for k := range missing {
		p.stencils[k] = append(p.stencils[k][:0], single(0))
		p.from[k], p.to[k] = 0, 1
	}
	p.identity = p.at.Product
	for k, l := range s.lines {
		stencils, from, to := p.stencils[missing+k][:0], len(l.Nodes), 0
		p.identity = p.identity && len(p.at.Coordinates[k]) == len(l.Nodes)
		p.places[k] = append(p.places[k][:0], p.at.Coordinates[k]...)
		l.unround(p.places[k])
		for i, x := range p.places[k] {
			st, ok := l.at(x)
			if !ok {
				return s.refuse("xyz"[k:k+1], x, l, "Outside or Period")
			}
			if p.at.Product {
				stencils = append(stencils, st)
				for _, j := range st.index[:st.n] {
					from, to = min(from, j), max(to, j+1)
				}
				p.identity = p.identity && st == single(i)
			}
		}
		p.stencils[missing+k], p.from[missing+k], p.to[missing+k] = stencils, min(from, to), to
	}
	return nil
}

// extent returns the number of nodes on the last two axes.
func (s *source) extent() (rows, columns int) {
	n := len(s.lines)
	if n == 1 {
		return 1, len(s.lines[0].Nodes)
	}
	return len(s.lines[n-2].Nodes), len(s.lines[n-1].Nodes)
}

// resample sets dst to the values of a frame at the points of a plan.
func (s *source) resample(dst [][]float64, f Frame, p *plan) {
	if s.mesh != nil || !p.at.Product {
		s.resampleEach(dst, f, p)
		return
	}
	for c, values := range dst {
		if p.identity {
			copy(values, f[c])
		} else {
			s.resampleProduct(values, f[c], p)
		}
	}
}

// resampleProduct takes one axis at a time: planes, then rows, then values.
func (s *source) resampleProduct(dst, data []float64, p *plan) {
	rows, columns := s.extent()
	s.scratch[1] = resize(s.scratch[1], columns)
	if len(s.lines) == 3 {
		s.scratch[0] = resize(s.scratch[0], rows*columns)
	}
	from, to := p.from[2], p.to[2]
	for i := range p.stencils[0] {
		plane := s.scratch[0]
		if st := &p.stencils[0][i]; st.n == 1 {
			plane = data[st.index[0]*rows*columns:]
		} else {
			for j := p.from[1]; j < p.to[1]; j++ {
				st.combine(plane[j*columns+from:j*columns+to], data[j*columns+from:], rows*columns)
			}
		}
		for j := range p.stencils[1] {
			row := s.scratch[1]
			if st := &p.stencils[1][j]; st.n == 1 {
				row = plane[st.index[0]*columns:]
			} else {
				st.combine(row[from:to], plane[from:], columns)
			}
			for k := range p.stencils[2] {
				dst[k] = p.stencils[2][k].dot(row)
			}
			dst = dst[len(p.stencils[2]):]
		}
	}
}

// combine applies the stencil to runs of data that lie stride apart.
func (s *stencil) combine(dst, data []float64, stride int) {
	clear(dst)
	var runs [reach][]float64
	for a := range s.n {
		runs[a] = data[s.index[a]*stride:][:len(dst)]
		floats.AddScaled(dst, s.weight[a], runs[a])
	}
	s.limitAll(dst, &runs)
}

func (s *source) resampleEach(dst [][]float64, f Frame, p *plan) {
	rows, columns := s.extent()
	st := [3]stencil{single(0), single(0)}
	for q := range p.size {
		for k, l := range s.lines {
			st[3-len(s.lines)+k], _ = l.at(p.places[k][q]) // The plan has checked it.
		}
		for c, values := range dst {
			if value, changed := limitedValue(&st, f[c], rows, columns); changed {
				values[q] = value
				continue
			}
			sum := 0.0
			for a := range st[0].n {
				sum += st[0].weight[a] * dotPlane(&st[1], &st[2], f[c][st[0].index[a]*rows*columns:], columns)
			}
			values[q] = sum
		}
	}
}

func dotPlane(across, along *stencil, plane []float64, columns int) float64 {
	sum := 0.0
	for b := range across.n {
		sum += across.weight[b] * along.dot(plane[across.index[b]*columns:])
	}
	return sum
}

package interpolate

// A Plan has the stencils of some places.
type Plan struct {
	domain *Domain
	// stencils has those along each axis: of every place, or to be combined in every way.
	stencils [][]stencil
	product  bool
}

// Plan returns that of the places whose coordinates are listed for each axis. With product, the places
// are all the combinations of those, the last running fastest. A place outside the domain is an error.
func (d *Domain) Plan(coordinates [][]float64, product bool) (*Plan, error) {
	count := len(coordinates[0])
	if product {
		for _, list := range coordinates[1:] {
			count *= len(list)
		}
	}
	if product && d.mapping == nil && count > 0 {
		return d.productPlan(coordinates)
	}
	plan := &Plan{domain: d, stencils: make([][]stencil, len(d.axes))}
	for k := range plan.stencils {
		plan.stencils[k] = make([]stencil, count)
	}
	for p := range count {
		var place [3]float64
		if product { // The grid is curvilinear, and so has two axes.
			n := len(coordinates[1])
			place[0], place[1] = coordinates[0][p/n], coordinates[1][p%n]
		} else {
			for k, list := range coordinates {
				place[k] = list[p]
			}
		}
		site, err := d.Locate(place)
		if err != nil {
			return nil, err
		}
		for k := range plan.stencils {
			plan.stencils[k][p] = site.stencils[k]
		}
	}
	return plan, nil
}

func (d *Domain) productPlan(coordinates [][]float64) (*Plan, error) {
	var corner [3]float64
	for k, list := range coordinates {
		corner[k] = list[0]
	}
	plan := &Plan{domain: d, stencils: make([][]stencil, len(d.axes)), product: true}
	for k, list := range coordinates {
		place := corner
		for _, place[k] = range list {
			site, err := d.Locate(place)
			if err != nil {
				return nil, err
			}
			plan.stencils[k] = append(plan.stencils[k], site.stencils[k])
		}
	}
	return plan, nil
}

// IsWithin reports whether a block has all the nodes that the plan reads.
func (p *Plan) IsWithin(b *Block) bool {
	for k, stencils := range p.stencils {
		for i := range stencils {
			if b.taps(k, &stencils[i]).n < stencils[i].n {
				return false
			}
		}
	}
	return true
}

// ReadsGhosts reports whether the plan needs a block from [Block.Unfolded].
func (p *Plan) ReadsGhosts() bool {
	whole := Block{Shape: [3]int{1, 1, 1}}
	copy(whole.Shape[:], p.domain.grid.Shape())
	return !p.IsWithin(&whole)
}

// Mixes reports whether a place lies between the nodes of axis k.
func (p *Plan) Mixes(k int) bool {
	for i := range p.stencils[k] {
		if p.stencils[k][i].n > 1 {
			return true
		}
	}
	return false
}

// Apply sets dst[c][i] to component c at place i.
func (p *Plan) Apply(dst [][]float64, b *Block) {
	if p.product {
		b.resample(dst, p.stencils)
		return
	}
	site := Site{stencils: [3]stencil{single(0), single(0), single(0)}}
	values := make([]float64, len(dst))
	for i := range p.stencils[0] {
		for k := range p.stencils {
			site.stencils[k] = p.stencils[k][i]
		}
		b.Evaluate(values, &site)
		for c, v := range values {
			dst[c][i] = v
		}
	}
}

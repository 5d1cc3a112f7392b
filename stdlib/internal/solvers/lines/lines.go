// Package lines inverts Π_k (I − γ A_k), where A_k is the part of an operator
// along axis k, by banded LU on every grid line. That is close to the inverse
// of I − γA while a step crosses no more than a few cells.
//
// Neighbouring lines are factored and solved side by side, in tiles. There is
// no pivoting and the factors are kept in single precision, as befits a
// preconditioner: errors here cost iterations, not accuracy.
package lines

import (
	"github.com/alfven-go/alfven/stdlib/internal/machine/kernel"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/machine/team"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

const lanes = kernel.Lanes

// Factors are the LU factors along all axes.
type Factors struct {
	groups  []group
	threads []workspace
	slab    slab.Slab
}

type group struct {
	canon.Group
	axes []*axis
}

type workspace struct {
	values []float64
	sweep  kernel.Sweep
	_      [64]byte // Keeps threads off each other's cache lines.
}

// New prepares the factors of m.
func New(m *canon.Matrix) *Factors {
	f := &Factors{threads: make([]workspace, team.Size(m.Len())), slab: m.Slab}
	slots := 0
	for _, components := range m.Groups(kernel.MaxComponents) {
		g := group{Group: components}
		for k := range m.Grid.Dims() {
			part := m.Part(k, g.First)
			if part.IsEmpty() {
				continue
			}
			a := newAxis(f, part, g.Count, k == 0 && agree.Shared())
			g.axes = append(g.axes, a)
			slots = max(slots, a.slots, a.N*g.Count)
		}
		f.groups = append(f.groups, g)
	}
	for t := range f.threads {
		f.threads[t].values = make([]float64, slots*lanes)
	}
	return f
}

// Factor computes the factors for the matrix as it is now.
func (f *Factors) Factor(gamma float64) {
	for _, g := range f.groups {
		for _, a := range g.axes {
			a.gamma = gamma
			a.overlap.coefficients()
			team.For(len(f.threads), a.tiles, a.factorBody)
		}
	}
}

// Solve sets x to the inverse applied to b.
func (f *Factors) Solve(x, b []float64) {
	for _, g := range f.groups {
		from, to := g.First*f.slab.Len(), (g.First+g.Count)*f.slab.Len()
		dst, src := x[from:to], b[from:to]
		for _, a := range g.axes {
			a.dst, a.src = a.overlap.enter(dst, src)
			team.For(len(f.threads), a.tiles, a.solveBody)
			a.overlap.leave(dst)
			src = dst
		}
		if len(g.axes) == 0 {
			copy(dst, src)
		}
	}
}

// An axis holds the factors along one axis for one group of components.
type axis struct {
	*Factors
	canon.AxisPart
	components, points int
	overlap            *overlap // nil unless the lines go on into other ranks
	// Lines come in runs that are evenly spaced in storage, apart apart.
	run, apart, tiles int
	// interleaved tells that so few lines lie side by side, as before a mode, that a tile takes several such bunches.
	interleaved bool

	pattern        *pattern
	steps          []kernel.Step
	weights        []float64 // the distinct weights of the lines, which take slots too
	slots          int
	program, order []int32
	factors        []float32

	factorBody, solveBody func(thread, tile int)
	gamma                 float64
	dst, src              []float64
}

func newAxis(f *Factors, part canon.AxisPart, components int, shared bool) *axis {
	a := &axis{Factors: f, components: components, points: f.slab.Len(), run: part.Stride, apart: 1}
	if shared {
		a.overlap, part = newOverlap(f.slab, part, components)
		a.points = part.N * part.Stride
	}
	a.AxisPart = part
	count := a.points / part.N
	if part.Stride == 1 {
		a.run, a.apart = count, part.N
	}
	if part.Stride == 2 || part.Stride == 4 {
		a.run, a.interleaved = count, true
	}
	a.tiles = count / a.run * a.tilesPerRun()
	a.pattern = newPattern(part.Pattern())
	a.planAssembly()
	a.program, a.order = a.pattern.sweep(components)
	a.factors = memory.Make[float32](a.tiles * len(a.order) * lanes)
	a.factorBody, a.solveBody = a.factor, a.solve
	return a
}

func (a *axis) tilesPerRun() int { return (a.run + lanes - 1) / lanes }

// locate returns the number of a tile's first line, its first point, and how many lines it has.
func (a *axis) locate(tile int) (line, point, count int) {
	within := tile % a.tilesPerRun() * lanes
	line = tile/a.tilesPerRun()*a.run + within
	return line, canon.LineStart(line, a.N, a.Stride), min(lanes, a.run-within)
}

// gather copies count lines from src to rows of lanes, stride apart, and zeroes the other lanes.
func (a *axis) gather(rows []float64, stride int, src []float64, count int) {
	for i := 0; i < a.N && count < lanes; i++ {
		clear(rows[i*stride+count : i*stride+lanes])
	}
	if a.Stride == 1 {
		kernel.Transpose(rows, stride, src, a.apart, count, a.N)
		return
	}
	if a.interleaved {
		for l := range count {
			line := src[canon.LineStart(l, a.N, a.Stride):]
			for i := range a.N {
				rows[i*stride+l] = line[i*a.Stride]
			}
		}
		return
	}
	for i := range a.N {
		copy(rows[i*stride:][:count], src[i*a.Stride:])
	}
}

func (a *axis) scatter(dst, rows []float64, stride, count int) {
	if a.Stride == 1 {
		kernel.Transpose(dst, a.apart, rows, stride, a.N, count)
		return
	}
	if a.interleaved {
		for l := range count {
			line := dst[canon.LineStart(l, a.N, a.Stride):]
			for i := range a.N {
				line[i*a.Stride] = rows[i*stride+l]
			}
		}
		return
	}
	for i := range a.N {
		copy(dst[i*a.Stride:][:count], rows[i*stride:])
	}
}

func (a *axis) solve(thread, tile int) {
	_, point, count := a.locate(tile)
	work, s := a.threads[thread].values, &a.threads[thread].sweep
	*s = kernel.Sweep{
		Dst: a.dst[point:], Src: a.src[point:], Work: work, Stride: a.Stride, Gap: a.points,
		Factors: a.factors[tile*len(a.order)*lanes:], Program: a.program, Rows: a.N, Components: a.components,
	}
	if a.Stride > 1 && count == lanes && !a.interleaved {
		s.Run()
		return
	}
	s.Dst, s.Src, s.Stride, s.Gap = work, work, a.components*lanes, lanes
	if a.Stride == 1 {
		s.Next, s.NextGap = a.src[point+count*a.N:], a.points
	}
	for c := range a.components {
		a.gather(work[c*lanes:], s.Stride, a.src[c*a.points+point:], count)
	}
	s.Run()
	for c := range a.components {
		a.scatter(a.dst[c*a.points+point:], work[c*lanes:], s.Stride, count)
	}
}

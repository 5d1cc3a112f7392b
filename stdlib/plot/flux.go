package plot

import (
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/plot/internal/mesh"
)

// largestMisfit is how much of a field its flux function may miss. It leaves room for the errors of a coarse grid.
const largestMisfit = 0.05

// FluxLines starts a figure with field lines that are contours of the flux function.
func FluxLines(b *field.Field) *Figure { return new(Figure).FluxLines(b) }

// FluxLines adds the field lines in the plane as contours of the flux function. So they close, and equal
// flux lies between neighbours. In a meridional plane that is the flux through a ring about the axis.
//
// A field that is not solenoidal within the plane, as a slice of a 3-D one seldom is, has no flux function.
// If the best fit misses more than 5 % of the field, the lines are those of [Figure.FieldLines], with a warning.
func (f *Figure) FluxLines(b *field.Field) *Figure {
	return f.with(func(p *panel) {
		v := p.vectorOf("FluxLines", b)
		flux := v.Flux(v.weighted())
		p.layers = append(p.layers, fluxLines{v, flux})
	})
}

// weighted returns the components times the scale factors that make them solenoidal on the page.
func (v vector) weighted() (x, y []float64) {
	for p := range v.u {
		hx, hy, depth := v.metric(v.Position(p))
		x, y = append(x, hy*depth*v.u[p]), append(y, hx*depth*v.v[p])
	}
	return x, y
}

type fluxLines struct {
	vector
	flux mesh.Flux
}

func (l fluxLines) fits() bool { return l.flux.Misfit <= largestMisfit }

func (l fluxLines) measure(e *extent, p *panel) {
	l.vector.measure(e, p)
	if l.fits() {
		e.planeFlux.Include(l.flux.Values...)
		e.fluxJump = max(e.fluxJump, l.flux.Jump)
	} else {
		e.misfit = max(e.misfit, l.flux.Misfit)
	}
}

func (l fluxLines) draw(f *frame) {
	const lines = 20
	if !l.fits() {
		fieldLines{l.vector}.draw(f)
		return
	}
	f.outline(l.Mesh)
	if f.planeFlux.Flat() {
		return
	}
	span := f.planeFlux.Hi - f.planeFlux.Lo
	step := span / lines
	if steps := math.Round(f.fluxJump / step); steps > 0 { // Then a line that leaves a period comes in at its other end.
		step = f.fluxJump / steps
	}
	direction := l.onPage(f, 0)
	for n := range int(math.Round(span / step)) {
		for _, curve := range l.flux.Mesh.Contour(l.flux.Values, f.planeFlux.Lo+step*(float64(n)+0.5)) {
			for _, line := range f.ClipLinesXY(f.placeAll(curve)) {
				f.stroke(f.ink(), line)
				f.pointAlong(line, n, direction)
			}
		}
	}
}

// pointAlong puts an arrowhead on line number n, unless that is too short.
func (f *frame) pointAlong(line []vg.Point, n int, direction func(mesh.Point) mesh.Point) {
	const head = 4
	var length vg.Length
	for i := range line[1:] {
		length += norm(line[i+1].Sub(line[i]))
	}
	if length < 8*head {
		return
	}
	ahead := length * vg.Length(4+n%3) / 10 // Staggered, lest the heads of neighbours touch.
	for i := range line[1:] {
		tangent := line[i+1].Sub(line[i])
		if ahead >= norm(tangent) {
			ahead -= norm(tangent)
			continue
		}
		tangent = tangent.Scale(1 / norm(tangent))
		at := line[i].Add(tangent.Scale(ahead))
		b := direction(mesh.Point{X: float64(at.X - f.Min.X), Y: float64(at.Y - f.Min.Y)})
		if sense := point(b).Dot(tangent); sense != 0 {
			tangent = tangent.Scale(vg.Length(math.Copysign(1, float64(sense))))
			f.arrowhead(at.Add(tangent.Scale(head/2)), tangent, head)
		}
		return
	}
}

package measure

import (
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// Integral returns ∫ f dV for a scalar. A [grid.Mode] counts for one wavelength, for a unit length if it is
// symmetry, and for the whole circle if it is an azimuth. So the integral of a wave is 0, which draws a warning.
func Integral(f *field.Field) float64 { return Order(0).Integral(f) }

// Integral is [Integral] at this order.
func (o Order) Integral(f *field.Field) float64 {
	s := o.on(f)
	needWave(f)
	if f.Components() != 1 {
		panic(host.Misusef("an integral or a mean is of a scalar, but the field has %d components: "+
			"choose one with its method Component", f.Components()))
	}
	if waves := geometry.Waves(f.Grid()); waves != nil {
		warnOfWave(f.Grid(), waves[0])
		return 0
	}
	return new(vector.Work).Dot(s.volumes(), f.Local())
}

// Mean returns the [Integral] of a scalar, divided by the volume.
func Mean(f *field.Field) float64 { return Order(0).Mean(f) }

// Mean is [Mean] at this order.
func (o Order) Mean(f *field.Field) float64 { return o.Integral(f) / vector.Sum(o.on(f).volumes()) }

// warnOfWave tells why a mean is zero. Whoever asks for it may have sampled a square, which is no wave.
func warnOfWave(g *grid.Grid, axis int) {
	host.Warnf("along axis %s the field is taken as one wave (%v), whose mean is 0: "+
		"for the integral of a square or a product use measure.Energy or measure.Inner", g.AxisName(axis), g.Axis(axis))
}

// Inner returns ∫ a·b dV. It is right for waves too, whose product a [grid.Mode] cannot hold.
func Inner(a, b *field.Field) float64 { return Order(0).Inner(a, b) }

// Inner is [Inner] at this order.
func (o Order) Inner(a, b *field.Field) float64 { return o.on(a).Inner(a, b) }

// Energy returns ½ ∫ B² dV, over the same volume as an [Integral]. That of a vacuum beyond a wall is not counted.
func Energy(b *field.Field) float64 { return Order(0).Energy(b) }

// Energy is [Energy] at this order.
func (o Order) Energy(b *field.Field) float64 { return o.Inner(b, b) / 2 }

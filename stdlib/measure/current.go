package measure

import (
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
)

// Current returns J = curl B, by the differences of a run: next to a face they are of half the order.
// On a 2-D grid two components give the scalar J_z, and a scalar B_z gives (J_x, J_y).
func Current(b *field.Field) *field.Field { return Order(0).Current(b) }

// Current is [Current] at this order.
func (o Order) Current(b *field.Field) *field.Field { return o.inVolume(b, "the current").Curl(b) }

// Divergence returns div B, by the same differences as [Current].
func Divergence(b *field.Field) *field.Field { return Order(0).Divergence(b) }

// Divergence is [Divergence] at this order.
func (o Order) Divergence(b *field.Field) *field.Field {
	return o.inVolume(b, "the divergence").Divergence(b)
}

// inVolume returns the scheme for something that needs all the derivatives of a vector.
func (o Order) inVolume(b *field.Field, what string) *scheme {
	s := o.on(b)
	s.needAligned(what)
	if geometry.IsSurface(b.Grid()) {
		panic(host.Misusef("%s depends on how the field varies with r, which a sphere's surface does not tell", what))
	}
	return s
}

package measure

import (
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
)

// wallTolerance is the root mean square of B·n on a face, as a share of that of B, that passes
// for zero. A conducting wall imposes B·n = 0 only to the error of the grid.
const wallTolerance = 0.01

// Helicity returns ∫ A·B dV, where that is the same in every gauge. Otherwise it returns an error: if field
// lines cross a face, if a net flux runs along a periodic axis or round a hole, or if there is no [Potential].
func Helicity(b *field.Field) (float64, error) { return Order(0).Helicity(b) }

// Helicity is [Helicity] at this order.
func (o Order) Helicity(b *field.Field) (float64, error) {
	s := o.inVolume(b, "the helicity")
	if b.Components() != 3 {
		panic(host.Misusef("helicity needs 3 components, got %d: a field in a plane has none", b.Components()))
	}
	a, err := o.Potential(b)
	if err != nil {
		return math.NaN(), err
	}
	if reason := s.gaugeDependence(b); reason != "" {
		return math.NaN(), fmt.Errorf("the helicity depends on the gauge, since %s. "+
			"For its value in one gauge, take measure.Inner of B and its measure.Potential", reason)
	}
	return s.Inner(a, b), nil
}

// gaugeDependence returns why the helicity changes with the gauge, or "". Adding ∇χ to A adds ∮ χ B·n dS,
// and for each loop round which χ is not single-valued, its jump times the flux along that loop.
func (s *scheme) gaugeDependence(b *field.Field) string {
	g, rms := s.Grid(), s.rms(b)
	for _, face := range g.Faces() {
		if normal := s.onFace(b, face).rms(); normal > wallTolerance*rms {
			return fmt.Sprintf("field lines cross the face %v, where B·n is %.2g of the root mean square of B "+
				"(at a conducting wall that is the error of the grid: add points)", face, normal/rms)
		}
	}
	for k := range 3 {
		if !wraps(g, k) || k == geometry.Azimuth(g) && geometry.IsFolded(g) { // A loop round the axis can shrink.
			continue
		}
		if normal := s.meanNormal(b, k); math.Abs(normal) > netFluxTolerance*rms {
			return fmt.Sprintf("a net flux runs along axis %s, where B·n has the mean %.3g", g.ComponentName(k), normal)
		}
	}
	return ""
}

package induction

import (
	"errors"
	"fmt"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/operator"
)

// The terms that depend on B. With them the electromotive force is
//
//	E = u × B + αB/(1 + B²/B_eq²) − ηJ − h J × B + γ (J × B) × B.
//
// See Brandenburg and Subramanian, Phys. Rep. 417 (2005) 1–209.

// quenching returns the factor 1/(1 + B²/B_eq²).
func (e *equation) quenching() *operator.Coefficient {
	if e.Quenching == 0 {
		return operator.Constant(e.Grid, 1)
	}
	equipartition := e.Quenching
	law := field.LawXYZ(func(_, _, _ float64, b []float64) float64 {
		x, y, z := b[0]/equipartition, b[1]/equipartition, b[2]/equipartition
		return 1 / (1 + x*x + y*y + z*z)
	})
	return operator.Function("the quenching of α", law, operator.State(e.Grid, 3)...)
}

// drifts returns the operator J ↦ h B × J + γ B × (B × J), or nil if there are no such terms.
func (e *equation) drifts() *operator.Operator {
	if !e.drifting() {
		return nil
	}
	crossB := operator.Cross(operator.State(e.Grid, e.components))
	return operator.Sum(crossB.Scale(e.Hall), operator.Product(crossB, crossB).Scale(e.Ambipolar))
}

// diffusivity returns η + γB²/3, which damps the shortest waves and the divergence. The third is the mean over all directions.
func (e *equation) diffusivity() *operator.Coefficient {
	sum := e.eta
	for _, b := range operator.State(e.Grid, e.components) {
		sum = sum.Plus(b.Times(b).Scale(e.Ambipolar / 3))
	}
	return sum
}

// drifting reports whether the field drifts with its own current.
func (p Problem) drifting() bool { return p.Hall != 0 || p.Ambipolar != 0 }

func (p Problem) checkNonlinear() error {
	switch {
	case p.Quenching < 0 || !float.Finite(p.Quenching):
		return fmt.Errorf("the Quenching is the field B_eq, which must be finite and not negative, got %g", p.Quenching)
	case !float.Finite(p.Hall):
		return fmt.Errorf("the Hall coefficient must be finite, got %g", p.Hall)
	case p.Ambipolar < 0 || !float.Finite(p.Ambipolar):
		return fmt.Errorf("the Ambipolar coefficient must be finite and not negative, got %g", p.Ambipolar)
	case p.Quenching > 0 && p.Alpha == nil:
		return errors.New("the Quenching acts on Alpha, which is missing")
	case p.drifting() && !p.resistive() && len(p.Grid.Faces()) > 0:
		return errors.New("with Hall or Ambipolar each face needs a wall, and a wall needs a Resistivity")
	}
	return nil
}

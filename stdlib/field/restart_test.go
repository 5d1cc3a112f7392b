package field_test

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/step"
)

// The shear u = (sin y, 0) takes B = (0, 1) to (t cos y, 1).
func TestARunGoesOnOnAFinerGrid(t *testing.T) {
	warnings := hosttest.Use(t)
	exact := field.XYT(func(_, y, t float64) (float64, float64) { return t * math.Cos(y), 1 })
	errorWith := func(n int) float64 {
		coarse, fine := grid.New(turn(12), turn(n)), grid.New(turn(16), turn(n*3/2+1))
		shear := field.Sample(coarse, field.XY(func(_, y float64) (float64, float64) { return math.Sin(y), 0 }), 0)
		p := induction.Problem{Grid: coarse, Order: 8, Velocity: shear, Initial: exact}
		first := hosttest.Must(p.Solve(step.Options{Until: 0.1, Steps: 2, Method: step.RK4}))
		p.Grid, p.Initial = fine, first.B
		second := hosttest.Must(p.Solve(step.Options{Start: 0.1, Until: 0.2, Steps: 2, Method: step.RK4}))
		return field.RelativeError(second.B, field.Sample(fine, exact, 0.2))
	}
	wantOrder8(t, "restart", errorWith(16), errorWith(32))
	if len(warnings.Warnings) > 0 {
		t.Errorf("warnings: %q", warnings.Warnings)
	}
}

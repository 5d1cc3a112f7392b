package canon_test

import (
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

// The grid is so large that its stage fetches ahead. The differences are exact for a quadratic.
func TestAStageThatFetchesAhead(t *testing.T) {
	axis := grid.Interval(0, 1, 600)
	g := grid.New(axis, axis)
	m := hosttest.Must(canon.ForApplying((*form.Operator)(sbp.Grad(sbp.New(g, 4))), 1, 0, nil))
	v := field.Sample(g, field.ScalarXY(func(x, y float64) float64 { return x*x + 3*x*y }), 0)
	got := field.New(g, 3)
	m.Apply(got.Local(), v.Local())
	inPlane := field.XY(func(x, y float64) (float64, float64) { return 2*x + 3*y, 3 * x })
	want := field.Sample(g, field.Stack(inPlane, field.New(g, 1)), 0)
	if e := field.RelativeError(got, want); !(e < 1e-11) {
		t.Errorf("the gradient is wrong by %v", e)
	}
	if n := testing.AllocsPerRun(2, func() { m.Apply(got.Local(), v.Local()) }); n > 0 {
		t.Errorf("an application allocates %v times", n)
	}
}

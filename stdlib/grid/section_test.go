package grid_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
)

func TestSectionsKeepNamesAndPoints(t *testing.T) {
	box := grid.New(grid.Interval(0, 1, 3), grid.Interval(0, 2, 4), grid.Periodic(0, 3, 5))
	ball := grid.Spherical(grid.Radius(1, 4), grid.Colatitude(6), grid.Mode(1))
	for want, g := range map[string]*grid.Grid{
		"xz of xyz": box.Without(1),
		"z of xyz":  box.Without(0).Without(0).Refined(2),
		"θ of rθφ":  ball.Without(2, 0),
	} {
		got := ""
		for k := range g.Dims() {
			got += g.AxisName(k)
		}
		got += " of " + g.ComponentName(0) + g.ComponentName(1) + g.ComponentName(2)
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := ball.Without(0).Axis(0).Points(); !floats.EqualApprox(got, ball.Axis(1).Points(), 1e-15*math.Pi) {
		t.Errorf("the colatitudes are %v", got)
	}
	if !box.Without(0).Equal(grid.New(box.Axis(1), box.Axis(2))) {
		t.Error("names make grids differ")
	}
	hosttest.WantMisuse(t, func() { box.Without(0, 1, 2) }, "one must be left")
	hosttest.WantMisuse(t, func() { box.Without(3) }, "no axis 3")
}

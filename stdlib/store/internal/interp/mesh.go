package interp

import (
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/internal/interpolate/curvilinear"
)

// A mesh finds the indices at which a curvilinear grid passes through a point.
type mesh struct {
	*curvilinear.Map
	outside Extension
}

func newMesh(d Data, outside Extension) (*mesh, error) {
	var lines [2]*line
	var axes [2]curvilinear.Axis
	for k := range lines {
		l, err := newLine("ij"[k:k+1], d.Axes[k], false, Nearest)
		if err != nil {
			return nil, err
		}
		lines[k], axes[k] = l, curvilinear.Axis{Count: l.count, Periodic: l.Period != 0, Shift: d.Shift[k]}
	}
	columns := len(lines[1].Nodes)
	cubic := func(index [2]float64, values [2][]float64) (at [2]float64) {
		across, _ := lines[0].at(index[0])
		along, _ := lines[1].at(index[1])
		for c := range at {
			at[c] = dotPlane(&across, &along, values[c], columns)
		}
		return at
	}
	return &mesh{curvilinear.New(d.Mesh, columns, axes, cubic), outside}, refuseFolds(d.Mesh[0], d.Mesh[1], columns)
}

// refuseFolds requires all cells, in rows of n nodes, to turn one way. A cell may have collapsed, as at a pole.
func refuseFolds(x, y []float64, n int) error {
	turn := 0.0
	for p := range len(x) - n - 1 {
		if p%n == n-1 {
			continue
		}
		area := (x[p+n+1]-x[p])*(y[p+1]-y[p+n]) - (y[p+n+1]-y[p])*(x[p+1]-x[p+n])
		if area*turn < 0 {
			return fmt.Errorf("its curvilinear grid folds at (x, y) = (%g, %g), the point (%d, %d)", x[p], y[p], p/n, p%n)
		}
		if area != 0 {
			turn = math.Copysign(1, area)
		}
	}
	return nil
}

// locate returns the indices of a point, or false if it is outside and that is refused.
func (m *mesh) locate(at [2]float64) ([2]float64, bool) {
	if sum := at[0] + at[1]; sum-sum != 0 {
		return at, false
	}
	index, beyond := m.Locate(at)
	if beyond <= curvilinear.Overhang || m.outside == Nearest {
		return index, true
	}
	return [2]float64{math.NaN(), math.NaN()}, m.outside == Zero
}

package canon

import (
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// seamInterval is how many samplings of a source pass between two looks at its
// seams, after the first few. It shares no factor with any method's number of stages.
const seamInterval = 17

// seamCheck returns a function to call after each sampling of d, with whether this process used any point. It
// warns, once, if d is not periodic where the grid is. It returns an error if a coefficient varies along a mode.
func (e *evaluator) seamCheck(d *form.Data, onFace ...grid.Face) func(t float64, used bool) error {
	g, h, warned := e.grid, e.host, e.warned
	hasSeam := len(g.Faces()) < 2*g.Dims()
	samplings := 0
	return func(t float64, used bool) error {
		samplings++
		due := samplings < seamInterval || samplings%seamInterval == 0
		if !hasSeam || !due || !agree.Any(used) {
			return nil
		}
		if d.IsCoefficient {
			if err := field.CheckUniform(d.Name, d.Source, g, t); err != nil {
				return err
			}
		}
		if d.Warned.Load() {
			return nil
		}
		if err := seamOf(d, g, t, onFace); err != nil {
			d.Warned.Store(true)
			if !warned[d.Name] { // Each face may have data of its own, under one name.
				warned[d.Name] = true
				warn(h, err.Error())
			}
		}
		return nil
	}
}

// seamOf returns how the data fails to be periodic. A coefficient is no wave, so it is examined with symmetry for each mode.
func seamOf(d *form.Data, g *grid.Grid, t float64, onFace []grid.Face) error {
	if d.IsCoefficient {
		g = geometry.Symmetric(g)
	}
	return field.CheckPeriodic(d.Name, d.Source, g, t, onFace...)
}

func warn(h host.Host, message string) {
	if h == nil {
		h = host.Current()
	}
	h.Warn(message)
}

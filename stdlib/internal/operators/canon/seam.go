package canon

import (
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// seamInterval is how many samplings of a source pass between two looks at its
// seams, after the first few. It shares no factor with any method's number of stages.
const seamInterval = 17

// seamCheck returns a function to call after each sampling of d, with whether this
// process used any point. It warns, once, if d is not periodic where the grid is.
func (e *evaluator) seamCheck(d *form.Data, onFace ...grid.Face) func(t float64, used bool) {
	g, h, warned := e.grid, e.host, e.warned
	hasSeam := len(g.Faces()) < 2*g.Dims()
	samplings := 0
	return func(t float64, used bool) {
		samplings++
		due := samplings < seamInterval || samplings%seamInterval == 0
		if !hasSeam || !due || d.Warned.Load() || !agree.Any(used) {
			return
		}
		if err := field.CheckPeriodic(d.Name, d.Source, g, t, onFace...); err != nil {
			d.Warned.Store(true)
			if !warned[d.Name] { // Each face may have data of its own, under one name.
				warned[d.Name] = true
				warn(h, err.Error())
			}
		}
	}
}

func warn(h host.Host, message string) {
	if h == nil {
		h = host.Current()
	}
	h.Warn(message)
}

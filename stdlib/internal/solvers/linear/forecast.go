package linear

import (
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

// A Forecast tells what a [Solver] would take, by the model with which that chooses.
type Forecast struct{ solver Solver }

// NewForecast returns the forecast for steps that repeat, each with so many solves.
func NewForecast(m *canon.Matrix, settings Settings, solves int) *Forecast {
	if agree.Shared() {
		settings.Kind = Krylov
	}
	return &Forecast{Solver{m: m, settings: settings, model: newModel(m), solves: solves, repeats: true}}
}

// Time returns the nanoseconds of one solve with γ for each unknown, with its share of the factors, for the
// matrix as it is now. All processes call it together, and get the same.
func (f *Forecast) Time(gamma float64) float64 {
	s := &f.solver
	kind := s.settings.Kind
	if kind == Auto {
		kind = s.cheapest(Auto, gamma)
	}
	c := s.cost(kind, gamma)
	whole := float64(s.m.Components * s.m.Grid.Len())
	time := c.setUp/s.expectedSolves(kind)/whole + c.solve/float64(s.m.Len())
	return vector.MaxAbs([]float64{time})
}

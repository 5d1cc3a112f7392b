package linear

import "github.com/alfven-go/alfven/stdlib/internal/operators/canon"

// A Forecast tells what a [Solver] would take, by the model with which that chooses.
type Forecast struct{ solver *Solver }

// NewForecast returns the forecast for steps that repeat, each with so many solves.
func NewForecast(m *canon.Matrix, settings Settings, solves int) *Forecast {
	s := newSolver(m, settings)
	s.Begin(solves, true)
	return &Forecast{s}
}

// Time returns the nanoseconds of one solve with γ for each unknown, with its share of the factors, for the
// matrix as it is now. All processes call it together, and get the same.
func (f *Forecast) Time(gamma float64) float64 {
	s := f.solver
	kind := s.settings.Kind
	if kind == Auto {
		kind = s.cheapest(Auto, gamma)
	}
	return s.time(kind, gamma) / s.model.sizes.Unknowns
}

package step

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// For a wave of z radians a step, the polynomial through k states misses the next by (2 sin(z/2))^k. It magnifies
// a sawtooth 2^k times. So a wave is to be guessed from all the states, and one under a sawtooth from four.
func TestAGuessTakesAsManyStatesAsHelp(t *testing.T) {
	const z = 0.2
	g, gain := grid.New(grid.Interval(0, 1, 2)), 2*math.Sin(z/2)
	for _, c := range []struct{ sawtooth, miss float64 }{
		{0, math.Pow(gain, mostPastStates)},
		{1e-2, math.Pow(2, pastStates) * 1e-2},
	} {
		stateAt := func(k float64) snapshot {
			state := snapshot{time: k, field: field.New(g, 1)}
			copy(state.values(), []float64{math.Cos(k*z) + c.sawtooth*math.Cos(k*math.Pi), math.Sin(k * z)})
			return state
		}
		s := &stepper{}
		for k := range mostPastStates {
			s.history.states = append(s.history.states, stateAt(float64(-k)))
		}
		y, next := make([]float64, 2), stateAt(1).values()
		s.guessFromHistory(y, 1)
		if miss := math.Hypot(y[0]-next[0], y[1]-next[1]); math.Abs(miss/c.miss-1) > 0.02 {
			t.Errorf("with a sawtooth of %v the guess misses by %v, want %v", c.sawtooth, miss, c.miss)
		}
	}
}

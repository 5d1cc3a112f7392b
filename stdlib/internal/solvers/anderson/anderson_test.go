package anderson

import (
	"math"
	"testing"
)

// On a linear map in n dimensions it ends after n + 1 steps, as GMRES does, even where plain iteration diverges.
func TestALinearMapIsSolvedExactly(t *testing.T) {
	gains := []float64{-3, -1, 0.5, 2, 4}
	var m Mixer
	for range 2 {
		m.Reset()
		x, f := make([]float64, len(gains)), make([]float64, len(gains))
		for range len(gains) + 1 {
			for i, gain := range gains {
				f[i] = gain*x[i] + 1 - x[i]
			}
			m.Advance(x, f)
		}
		for i, gain := range gains {
			if math.Abs(x[i]-1/(1-gain)) > 1e-10 {
				t.Errorf("got %v", x)
			}
		}
	}
}

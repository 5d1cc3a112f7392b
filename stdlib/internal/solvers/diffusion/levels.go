package diffusion

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/vector"
)

const (
	// levelRatio is the greatest ratio of one level to the next.
	levelRatio = 12
	// Diffusion with γ‖sL‖ below weakest is no different from none.
	weakest = 0.5
)

// Levels returns how many constant strengths stand for one that goes from least to greatest, and
// the ratio of the last to the first. Stiffness is γ‖sL‖ at the greatest.
func Levels(least, greatest, stiffness float64) (count int, contrast float64) {
	contrast = min(greatest/max(least, 0), stiffness/weakest)
	if !(contrast > 1) {
		return 1, 1
	}
	return 1 + int(math.Ceil(math.Log(contrast)/math.Log(levelRatio))), contrast
}

// levelsOf returns those strengths s_j, in rising order, for the values of s and γ‖L‖.
func levelsOf(strength []float64, stiffness float64) []float64 {
	least, greatest := vector.Range(strength)
	count, contrast := Levels(least, greatest, stiffness*greatest)
	levels := slices.Repeat([]float64{max(0, greatest)}, count)
	for j := range count - 1 {
		levels[j] /= math.Pow(contrast, 1-float64(j)/float64(count-1))
	}
	return levels
}

// shareOut sets shares[j][p] to the part of the value at point p that level j solves for. The parts are linear in 1/s, so that
// Σ w_j = 1 and Σ w_j/s_j = 1/s: the sum of the solutions is right both for the longest waves and for the shortest.
func shareOut(shares [][]float64, levels, strength []float64) {
	for _, share := range shares {
		clear(share)
	}
	last := len(levels) - 1
	for p, s := range strength {
		s = min(max(s, levels[0]), levels[last])
		j := 0
		for s > levels[j+1] {
			j++
		}
		lower := levels[j] * (levels[j+1] - s) / (s * (levels[j+1] - levels[j]))
		shares[j][p], shares[j+1][p] = lower, 1-lower
	}
}

package agree

import "github.com/alfven-go/alfven/internal/ranks"

// SameSamples is [Same] for samples of one quantity. Rounding is judged against
// the largest of them, so a sample near a zero of the quantity raises no alarm.
func SameSamples(name string, samples []float64) error { return ranks.Same(name, samples...) }

package field

import (
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
)

// An Extreme is a least or a greatest value, and its place.
type Extreme struct {
	Value float64
	// Place has the coordinates that [Field.Probe] takes.
	Place []float64
}

// String gives the value and the place.
func (e Extreme) String() string { return fmt.Sprintf("%.6g at %.6g", e.Value, e.Place) }

// Greatest returns the greatest value of a scalar, or magnitude of a vector, at the points of the
// grid and all along any [grid.Mode]. Of equal values it takes the first. A NaN wins over all numbers.
func Greatest(f *Field) Extreme { return extreme(f, 1) }

// Least is as [Greatest], for the least value.
func Least(f *Field) Extreme { return extreme(f, -1) }

// A candidate is sign·value at a point, where the waves have some phases.
type candidate struct {
	height float64
	point  int
	phases [3]float64
}

func (c candidate) beats(other candidate) bool {
	return c.height > other.height || math.IsNaN(c.height) && !math.IsNaN(other.height)
}

// extreme finds where sign·value is greatest.
func extreme(f *Field, sign float64) Extreme {
	mustExist(f)
	waves := geometry.Waves(f.grid)
	var best candidate
	switch {
	case f.noWave:
		panic(host.Misusef("%w", errNoWave))
	case waves != nil:
		best = highestCrest(f, waves, sign)
	case f.components > 1:
		best = highestPoint(f.Magnitude(), sign)
	default:
		best = highestPoint(f, sign)
	}
	x, y, z := f.grid.Position(best.point)
	place := []float64{x, y, z}[:f.grid.Dims()]
	for w, k := range waves {
		place[k] = math.Mod(best.phases[w]+2*math.Pi, 2*math.Pi) / math.Abs(f.grid.Axis(k).Wavenumber())
	}
	return Extreme{sign * best.height, place}
}

func highestPoint(scalar *Field, sign float64) candidate {
	best := candidate{height: math.Inf(-1)}
	for p, v := range scalar.data {
		here := candidate{height: sign * v, point: scalar.slab.Offset() + p}
		if here.beats(best) {
			best = here
		}
	}
	return bestOfAll(best)
}

// bestOfAll returns the first of the best that the processes have found.
func bestOfAll(own candidate) candidate {
	best := candidate{height: math.Inf(-1)}
	for _, row := range agree.Collect(append([]float64{own.height, float64(own.point)}, own.phases[:]...)) {
		theirs := candidate{row[0], int(row[1]), [3]float64(row[2:])}
		if theirs.beats(best) {
			best = theirs
		}
	}
	return best
}

// highestCrest is highestPoint for a field with waves along some axes.
func highestCrest(f *Field, waves []int, sign float64) candidate {
	g, data, offset := f.grid, f.locals(), f.slab.Offset()
	if waves[0] == 0 { // The two points of this wave may be on two processes.
		offset = 0
		for c := range data {
			data[c] = slab.Gather(g, data[c])
		}
	}
	corners, strides := []int{0}, make([]int, 0, len(waves))
	for _, k := range waves {
		unit := make([]int, g.Dims())
		unit[k] = 1
		stride := g.Index(unit...)
		strides = append(strides, stride)
		for _, corner := range corners {
			corners = append(corners, corner+stride)
		}
	}
	best := candidate{height: math.Inf(-1)}
	amplitudes := make([]float64, 0, len(corners)*f.components)
points:
	for p := range data[0] {
		for _, stride := range strides {
			if p/stride%2 == 1 {
				continue points
			}
		}
		amplitudes = amplitudes[:0]
		for _, corner := range corners {
			for _, values := range data {
				amplitudes = append(amplitudes, values[p+corner])
			}
		}
		here := crest(amplitudes, len(waves), sign)
		here.point = offset + p
		if here.beats(best) {
			best = here
		}
	}
	return bestOfAll(best)
}

// crest finds the best phases of so many waves. The first half of the amplitudes multiplies the
// cosine of the last wave, and the second its sine; each half holds the other waves likewise.
func crest(amplitudes []float64, waves int, sign float64) candidate {
	a, b := amplitudes[:len(amplitudes)/2], amplitudes[len(amplitudes)/2:]
	if waves == 1 {
		return crestOfOne(a, b, sign)
	}
	// The last phase is scanned, in ever narrower ranges about the best so far.
	const samples, rounds = 8, 14
	best, mixed := candidate{height: math.Inf(-1)}, make([]float64, len(a))
	spacing := math.Pi / samples
	for range rounds {
		centre := best.phases[waves-1]
		for i := -samples; i < samples; i++ {
			phase := centre + float64(i)*spacing
			sin, cos := math.Sincos(phase)
			for j := range mixed {
				mixed[j] = a[j]*cos + b[j]*sin
			}
			here := crest(mixed, waves-1, sign)
			here.phases[waves-1] = phase
			if here.beats(best) {
				best = here
			}
		}
		spacing /= samples
	}
	return best
}

// crestOfOne finds the best phase s of a cos s + b sin s. For a vector the square
// of that is ½(a² + b²) + ½(a² − b²) cos 2s + a·b sin 2s.
func crestOfOne(a, b []float64, sign float64) candidate {
	if len(a) == 1 {
		return candidate{height: math.Hypot(a[0], b[0]), phases: [3]float64{math.Atan2(sign*b[0], sign*a[0])}}
	}
	scale := math.SmallestNonzeroFloat64 // Keeps the squares in range.
	for c := range a {
		scale = max(scale, math.Abs(a[c]), math.Abs(b[c]))
	}
	cosine, sine := 0.0, 0.0
	for c := range a {
		u, v := a[c]/scale, b[c]/scale
		cosine += (u*u - v*v) / 2
		sine += u * v
	}
	phase := math.Atan2(sign*sine, sign*cosine) / 2
	sin, cos := math.Sincos(phase)
	magnitude := 0.0
	for c := range a {
		magnitude = math.Hypot(magnitude, a[c]*cos+b[c]*sin)
	}
	return candidate{height: sign * magnitude, phases: [3]float64{phase}}
}

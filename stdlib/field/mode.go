package field

import (
	"fmt"
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

const (
	// modeProbes is the number of places at which a source is followed along a mode. One that changes is examined often, at fewer.
	modeProbes, unsteadyModeProbes = 512, 64
	// uniformTolerance is how much a coefficient may vary along one, as a share of its largest value.
	uniformTolerance = 1e-6
)

// CheckUniform returns an error, which calls the source by name, if at time t it varies
// along a [grid.Mode] of g, as no coefficient may. Where it cannot be sampled, it passes.
func CheckUniform(name string, source Source, g *grid.Grid, t float64) error {
	s := seams{name: name, source: source, grid: g, time: t}
	for axis := range g.Dims() {
		a := g.Axis(axis)
		if !a.IsMode() {
			continue
		}
		first := s.values(s.onPlane(axis, 0))
		change := distance(first, s.values(s.onPlane(axis, a.Len()-1)))
		// A coefficient that was sampled on this very mode is its two equal values, and no wave between them.
		isThisWave := func(b grid.Axis) bool { return b.Wavenumber() != 0 && b.Wavenumber() == a.Wavenumber() }
		if !s.holdsFieldWith(axis, isThisWave) {
			change = max(change, distance(first, s.values(s.between(axis))))
		}
		if agree.Any(change > uniformTolerance*largest(first)) {
			return fmt.Errorf("%s varies along axis %s, by %.3g at t = %.6g. That would mix waves, and the axis holds "+
				"just one (%v): use a periodic axis", name, g.AxisName(axis), change, t, a)
		}
	}
	return nil
}

// checkWave returns an error unless the source is the wave that a mode holds, a cos ks + b sin ks.
func (s seams) checkWave(axis int) error {
	a := s.grid.Axis(axis)
	at := s.between(axis)
	found := s.values(at)
	wave, sine := s.values(s.onPlane(axis, 0)), s.values(s.onPlane(axis, a.Len()-1))
	isRandom := distance(wave, s.values(s.onPlane(axis, 0))) > 0
	for c := range min(len(wave), len(sine)) {
		for p, place := range at.Coordinates[axis] {
			sin, cos := math.Sincos(math.Abs(a.Wavenumber()) * place)
			wave[c][p] = cos*wave[c][p] + sin*sine[c][p]
		}
	}
	misfit := distance(wave, found)
	if agree.Any(isRandom) || !agree.Any(misfit > seamTolerance*largest(found)) {
		return nil
	}
	return fmt.Errorf("%s is not the one wave that axis %s holds (%v): at t = %.6g it is off by %.3g, "+
		"and only its values at %[2]s = %.4[6]g count", s.name, s.grid.AxisName(axis), a, s.time, misfit, a.Points())
}

// onPlane returns the probes for a mode, with index i on its axis.
func (s seams) onPlane(axis, i int) Points {
	count := modeProbes
	if !s.source.Signature().Steady {
		count = unsteadyModeProbes
	}
	return s.probes(count, func(index []int) { index[axis] = i })
}

// between returns the same probes, each moved to a place of its own along the axis.
func (s seams) between(axis int) Points {
	length := 0.0
	for k := range s.grid.Dims() {
		lo, hi := s.grid.Axis(k).Bounds()
		if k == axis || s.grid.Axis(axis).Wavenumber() == 0 { // Symmetry has no length of its own.
			length = max(length, hi-lo)
		}
	}
	at := s.onPlane(axis, 0)
	for p := range at.Coordinates[axis] {
		_, fraction := math.Modf(float64(p+1) * math.Sqrt2)
		at.Coordinates[axis][p] = fraction * length
	}
	return at
}

func largest(values [][]float64) (size float64) {
	for _, component := range values {
		for _, v := range component {
			size = max(size, math.Abs(v))
		}
	}
	return size
}

package induction

import (
	"errors"
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

// resistive reports whether the problem has an η.
func (p Problem) resistive() bool { return p.Resistivity > 0 || p.ResistivityField != nil }

func count(source field.Source) int { return source.Signature().Components }

// check returns the number of components of B, or what is wrong with the problem.
func (p Problem) check() (components int, err error) {
	if p.Grid == nil {
		return 0, errors.New("the Grid is missing")
	}
	for _, check := range []func() error{p.checkNumbers, p.checkSources, p.checkNonlinear, p.checkWalls, p.checkForm} {
		if err := check(); err != nil {
			return 0, err
		}
	}
	components, err = p.countComponents()
	if err != nil {
		return 0, err
	}
	return components, p.checkComponents(components)
}

func (p Problem) checkNumbers() error {
	switch {
	case p.Resistivity < 0 || !float.Finite(p.Resistivity):
		return fmt.Errorf("the Resistivity must be finite and not negative, got %g", p.Resistivity)
	case p.CleanEvery < 0:
		return fmt.Errorf("CleanEvery must not be negative, got %d", p.CleanEvery)
	case slices.ContainsFunc(p.MeanField, float.NotFinite):
		return fmt.Errorf("the MeanField must be finite, got %v", p.MeanField)
	}
	return nil
}

func (p Problem) checkSources() error {
	if p.Velocity == nil && !p.resistive() && p.Alpha == nil && !p.drifting() {
		return errors.New("the Velocity is missing")
	}
	if p.Initial != nil && p.Potential != nil {
		return errors.New("both Initial and Potential are set: give one. " +
			"For a uniform field beside a Potential, set MeanField")
	}
	for _, given := range []struct {
		name   string
		source field.Source
	}{
		{"the Velocity", p.Velocity},
		{"the Initial field", p.Initial},
		{"the Potential", p.Potential},
		{"the ResistivityField", p.ResistivityField},
		{"Alpha", p.Alpha},
		{boundaryName, p.Boundary},
		{sourceName, p.Source},
	} {
		if given.source == nil {
			continue
		}
		if err := field.Check(given.name, given.source, p.Grid); err != nil {
			return err
		}
	}
	if p.ResistivityField != nil && count(p.ResistivityField) != 1 {
		return fmt.Errorf("the ResistivityField must be a scalar, got %d components", count(p.ResistivityField))
	}
	if p.Alpha != nil && !slices.Contains([]int{1, 3, 9}, count(p.Alpha)) {
		return fmt.Errorf("the Alpha must be a scalar, 3 diagonal entries or all 9, got %d components", count(p.Alpha))
	}
	return nil
}

func (p Problem) countComponents() (int, error) {
	dims := p.Grid.Dims()
	switch {
	case p.Initial != nil:
		return count(p.Initial), nil
	case p.isOnSurface():
		return 1, nil
	case p.Potential != nil && count(p.Potential) == 3:
		return 3, nil
	case p.Potential != nil && count(p.Potential) == 1 && dims == 2:
		return max(2, len(p.MeanField)), nil
	case p.Potential != nil:
		return 0, fmt.Errorf("the Potential needs 3 components, or 1 on a 2-D grid; got %d", count(p.Potential))
	case p.Alpha != nil || p.Hall != 0:
		return 3, nil
	case p.Velocity != nil:
		return max(dims, count(p.Velocity), len(p.MeanField)), nil
	}
	return max(dims, len(p.MeanField)), nil
}

func (p Problem) checkComponents(components int) error {
	if p.isOnSurface() {
		return p.checkSurface(components)
	}
	dims := p.Grid.Dims()
	switch {
	case components < dims || components > 3:
		return fmt.Errorf("the field B on a %d-D grid needs at least %d components and at most 3, got %d",
			dims, dims, components)
	case p.Velocity != nil && (count(p.Velocity) < dims || count(p.Velocity) > components):
		return fmt.Errorf("the Velocity has %d components, but the grid is %d-D and B has %d",
			count(p.Velocity), dims, components)
	case p.Alpha != nil && components != 3:
		return fmt.Errorf("with Alpha the field B needs 3 components, since α turns one into another; "+
			"it has %d: add the others with field.Stack", components)
	case p.Hall != 0 && components != 3 || p.Ambipolar != 0 && components == 1:
		return fmt.Errorf("with Hall or Ambipolar the field B needs 3 components; it has %d: "+
			"add the others with field.Stack", components)
	case len(p.MeanField) > components:
		return fmt.Errorf("the MeanField has %d components, but B has %d", len(p.MeanField), components)
	}
	return nil
}

// isOnSurface reports whether the grid is a sphere's surface. The equation for B_r there is that of
// flux transport: Sheeley, Living Rev. Solar Phys. 2 (2005) 5.
func (p Problem) isOnSurface() bool {
	return p.Grid.Geometry() == grid.Sphere && p.Grid.Axis(0).Len() == 1
}

func (p Problem) checkSurface(components int) error {
	switch {
	case components != 1:
		return fmt.Errorf("on a sphere's surface B is its radial component alone, from field.ScalarXYZ; got %d components",
			components)
	case p.Velocity != nil && count(p.Velocity) != 3:
		return fmt.Errorf("on a sphere's surface the Velocity has 3 components, along r, θ and φ; got %d", count(p.Velocity))
	case p.Alpha != nil || p.drifting() || p.Potential != nil || p.CleanEvery > 0:
		return errors.New("a sphere's surface holds B_r alone, so it takes no Alpha, Hall, Ambipolar, Potential or CleanEvery")
	}
	return nil
}

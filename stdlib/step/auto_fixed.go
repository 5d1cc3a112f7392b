package step

// This file holds what Auto does with fixed steps.

const (
	// A method is taken up again only if it is stable with steps returnMargin times as long.
	returnMargin = 1.25
	// Terms that are cubic in the field have three times the rates that their coefficients show.
	nonlinearMargin = 3
)

// isStable reports whether a candidate is stable with a fixed step of dt, if its explicit part has ‖A‖∞ ≤ bound.
func (c *candidate) isStable(dt, bound float64) bool {
	if c.stability == nil {
		return true
	}
	if c.explicit.matrix.Nonlinear() {
		dt *= nonlinearMargin
	}
	return c.stability.covers(dt, bound)
}

// stableAt is isStable for the matrix at a state.
func (c *candidate) stableAt(at snapshot, dt float64) (bool, error) {
	if err := c.follow(at); err != nil {
		return false, err
	}
	return c.explicit == nil || c.isStable(dt, c.explicit.matrix.Rates().Bound), nil
}

// forFixedStep chooses the cheapest method that is stable with a step of dt from a state. It does not
// look at the end of the run, so that one that is extended later gives the same bits.
func (c *chooser) forFixedStep(at snapshot, dt float64) error {
	stepFor := func(m *candidate) float64 {
		if m == c.current {
			return dt
		}
		return returnMargin * dt
	}
	c.next = &c.explicit
	if stable, err := c.explicit.stableAt(at, stepFor(&c.explicit)); stable || err != nil {
		return err
	}
	c.next = &c.implicit
	if splits, err := c.split(at.time); !splits || err != nil {
		return err
	}
	if stable, err := c.semiImplicit.stableAt(at, stepFor(&c.semiImplicit)); !stable || err != nil {
		return err
	}
	// DIRK4 is the more accurate where the two parts nearly cancel, so it is kept unless it is clearly dearer.
	settings := c.options.solverSettings()
	if c.semiImplicit.forecastTime(dt, settings)*clearlyCheaper < c.implicit.forecastTime(dt, settings) {
		c.next = &c.semiImplicit
	}
	return nil
}

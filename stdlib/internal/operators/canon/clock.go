package canon

import (
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
)

// A clock knows the time that some stored values are at, and how to change it.
type clock struct {
	time    float64
	updates []scheduled // in the order of their dependence on one another
}

// An update brings some stored values to time t, and to the present state.
type update func(t float64) error

type scheduled struct {
	on  form.Dependence
	run update
}

// follows reports whether some of the values depend on that.
func (c *clock) follows(on form.Dependence) bool {
	return slices.ContainsFunc(c.updates, func(u scheduled) bool { return u.on&on != 0 })
}

func (c *clock) set(t float64) error {
	if c.time == t {
		return nil
	}
	return c.update(t, form.OnTime)
}

// update works out anew, at time t, the values that depend on what has changed.
func (c *clock) update(t float64, changed form.Dependence) error {
	c.time = math.NaN() // Values that are half updated are at no time.
	for _, u := range c.updates {
		if u.on&changed == 0 {
			continue
		}
		if err := u.run(t); err != nil {
			return err
		}
	}
	c.time = t
	return nil
}

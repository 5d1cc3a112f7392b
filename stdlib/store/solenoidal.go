package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/slab"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
)

// largeChange is more than the noise of a good measurement explains.
const largeChange = 0.1

// Solenoidal returns the flow on g that is nearest to u and has no divergence, and the change ‖Δu‖/‖u‖ that this took.
// The divergence is that of [sbp.Operators.Project], at order 4. No flow crosses the closed
// faces, within four points of which some divergence may remain.
//
// The flow is steady, or is read from a file. Then each of its times is treated so, and the change is the greatest.
// A change of over 10 % draws a warning.
func Solenoidal(u field.Source, g *grid.Grid, closed ...grid.Face) (clean field.Source, change float64, err error) {
	defer host.Catch(&err)
	if err := field.Check("the flow", u, g); err != nil {
		return nil, 0, err
	}
	d := sbp.New(g, 4)
	project := func(t float64) (*field.Field, error) {
		measured := field.Sample(g, u, t)
		projected, err := d.Project(measured, closed...)
		if err == nil {
			projected, err = seal(d, projected, closed)
		}
		if norm := d.Norm(measured); err == nil && norm > 0 {
			change = max(change, d.Norm(field.Difference(projected, measured))/norm)
		}
		return projected, err
	}
	if u.Signature().Steady {
		clean, err = project(0)
	} else {
		clean, err = atEachTime(u, g, project)
	}
	if err != nil {
		return nil, 0, err
	}
	if change > largeChange {
		host.Warnf("making the flow solenoidal has changed it by %.2g %%: it may be compressible, "+
			"vary across its plane, cross a closed face, or have other units along one axis", 100*change)
	}
	return clean, change, nil
}

// seal takes off what the projection leaves of u·n on some faces, which it makes zero only in the weak sense.
func seal(d *sbp.Operators, u *field.Field, faces []grid.Face) (*field.Field, error) {
	for _, face := range faces {
		n := d.Normal(face)
		outer := make([][]*operator.Coefficient, u.Components())
		for i := range outer {
			outer[i] = make([]*operator.Coefficient, u.Components())
		}
		for i := range n {
			for j := range n {
				outer[i][j] = n[i].Times(n[j])
			}
		}
		across, err := operator.Product(d.Restriction(face), operator.Matrix(outer)).Apply(u, 0)
		if err != nil {
			return nil, err
		}
		u = field.Difference(u, across)
	}
	return u, nil
}

// atEachTime returns a source with the times of a file's, and at each the field on g that sample gives.
func atEachTime(u field.Source, g *grid.Grid, sample func(t float64) (*field.Field, error)) (field.Source, error) {
	time, settings, fromFile := interp.TimeOf(u)
	if !fromFile {
		return nil, errors.New("the flow depends on time, and is not one that store.Read has returned: save it as a series, and read that")
	}
	components := u.Signature().Components
	what := fmt.Sprintf("the flow at %d times", len(time.Nodes))
	if err := memory.Check(what, 8*float64(len(time.Nodes)*components)*float64(g.Len())); err != nil {
		return nil, err
	}
	data, err := assemble.AxesOf(g)
	if err != nil {
		return nil, err
	}
	data.Time = time

	work := task.Begin(context.Background(), "making the flow solenoidal")
	defer work.End()
	for i, t := range time.Nodes {
		if work.Interrupted() {
			return nil, host.ErrInterrupted
		}
		work.Progress(float64(i) / float64(len(time.Nodes)))
		f, err := sample(t)
		if err != nil {
			return nil, err
		}
		frame := make(interp.Frame, components)
		for c := range frame {
			frame[c] = slab.Gather(g, f.Component(c).Local())
		}
		data.Frames = append(data.Frames, frame)
	}
	return interp.New("the solenoidal flow", data, settings)
}

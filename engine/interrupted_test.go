package engine_test

import (
	"slices"
	"strings"
	"testing"
)

// Each cell solves dv/dt = 1, so that v is the time, and is interrupted soon after t = 3.
func TestAnInterruptedRunCanBeHad(t *testing.T) {
	for name, delay := range map[string]string{"between steps": "", "inside a slow function": "for {}"} {
		t.Run(name, func(t *testing.T) {
			u, steps := newUser(t), 0
			u.working = func() {
				if steps++; steps == 14 {
					u.Interrupt()
				}
			}
			u.fail("step.Interrupted()", "no run has been interrupted")
			u.run(`g := grid.New(grid.Interval(0, 1, 2))
				clock := step.System{Rate: operator.Source(g, field.X(func(x float64) float64 { return 1 }))}
				r := record.New(2)`)
			fault := u.failure(`r := record.New(1).Number("v", field.Max)
				late := step.Observer{Times: []float64{3.5}, Do: func(step.State) error { `+delay+`; return nil }}
				run := step.Solve(clock, field.New(g, 1), step.Options{Until: 1e9, Dt: 0.25, Observers: []step.Observer{r.Observer(), late}})`, "interrupted")
			want := []string{"earlier meanings: r", "step.Interrupted() returns the run as far as it got"}
			if !slices.EqualFunc(fault.Hints, want, strings.HasSuffix) {
				t.Errorf("the hints are %q", fault.Hints)
			}
			u.run(`run := step.Interrupted(); times, _ := record.Of(run).Values("v")`)
			u.expect("run.Time >= 3.25 && math.Abs(run.B.At(0, 0)-run.Time) < 1e-9*run.Time && run.Steps == int(4*run.Time)", "true")
			u.expect("len(times) == int(run.Time)+1", "true")
		})
	}
}

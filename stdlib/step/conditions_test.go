package step_test

import (
	"math"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sat"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/step"
)

var (
	oneStep    = step.Options{Until: 1e-9, Steps: 1, Method: step.ARK4}
	widening   = grid.Stretched(0, 2, 18, func(s float64) float64 { return s * (1 + s) / 2 })
	unevenBox  = grid.New(grid.Interval(0, 1, 17), widening)
	unevenHeat = field.ScalarXY(func(x, y float64) float64 { return 1 + x*x + math.Sin(y) })
)

func TestASecondDerivativeNeedsItsConditionOnEachFace(t *testing.T) {
	testenv.Long(t)
	const none, misscaled = "no boundary condition on the face ", "at the face "
	for _, order := range []int{2, 4, 6, 8} {
		for _, face := range unevenBox.Faces() {
			d := sbp.New(unevenBox, order)
			open := d.Laplacian() // It has a condition on all faces but one.
			for _, other := range unevenBox.Faces() {
				if other != face {
					open = operator.Sum(open, sat.Dirichlet(d, other, nil))
				}
			}
			eta := operator.Coefficients("η", unevenBox, unevenHeat)[0]
			fixed, free := sat.Dirichlet(d, face, unevenHeat), sat.Neumann(d, face, nil)
			closed := operator.Sum(open, fixed)
			wideFlux := d.D(face.Axis()).Times(d.Normal(face)[face.Axis()])
			for name, c := range map[string]struct {
				rate, stiff *operator.Operator
				want        string
			}{
				"no condition":           {nil, open, none},
				"no condition, damped":   {d.Dissipation(1), open.Times(eta), none},
				"Dirichlet, not scaled":  {fixed, open.Scale(0.5), misscaled},
				"Dirichlet, too weak":    {fixed, open.Scale(100), misscaled},
				"Neumann, not scaled":    {free, open.Scale(0.01), misscaled},
				"not scaled by a field":  {fixed, open.Times(eta), misscaled},
				"the wrong sign":         {free.Scale(-1), open, misscaled},
				"two conditions":         {free, closed, misscaled},
				"Dirichlet":              {nil, closed.Scale(0.3), ""},
				"Neumann, in two parts":  {free.Scale(7), open.Scale(7), ""},
				"Robin, times a field":   {nil, operator.Sum(open, sat.Robin(d, face, 3, nil)).Times(eta), ""},
				"Dirichlet times fields": {closed, closed.Times(eta), ""},
				"a strong plain penalty": {sat.Lift(d, face).Scale(-1 / d.Borrowing(face)), open, ""},
				"a flux of one's own":    {operator.Product(sat.Lift(d, face), wideFlux).Scale(-1), open, ""},
				"the fourth derivative":  {nil, operator.Product(closed, closed).Scale(-1), ""},
			} {
				h := hosttest.Use(t)
				hosttest.Must(step.Solve(step.System{Rate: c.rate, Stiff: c.stiff}, unevenHeat,
					step.Options{Until: 1e-16, Steps: 1, Method: step.ARK4}))
				said := strings.Join(h.Warnings, "\n")
				named := len(h.Warnings) == 1 && strings.Contains(said, c.want+face.String())
				if c.want == "" && said != "" || c.want != "" && !named {
					t.Errorf("order %d, %v, %s: it said %q", order, face, name, said)
				}
			}
		}
	}
}

func TestEveryWallOfTheInductionEquationIsACondition(t *testing.T) {
	h := hosttest.Use(t)
	walls := []induction.Wall{induction.Dirichlet, induction.Conducting, induction.NormalField, induction.Open}
	for _, form := range []induction.Form{induction.Paper, induction.Conservative, induction.PartlyConservative} {
		for i, wall := range walls {
			for _, order := range []int{2, 4, 6, 8} {
				p := induction.Problem{Grid: unevenBox, Order: order, Form: form, Resistivity: 0.01, Dissipation: 1}
				p.Initial, p.Boundary, p.Velocity = uniform(1, 2), uniform(1, 2), uniform(float64(order-4), 0)
				p.Walls = map[grid.Face]induction.Wall{grid.LowX: wall, grid.HighY: wall, grid.HighX: walls[3-i]}
				hosttest.Must(p.Solve(oneStep))
			}
		}
	}
	for _, warning := range h.Warnings {
		if strings.Contains(warning, "second derivative") {
			t.Error(warning)
		}
	}
}

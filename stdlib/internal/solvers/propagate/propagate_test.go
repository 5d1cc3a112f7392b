package propagate_test

import (
	"math"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
	"github.com/alfven-go/alfven/stdlib/internal/operators/form"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/propagate"
	"github.com/alfven-go/alfven/stdlib/operator"
)

func never() bool { return false }

// growth returns the matrix of dv/dt = rate·v.
func growth(rate field.Source) *canon.Matrix {
	g := grid.New(grid.Periodic(0, 1, 4))
	a := operator.Identity(g).Times(operator.Coefficients("the rate", g, rate)[0])
	return hosttest.Must(canon.New((*form.Operator)(a), 1, 0, nil))
}

// logGain returns the logarithm of what the mesh multiplies v by: the integral of the rate.
func logGain(t *testing.T, m *canon.Matrix, mesh propagate.Mesh) float64 {
	v, s := []float64{1, 1, 1, 1}, propagate.New(m, never)
	for _, piece := range mesh {
		if err := s.Advance(v, piece); err != nil {
			t.Fatal(err)
		}
	}
	return math.Log(v[0])
}

func TestStepsAreOfFourthOrder(t *testing.T) {
	for integral, rate := range map[float64]field.Source{
		-1:       field.X(func(float64) float64 { return -1 }),
		math.Ln2: field.XT(func(_, t float64) float64 { return 1 / (1 + t) }),
		1.5:      field.XT(func(_, t float64) float64 { return 1 + t }),
	} {
		for _, implicit := range []bool{false, true} {
			m, mesh := growth(rate), propagate.Mesh{{Length: 1, Steps: 7, Implicit: implicit}}
			coarse := math.Abs(logGain(t, m, mesh) - integral)
			fine := math.Abs(logGain(t, m, mesh.Halved().Divided(0.5)) - integral)
			if coarse > 1e-4 || fine > coarse/13+1e-10 {
				t.Errorf("integral %g, implicit %v: the errors are %g and %g", integral, implicit, coarse, fine)
			}
		}
	}
}

// A pulse of a ten-thousandth of the period is found wherever it lies, on top of data that changes smoothly.
func TestSurveyFindsEveryPulse(t *testing.T) {
	const length, area = 1e-4, 0.01
	for k := range 20 {
		_, start := math.Modf(float64(k) * math.Phi)
		m := growth(field.XT(func(_, t float64) float64 {
			if t >= start && t < start+length {
				return math.Cos(2*math.Pi*t) + area/length
			}
			return math.Cos(2 * math.Pi * t)
		}))
		mesh := hosttest.Must(propagate.Survey(m, 1, 64, 1e-8, never))
		if got := logGain(t, m, mesh); math.Abs(got-area) > 1e-7 || len(mesh) > 150 {
			t.Errorf("a pulse at %g: the integral is %g in %d pieces, want %g", start, got, len(mesh), area)
		}
	}
}

package propagate_test

import (
	"math"
	"math/cmplx"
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

// gain returns what the steps for a unit of time multiply a mode by, given its exponent and the spectral radius.
func gain(t *testing.T, exponent complex128, radius float64) float64 {
	g := grid.New(grid.Periodic(0, 1, 4))
	re, im := operator.Constant(g, real(exponent)), operator.Constant(g, imag(exponent))
	a := operator.Matrix([][]*operator.Coefficient{{re, im.Scale(-1)}, {im, re}})
	m, v := hosttest.Must(canon.New((*form.Operator)(a), 2, 0, nil)), []float64{1, 1, 1, 1, 0, 0, 0, 0}
	if err := propagate.New(m, never).Advance(v, propagate.NewSteadyPiece(1, 1, m.Rates(), radius)); err != nil {
		t.Fatal(err)
	}
	return math.Hypot(v[0], v[4])
}

func TestSteadyStepsAreStableAndSpareOscillations(t *testing.T) {
	const radius = 330 // A hundred steps.
	for degrees := 90.0; degrees <= 180; degrees += 2 {
		if g := gain(t, cmplx.Rect(radius, degrees*math.Pi/180), radius); !(g <= 1) {
			t.Errorf("a mode at %v° gains %g", degrees, g)
		}
	}
	// With y radians a step, |R|² = 1 − (1/13824 − 1/16384) y¹⁰ + y¹²/1152².
	want := math.Pow(1-1.0/13824+1.0/16384+1.0/(1152*1152), 50)
	if got := gain(t, 100i, radius); math.Abs(got-want) > 1e-12 {
		t.Errorf("at a radian a step a mode gains %v, want %v", got, want)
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

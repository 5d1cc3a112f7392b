package study_test

import (
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/operator"
	"github.com/alfven-go/alfven/stdlib/sbp"
	"github.com/alfven-go/alfven/stdlib/study"
)

var seeds = flag.Int("seeds", 12, "how many problems to compare with their dense matrices")

func denseMatrix(p induction.Problem, components int, t float64) *mat.Dense {
	system := hosttest.Must(p.System())
	return hosttest.Must(operator.Sum(system.Rate, system.Stiff).Dense(components, t))
}

// formula is a steady source in any number of dimensions.
type formula struct {
	dims, components int
	value            func(c int, at [3]float64) float64
}

func (f formula) Signature() field.Signature {
	return field.Signature{Dims: f.dims, Components: f.components, Steady: true}
}

func (f formula) Eval(dst [][]float64, at field.Points, _ float64) error {
	for p := range at.Len() {
		x, y, z := at.Position(p)
		for c := range f.components {
			dst[c][p] = f.value(c, [3]float64{x, y, z})
		}
	}
	return nil
}

// A seeded problem has a few hundred unknowns. The seed runs through the dimensions, walls, forms and orders.
type seeded struct {
	induction.Problem
	components int
	// closed tells that it keeps div B zero.
	closed bool
}

func newSeeded(seed int) seeded {
	r := rand.New(rand.NewPCG(uint64(seed), 1))
	dims := []int{1, 2, 1, 2, 2, 1, 2, 1, 2, 2, 3}[seed%11]
	order := map[int][]int{1: {2, 4, 6, 8}, 2: {2, 4, 4}, 3: {2}}[dims]
	s := seeded{components: max(dims, 1+r.IntN(3)), closed: true}
	s.Order = order[r.IntN(len(order))]
	var axes []grid.Axis
	for range dims {
		n := map[int]int{1: 30 + r.IntN(20), 2: 9 + r.IntN(3), 3: 5 + r.IntN(2)}[dims]
		if r.IntN(3) == 0 {
			axes = append(axes, grid.Periodic(0, 2*math.Pi, n))
		} else {
			axes = append(axes, grid.Interval(0, math.Pi, n))
		}
	}
	s.Grid = grid.New(axes...)
	s.Walls = map[grid.Face]induction.Wall{}
	for _, face := range s.Grid.Faces() {
		s.Walls[face] = []induction.Wall{induction.Conducting, induction.NormalField}[r.IntN(2)]
		if seed%3 == 0 && r.IntN(3) > 0 {
			s.Walls[face], s.closed = induction.Wall(seed/3%2)*induction.Open, false
		}
	}

	waves := func(components int, mean, size float64) formula {
		var phases [3][4]float64
		for c := range phases {
			for k := range phases[c] {
				phases[c][k] = 2 * math.Pi * r.Float64()
			}
		}
		return formula{dims, components, func(c int, at [3]float64) float64 {
			sum := math.Cos(phases[c][3])
			for k := range dims {
				sum += math.Cos(at[k] + phases[c][k])
			}
			return mean + size*sum/float64(dims+1)
		}}
	}
	s.Resistivity = 0.3 + r.Float64()
	switch r.IntN(4) {
	case 0:
		s.Form = induction.Paper
	case 1:
		s.ResistivityField = waves(1, 0.3, 0.3)
	case 2:
		s.Alpha, s.components = waves(1+2*r.IntN(2), 0.7, 1), 3
	case 3:
		s.Form = induction.Conservative
	}
	crosses := seed%7 == 0 && len(s.Walls) > 0
	s.closed = s.closed && !crosses
	free := waves(s.components, 0, 2/math.Sqrt(float64(dims)))
	s.Velocity = formula{dims, s.components, func(c int, at [3]float64) float64 {
		if c < dims && !axes[c].IsPeriodic() && !crosses {
			return free.value(c, at) * math.Sin(at[c])
		}
		return free.value(c, at)
	}}
	return s
}

// A denseMode is an eigenvalue of the whole matrix.
type denseMode struct {
	value complex128
	// solenoidal is y*Πx/y*x, for its left and right vectors and the projection Π. It is 1 for a physical
	// mode, and 0 for a mode of div B, even one that drives a large field without divergence.
	solenoidal float64
	// roughness is −⟨B, ∇²B⟩/‖∇B‖². A first derivative misses the sawtooth, which a second sees,
	// and overdoes a wave of the grid's scale at a wall.
	roughness float64
}

// denseModes returns all eigenvalues.
func (s seeded) denseModes() (modes []denseMode) {
	var eigen mat.Eigen
	var left, right mat.CDense
	eigen.Factorize(denseMatrix(s.Problem, s.components, 0), mat.EigenBoth)
	eigen.LeftVectorsTo(&left)
	eigen.VectorsTo(&right)
	d := sbp.New(s.Grid, s.Order)
	conductors := slices.DeleteFunc(s.Grid.Faces(), func(f grid.Face) bool {
		return s.Walls[f] != induction.Conducting
	})
	for j, value := range eigen.Values(nil) {
		var gradient, curvature float64
		var whole, kept complex128
		for _, turn := range []complex128{1, 1i} {
			b := field.New(s.Grid, s.components)
			for i := range b.Local() {
				b.Local()[i] = real(right.At(i, j) / turn)
			}
			gradient = math.Hypot(gradient, d.GradientNorm(b)+1e-6*d.Norm(b))
			curvature -= d.Inner(b, hosttest.Must(d.Laplacian().Apply(b, 0)))
			projected := b.Clone()
			if s.Grid.Dims() == 1 && s.components > 1 {
				clear(projected.Values(0))
			} else if s.Grid.Dims() > 1 && s.closed {
				projected = hosttest.Must(d.Project(b, conductors...))
			}
			for i, v := range b.Local() {
				whole += cmplx.Conj(left.At(i, j)) * turn * complex(v, 0)
				kept += cmplx.Conj(left.At(i, j)) * turn * complex(projected.Local()[i], 0)
			}
		}
		modes = append(modes, denseMode{value, real(kept / whole), curvature / (gradient * gradient)})
	}
	return modes
}

// Each mode must be an eigenpair of the dense matrix, and no eigenvalue that is plainly
// physical may lie ahead of the last one found. Without closed walls all are physical, or marked.
func TestRatesEqualThoseOfTheDenseMatrix(t *testing.T) {
	for seed := range testenv.Size(*seeds, 3) {
		s := newSeeded(seed)
		dense := s.denseModes()
		for name, find := range study.Methods {
			t.Run(fmt.Sprint(seed, name), func(t *testing.T) {
				h := hosttest.Use(t)
				modes, err := find(s.Problem, study.GrowthOptions{Count: 1 + seed%3})
				if err != nil || len(modes) != 1+seed%3 {
					t.Fatalf("got %v, with the error %v", modes, err)
				}
				s.compare(t, modes, dense)
				if len(h.BesidesResolution()) > 0 && !modes[0].Spurious {
					t.Errorf("got %v, with the warnings %q", modes, h.Warnings)
				}
				if t.Failed() {
					t.Logf("%v, order %d, %d components, %v, closed %v: %v",
						s.Grid, s.Order, s.components, s.Walls, s.closed, modes)
				}
			})
		}
	}
}

func (s seeded) compare(t *testing.T, modes []study.Mode, dense []denseMode) {
	const within = 2e-5
	equal := func(m study.Mode, d denseMode) bool {
		value := complex(real(d.value), math.Abs(imag(d.value)))
		return cmplx.Abs(complex(m.Rate, m.Frequency)-value) <= within*(1+cmplx.Abs(value))
	}
	for _, m := range modes {
		found := false
		for _, d := range dense {
			found = found || equal(m, d)
		}
		if !found || !m.Spurious && m.Divergence > 0.1 {
			t.Errorf("%v, with the residual %.2g and the divergence %.2g, is no mode of the matrix",
				m, m.Residual, m.Divergence)
		}
	}
	for _, d := range dense {
		physical := d.roughness < 2 && d.roughness > 0.5 && d.solenoidal > 0.9
		isFlux := s.closed && cmplx.Abs(d.value) < 0.02
		found := false
		for _, m := range modes {
			found = found || equal(m, d)
		}
		if physical && !isFlux && !found && real(d.value) > modes[len(modes)-1].Rate {
			t.Errorf("%+v was missed", d)
		}
	}
}

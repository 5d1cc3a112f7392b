package step

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/grid"
)

// A tree is a rooted tree whose vertices each stand for one of a scheme's tableaux.
type tree struct {
	tableau  *tableau
	children []tree
}

// forests returns all sequences of trees with n vertices in all.
func forests(tableaux []*tableau, n int) (all [][]tree) {
	if n == 0 {
		return [][]tree{nil}
	}
	for size := 1; size <= n; size++ {
		for _, t := range tableaux {
			for _, children := range forests(tableaux, size-1) {
				for _, rest := range forests(tableaux, n-size) {
					all = append(all, append([]tree{{t, children}}, rest...))
				}
			}
		}
	}
	return all
}

// weigh returns Butcher's elementary weight of a root with these children, its density and its size.
func weigh(weights []float64, children []tree) (sum, density float64, size int) {
	for i, w := range weights {
		density, size = 1, 1
		for _, child := range children {
			s, d, n := weigh(child.tableau.a[i], child.children)
			w, density, size = w*s, density*d, size+n
		}
		sum += w
	}
	return sum, density * float64(size), size
}

// orderOf returns the order of the weights by Butcher's conditions, those that couple two tableaux included.
func orderOf(tableaux []*tableau, weights func(*tableau) []float64) (order int) {
	for ; ; order++ {
		for _, root := range tableaux {
			for _, children := range forests(tableaux, order) {
				sum, density, _ := weigh(weights(root), children)
				if math.Abs(sum-1/density) > 1e-14 {
					return order
				}
			}
		}
	}
}

func TestOrderConditions(t *testing.T) {
	for _, s := range schemes {
		tableaux := slices.DeleteFunc([]*tableau{s.implicit, s.explicit}, func(t *tableau) bool { return t == nil })
		order := orderOf(tableaux, func(t *tableau) []float64 { return t.b })
		embedded := orderOf(tableaux, func(t *tableau) []float64 { return t.embedded })
		if order != s.order || min(order, embedded)+1 != s.estimate {
			t.Errorf("%s has orders %d and %d", s.name, order, embedded)
		}
		for _, tableau := range tableaux {
			for i, row := range tableau.a {
				if math.Abs(floats.Sum(row)-s.c[i]) > 1e-15 || len(row) != i+1 {
					t.Errorf("%s: row %d does not add up to its time", s.name, i)
				}
			}
		}
	}
}

func TestLStability(t *testing.T) {
	for _, m := range []Method{DIRK4, BackwardEuler} {
		r := newStabilityFunction(&schemes[m])
		for y := 0.01; y < 1e4; y *= 1.1 {
			gain := cmplx.Abs(r.at(0, complex(0, y)))
			if gain > 1+1e-12 {
				t.Errorf("%v amplifies z = %gi by %v", m, y, gain)
			}
		}
		gain := cmplx.Abs(r.at(0, -1e7))
		if gain > 1e-5 {
			t.Errorf("%v leaves %g of a stiff mode", m, gain)
		}
	}
}

// Auto takes ARK4 to be stable whenever its explicit part is, however strongly the other part damps.
func TestDampingDoesNotUpsetARK4(t *testing.T) {
	l := newStabilityLimit(&schemes[ARK4], nil, &part{}, domain{grid: grid.New(grid.Interval(0, 1, 2))}, 1)
	worst := 0.0
	for angle := math.Pi / 2; angle <= math.Pi; angle += math.Pi / 36 {
		for share := 0.05; share < 1.01; share += 0.05 {
			for damping := 1e-3; damping < 1e6; damping *= 1.5 {
				worst = max(worst, cmplx.Abs(l.function.at(cmplx.Rect(share*l.halfDisc, angle), complex(-damping, 0))))
			}
		}
	}
	if worst > 1+1e-6 {
		t.Errorf("within the radius %g a step amplifies by %g", l.halfDisc, worst)
	}
}

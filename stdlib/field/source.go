package field

import (
	"fmt"
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
)

// A Source is anything that can be sampled in space and time: a formula, a
// table, a [Field]. The library calls a source from one goroutine at a time.
//
// Steps that adapt end at each time of a table. A source of your own takes part if it has
// one of these methods:
//
//	NextTime(t float64) float64 // of a table: its first time after t, or +Inf
//	Unwrap() []Source           // of a source made from others, with no dependence on time of its own
type Source interface {
	// Signature tells what the source takes and gives.
	Signature() Signature
	// Eval sets dst[c][p] to component c at point p of at, at time t.
	// It must not keep or change at.
	Eval(dst [][]float64, at Points, t float64) error
}

// A Signature describes a [Source].
type Signature struct {
	Dims       int  // coordinates that it takes, 1 to 3
	Components int  // values that it gives
	Steady     bool // whether it ignores time
}

// Points are the places at which a [Source] is sampled.
type Points struct {
	// Coordinates holds x, then y and z as far as there are dimensions.
	Coordinates [][]float64
	// Product means that the points are all the combinations of those
	// coordinates, the last running fastest. Otherwise the slices have one
	// length, and point p takes element p of each.
	Product bool
}

// Len returns the number of points.
func (at Points) Len() int {
	n := len(at.Coordinates[0])
	if at.Product {
		for _, c := range at.Coordinates[1:] {
			n *= len(c)
		}
	}
	return n
}

// Position returns point p. Coordinates that it lacks are 0.
func (at Points) Position(p int) (x, y, z float64) {
	var place [3]float64
	for k, c := range slices.Backward(at.Coordinates) {
		if at.Product {
			place[k], p = c[p%len(c)], p/len(c)
		} else {
			place[k] = c[p]
		}
	}
	return place[0], place[1], place[2]
}

// Stack returns the source with the components of all the given ones, in
// order. A field with three components on a 2-D grid is Stack(XY(…), ScalarXY(…)).
func Stack(sources ...Source) Source {
	if len(sources) == 0 || slices.Contains(sources, nil) {
		panic(host.Misusef("field.Stack needs one source or more, and none may be nil"))
	}
	s := &stack{sources: slices.Clone(sources), signature: Signature{Dims: sources[0].Signature().Dims, Steady: true}}
	for _, source := range sources {
		part := source.Signature()
		if part.Dims != s.signature.Dims {
			panic(host.Misusef("cannot stack a %d-D source on a %d-D one", part.Dims, s.signature.Dims))
		}
		s.signature.Components += part.Components
		s.signature.Steady = s.signature.Steady && part.Steady
	}
	return s
}

type stack struct {
	sources   []Source
	signature Signature
}

func (s *stack) Signature() Signature { return s.signature }

// Unwrap returns the sources that were stacked.
func (s *stack) Unwrap() []Source { return s.sources }

func (s *stack) String() string { return s.signature.String() }

func (s *stack) Eval(dst [][]float64, at Points, t float64) error {
	for _, source := range s.sources {
		n := source.Signature().Components
		if err := source.Eval(dst[:n], at, t); err != nil {
			return err
		}
		dst = dst[n:]
	}
	return nil
}

// String describes a source with this signature.
func (s Signature) String() string {
	kind := "time-dependent"
	if s.Steady {
		kind = "steady"
	}
	return fmt.Sprintf("%s %d-D source with %s", kind, s.Dims, countComponents(s.Components))
}

func countComponents(n int) string {
	if n == 1 {
		return "1 component"
	}
	return fmt.Sprintf("%d components", n)
}

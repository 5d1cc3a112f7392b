package study

import (
	"errors"

	"github.com/alfven-go/alfven/stdlib/internal/solvers/arnoldi"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/propagate"
)

// A transform is a linear map M that has the modes of an equation, and in whose
// spectrum the leading ones stand out, so that Arnoldi's iteration finds them.
type transform interface {
	// prepare fits the map to the equation, and returns a vector to start from.
	prepare() ([]float64, error)
	// apply replaces x by Mx, which it restricts as the equation does if restricted is set.
	apply(x []float64, restricted bool) error
	// exponent returns the λ of a mode that M multiplies by μ. Its frequency may be aliased.
	exponent(mu complex128) complex128
	// merit is greater for a pair that may stand for faster growth, and −∞ for one that stands for no mode.
	merit(arnoldi.Pair) float64
	// allowance returns the ‖Mx − μx‖/‖x‖ that gives a mode a Residual of about 1.
	allowance(mu complex128) float64
	// adapt may change the map to suit the pairs so far. It reports whether it did.
	adapt(pairs []eigenpair, state progress) (changed bool, err error)
	effort() effort
}

// A progress is how far an iteration has come.
type progress int

const (
	unconverged progress = iota
	converged
	// exhausted is converged, with fewer pairs than are needed and no more to be had.
	exhausted
)

// An effort tells how to iterate with a transform.
type effort struct {
	basis, stride int // as in [arnoldi.Problem]
	// The search looks up after every patience applications, and gives up after so many rounds.
	patience, rounds int
	// margin is the share of the Tolerance to aim at. It is small where further digits cost little.
	margin float64
	// confirm tells that a faster mode may emerge later than a slower one converges.
	confirm bool
}

// applicationsPerMode is about how many more each further mode takes.
const applicationsPerMode = 6

// A transformChooser returns the transforms to try, in order.
type transformChooser func(*equation, GrowthOptions) ([]transform, error)

// cheapestFirst offers the propagator, and for a steady equation that diffuses, the resolvent if its factors fit.
func cheapestFirst(e *equation, o GrowthOptions) ([]transform, error) {
	if e.period == 0 && e.matrix.Rates().Bound == 0 {
		return nil, errors.New("with neither flow nor resistivity, every field is a neutral mode")
	}
	stepping := newPropagator(e, o)
	if e.period > 0 || diffusionRate(e.matrix) == 0 {
		return []transform{stepping}, nil
	}
	factored, err := newResolvent(e)
	if err != nil {
		return nil, err
	}
	// As a second resort the factors may cost up to lastResort times as much.
	const lastResort = 100
	switch ratio := factored.time(o.Count) / stepping.time(o.Count); {
	case ratio < 1:
		return []transform{factored, stepping}, nil
	case ratio < lastResort:
		return []transform{stepping, factored}, nil
	}
	return []transform{stepping}, nil
}

var errNotConverged = errors.New("the eigenvalues did not converge")

// isFailureOfMethod reports whether another transform might do better.
func isFailureOfMethod(err error) bool {
	return errors.Is(err, errNotConverged) || errors.Is(err, linear.ErrResolvent) || errors.Is(err, propagate.ErrSolve)
}

// vectors returns about how many a search for so many modes holds.
func (f effort) vectors(count int) int { return arnoldi.Vectors(f.basis, count) + propagate.Vectors }

package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A refinement solves on so many grids, each with gridRatio times the cells of the last along every axis.
const (
	refinedGrids = 4
	gridRatio    = 4.0 / 3
)

// Refine solves a problem on its own grid and on three finer ones, the last with 2.4 times the
// points along each axis. It returns the measure of the last run, with its error.
// Steps that the options fix are refined with the grid.
//
// If the values do not yet converge, the estimate says so and so does a warning.
// Warnings of the runs themselves are given for the finest grid alone.
func Refine(p induction.Problem, o step.Options, measure func(*step.Run) float64) (e Estimate, err error) {
	defer host.Catch(&err)
	if measure == nil {
		return e, errors.New("the measure of the result is missing")
	}
	if o.Checkpoint != "" {
		return e, errors.New("runs on several grids cannot share a Checkpoint: leave it out")
	}
	noise := solvesInARun * cmp.Or(o.Tolerance, usualSolveTolerance)
	return refine(o.Context, p, noise, func(ctx context.Context, p induction.Problem, factor float64) (float64, error) {
		finer := o
		finer.Context = ctx
		finer.Dt /= factor
		finer.Steps = int(math.Round(float64(o.Steps) * factor))
		if o.Accuracy > 0 {
			finer.Accuracy = max(leastAccuracy, o.Accuracy/math.Pow(factor, float64(cmp.Or(p.Order, 4)+1)))
		}
		run, err := p.Solve(finer)
		if err != nil {
			return 0, err
		}
		return measure(run), nil
	})
}

const (
	// A result is uncertain by about solvesInARun times the tolerance of each solve.
	solvesInARun, usualSolveTolerance = 100, 1e-10
	leastAccuracy                     = 1e-14
)

// RefineGrowthRate is [Refine] for the rate of the leading mode, as [GrowthRates] finds it.
func RefineGrowthRate(p induction.Problem, o GrowthOptions) (e Estimate, err error) {
	defer host.Catch(&err)
	noise := cmp.Or(o.Tolerance, defaultTolerance)
	return refine(o.Context, p, noise, func(ctx context.Context, p induction.Problem, _ float64) (float64, error) {
		search := o
		search.Context = ctx
		modes, err := GrowthRates(p, search)
		if err != nil {
			return 0, err
		}
		return modes[0].Rate, nil
	})
}

// A measurement returns the value for a problem whose grid has been refined by a factor.
type measurement func(ctx context.Context, p induction.Problem, factor float64) (float64, error)

// refine returns the estimate from measurements that are uncertain by the share noise of their value.
func refine(ctx context.Context, p induction.Problem, noise float64, measure measurement) (Estimate, error) {
	if p.Grid == nil {
		return Estimate{}, errors.New("the Grid is missing")
	}
	if slices.Max(p.Grid.Shape()) <= 2 {
		return Estimate{}, fmt.Errorf("a %v has no axis to refine", p.Grid)
	}
	user, first := host.From(ctx), p.Grid
	if ctx == nil {
		ctx = context.Background()
	}
	var values, spacings []float64
	for level := range refinedGrids {
		h := user
		if level < refinedGrids-1 {
			h = withoutWarnings{user}
		}
		if level > 0 {
			p.Grid = first.Refined(math.Pow(gridRatio, float64(level)))
		}
		factor := meanRefinement(first, p.Grid)
		value, err := measure(host.NewContext(ctx, h), p, factor)
		if err != nil {
			return Estimate{}, fmt.Errorf("on a %v: %w", p.Grid, err)
		}
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return Estimate{}, fmt.Errorf("on a %v the measure is %g", p.Grid, value)
		}
		values, spacings = append(values, value), append(spacings, 1/factor)
	}
	e := estimate(values, spacings, assuredOrder(p), noise)
	e.Grid = p.Grid
	if !e.Converging {
		user.Warn(fmt.Sprintf("the result is not yet converging: from a %v on, it is %.6g. "+
			"Start from a finer grid", first, values))
	}
	return e, nil
}

// meanRefinement returns the geometric mean over the axes of how much finer one grid is than another.
func meanRefinement(coarse, fine *grid.Grid) float64 {
	product, axes := 1.0, 0
	for k := range coarse.Dims() {
		if a := coarse.Axis(k); !a.IsMode() && a.Len() > 1 {
			product *= a.Spacing() / fine.Axis(k).Spacing()
			axes++
		}
	}
	return math.Pow(product, 1/float64(max(1, axes)))
}

// assuredOrder returns the order that the scheme keeps in the end: see package sbp.
func assuredOrder(p induction.Problem) float64 {
	order := cmp.Or(p.Order, 4)
	if len(p.Grid.Faces()) > 0 {
		order = order/2 + 1
	}
	return float64(order)
}

type withoutWarnings struct{ host.Host }

func (withoutWarnings) Warn(string) {}

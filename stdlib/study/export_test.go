package study

import (
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/step"
)

func stepsOnly(e *equation, o GrowthOptions) ([]transform, error) {
	return []transform{newPropagator(e, o)}, nil
}

func factorsOnly(e *equation, _ GrowthOptions) ([]transform, error) {
	r, err := newResolvent(e)
	return []transform{r}, err
}

// Methods holds GrowthRates with each transform alone, by name.
var Methods = map[string]func(induction.Problem, GrowthOptions) ([]Mode, error){
	"steps": func(p induction.Problem, o GrowthOptions) ([]Mode, error) {
		return growthRates(o, stepsOnly, problemEquation(p))
	},
	"factors": func(p induction.Problem, o GrowthOptions) ([]Mode, error) {
		return growthRates(o, factorsOnly, problemEquation(p))
	},
}

// WithShareOfRadius is GrowthRates by steps, after a measurement that has found only a share of the spectral radius.
func WithShareOfRadius(share float64, p induction.Problem) ([]Mode, error) {
	return growthRates(GrowthOptions{}, func(e *equation, o GrowthOptions) ([]transform, error) {
		steps := newPropagator(e, o)
		steps.radius *= share
		steps.setInterval(steps.span)
		return []transform{steps}, nil
	}, problemEquation(p))
}

// SystemByFactors is SystemGrowthRates with the resolvent alone.
func SystemByFactors(system step.System, components int) ([]Mode, error) {
	return growthRates(GrowthOptions{}, factorsOnly, systemEquation(system, components))
}

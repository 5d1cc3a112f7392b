package study

import "github.com/alfven-go/alfven/stdlib/induction"

// Methods holds GrowthRates with each transform alone, by name.
var Methods = map[string]func(induction.Problem, GrowthOptions) ([]Mode, error){
	"steps": func(p induction.Problem, o GrowthOptions) ([]Mode, error) {
		return growthRates(o, func(e *equation, o GrowthOptions) ([]transform, error) {
			return []transform{newPropagator(e, o)}, nil
		}, problemEquation(p))
	},
	"factors": func(p induction.Problem, o GrowthOptions) ([]Mode, error) {
		return growthRates(o, func(e *equation, _ GrowthOptions) ([]transform, error) {
			r, err := newResolvent(e)
			return []transform{r}, err
		}, problemEquation(p))
	},
}

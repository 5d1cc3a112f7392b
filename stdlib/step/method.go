package step

import "fmt"

// A Method is a way to step in time.
type Method int

const (
	// DIRK4, the default, is implicit, L-stable and of fourth order, with five
	// solves a step: the implicit half of ARK4.
	DIRK4 Method = iota
	// BackwardEuler is the method of Koley's paper: first order, and stable at any step.
	BackwardEuler
	// ImplicitMidpoint is of second order, and neither adds nor removes energy by itself.
	ImplicitMidpoint
	// RK4 is the classical explicit method. A step that is too long for it is an error.
	RK4
	// IMEXEuler is backward Euler for the stiff part and forward Euler for the rest.
	IMEXEuler
	// ARK4 is implicit in the stiff part, explicit in the rest, and of fourth order:
	// ARK4(3)6L[2]SA of Kennedy and Carpenter, Appl. Numer. Math. 44 (2003) 139–181.
	ARK4
	// Auto is RK4, ARK4 or DIRK4, whichever should take the least time. It changes from one to another
	// as the problem does. With fixed steps it takes none that would be unstable.
	Auto
)

// String returns the name of the constant.
func (m Method) String() string {
	if m == Auto {
		return "Auto"
	}
	if m < 0 || int(m) >= len(schemes) {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return schemes[m].name
}

// schemes holds all that the package knows of each method but Auto.
var schemes = [...]scheme{
	DIRK4: {
		name: "DIRK4", order: 4, estimate: 4,
		c: arkTimes, implicit: arkImplicit, predictors: arkPredictors,
	},
	BackwardEuler: {
		name: "BackwardEuler", order: 1, estimate: 2,
		c: []float64{0, 1}, implicit: backward,
	},
	ImplicitMidpoint: {
		name: "ImplicitMidpoint", order: 2, estimate: 2,
		c: []float64{0, 0.5, 1}, implicit: midpoint,
	},
	RK4: {
		name: "RK4", order: 4, estimate: 4,
		c: []float64{0, 0.5, 0.5, 1, 0.75}, explicit: classical,
	},
	IMEXEuler: {
		name: "IMEXEuler", order: 1, estimate: 2,
		c: []float64{0, 1}, implicit: backward, explicit: forward,
	},
	ARK4: {
		name: "ARK4", order: 4, estimate: 4,
		c: arkTimes, implicit: arkImplicit, explicit: arkExplicit, predictors: arkPredictors,
	},
}

var (
	trapezoid = []float64{0.5, 0.5}
	backward  = &tableau{a: [][]float64{{0}, {0, 1}}, b: []float64{0, 1}, embedded: trapezoid}
	forward   = &tableau{a: [][]float64{{0}, {1, 0}}, b: []float64{1, 0}, embedded: trapezoid}
	// The third stage is the result. With its slope the estimate sees data that jumps late in the step.
	midpoint = &tableau{
		a:        [][]float64{{0}, {0, 0.5}, {0, 1, 0}},
		b:        []float64{0, 1, 0},
		embedded: []float64{0.5, 1, -0.5},
	}
	// The fifth stage is Zonneveld's. It is at a time of its own, so the estimate sees data that changes fast.
	classical = &tableau{
		a: [][]float64{
			{0},
			{0.5, 0},
			{0, 0.5, 0},
			{0, 0, 1, 0},
			{5.0 / 32, 7.0 / 32, 13.0 / 32, -1.0 / 32, 0},
		},
		b:        []float64{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6, 0},
		embedded: []float64{-0.5, 7.0 / 3, 7.0 / 3, 13.0 / 6, -16.0 / 3},
	}
)

// ARK4(3)6L[2]SA of Kennedy and Carpenter.
var (
	arkTimes    = []float64{0, 0.5, 83.0 / 250, 31.0 / 50, 17.0 / 20, 1}
	arkWeights  = []float64{82889.0 / 524892, 0, 15625.0 / 83664, 69875.0 / 102672, -2260.0 / 8211, 0.25}
	arkEmbedded = []float64{
		4586570599.0 / 29645900160, 0, 178811875.0 / 945068544,
		814220225.0 / 1159782912, -3700637.0 / 11593932, 61727.0 / 225920,
	}
	arkImplicit = &tableau{b: arkWeights, embedded: arkEmbedded, a: [][]float64{
		{0},
		{0.25, 0.25},
		{8611.0 / 62500, -1743.0 / 31250, 0.25},
		{5012029.0 / 34652500, -654441.0 / 2922500, 174375.0 / 388108, 0.25},
		{15267082809.0 / 155376265600, -71443401.0 / 120774400, 730878875.0 / 902184768, 2285395.0 / 8070912, 0.25},
		arkWeights,
	}}
	arkPredictors = [][]int{1: {0}, 2: {0, 1}, 3: {0, 1, 2}, 4: {0, 2, 3}, 5: {0, 3, 4}}

	arkExplicit = &tableau{b: arkWeights, embedded: arkEmbedded, a: [][]float64{
		{0},
		{0.5, 0},
		{13861.0 / 62500, 6889.0 / 62500, 0},
		{-116923316275.0 / 2393684061468, -2731218467317.0 / 15368042101831, 9408046702089.0 / 11113171139209, 0},
		{
			-451086348788.0 / 2902428689909, -2682348792572.0 / 7519795681897,
			12662868775082.0 / 11960479115383, 3355817975965.0 / 11060851509271, 0,
		},
		{
			647845179188.0 / 3216320057751, 73281519250.0 / 8382639484533, 552539513391.0 / 3454668386233,
			3354512671639.0 / 8306763924573, 4040.0 / 17871, 0,
		},
	}}
)

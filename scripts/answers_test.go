package scripts_test

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// An answer is a number that a script must print, where its pattern has a #.
type answer struct {
	pattern         string
	want, tolerance float64
}

// A trial is a script's flags for a small size, and what theory or an independent program says that it must then print.
type trial struct {
	flags   string
	answers []answer
}

// The dynamos' figures are from stdlib/study/testdata/dynamos.py and solar.py, those of flux expulsion from
// stdlib/induction/testdata/flux_expulsion.py, and the hump's errors are the paper's.
var trials = map[string]trial{
	"abc_dynamo": {"-n 18 -rm 12", []answer{{"growth = #", 0.00807, 0.002}, {"frequency = #", 0.6177, 0.006}}},
	"alfven_waves": {"-n 24 -until 1", []answer{
		{"error # %", 0, 0.1},
		{"share of the first: #", 1, 1e-4},
	}},
	"annulus": {"-n 12 -until 0.1", []answer{
		{` 48 +\S+ +#`, 2, 0.1},
		{` 48(?: +\S+){3} +#`, 4, 0.1},
		{` 48(?: +\S+){5} +#`, 6, 0.1},
	}},
	"current_ring": {"", []answer{
		{"centre: Bz = #", 0.5, 1e-6},
		{"or # of the exact", 1, 1e-6},
		{`div B\| = #`, 0, 1e-6},
		{"B dz = #", 2 / math.Sqrt(5), 1e-5},
	}},
	// A unit field fills an area of 2, and what flows in has no divergence.
	"custom_flow": {"-n 16 -until 1", []answer{{`t = 0\.0 +energy = #`, 1, 1e-5}, {"‖div B‖/‖B‖ = #", 0, 0.01}}},
	// The figures are those of Li, Livermore and Jackson, on a grid that misses the rate by a few hundredths.
	"dudley_james": {"-n 24", []answer{{"growth rate #", 0.313, 0.05}, {"east at #", 34.84, 0.35}}},
	// Under rotation c = 0, so the bound is 1 and the norm never grows.
	"energy_bound": {"-n 20", []answer{
		{`0\.5 +0 +\S+ +# +false +true`, 1, 0},
		{`1000 +0 +\S+ +# +false +true`, 1, 0},
	}},
	"flux_expulsion": {"-n 25 -rm 100", []answer{
		{"100 #", 1, 1e-6},
		{`100 \S+ +#`, 10.69346, 0.05},
		{`100 \S+ +\S+ +#`, 17.7828, 0.18},
		{` 25 \S+ +\S+ +#`, 8.9434, 0.09},
	}},
	"flux_transport":   {"-n 40", []answer{{"rate #", 2 * 0.03, 3e-4}}},
	"galloway_proctor": {"-n 16 -eta 0.1", []answer{{"rate #", 0.25760, 0.0013}}},
	"from_primitives":  {"-n 40", []answer{{"error # %", 8.0, 0.4}}},
	"known_answers": {"-scale 0.4", []answer{
		{"linear flow: error #", 0, 0.2},
		{"resistive hump: error #", 0, 1},
		{"Conducting walls: decay rate #", 0.2 * math.Pi * math.Pi, 1e-3},
		{"NormalField walls: decay rate #", 0.2 * math.Pi * math.Pi, 1e-3},
		{"mean B² #", 3.41657, 0.02},
		{"mean flux #", 1, 1e-5},
	}},
	"orders": {"-n 20", []answer{
		{"transport, uniform +#", 2, 0.2},
		{`transport, uniform +\S+ +#`, 3, 0.2},
		{`transport, periodic(?: +\S+){3} +#`, 8, 0.1},
		{`transport, wavy channel(?: +\S+){2} +#`, 4, 0.2},
	}},
	"parker_waves": {"-d 256", []answer{
		{"fastest wave: k = #", 2, 1e-4},
		{"growth rate #", 12, 1e-4},
		{"group speed: #", 4, 1e-4},
		{"marginal wave: k = #", math.Cbrt(128), 1e-4},
		{"harmonic # leads", 2, 0},
		{"amplitude #", math.Exp(12) / 3, 0.1},
	}},
	"ponomarenko":    {"-n 12", []answer{{"Rm = #", 17.72212, 0.09}, {"frequency #", 0.41019, 0.002}}},
	"roberts_dynamo": {"-n 20", []answer{{"growth = #", 0.100486, 0.001}}},
	"roberts_onset":  {"-table testdata/roberts_sweep.csv", []answer{{"1/η = #", 5.5214, 0.002}}},
	"rotating_hump":  {"-n 40", []answer{{"SBP2: error #", 69, 1}, {"SBP4: error #", 8.0, 0.4}}},
	// The loop has the energy π·0.3²·10⁻⁶/2, of which a kink on 16 points loses a little.
	"rough_data":   {"-n 16", []answer{{`dissipation 0: energy #,.*rounding level: true`, 1.41372e-7, 0.12e-7}}},
	"solar_dynamo": {"-n 39 -core 1", []answer{{"C_α = #", 0.38613, 0.002}, {"frequency #", 159.33, 0.8}}},
	"table1": {"-n 80", []answer{
		{`40 +69 +#`, 69, 1},
		{`80 +21 +\S+ +#`, 21, 1.5},
		{`80(?: +\S+){6} +#`, 0.5, 0.05},
	}},
	// The vortex shears by at most s = 4t/e, and a shear stretches by s/2 + √(1 + s²/4).
	"tabulated_flow": {"-n 32 -until 0.5", []answer{{"is #", 1/math.E + math.Hypot(1, 1/math.E), 0.02}}},
}

func checkAnswers(t *testing.T, output string, answers []answer) {
	t.Helper()
	if len(answers) == 0 {
		t.Error("the script has no known answer")
	}
	for _, a := range answers {
		match := regexp.MustCompile(strings.Replace(a.pattern, "#", `(-?[0-9.]+(?:e[-+][0-9]+)?)`, 1)).FindStringSubmatch(output)
		if match == nil {
			t.Errorf("nothing matches %q in:\n%s", a.pattern, output)
			continue
		}
		got, err := strconv.ParseFloat(match[1], 64)
		if err != nil || math.Abs(got-a.want) > a.tolerance {
			t.Errorf("%q is %s, want %v ± %v", a.pattern, match[1], a.want, a.tolerance)
		}
	}
}

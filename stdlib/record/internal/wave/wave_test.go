package wave

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
)

func sample(t []float64, f func(t float64) float64) []float64 {
	y := make([]float64, len(t))
	for i := range t {
		y[i] = f(t[i])
	}
	return y
}

func evenTimes(from, to float64, n int) (t []float64) {
	for i := range n {
		t = append(t, from+(to-from)*float64(i)/float64(n-1))
	}
	return t
}

// Signals of the fitted form, in any unit of time, at even and uneven times, give back their rates.
func TestRandomSignalsGiveTheirRates(t *testing.T) {
	r := rand.New(rand.NewPCG(15, 0))
	for trial := range 300 {
		unit := math.Pow(10, 18*r.Float64()-9)
		periods, foldings := 1.7+20*r.Float64(), 60*r.Float64()-30
		start, phase := 10*r.Float64()*unit, 2*math.Pi*r.Float64()
		want := Rates{foldings / unit, 2 * math.Pi * periods / unit}
		mean, amplitude := []float64{0, 1, -1, 1}[trial%4], []float64{1, r.Float64() + 0.01, 1, 0}[trial%4]
		if amplitude == 0 {
			want.Frequency = 0
		}
		times := evenTimes(start, start+unit, 20+int(periods*(6+10*r.Float64())))
		if trial%3 == 0 {
			for i := range times[1:] {
				times[i] += 0.9 * r.Float64() * (times[i+1] - times[i])
			}
		}
		y := sample(times, func(t float64) float64 {
			return math.Exp(want.Growth*(t-start)) * (mean + amplitude*math.Cos(want.Frequency*t+phase))
		})
		got := hosttest.Must(Fit(times, y))
		errs := []float64{got.Growth - want.Growth, got.Frequency - want.Frequency, got.Spread.Growth, got.Spread.Frequency}
		for _, e := range errs {
			if !(math.Abs(e)*unit < 1e-8) {
				t.Fatalf("trial %d: got %+v, want %+v", trial, got, want)
			}
		}
	}
}

func TestGrowthBeyondTheRangeOfNumbers(t *testing.T) {
	times := evenTimes(0, 1, 400)
	got := hosttest.Must(Fit(times, sample(times, func(t float64) float64 { return math.Exp(1300*t-650) * math.Sin(40*t) })))
	if math.Abs(got.Growth-1300) > 1e-7 || math.Abs(got.Frequency-40) > 1e-7 {
		t.Errorf("got %+v", got)
	}
}

func TestATransientIsNoOscillationAndShowsInTheSpread(t *testing.T) {
	for _, gap := range []float64{0.2, 0.5, 1, 3} {
		times := evenTimes(0, 10, 200)
		got := hosttest.Must(Fit(times, sample(times, func(t float64) float64 { return math.Exp(0.3*t) * (1 + math.Exp(-gap*t)) })))
		if got.Frequency != 0 || math.Abs(got.Growth-0.3) > 3*got.Spread.Growth {
			t.Errorf("with a gap of %g got %+v", gap, got)
		}
	}
}

func TestASaturatedCycleGivesItsFundamental(t *testing.T) {
	times := evenTimes(0, 20, 1000)
	got := hosttest.Must(Fit(times, sample(times, func(t float64) float64 { return math.Tanh(2 * math.Sin(3*t)) })))
	if math.Abs(got.Frequency-3) > 2e-3 || math.Abs(got.Growth) > 2e-3 {
		t.Errorf("got %+v", got)
	}
}

func TestWhatCannotBeFitted(t *testing.T) {
	times := evenTimes(0, 1, 50)
	for words, f := range map[string]func(float64) float64{
		"less than 1.5 periods": func(t float64) float64 { return math.Cos(4 * t) },
		"zero for much":         func(t float64) float64 { return max(0, t-0.5) },
		"is NaN at t = 0":       func(t float64) float64 { return math.Sqrt(t - 0.5) },
	} {
		_, err := Fit(times, sample(times, f))
		hosttest.WantError(t, err, words)
	}
	_, err := Fit(times[:5], times[:5])
	hosttest.WantError(t, err, "has 5 readings")
}

package scale

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestLabelsTellTheirTicksValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	reader := strings.NewReplacer("×10^{", "e", "10^{", "1e", "}", "", "−", "-")
	for range 3000 {
		log := random.IntN(2) == 0
		lo := math.Pow(10, 8*random.NormFloat64())
		hi := lo * (1 + math.Pow(10, 4*random.NormFloat64()))
		if !log && random.IntN(2) == 0 {
			lo = -lo
		}
		a := NewAxis(Range{lo, hi, true}, log, 0.05)
		labels := 0
		for _, tick := range a.Ticks(6) {
			if tick.Label == "" {
				continue
			}
			labels++
			read, err := strconv.ParseFloat(reader.Replace(tick.Label), 64)
			if place := a.Place(tick.Value); err != nil || math.Abs(read-tick.Value) > 1e-15*math.Abs(read) || place < -0.01 || place > 1.01 {
				t.Fatalf("%+v has the tick %+v", a, tick)
			}
		}
		if labels < 2 || labels > 10 {
			t.Fatalf("%+v has %d labels", a, labels)
		}
	}
}

func TestColors(t *testing.T) {
	if c := NewColors(Range{-1, 3, true}, Range{}); !c.Signed || c.Lo != -3 || c.Hi != 3 {
		t.Errorf("signed data got %+v", c)
	}
	if c := NewColors(Range{-1e-9, 1, true}, Range{}); c.Signed {
		t.Errorf("an undershoot got %+v", c)
	}
	c := NewColors(Range{-1, 9, true}, Range{-1, 3, true})
	if zero := c.At(0); max(zero.R, zero.G, zero.B)-min(zero.R, zero.G, zero.B) > 2 || !c.Over || c.Under {
		t.Errorf("%+v shows zero as %v", c, zero)
	}
}

func TestLightnessIsLinear(t *testing.T) {
	linear := func(v uint8) float64 {
		if v <= 10 {
			return float64(v) / 255 / 12.92
		}
		return math.Pow((float64(v)/255+0.055)/1.055, 2.4)
	}
	m := sequential()
	lightness := func(i int) float64 {
		return 116*math.Cbrt(0.2126*linear(m[i].R)+0.7152*linear(m[i].G)+0.0722*linear(m[i].B)) - 16
	}
	last := len(m) - 1
	for i := range m {
		if want := lightness(0) + (lightness(last)-lightness(0))*float64(i)/float64(last); math.Abs(lightness(i)-want) > 1 {
			t.Fatalf("colour %d has L* = %.1f, want %.1f", i, lightness(i), want)
		}
	}
}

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

func valuesOf(numbers ...float64) (v Values) {
	v.Include(numbers...)
	return v
}

func TestChosenMaps(t *testing.T) {
	all := colorMaps()
	for name, want := range map[string]Axis{"magma": {Lo: -1, Hi: 3}, "PuOr": {Lo: -3, Hi: 3}} {
		if c := NewColors(valuesOf(-1, 3), Range{}, false, all[name]); c.Axis != want || c.At(3) != all[name+"_r"].Shades[0] {
			t.Errorf("%s runs over %v, up to %v", name, c.Axis, c.At(3))
		}
	}
	if c := NewColors(valuesOf(0, 1e-300, 100), Range{}, true, nil); c.Lo != 1e-6 || !c.Under || c.At(0.01) != c.Shades[127] {
		t.Errorf("the logarithmic scale is %+v", c.Axis)
	}
}

// The colours at a quarter, a half and three quarters are those of Matplotlib 3.6.
func TestMapsAreMatplotlibs(t *testing.T) {
	for name, samples := range map[string][3]uint32{
		"viridis": {0x3b528b, 0x21918c, 0x5ec962}, "inferno": {0x57106e, 0xbc3754, 0xf98e09},
		"magma": {0x51127c, 0xb73779, 0xfc8961}, "plasma": {0x7e03a8, 0xcc4778, 0xf89540},
		"coolwarm": {0x8db0fe, 0xdddcdc, 0xf4987a}, "RdBu": {0xe58368, 0xf6f7f7, 0x68abd0},
		"PuOr": {0xef9e3c, 0xf6f6f7, 0x988dbe}, "gray": {0x404040, 0x808080, 0xc0c0c0},
	} {
		for i, sample := range samples {
			got, want := colorMaps()[name].Shades[64*(i+1)-1], RGB(sample)
			for _, difference := range []int{int(got.R) - int(want.R), int(got.G) - int(want.G), int(got.B) - int(want.B)} {
				if max(difference, -difference) > 255/20 {
					t.Errorf("%s has %v where Matplotlib has %v", name, got, want)
				}
			}
		}
	}
}

func TestColors(t *testing.T) {
	if c := NewColors(valuesOf(-1, 3), Range{}, false, nil); !c.Diverging || c.Lo != -3 || c.Hi != 3 {
		t.Errorf("signed data got %+v", c)
	}
	if c := NewColors(valuesOf(-1e-9, 1), Range{}, false, nil); c.Diverging {
		t.Errorf("an undershoot got %+v", c)
	}
	c := NewColors(valuesOf(-1, 9), Range{-1, 3, true}, false, nil)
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
	m := colorMaps()["viridis"].Shades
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

package plot

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
)

type recorder struct {
	host.Terminal
	warnings, ids []string
}

func (r *recorder) Warn(message string) { r.warnings = append(r.warnings, message) }

func (r *recorder) Display(id string, _ host.Content) error {
	r.ids = append(r.ids, id)
	return nil
}

func record(t *testing.T) *recorder {
	r := new(recorder)
	t.Cleanup(host.Use(r))
	return r
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// ramp is B = (factor·x, 0) on 21 × 41 points of [0, 1] × [0, 2].
func ramp(factor float64) *field.Field {
	g := grid.New(grid.Interval(0, 1, 21), grid.Interval(0, 2, 41))
	return field.Sample(g, field.XY(func(x, _ float64) (float64, float64) { return factor * x, 0 }), 0)
}

// shade reads the picture at (u, v) of the unit square over a frame, from its
// lower left, and returns the place of that colour in the frame's map.
func shade(picture image.Image, f frame, u, v float64) float64 {
	c := picture.At(int(f.X(u).Dots(f.dpi)), picture.Bounds().Dy()-1-int(f.Y(v).Dots(f.dpi)))
	var palette color.Palette
	for _, c := range f.colors.Shades {
		palette = append(palette, c)
	}
	return float64(palette.Index(c)) / float64(len(palette)-1)
}

func wantShades(t *testing.T, picture image.Image, f frame, want func(u, v float64) float64) {
	t.Helper()
	for _, u := range []float64{0.1, 0.5, 0.9} {
		for _, v := range []float64{0.1, 0.9} {
			if got := shade(picture, f, u, v); math.Abs(got-want(u, v)) > 0.02 {
				t.Errorf("at (%g, %g) the shade is %.3f, want %.3f", u, v, got, want(u, v))
			}
		}
	}
}

func shown(f *Figure) (image.Image, []frame) {
	picture := must(png.Decode(bytes.NewReader(must(f.Display())["image/png"])))
	return picture, must(newLayout([]*Figure{f}, screenDPI)).frames
}

func TestNothingIsTransposedOrFlipped(t *testing.T) {
	picture, frames := shown(Heat(ramp(1)))
	wantShades(t, picture, frames[0], func(u, _ float64) float64 { return u })
	height := field.Sample(ramp(1).Grid(), field.ScalarXY(func(_, y float64) float64 { return y }), 0)
	picture, frames = shown(Heat(height).Size(6, 3))
	wantShades(t, picture, frames[0], func(_, v float64) float64 { return v })
	if size := frames[0].Size(); math.Abs(float64(size.Y/size.X)-2) > 0.02 || picture.Bounds().Dx() != 6*screenDPI {
		t.Errorf("a domain of 1 × 2 is drawn %v in %v", size, picture.Bounds())
	}
}

func TestFramesShareOneScale(t *testing.T) {
	var movie Animation
	b, factors := ramp(0), []float64{0.5, 1, 0.25}
	for _, factor := range factors {
		copy(b.Local(), ramp(factor).Local()) // As a run does, with its one field.
		movie.Add(Heat(b))
	}
	decoded := must(gif.DecodeAll(bytes.NewReader(must(movie.Display())["image/gif"])))
	f := must(newLayout(movie.frames, screenDPI)).frames[0]
	screen := image.NewRGBA(decoded.Image[0].Rect)
	for i, factor := range factors {
		draw.Draw(screen, screen.Rect, decoded.Image[i], image.Point{}, draw.Over)
		wantShades(t, screen, f, func(u, _ float64) float64 { return factor * u })
	}
}

func TestPanelsShareColorsOnRequest(t *testing.T) {
	pair := Panels(2, Heat(ramp(1)), Heat(ramp(0.5)))
	picture, frames := shown(pair.SharedColors())
	wantShades(t, picture, frames[1], func(u, _ float64) float64 { return u / 2 })
	picture, frames = shown(pair)
	wantShades(t, picture, frames[1], func(u, _ float64) float64 { return u })
}

func TestSlicesNameTheirAxesAndTakeTheirComponents(t *testing.T) {
	g := grid.New(grid.Interval(0, 1, 3), grid.Interval(0, 2, 5), grid.Interval(0, 3, 4))
	b := field.Sample(g, field.XYZ(func(_, _, _ float64) (float64, float64, float64) { return 1, 2, 3 }), 0)
	for axis, want := range []string{"x = 0.5: y z 2 3", "y = 0.5: x z 1 3", "z = 1: x y 1 2"} {
		p := Slice(b, axis, 1).Arrows(b).panels[0]
		a := p.layers[1].(arrows)
		if got := fmt.Sprintf("%s: %s %s %g %g", p.title, p.x.label, p.y.label, a.u[0], a.v[0]); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	plane := b.Slice(0, 1)
	for _, v := range []*field.Field{plane, field.Sample(plane.Grid(), field.XY(func(_, _ float64) (float64, float64) { return 2, 3 }), 0)} {
		if a := Arrows(v).panels[0].layers[0].(arrows); a.u[0] != 2 || a.v[0] != 3 {
			t.Errorf("in the yz plane the arrows of a %v are (%g, %g)", v, a.u[0], a.v[0])
		}
	}
	if p := Slice(ramp(1), 0, 10).panels[0]; p.x.label != "y" || p.curves()[0].y[7] != 0.5 {
		t.Errorf("the line at x = 0.5 is along %q, with %v", p.x.label, p.curves()[0].y)
	}
}

func TestAwkwardFields(t *testing.T) {
	for _, value := range []float64{0, -3, 1e-310, 1e308, math.NaN(), math.Inf(-1)} {
		r, b := record(t), ramp(0)
		for i := range b.Local() {
			b.Local()[i] = value
		}
		picture, frames := shown(Heat(b.Component(0)).Contours(b).Arrows(b).FieldLines(b).FluxLines(b).Size(2.5, 2))
		if warned := len(r.warnings) > 0; warned == float.Finite(value) {
			t.Errorf("%g: warnings %q", value, r.warnings)
		}
		f := frames[0]
		if float.Finite(value) && (value < f.colors.Lo || value > f.colors.Hi) {
			t.Errorf("%g is off the scale %v", value, f.colors)
		}
		c := picture.At(int(f.X(0.5).Dots(f.dpi)), picture.Bounds().Dy()/2)
		if !float.Finite(value) && c != color.Color(f.colors.Missing) {
			t.Errorf("%g is drawn %v", value, c)
		}
	}
}

func TestLogAxesLeaveOutWhatIsNotPositive(t *testing.T) {
	r, x := record(t), []float64{1, 2, 3, 4}
	must(LogLog("e", x, []float64{1, 0, -1, 1e-9}).Slope(2).Display())
	if len(r.warnings) != 1 || !strings.Contains(r.warnings[0], `2 of the 4 points of the curve "e"`) {
		t.Errorf("warnings: %q", r.warnings)
	}
	if _, err := SemiLog("", x, make([]float64, 4)).Display(); err == nil || !strings.Contains(err.Error(), "logarithmic") {
		t.Errorf("got %v", err)
	}
	must(SemiLog("", x, []float64{5e-324, 1, 1e308, 1}).Dashed("", x[:1], x[:1]).Points("", nil, nil).Display())
}

func TestSlopeHasItsOrder(t *testing.T) {
	guide := LogLog("", []float64{10, 100}, []float64{1, 0.1}).Slope(4).panels[0].curves()[1]
	if got := math.Log(guide.y[1]/guide.y[0]) / math.Log(guide.x[1]/guide.x[0]); math.Abs(got+4) > 1e-12 {
		t.Errorf("slope %g", got)
	}
}

func TestTrueNames(t *testing.T) {
	side := grid.Interval(1, 2, 3)
	for want, g := range map[string]*grid.Grid{
		"z: x component, y component, z component": grid.New(side, side, side),
		"z: r component, φ component, z component": grid.Cylindrical(side, side, side),
		"φ: r component, θ component, φ component": grid.Spherical(side, side, side),
	} {
		p := Heat(field.New(g, 3).Slice(0, 1).Slice(0, 1)).panels[0]
		c := p.curves()
		if got := fmt.Sprintf("%s: %s, %s, %s", p.x.label, c[0].label, c[1].label, c[2].label); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	x := []float64{1, 2}
	if got := LogLog("", x, x).Slope(5.0 / 3).panels[0].curves()[1].label; got != "order 1.67" {
		t.Errorf("the guide is called %q", got)
	}
}

func TestLinesStandOutFromTheMap(t *testing.T) {
	b := field.Sample(ramp(1).Grid(), field.XY(func(_, _ float64) (float64, float64) { return 1, 0 }), 0)
	for top, wantPale := range map[float64]bool{1: false, 10: true} { // The ground is yellow, or dark blue.
		picture, frames := shown(Heat(b).ColorRange(0, top).FluxLines(b))
		f, found := frames[0], false
		for y := f.Y(0.2).Dots(f.dpi); y < f.Y(0.8).Dots(f.dpi); y++ {
			c := color.RGBAModel.Convert(picture.At(int(f.X(0.2).Dots(f.dpi)), int(y))).(color.RGBA)
			found = found || scale.IsPale(c) == wantPale
		}
		if !found {
			t.Errorf("on a scale up to %g no line stands out", top)
		}
	}
}

func TestLogColors(t *testing.T) {
	r := record(t)
	b := field.Sample(ramp(1).Grid(), field.ScalarXY(func(x, _ float64) float64 { return math.Pow(1000, x) }), 0)
	picture, frames := shown(Heat(b).LogColors().ColorMap("magma"))
	wantShades(t, picture, frames[0], func(u, _ float64) float64 { return u })
	if len(r.warnings) > 0 {
		t.Errorf("warnings: %q", r.warnings)
	}
	must(Heat(ramp(-1).Component(0)).LogColors().Title(`$\alfa$`).Display())
	if len(r.warnings) != 2 || !strings.Contains(r.warnings[0], "negative") || !strings.Contains(r.warnings[1], `\alfa`) {
		t.Errorf("warnings: %q", r.warnings)
	}
}

// A sign that alternates from point to point, many times within a pixel, has the mean 0.
func TestSpaceTimeDiagramFillsItsFrameWithoutAliasing(t *testing.T) {
	g := grid.New(grid.Interval(0, 10, 5001), grid.Interval(0, 1, 3))
	b := field.Sample(g, field.ScalarXY(func(t, x float64) float64 { return x + math.Cos(500*math.Pi*t) }), 0)
	picture, frames := shown(Heat(b).FreeAspect().ColorRange(0, 1))
	wantShades(t, picture, frames[0], func(_, v float64) float64 { return v })
	if size := frames[0].Size(); size.Y < size.X/2 {
		t.Errorf("the frame is %v", size)
	}
}

func TestSVGKeepsTextAsText(t *testing.T) {
	path, title := filepath.Join(t.TempDir(), "a.SVG"), `</text><script>&"`
	if err := Heat(ramp(1)).Title(title).Size(3, 2).Save(path); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(must(os.ReadFile(path)), &svg); err != nil || !slices.Contains(svg.Texts, title) {
		t.Errorf("got %q, %v", svg.Texts, err)
	}
}

func TestLiveKeepsItsPlace(t *testing.T) {
	r := record(t)
	var a, b Live
	for _, live := range []*Live{&a, &b, &a} {
		if err := live.Show(new(Figure)); err != nil {
			t.Fatal(err)
		}
	}
	if r.ids[0] == "" || r.ids[0] != r.ids[2] || r.ids[0] == r.ids[1] {
		t.Errorf("ids %q", r.ids)
	}
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	b := ramp(1)
	for want, try := range map[string]func() error{
		".svg or .pdf":            func() error { return Heat(b).Save("a.jpg") },
		"does not exist":          func() error { return Heat(b).Save("no/a.png") },
		"no frames":               func() error { return Animation{}.Save("a.gif") },
		"is missing":              func() error { return Heat(nil).Show() },
		"2 components, got 1":     func() error { return Arrows(b.Component(0)).Show() },
		"1 values of x, but 0":    func() error { return Line("", []float64{1}, nil).Show() },
		"the low one first":       func() error { return Heat(b).ColorRange(1, 1).Show() },
		"on a logarithmic axis":   func() error { return Heat(b).LogX().Show() },
		"give a larger Size":      func() error { return Heat(b).Size(1, 1).Show() },
		"cannot be nested":        func() error { return Panels(1, Panels(1, Heat(b))).Show() },
		"choose from PuOr":        func() error { return Heat(b).ColorMap("jet").Show() },
		"must be positive":        func() error { return Heat(b).LogColors().ColorRange(0, 1).Show() },
		"outside an axis of 21 p": func() error { return Slice(b, 0, 21).Show() },
	} {
		err := func() (err error) {
			defer host.Catch(&err)
			return try()
		}()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if left := must(os.ReadDir(".")); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

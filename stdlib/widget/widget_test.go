package widget_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/plot"
	"github.com/alfven-go/alfven/stdlib/step"
	"github.com/alfven-go/alfven/stdlib/widget"
)

// A screen is a host with no widgets, which keeps the text of what it is shown.
type screen struct {
	host.Terminal
	shown []string
}

func (s *screen) Display(_ string, content host.Content) error {
	s.shown = append(s.shown, string(content["text/plain"]))
	return nil
}

func useScreen(t *testing.T) *screen {
	s := new(screen)
	t.Cleanup(host.Use(s))
	return s
}

func TestWithNoNotebookTheStartingValuesAreShown(t *testing.T) {
	s := useScreen(t)
	err := widget.Sliders(
		func(a, eta float64, n int, on bool, name string, k float64) host.Displayer {
			return host.Markdown(fmt.Sprint(a, eta, n, on, " ", name, " ", k))
		},
		widget.Slider("a", -1, 1, 0.25), widget.LogSlider("η", 1e-4, 1, 1e-3), widget.IntSlider("n", 0, 1e8, 1e7),
		widget.Checkbox("on\x1b[2J\n", true), widget.Choice("name", []string{"x", "y"}), widget.Choice("k", 3, 0.5),
	)
	want := []string{"a = 0.25, η = 0.001, n = 10000000, on [2J  = true, name = x, k = 3", "0.25 0.001 10000000 true x 3"}
	if err != nil || !slices.Equal(s.shown, want) {
		t.Errorf("got %q, %v", s.shown, err)
	}
}

func TestAnErrorIsReturnedAndANilFigureIsNotShown(t *testing.T) {
	s := useScreen(t)
	on, failure := widget.Checkbox("on", false), errors.New("no luck")
	if err := widget.Sliders(func(bool) (*plot.Figure, error) { return new(plot.Figure), failure }, on); err != failure {
		t.Errorf("got %v", err)
	}
	if err := widget.Sliders(func(bool) (*plot.Figure, error) { return nil, nil }, on); err != nil {
		t.Error(err)
	}
	if !slices.Equal(s.shown, []string{"on = false", "on = false"}) {
		t.Errorf("got %q", s.shown)
	}
}

// Each frame of B = (sin y, 0) has decayed as exp(−ηt).
func TestFramesKeepTheirOwnFields(t *testing.T) {
	s := useScreen(t)
	side := grid.Periodic(0, 2*math.Pi, 32)
	wave := field.XY(func(_, y float64) (float64, float64) { return math.Sin(y), 0 })
	p := induction.Problem{Grid: grid.New(side, side), Initial: wave, Resistivity: 0.5}
	var frames widget.Frames
	for range 2 { // The second run replaces the first.
		hosttest.Must(p.Solve(step.Options{Until: 1, Observers: []step.Observer{frames.Every(0.25)}}))
	}
	if len(frames) != 5 {
		t.Fatalf("got %d frames", len(frames))
	}
	for i, frame := range frames {
		time := 0.25 * float64(i)
		if peak := field.Max(frame.B); frame.Time != time || math.Abs(peak-math.Exp(-0.5*time)) > 1e-3 {
			t.Errorf("frame %d has t = %g and a peak of %g", i, frame.Time, peak)
		}
	}
	var drawn step.State
	err := widget.Play(frames, func(s step.State, _ bool) { drawn = s }, widget.Checkbox("on", true))
	if err != nil || drawn.B != frames[4].B || !slices.Equal(s.shown, []string{"t = 1, on = true"}) {
		t.Errorf("got t = %g, %q, %v", drawn.Time, s.shown, err)
	}
}

func TestMisuse(t *testing.T) {
	k := widget.Slider("k", 0, 1, 0)
	for words, misuse := range map[string]func(){
		"the lower first":          func() { widget.Slider("k", 1, 1, 1) },
		"finite ends":              func() { widget.Slider("k", 0, math.Inf(1), 1) },
		"starts at NaN":            func() { widget.Slider("k", 0, 1, math.NaN()) },
		"outside 1 to 5":           func() { widget.IntSlider("n", 1, 5, 6) },
		"a positive end":           func() { widget.LogSlider("η", 0, 1, 0.1) },
		"no options":               func() { widget.Choice("c", []string{}) },
		"no name to list":          func() { widget.Choice("c", math.Sin, math.Cos) },
		"look the value up":        func() { widget.Choice("c", nil) },
		"needs a function":         func() { _ = widget.Sliders(nil, k) },
		"no controls":              func() { _ = widget.Sliders(func() {}) },
		"of which there are 2":     func() { _ = widget.Sliders(func(float64) {}, k, k) },
		"gives float64":            func() { _ = widget.Sliders(func(int) {}, k) },
		"gives string":             func() { _ = widget.Sliders(func(int) {}, widget.Choice("c", 1, "a")) },
		"control 1 is empty":       func() { _ = widget.Sliders(func(int) {}, widget.Control{}) },
		"result cannot be shown":   func() { _ = widget.Sliders(func(k float64) float64 { return k }, k) },
		"there are no frames":      func() { _ = widget.Play(nil, func(step.State) {}) },
		"positive interval, not 0": func() { new(widget.Frames).Every(0) },
	} {
		hosttest.WantMisuse(t, misuse, words)
	}
}

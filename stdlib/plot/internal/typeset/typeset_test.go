package typeset

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// spelt writes a label with <italics> and *bold*, and an arrow before what is off the baseline.
func spelt(label string) (text string) {
	for _, r := range New(label, 10).runs {
		switch {
		case r.at.Y < 0:
			text += "↓"
		case r.at.Y > 0:
			text += "↑"
		}
		text += map[face]string{italic: "<", bold: "*"}[r.face] + r.text + map[face]string{italic: ">", bold: "*"}[r.face]
	}
	return text
}

func TestLabels(t *testing.T) {
	for label, want := range map[string]string{
		"a 3-D run_1 at 1e-05":            "a 3-D run_1 at 1e-05",
		"t = 2π":                          "<t> = 2<π>",
		"B_{max} 10⁻³ x^{":                "<B>↓max 10↑−3 <x>^{",
		`$\alpha B_\phi$`:                 "<α><B>↓<ϕ>",
		`mean $B^2_{\rm eq}$, $10^{-3}$`:  "mean <B>↑2↓e↓q, 10↑−↑3",
		`$\nabla\times\mathbf{B}=\sin x$`: "∇×*B*=sin<x>",
		`$\frac12 \text{a b}$`:            "↑1↓2a b",
		`$ \eta $`:                        "<η>",
		"costs $5":                        "costs $5",
		"$5 to $10, or $5–$10":            "$5 to $10, or $5–$10",
		`\$20\$ for $x$`:                  "$20$ for <x>",
		`$5 for $x$`:                      "$5 for <x>",
	} {
		if got, err := spelt(label), Check(label); got != want || err != nil {
			t.Errorf("%s: got %q and %v, want %q", label, got, err, want)
		}
	}
}

func TestScriptsStackAndSignsAreSpaced(t *testing.T) {
	width := func(label string) float64 { return float64(New(label, 18).Width()) }
	if width(`$1_2^3$`) != width(`$1_2$`) {
		t.Error("a superscript does not stand above the subscript")
	}
	for spaced, want := range map[string]float64{`$1=1$`: 10, `$1-1$`: 8, `$-11$`: 0} {
		if got := width(spaced) - width(`$\text{`+strings.NewReplacer("$", "", "-", "−").Replace(spaced)+`}$`); got < want-0.01 || got > want+0.01 {
			t.Errorf("%s has %g/18 em of space, want %g", spaced, got, want)
		}
	}
}

func TestBadFormulasAreDrawnAsTyped(t *testing.T) {
	for label, want := range map[string]string{
		`$\alfa$`: `\alfa is not known`, `$x^{2$`: "has no }", `$x}$`: "has no {", `$x_$`: "lacks an argument",
		`$x_1_2$`: "need braces", `$\frac1$`: "lacks an argument", `$\left$`: "bracket", "$\alpha$": "back quotes",
	} {
		err := Check(label)
		if err == nil || !strings.Contains(err.Error(), want) || spelt(label) != strings.Map(printable, label) {
			t.Errorf("%s is drawn as %q, with the error %v", label, spelt(label), err)
		}
	}
}

func TestAnyLabelCanBeSet(t *testing.T) {
	parts := append(strings.Fields(`$ $ { } _ ^ \ x . - \left \frac \sqrt \hat \text \rm \sin \, é`), " ", "\xff")
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		label := "$"
		for range 6 {
			label += parts[random.IntN(len(parts))]
		}
		if width := New(label+"$", 10).Width(); !(width >= 0) {
			t.Fatalf("%s$ has the width %g", label, width)
		}
	}
}

func TestSignsHaveGlyphs(t *testing.T) {
	signs := "∇‖∂⟨⟩·×−≤ηΔ½∞√∘" + string(scriptCapitals)
	for _, character := range characters {
		signs += character
	}
	for _, r := range word(signs, italic).runs {
		for _, sign := range r.text {
			if !r.face.has(sign) {
				t.Errorf("no glyph for %c", sign)
			}
		}
	}
}

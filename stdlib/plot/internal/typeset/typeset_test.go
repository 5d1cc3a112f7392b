package typeset

import "testing"

func TestRuns(t *testing.T) {
	for text, want := range map[string]string{
		"a 3-D run_1 at 1e-05": "a 3-D run_1 at 1e-05",
		"t = 2π":               "<t> = 2<π>",
		"B_{max} 10⁻³ x^{":     "<B>↓max 10↑−3 <x>^{",
	} {
		got := ""
		for _, r := range New(text, 10).runs {
			if r.face == italic {
				r.text = "<" + r.text + ">"
			}
			got += []string{"↓", "", "↑"}[r.level+1] + r.text
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestSignsHaveGlyphs(t *testing.T) {
	for _, r := range New("∇‖∂⟨⟩·×−≤ηΔ½∞√∘", 10).runs {
		for _, sign := range r.text {
			if glyph, _ := faces()[r.face].Face.GlyphIndex(nil, sign); glyph == 0 {
				t.Errorf("no glyph for %c", sign)
			}
		}
	}
}

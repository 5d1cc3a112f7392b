package markup

import (
	"regexp"
	"strings"
	"testing"
)

func TestMath(t *testing.T) {
	noise := regexp.MustCompile(`</?(mrow|math|mi|mo|mn|mspace)\b[^>]*>`)
	for tex, want := range map[string]string{
		`\frac12 - x^{10}`:                    "<mfrac>12</mfrac>−<msup>x10</msup>",
		`\|B\|_P^2 \le \eta`:                  "‖B<msubsup>‖P2</msubsup>≤η",
		`a < \text{<b>}`:                      "a&lt;<mtext>&lt;b&gt;</mtext>",
		`\left( \sin x \right.`:               "(sinx",
		`\begin{pmatrix}a&b\\c\end{pmatrix}`:  "(<mtable><mtr><mtd>a</mtd><mtd>b</mtd></mtr><mtr><mtd>c</mtd></mtr></mtable>)",
		`\unknown<i>`:                         `<code class="tex">\unknown&lt;i&gt;</code>`,
		`\frac{1`:                             `<code class="tex">\frac{1</code>`,
		strings.Repeat("{", 1000) + "\\left<": `<code class="tex">` + strings.Repeat("{", 1000) + `\left&lt;</code>`,
	} {
		if got := noise.ReplaceAllString(Math(tex, false), ""); got != want {
			t.Errorf("%s\n got %s\nwant %s", tex, got, want)
		}
	}
}

func TestMarkdown(t *testing.T) {
	for source, want := range map[string]string{
		"$a_1$ and $b_2$":           "</math> and <math>",
		"$5 or $6, `$x$`":           "$5 or $6, <code>$x$</code>",
		"$$\na\n- b\n$$\n\nnext":    "<mo>−</mo><mi>b</mi></mrow></math><p>next",
		"<script>alert(1)</script>": "&lt;script&gt;",
		"a <b onclick=x>":           "a &lt;b onclick=x&gt;",
		"[a](javascript:alert(1))":  `<a href="">`,
		"![a](far.png)":             "[picture: a (far.png)]",
	} {
		if got, err := Markdown(source, func(string) string { return "" }); err != nil || !strings.Contains(got, want) {
			t.Errorf("%q: got %q, %v, want %q", source, got, err, want)
		}
	}
}

package markup

import (
	"regexp"
	"testing"
)

// Whatever the source, the page has only tags that Markdown and MathML need, and no attribute that runs code.
func FuzzMarkdown(f *testing.F) {
	f.Add("# A\n\n$a_1^2$ and $$\\frac{\\eta}{2}$$ <b onclick=x>\n\n$$\n\\begin{pmatrix}a&\\text{<i>}\\\\c\\end{pmatrix}\n$$")
	f.Add("![a\"](b.png) [c](javascript:d \"e\") <script>\n\n|a|\n|-|\n|$\\left(\\hat x\\right.$|\n\n- [x] ~~a~~ `b`")
	anyTag := regexp.MustCompile(`<[^>]*>?`)
	allowed := regexp.MustCompile(`^</?(m[a-z]+|h[1-6r]|p|a|br|em|strong|del|code|pre|blockquote|[ou]l|li|img|input|` +
		`t(able|head|body|[rhd]))( (alt|title|class|style|start|type|checked|disabled|display|displaystyle|accent|width|` +
		`stretchy|[lr]space|mathvariant|href|src)="[^"]*")*/?>$`)
	f.Fuzz(func(t *testing.T, source string) {
		page, err := Markdown(source, func(address string) string { return address })
		if err != nil {
			t.Fatal(err)
		}
		for _, found := range anyTag.FindAllString(page+Math(source, true), -1) {
			if !allowed.MatchString(found) {
				t.Errorf("the page holds %s", found)
			}
		}
	})
}

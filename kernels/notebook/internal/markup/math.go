package markup

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Math returns a formula as MathML, which browsers set with no script or font
// to fetch. A formula with any TeX that is not known here is shown as its source.
func Math(tex string, display bool) string {
	p := texParser{tokens: texToken.FindAllString(tex, -1)}
	body := p.table("")
	if p.failed || len(p.tokens) > 0 {
		return `<code class="tex">` + html.EscapeString(tex) + "</code>"
	}
	if display {
		return `<math display="block">` + body + "</math>"
	}
	return "<math>" + body + "</math>"
}

var texToken = regexp.MustCompile(`(?s)\\(?:text|mathrm|operatorname|mathbf|begin|end)\{[^{}\\]*\}|\\[a-zA-Z]+|\\.|\S`)

// lookUp finds a command in a list of names, each followed by what it stands for.
func lookUp(list, token string) (string, bool) {
	name, isCommand := strings.CutPrefix(token, `\`)
	words := strings.Fields(list)
	for i := 0; isCommand && i < len(words); i += 2 {
		if words[i] == name {
			return words[i+1], true
		}
	}
	return "", false
}

const (
	letters = `alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ mu μ
		nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω ell ℓ hbar ℏ`
	uprights = `Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω nabla ∇ partial ∂ infty ∞ % % dots … ldots … cdots ⋯`
	signs    = `cdot ⋅ times × pm ± mp ∓ le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ approx ≈ sim ∼ simeq ≃ equiv ≡ propto ∝ ll ≪ gg ≫ in ∈ to →
		rightarrow → Rightarrow ⇒ circ ∘ otimes ⊗ perp ⊥ parallel ∥ sum ∑ prod ∏ int ∫ iint ∬ oint ∮`
	fences    = `{ { } } | ‖ lVert ‖ rVert ‖ lvert | rvert | langle ⟨ rangle ⟩`
	accents   = `hat ^ bar ¯ overline ¯ tilde ~ vec → dot ˙ ddot ¨`
	spaces    = `, 0.17em : 0.22em ; 0.28em ! 0 quad 1em qquad 2em`
	functions = `sin cos tan cot sinh cosh tanh arcsin arccos arctan exp log ln max min sup inf lim det arg Re Im`
	thinSpace = `<mspace width="0.17em"/>`
)

// environments gives the fences around each kind of table.
var environments = map[string][2]string{
	"matrix": {}, "aligned": {}, "align": {}, "align*": {}, "equation": {}, "equation*": {},
	"pmatrix": {"(", ")"}, "bmatrix": {"[", "]"}, "cases": {"{", ""},
}

type texParser struct {
	tokens []string
	depth  int
	failed bool
}

func (p *texParser) peek() string {
	if len(p.tokens) == 0 {
		return ""
	}
	return p.tokens[0]
}

func (p *texParser) next() string {
	token := p.peek()
	p.tokens, p.failed = p.tokens[min(1, len(p.tokens)):], p.failed || token == ""
	return token
}

func tag(name, content string) string { return "<" + name + ">" + content + "</" + name + ">" }

// table reads cells, divided by & and \\, and then the token end unless that is empty.
func (p *texParser) table(end string) string {
	cells := []string{p.row()}
	for !p.failed && (p.peek() == "&" || p.peek() == `\\`) {
		divider := "</mtd><mtd>"
		if p.next() != "&" {
			divider = "</mtd></mtr><mtr><mtd>"
		}
		cells = append(cells, divider, p.row())
	}
	if end != "" && p.next() != end {
		p.failed = true
	}
	if len(cells) == 1 {
		return cells[0]
	}
	return tag("mtable", tag("mtr", tag("mtd", strings.Join(cells, ""))))
}

func (p *texParser) row() string {
	var b strings.Builder
	for !p.failed && !slices.Contains([]string{"", "}", "&", `\\`, `\right`}, p.peek()) && !strings.HasPrefix(p.peek(), `\end`) {
		isFunction := slices.Contains(strings.Fields(functions), strings.TrimPrefix(p.peek(), `\`)) || strings.HasPrefix(p.peek(), `\operatorname`)
		base, below, above := p.atom(true), "", ""
		for p.peek() == "_" && below == "" || p.peek() == "^" && above == "" {
			if p.next() == "_" {
				below = p.atom(false)
			} else {
				above = p.atom(false)
			}
		}
		switch {
		case below != "" && above != "":
			base = tag("msubsup", base+below+above)
		case below != "":
			base = tag("msub", base+below)
		case above != "":
			base = tag("msup", base+above)
		}
		if isFunction {
			base = thinSpace + base + thinSpace
		}
		b.WriteString(base)
	}
	return tag("mrow", b.String())
}

// atom reads one element. As an argument, a number is only its first digit.
func (p *texParser) atom(wholeNumber bool) string {
	if p.depth++; p.depth > 100 {
		p.failed = true
		return ""
	}
	defer func() { p.depth-- }()
	token := p.next()
	first, _ := utf8.DecodeRuneInString(token)
	switch {
	case token == "{":
		return p.table("}")
	case first == '\\':
		return p.command(token)
	case unicode.IsDigit(first):
		digits := []byte(token)
		for wholeNumber && p.peek() != "" && strings.Contains("0123456789.", p.peek()) {
			digits = append(digits, p.next()...)
		}
		return tag("mn", string(digits))
	case unicode.IsLetter(first):
		return tag("mi", token)
	case strings.ContainsAny(token, "_^}&"):
		p.failed = true
	case strings.ContainsAny(token, "()[]|/"):
		return plainFence(token)
	}
	return tag("mo", html.EscapeString(strings.NewReplacer("-", "−", "'", "′").Replace(token)))
}

func plainFence(sign string) string {
	return `<mo stretchy="false" lspace="0" rspace="0">` + sign + "</mo>"
}

func (p *texParser) command(token string) string {
	name, argument, braced := strings.Cut(strings.TrimSuffix(token[1:], "}"), "{")
	if braced && name != "" {
		if around, ok := environments[argument]; ok && name == "begin" {
			return tag("mrow", tag("mo", around[0])+p.table(`\end{`+argument+"}")+tag("mo", around[1]))
		}
		p.failed = p.failed || name == "begin" || name == "end"
		text := strings.ReplaceAll(html.EscapeString(argument), " ", "&nbsp;")
		if name == "mathbf" {
			return `<mtext style="font-weight:bold">` + text + "</mtext>"
		}
		return tag("mtext", text)
	}
	for _, kind := range []struct {
		list  string
		write func(string) string
	}{
		{letters, func(s string) string { return tag("mi", s) }},
		{uprights, func(s string) string { return `<mi mathvariant="normal">` + s + "</mi>" }},
		{signs, func(s string) string { return tag("mo", s) }},
		{fences, plainFence},
		{spaces, func(s string) string { return `<mspace width="` + s + `"/>` }},
		{accents, func(s string) string { return `<mover accent="true">` + p.atom(false) + tag("mo", s) + "</mover>" }},
	} {
		if s, ok := lookUp(kind.list, token); ok {
			return kind.write(s)
		}
	}
	switch {
	case slices.Contains(strings.Fields(functions), name):
		return tag("mi", name)
	case name == " ":
		return `<mspace width="0.3em"/>`
	case name == "frac" || name == "dfrac":
		return tag("mfrac", p.atom(false)+p.atom(false))
	case name == "tfrac":
		return `<mfrac displaystyle="false">` + p.atom(false) + p.atom(false) + "</mfrac>"
	case name == "sqrt" && p.peek() != "[":
		return tag("msqrt", p.atom(false))
	case name == "mathbf" || name == "boldsymbol":
		return `<mrow style="font-weight:bold">` + p.atom(false) + "</mrow>"
	case name == "left":
		return tag("mrow", p.fence()+p.table(`\right`)+p.fence())
	}
	p.failed = true
	return ""
}

func (p *texParser) fence() string {
	token := p.next()
	if sign, ok := lookUp(fences, token); ok {
		return tag("mo", sign)
	}
	if len(token) != 1 || !strings.Contains("()[]|.", token) {
		p.failed = true
	}
	return tag("mo", strings.TrimPrefix(token, "."))
}

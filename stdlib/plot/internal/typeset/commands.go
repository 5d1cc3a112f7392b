package typeset

import (
	"strings"

	"gonum.org/v1/plot/vg"
)

// characters holds the commands that stand for one character.
var characters = func() map[string]string {
	table := map[string]string{"-": "−", "*": "∗", "'": "′"}
	for entry := range strings.FieldsSeq(`
		alpha=α beta=β gamma=γ delta=δ epsilon=ϵ varepsilon=ε zeta=ζ eta=η theta=θ vartheta=ϑ iota=ι kappa=κ lambda=λ
		mu=μ nu=ν xi=ξ pi=π varpi=ϖ rho=ρ varrho=ϱ sigma=σ varsigma=ς tau=τ upsilon=υ phi=ϕ varphi=φ chi=χ psi=ψ omega=ω
		Gamma=Γ Delta=Δ Theta=Θ Lambda=Λ Xi=Ξ Pi=Π Sigma=Σ Upsilon=Υ Phi=Φ Psi=Ψ Omega=Ω
		nabla=∇ partial=∂ infty=∞ ell=ℓ hbar=ℏ Re=ℜ Im=ℑ prime=′ dagger=† degree=° AA=Å sum=∑ prod=∏ int=∫ oint=∮
		ldots=… dots=… cdots=⋯ langle=⟨ rangle=⟩ |=‖ Vert=‖ lVert=‖ rVert=‖ vert=| lvert=| rvert=|
		times=× cdot=⋅ pm=± mp=∓ div=÷ circ=∘ ast=∗ star=⋆ odot=⊙ oplus=⊕ otimes=⊗ wedge=∧
		le=≤ leq=≤ ge=≥ geq=≥ ne=≠ neq=≠ ll=≪ gg=≫ lesssim=≲ gtrsim=≳ sim=∼ simeq=≃ approx=≈ equiv=≡ propto=∝ in=∈
		to=→ rightarrow=→ leftarrow=← Rightarrow=⇒ uparrow=↑ downarrow=↓ perp=⟂ parallel=∥
		{={ }=} $=$ %=% &=& #=# _=_ backslash=\`) {
		name, character, _ := strings.Cut(entry, "=")
		table[`\`+name] = character
	}
	return table
}()

// Signs with space around them.
const (
	operations = "+−×⋅·±∓÷∘∗⋆⊙⊕⊗∧"
	relations  = "=<>≤≥≠≪≫≲≳∼≃≈≡∝∈→←⇒⟂∥"
)

// functions are set upright.
var functions = strings.Fields(`\sin \cos \tan \cot \sinh \cosh \tanh \arcsin \arccos \arctan
	\exp \log \ln \min \max \lim \sup \inf \det \arg`)

// Spaces, in ems (Knuth, The TeXbook, chapter 18).
const thinSpace, mediumSpace, thickSpace = 3.0 / 18, 4.0 / 18, 5.0 / 18

var spaces = map[string]vg.Length{
	`\,`: thinSpace, `\:`: mediumSpace, `\;`: thickSpace, `\!`: -thinSpace, `\ `: 0.25, `~`: 0.25, `\quad`: 1, `\qquad`: 2,
}

var accents = map[string]struct {
	character rune
	size      vg.Length
}{
	`\hat`: {'ˆ', 1}, `\widehat`: {'ˆ', 1.3}, `\tilde`: {'˜', 1}, `\widetilde`: {'˜', 1.3},
	`\dot`: {'˙', 1}, `\ddot`: {'¨', 1}, `\vec`: {'→', 0.55},
}

// An alphabet is a way to set letters.
type alphabet struct {
	variables, others face
	script            bool // calligraphic capitals
	spaced            bool // Spaces count, as in text.
}

var (
	mathItalic = alphabet{variables: italic}
	// alphabets apply to an argument, and switches to the rest of their group.
	alphabets = map[string]alphabet{
		`\mathrm`: {}, `\operatorname`: {}, `\text`: {spaced: true}, `\textrm`: {spaced: true}, `\mathit`: mathItalic,
		`\mathbf`: {variables: bold, others: bold}, `\mathcal`: {variables: italic, script: true},
		`\boldsymbol`: {variables: boldItalic, others: bold}, `\bm`: {variables: boldItalic, others: bold},
	}
	switches = map[string]alphabet{
		`\rm`: {}, `\it`: mathItalic, `\bf`: alphabets[`\mathbf`], `\cal`: alphabets[`\mathcal`],
	}
	scriptCapitals = []rune("𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵")
)

func (a alphabet) set(r rune) box {
	switch {
	case a.script && 'A' <= r && r <= 'Z':
		return word(string(scriptCapitals[r-'A']), symbols)
	case leans(r):
		return word(string(r), a.variables)
	}
	return word(string(r), a.others)
}

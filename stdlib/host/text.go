package host

import "strings"

// Markdown is text that a notebook shows formatted, with $…$ for mathematics.
type Markdown string

// Display returns the text as Markdown, and as it is.
func (m Markdown) Display() (Content, error) {
	return Content{"text/plain": []byte(m), "text/markdown": []byte(m)}, nil
}

// LaTeX is a formula that a notebook shows typeset. It needs no dollar signs.
type LaTeX string

// Display returns the formula as a displayed equation, and as it is.
func (l LaTeX) Display() (Content, error) {
	formula := strings.TrimSpace(string(l))
	if !strings.Contains(formula, "$") && !strings.HasPrefix(formula, `\[`) {
		formula = "$$" + formula + "$$"
	}
	return Content{"text/plain": []byte(l), "text/latex": []byte(formula)}, nil
}

package notebook

import (
	"errors"
	"fmt"
	"go/token"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/alfven-go/alfven/engine"
)

// The tags are papermill's.
const (
	parametersTag = "parameters"
	injectedTag   = "injected-parameters"
)

// A Parameter replaces a default in the cell tagged "parameters". Its value
// is text, to be read as the default's type.
type Parameter struct{ Name, Value string }

// parametersCell checks the names, and returns the cell that defines them.
func (n *Notebook) parametersCell(parameters []Parameter) (*block, error) {
	if len(parameters) == 0 {
		return nil, nil
	}
	at := slices.IndexFunc(n.cells, func(b *block) bool { return b.kind == code && b.tagged(parametersTag) })
	if at < 0 {
		return nil, fmt.Errorf("%s has no parameter %q: no code cell is tagged %q", n.path, parameters[0].Name, parametersTag)
	}
	names, _ := assigned(n.cells[at].source)
	for i, p := range parameters {
		if !slices.Contains(names, p.Name) {
			return nil, fmt.Errorf("%s has no parameter %q: it has [%s]", n.path, p.Name, strings.Join(names, " "))
		}
		if slices.ContainsFunc(parameters[:i], func(q Parameter) bool { return q.Name == p.Name }) {
			return nil, fmt.Errorf("the parameter %s is given twice", p.Name)
		}
	}
	return n.cells[at], nil
}

// assigned returns the names that source declares or assigns at its top level,
// and those that it reads there. It works on tokens, since a cell is not a Go file.
func assigned(source string) (names, read []string) {
	var (
		depth, top         int // brackets that are open, and 1 of them if they are var ( or const (
		list               []string
		listing, declaring = true, false
		previous           token.Token
	)
	tokens(source, func(_ int, t token.Token, text string) {
		if t == token.COMMENT {
			return
		}
		defer func() { previous = t }()
		if listing {
			switch {
			case t == token.VAR || t == token.CONST:
				declaring = true
				return
			case t == token.LPAREN && declaring && len(list) == 0:
				depth, top = 1, 1
				return
			case t == token.IDENT && (len(list) == 0 || previous == token.COMMA):
				list = append(list, text)
				return
			case t == token.COMMA:
				return
			}
			for _, name := range list {
				if (declaring || t == token.DEFINE || t == token.ASSIGN) && name != "_" && !slices.Contains(names, name) {
					names = append(names, name)
				}
			}
			list, listing = nil, false
		}
		switch t {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth--
			top = max(min(top, depth), 0)
		case token.SEMICOLON:
			listing, declaring = depth == top, top == 1
		case token.IDENT:
			if previous != token.PERIOD {
				read = append(read, text)
			}
		}
	})
	return names, read
}

// injection returns the source that gives the parameters their values, in a
// session that has run their defaults.
func injection(session *engine.Session, parameters []Parameter) (string, error) {
	source, variables := "// Parameters", session.Variables()
	for _, p := range parameters {
		at := slices.IndexFunc(variables, func(v engine.Variable) bool { return v.Name == p.Name })
		if at < 0 {
			return "", fmt.Errorf("the parameter %s has no default", p.Name)
		}
		v := variables[at]
		value, err := literal(v.Type, v.Underlying, p.Value)
		if err != nil {
			return "", fmt.Errorf("the parameter %s is of type %s, and %q %w", p.Name, v.Type, p.Value, err)
		}
		line := p.Name + " = " + value
		if v.Kind == "const" {
			// Only an untyped number can be used as a complex one, and it must stay untyped.
			if session.Check("parameters", "var _ complex128 = "+p.Name) != nil && v.Type != "string" && v.Type != "bool" {
				line = p.Name + " " + v.Type + " = " + value
			}
			line = "const " + line
		}
		if fault, refused := errors.AsType[*engine.Error](session.Check("parameters", line)); refused {
			return "", fmt.Errorf("the parameter %s cannot be %s: %s", p.Name, p.Value, fault.Message)
		}
		source += "\n" + line
	}
	return source, nil
}

var (
	integerType   = regexp.MustCompile(`^(u?int(8|16|32|64)?|byte|rune)$`)
	wholeNumber   = regexp.MustCompile(`^([-+]?)0*(\d+)$`)
	qualifiedName = regexp.MustCompile(`^\pL\w*\.\p{Lu}\w*$`)
)

// literal returns text as Go source of a type. Text never becomes code: it is
// parsed and written anew, quoted, or one name of the library.
func literal(typeName, underlying, text string) (string, error) {
	if underlying == "string" {
		return strconv.Quote(text), nil
	}
	text = strings.TrimSpace(text)
	number, err := strconv.ParseFloat(text, 64)
	isNumber := err == nil && number-number == 0
	switch element, isList := strings.CutPrefix(underlying, "[]"); {
	case isList:
		var items []string
		for item := range strings.SplitSeq(strings.TrimSuffix(strings.TrimPrefix(text, "["), "]"), ",") {
			if text == "" || text == "[]" {
				break
			}
			value, err := literal(element, element, strings.TrimSpace(item))
			if err != nil {
				return "", fmt.Errorf("holds %q, which %w", item, err)
			}
			items = append(items, value)
		}
		return typeName + "{" + strings.Join(items, ", ") + "}", nil
	case typeName == "time.Duration":
		d, err := time.ParseDuration(text)
		if err != nil {
			return "", errors.New("is not a duration, such as 90s")
		}
		return fmt.Sprintf("%d * time.Nanosecond", d), nil
	case strings.Contains(typeName, ".") && qualifiedName.MatchString(text):
		return text, nil
	case underlying == "bool":
		b, err := strconv.ParseBool(text)
		if err != nil {
			return "", errors.New("is neither true nor false")
		}
		return strconv.FormatBool(b), nil
	case integerType.MatchString(underlying) && wholeNumber.MatchString(text):
		return wholeNumber.ReplaceAllString(text, "$1$2"), nil // A leading 0 would mean octal.
	case integerType.MatchString(underlying) && isNumber && number == math.Trunc(number) && math.Abs(number) < 1<<53:
		return strconv.FormatFloat(number, 'f', 0, 64), nil
	case integerType.MatchString(underlying):
		return "", errors.New("is not a whole number: to allow fractions, write the default with a decimal point")
	case strings.HasPrefix(underlying, "float") && isNumber:
		value := strconv.FormatFloat(number, 'g', -1, 64)
		if !strings.ContainsAny(value, ".e") {
			value += ".0" // Lest a constant turn into an integer.
		}
		return value, nil
	case strings.HasPrefix(underlying, "float"):
		return "", errors.New("is not a finite number, such as 0.25 or 1e-3")
	}
	return "", errors.New("cannot be read as one: a parameter is a number, a string, a bool, a list of those, or a name such as step.RK4")
}

package check

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"strings"
	"unicode/utf8"
)

// The limits on one input.
const (
	// MaxSize is its length in bytes.
	MaxSize = 1 << 20
	// MaxBrackets is the depth to which brackets may nest.
	MaxBrackets = 200
	// MaxDepth is the depth of its syntax tree, which a long chain of operators or of else-ifs adds to.
	MaxDepth = 2000
	// MaxItems is the number of top-level statements and declarations in the short form.
	MaxItems = 10_000
)

// surroundings is the depth allowed beside [MaxDepth], for the code around a chain and inside its last link.
const surroundings = 100

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// normalize removes what editors and shells add to a script. Lines and columns stay as they were.
func normalize(source string) string {
	source = lineEnds.Replace(strings.TrimLeft(source, "\ufeff"))
	if strings.HasPrefix(source, "#!") {
		source = "//" + source[2:]
	}
	return strings.TrimRight(source, "\x1a")
}

// fingerprint returns the tokens of source, so that spacing, line breaks and comments make no difference.
func fingerprint(source string) string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, 0)
	var tokens strings.Builder
	separator := ""
	for {
		switch _, kind, text := s.Scan(); kind {
		case token.EOF:
			return tokens.String()
		case token.SEMICOLON, token.COMMA:
			separator += kind.String() + " "
		case token.RPAREN, token.RBRACK, token.RBRACE:
			tokens.WriteString(kind.String() + " ")
			separator = ""
		default:
			tokens.WriteString(separator + cmp.Or(text, kind.String()) + " ")
			separator = ""
		}
	}
}

// A lexeme is a token with its place.
type lexeme struct {
	kind   token.Token
	offset int
	depth  int // of the brackets around it; a bracket is outside its own pair
}

// A text is a scanned input.
type text struct {
	name, source string
	file         *token.File
	tokens       []lexeme
	fault        *Diagnostic
	// unfinished tells that the input ends inside a bracket, a raw string, a comment or an expression.
	unfinished bool
}

var closers = map[token.Token]token.Token{token.LPAREN: token.RPAREN, token.LBRACK: token.RBRACK, token.LBRACE: token.RBRACE}

func scan(name, source string) *text {
	t := &text{name: name, source: source}
	if len(source) > MaxSize {
		t.fault = &Diagnostic{token.Position{Filename: name}, "the script is larger than 1 MiB; keep data in files of their own"}
		return t
	}
	t.file = token.NewFileSet().AddFile(name, -1, len(source))
	t.file.SetLinesForContent([]byte(source))
	var s scanner.Scanner
	s.Init(t.file, []byte(source), func(pos token.Position, message string) {
		if t.fault == nil {
			t.unfinished = message == "raw string literal not terminated" || message == "comment not terminated"
			t.fail(pos.Offset, explainCharacter(source[pos.Offset:], message))
		}
	}, 0)
	var open []lexeme
	for t.fault == nil {
		pos, kind, _ := s.Scan()
		l := lexeme{kind, t.file.Offset(pos), len(open)}
		switch kind {
		case token.EOF:
			t.end(open)
			return t
		case token.LPAREN, token.LBRACK, token.LBRACE:
			if open = append(open, l); len(open) > MaxBrackets {
				t.fail(l.offset, fmt.Sprintf("brackets are nested more than %d deep", MaxBrackets))
			}
		case token.RPAREN, token.RBRACK, token.RBRACE:
			if l.depth--; l.depth < 0 {
				t.fail(l.offset, fmt.Sprintf("this %s closes nothing", kind))
			} else if last := open[l.depth]; closers[last.kind] != kind {
				t.fail(l.offset, fmt.Sprintf("found %s, but the %s on line %d is still open", kind, last.kind, t.position(last.offset).Line))
			} else {
				open = open[:l.depth]
			}
		}
		t.tokens = append(t.tokens, l)
	}
	return t
}

func (t *text) end(open []lexeme) {
	switch n := len(t.tokens); {
	case len(open) > 0:
		t.unfinished = true
		t.fail(open[len(open)-1].offset, fmt.Sprintf("this %s is never closed", open[len(open)-1].kind))
	case n > 0 && t.tokens[n-1].kind != token.SEMICOLON:
		t.unfinished = true
		t.fail(t.tokens[n-1].offset, fmt.Sprintf("the input ends after %s; something must follow", t.tokens[n-1].kind))
	}
}

func (t *text) position(offset int) token.Position { return t.file.Position(t.file.Pos(offset)) }

func (t *text) fail(offset int, message string) {
	if t.fault == nil {
		t.fault = &Diagnostic{t.position(offset), message}
	}
}

// lookalikes are the characters that text from a PDF or a word processor brings along.
var lookalikes = []struct{ characters, name, cure string }{
	{"−", "a typographic minus sign", "write - instead"},
	{"‐‑‒–—", "a typographic dash", "write - instead"},
	{"“”„‟″«»", "a typographic quotation mark", `write " instead`},
	{"‘’‚′´", "a typographic quote", `write " around text, or ' around one character`},
	{"×·⋅∗", "a multiplication sign", "write * instead"},
	{"÷∕⁄", "a division sign", "write / instead"},
	{"≤", "a less-or-equal sign", "write <= instead"},
	{"≥", "a greater-or-equal sign", "write >= instead"},
	{"≠", "a not-equal sign", "write != instead"},
	{"…", "an ellipsis", "write ... instead"},
	{"²³", "a superscript", "write x*x or math.Pow(x, 3) instead"},
	{"\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", "a no-break or typographic space", "write an ordinary space instead"},
	{"\u00ad\u200b\u200c\u200d\u2060", "an invisible character", "delete it"},
	{"#", "not the start of a comment in Go", "write // instead"},
}

func explainCharacter(rest, message string) string {
	r, _ := utf8.DecodeRuneInString(rest)
	for _, l := range lookalikes {
		if strings.ContainsRune(l.characters, r) {
			return fmt.Sprintf("%#U is %s; %s", r, l.name, l.cure)
		}
	}
	line, _, _ := strings.Cut(rest, "\n")
	switch {
	case message == "string literal not terminated" && strings.ContainsAny(line, "“”"):
		return message + `: it ends in a typographic quotation mark; write " instead`
	case message == "illegal rune literal":
		return `single quotes hold one character; write text between "double quotes"`
	case message == "illegal UTF-8 encoding":
		return fmt.Sprintf("the byte 0x%02X is not UTF-8; save the script as UTF-8", rest[0])
	}
	return message
}

// parsed reports the first syntax error, since later ones mostly follow from it, or a tree that is too deep.
func (u *Unit) parsed(file *ast.File, err error) bool {
	var list scanner.ErrorList
	if errors.As(err, &list) {
		u.errors = append(u.errors, Diagnostic{list[0].Pos, list[0].Msg})
		return false
	}
	ok := true
	ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
		if ok && len(stack) > MaxDepth+surroundings {
			ok = false
			u.errorAt(n.Pos(), fmt.Sprintf("the code is nested more than %d deep; split the expression or the chain of else-ifs", MaxDepth))
		}
		return ok
	})
	return ok
}

// Syntax reports whether source parses, and if not, whether more lines could mend it.
func Syntax(source string) (valid, unfinished bool) {
	t := scan("", normalize(source))
	if t.fault != nil {
		return false, t.unfinished
	}
	if len(t.tokens) > 0 && t.tokens[0].kind == token.PACKAGE {
		return true, false
	}
	u := &Unit{env: NewEnv()}
	u.split(t)
	return len(u.errors) == 0, false
}

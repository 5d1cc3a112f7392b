package check

import (
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"strings"
)

// Marker is a line that parts two inputs in one file. They are checked and run in turn, as at the prompt.
const Marker = "//alfven:input"

// Inputs splits a source at its markers. Each input keeps the line numbers that it has in the source.
func Inputs(source string) []string {
	if len(source) > MaxSize || !strings.Contains(source, Marker) {
		return []string{source}
	}
	source = normalize(source)
	file := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(file, []byte(source), nil, scanner.ScanComments)
	var inputs []string
	start, depth, numbering := 0, 0, ""
	for {
		pos, kind, text := s.Scan()
		switch kind {
		case token.EOF:
			return append(inputs, numbering+source[start:])
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth--
		case token.COMMENT:
			offset, line := file.Offset(pos), file.PositionFor(pos, false).Line
			before := source[file.Offset(file.LineStart(line)):offset]
			if depth == 0 && strings.TrimSpace(text) == Marker && strings.TrimSpace(before) == "" {
				inputs = append(inputs, numbering+source[start:offset])
				start, numbering = offset+len(text), fmt.Sprintf("//line :%d:1\n", line)
			}
		}
	}
}

// Join returns the script whose [Inputs] do what the given ones did. A comment stays with the input that follows it.
func Join(inputs []string) string {
	var script strings.Builder
	afterCode := false
	for _, input := range inputs {
		if afterCode {
			script.WriteString(Marker + "\n")
		}
		input = normalize(input)
		script.WriteString(strings.Trim(input, "\n") + "\n")
		afterCode = fingerprint(input) != ""
	}
	return script.String()
}

// Comment returns text as lines of comment.
func Comment(text string) string {
	return "// " + strings.ReplaceAll(strings.TrimSpace(normalize(text)), "\n", "\n// ")
}

// IsInert reports whether an input that failed while running cannot have changed any variable.
// It is so if it is one simple statement, which calls only functions of packages, with literal arguments.
func IsInert(source string) bool {
	t := scan("", normalize(source))
	if t.fault != nil {
		return false
	}
	items := NewEnv().newUnit().split(t)
	if len(items) != 1 {
		return false
	}
	switch stmt := items[0].stmt.(type) {
	case *ast.ExprStmt:
	case *ast.AssignStmt:
		if len(stmt.Lhs) > 1 && stmt.Tok != token.DEFINE {
			return false
		}
	default:
		return false
	}
	for n := range ast.Preorder(items[0].stmt) {
		if call, ok := n.(*ast.CallExpr); ok && !isInertCall(call) {
			return false
		}
	}
	return true
}

func isInertCall(call *ast.CallExpr) bool {
	for _, arg := range call.Args {
		if _, isLiteral := arg.(*ast.BasicLit); !isLiteral {
			return false
		}
	}
	root, path := pathOf(call.Fun)
	if root == nil || root.Name == "rand" { // Its functions move the generator on.
		return false
	}
	return path == "" && root.Name == "panic" || packageHas(root.Name, strings.TrimPrefix(path, "."))
}

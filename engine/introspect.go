package engine

import (
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/docs"
	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/engine/internal/symbols"
)

// IsComplete tells whether source is a whole input.
func IsComplete(source string) Completeness {
	switch valid, unfinished := check.Syntax(source); {
	case valid:
		return Complete
	case unfinished:
		return Incomplete
	}
	return Invalid
}

// TypeOf returns the type of an expression, without evaluating it.
func (s *Session) TypeOf(expression string) (string, error) {
	tv, faults := s.env.Expression(expression)
	if faults != nil {
		return "", refusal(faults...)
	}
	return machine.TypeString(types.Default(tv.Type)), nil
}

const maxSummary = 70 // bytes

// Variables lists what the inputs have defined, by name.
func (s *Session) Variables() []Variable {
	var list []Variable
	for _, name := range s.env.Names() {
		object := s.env.Lookup(name)
		t := types.Default(object.Type())
		v := Variable{Name: name, Type: machine.TypeString(t), Underlying: machine.TypeString(t.Underlying())}
		switch object := object.(type) {
		case *types.PkgName:
			continue
		case *types.Func:
			v.Kind = "func"
		case *types.TypeName:
			v.Kind = "type"
		case *types.Const:
			v.Kind, v.Summary = "const", object.Val().String()
			if object.Val().Kind() == constant.Float {
				x, _ := constant.Float64Val(object.Val())
				v.Summary = strconv.FormatFloat(x, 'g', -1, 64)
			}
		case *types.Var:
			m := s.machine
			summary := guardedText(m, func() string { return text(m, t, m.Storage(object).Elem()) })
			v.Kind, v.Summary = "var", shorten(strings.ReplaceAll(summary, "\n", " "), maxSummary)
		}
		list = append(list, v)
	}
	return list
}

func inName(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// nameStart returns the offset at which the name that ends text starts.
func nameStart(text string) int { return len(strings.TrimRightFunc(text, inName)) }

// opener returns the offset of the innermost bracket that is open at the end of text, or -1.
func opener(text string) int {
	for i, depth := len(text)-1, 0; i >= 0; i-- {
		if strings.IndexByte(")]}", text[i]) >= 0 {
			depth++
		} else if strings.IndexByte("([{", text[i]) >= 0 {
			if depth--; depth < 0 {
				return i
			}
		}
	}
	return -1
}

// operand returns the chain of names, calls and indices that ends text, such as a.b(c)[0].
func operand(text string) string {
	start := len(text)
	for start > 0 {
		r, size := utf8.DecodeLastRuneInString(text[:start])
		if strings.ContainsRune(")]}", r) && opener(text[:start-1]) >= 0 {
			start = opener(text[:start-1])
		} else if r == '.' || inName(r) {
			start -= size
		} else {
			break
		}
	}
	return text[start:]
}

// A place is where a name stands in an input that is being typed.
type place struct {
	pkg     *types.Package // if it follows a package's name and a dot
	owner   types.Type     // if it follows another operand and a dot, or may be a key in a literal
	dotted  bool
	restore func() // forgets the definitions of the input's earlier lines
}

// locate describes the place at the end of before.
func (s *Session) locate(before string) place {
	p := place{restore: s.assume(before)}
	expression := ""
	if head, ok := strings.CutSuffix(strings.TrimRight(before, " \t\n"), "."); ok {
		p.dotted, expression = true, operand(head)
		if name, ok := s.env.Lookup(expression).(*types.PkgName); ok {
			p.pkg = name.Imported()
			return p
		}
	} else if i := opener(before); i > 0 && before[i] == '{' && strings.ContainsAny(lastByte(before), "{,") {
		expression = operand(before[:i]) + "{}"
	}
	if tv, faults := s.env.Expression("(" + expression + ")"); faults == nil {
		p.owner = tv.Type
		if results, ok := tv.Type.(*types.Tuple); ok && results.Len() > 0 {
			p.owner = results.At(0).Type()
		}
	}
	return p
}

func lastByte(text string) string {
	text = strings.TrimRight(text, " \t\n")
	return text[max(0, len(text)-1):]
}

// assume defines, for the moment, what the longest run of whole lines at the start of an input would.
func (s *Session) assume(source string) (restore func()) {
	for range 40 {
		end := strings.LastIndexByte(source, '\n')
		if end < 0 {
			break
		}
		source = source[:end]
		if unit, faults := s.env.Check("", source); faults == nil {
			return func() { unit.Abandon(0) }
		}
	}
	return func() {}
}

// Complete lists the ways to finish the name that ends at the byte offset cursor.
func (s *Session) Complete(source string, cursor int) Completion {
	cursor = max(0, min(cursor, len(source)))
	c := Completion{Start: nameStart(source[:cursor]), End: cursor}
	p := s.locate(source[:c.Start])
	defer p.restore()
	prefix, names := source[c.Start:cursor], check.Members(p.owner)
	if p.owner != nil && !p.dotted {
		names = slices.DeleteFunc(names, func(name string) bool {
			member, _ := machine.Lookup(p.owner, true, name)
			_, isField := member.(*types.Var)
			return !isField || !strings.HasPrefix(name, prefix)
		})
	}
	if p.pkg != nil {
		names = check.Exported(p.pkg)
	} else if !p.dotted && len(names) == 0 {
		names = slices.AppendSeq(slices.Concat(s.env.Names(), types.Universe.Names()), maps.Keys(symbols.Names()))
		for keyword := token.BREAK; keyword.IsKeyword(); keyword++ {
			names = append(names, keyword.String())
		}
	}
	c.Matches = slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, prefix) })
	slices.Sort(c.Matches)
	c.Matches = slices.Compact(c.Matches)
	return c
}

// Inspect describes the name at the byte offset cursor, or else the function whose call encloses it.
func (s *Session) Inspect(source string, cursor int) (Inspection, bool) {
	cursor = max(0, min(cursor, len(source)))
	end := len(source) - len(strings.TrimLeftFunc(source[cursor:], inName))
	if found, ok := s.inspectEnd(source[:end]); ok {
		return found, true
	}
	if i := opener(source[:cursor]); i > 0 {
		return s.inspectEnd(source[:i])
	}
	return Inspection{}, false
}

// inspectEnd describes the name that ends source.
func (s *Session) inspectEnd(source string) (Inspection, bool) {
	start := nameStart(source)
	p, name := s.locate(source[:start]), source[start:]
	defer p.restore()
	var object types.Object
	key := name
	if p.pkg != nil && token.IsExported(name) {
		object = p.pkg.Scope().Lookup(name)
	} else if p.owner != nil {
		object, _ = machine.Lookup(p.owner, true, name)
		if named, ok := types.Unalias(machine.Deref(p.owner)).(*types.Named); ok {
			key = named.Obj().Name() + "." + name
		}
	}
	if object == nil && !p.dotted {
		if object = s.env.Lookup(name); object == nil {
			object = types.Universe.Lookup(name)
		}
	}
	switch object := object.(type) {
	case nil:
		return Inspection{}, false
	case *types.PkgName:
		path := object.Imported().Path()
		return Inspection{"package " + object.Name() + " // import " + strconv.Quote(path), docs.Lookup(path, "")}, true
	}
	found := Inspection{Signature: types.ObjectString(object, machine.Qualifier)}
	if object.Pkg() != nil {
		found.Doc = docs.Lookup(object.Pkg().Path(), key)
	}
	return found, true
}

package reflecting

import (
	"fmt"
	"io"
	"log"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/box"
	"github.com/alfven-go/alfven/engine/internal/twin"
	"github.com/alfven-go/alfven/stdlib/host"
)

func fmtTable() table {
	return table{
		"fmt.Sprint":   Sprint,
		"fmt.Sprintln": Sprintln,
		"fmt.Sprintf":  Sprintf,
		"fmt.Errorf":   errorf,
		"fmt.Fprint":   func(w io.Writer, a ...any) (int, error) { return w.Write([]byte(Sprint(a...))) },
		"fmt.Fprintln": func(w io.Writer, a ...any) (int, error) { return w.Write([]byte(Sprintln(a...))) },
		"fmt.Fprintf": func(w io.Writer, format string, a ...any) (int, error) {
			return w.Write([]byte(Sprintf(format, a...)))
		},
		"fmt.Append":   func(b []byte, a ...any) []byte { return append(b, Sprint(a...)...) },
		"fmt.Appendln": func(b []byte, a ...any) []byte { return append(b, Sprintln(a...)...) },
		"fmt.Appendf":  func(b []byte, format string, a ...any) []byte { return append(b, Sprintf(format, a...)...) },

		"log.Logger.Print":   func(l *log.Logger, a ...any) { l.Print(Sprint(a...)) },
		"log.Logger.Println": func(l *log.Logger, a ...any) { l.Print(Sprintln(a...)) },
		"log.Logger.Printf":  func(l *log.Logger, format string, a ...any) { l.Print(Sprintf(format, a...)) },

		"github.com/alfven-go/alfven/stdlib/host.Warnf": func(format string, a ...any) {
			host.Warnf("%s", Sprintf(format, a...))
		},
		"github.com/alfven-go/alfven/stdlib/host.Misusef": func(format string, a ...any) host.Misuse {
			return host.Misusef("%w", errorf(format, a...))
		},
	}
}

// Sprint is [fmt.Sprint] for a script's values.
func Sprint(a ...any) string { return fmt.Sprint(each(a, sprintOperand)...) }

// sprintOperand is like operand, but gives a string for a string, beside which fmt.Sprint puts no space.
func sprintOperand(x any) any {
	if printsItself(x) && reflect.TypeOf(twin.Of(x)).Kind() == reflect.String {
		return fmt.Sprint(x)
	}
	return operand(x)
}

// Sprintln is [fmt.Sprintln] for a script's values.
func Sprintln(a ...any) string { return fmt.Sprintln(each(a, operand)...) }

// Sprintf is [fmt.Sprintf] for a script's values.
func Sprintf(format string, a ...any) string {
	format, a = prepare(format, a)
	return fmt.Sprintf(format, a...)
}

func errorf(format string, a ...any) error {
	format, a = prepare(format, a)
	return fmt.Errorf(format, a...)
}

// operand returns x in a form that package fmt prints rightly. A box prints
// itself, but in a list such as an []any it cannot know that it is not the whole.
func operand(x any) any {
	v, ok := x.(reflect.Value)
	if !ok {
		v = reflect.ValueOf(x)
	}
	if v.IsValid() && mayHoldScript(v.Type()) {
		return container{x, v}
	}
	return x
}

// A container is an operand that may have a script's values within it.
type container struct {
	original any
	value    reflect.Value
}

func (c container) Format(state fmt.State, verb rune) {
	if verb == typeVerb {
		Print(state, verb, reflect.ValueOf(c.original))
	} else {
		Print(state, verb, c.value)
	}
}

func printsItself(x any) bool {
	switch x.(type) {
	case box.Holder, container:
		return true
	}
	return false
}

// Package fmt handles %T and %p before it asks a value to format itself, so they are replaced by these verbs.
const (
	typeVerb    = '\uE000'
	pointerVerb = '\uE001'
)

var (
	directive   = regexp.MustCompile(`(?s)%(?:[-+# 0-9.*]|\[\d+\])*.`)
	starOrIndex = regexp.MustCompile(`\*|\[\d+\]`)
)

// prepare rewrites a format and its operands wherever package fmt would look at the type of a box.
func prepare(format string, args []any) (string, []any) {
	args = each(args, operand)
	if !slices.ContainsFunc(args, printsItself) {
		return format, args
	}
	s := formatScan{args: args}
	format = directive.ReplaceAllStringFunc(format, s.rewrite)
	if s.reordered || s.next >= len(args) {
		return format, args
	}
	var extra []string
	for i := s.next; i < len(args); i++ {
		if args[i] == nil {
			extra = append(extra, "%v")
		} else {
			extra = append(extra, s.rewrite(fmt.Sprintf("%%[%d]T", i+1))+fmt.Sprintf("=%%[%d]v", i+1))
		}
	}
	return format + "%%!(EXTRA " + strings.Join(extra, ", ") + ")", args
}

// A formatScan follows package fmt through the operands of a format.
type formatScan struct {
	args      []any
	next      int
	reordered bool
}

func (s *formatScan) nextPrintsItself() bool {
	return 0 <= s.next && s.next < len(s.args) && printsItself(s.args[s.next])
}

func (s *formatScan) rewrite(directive string) string {
	for _, part := range starOrIndex.FindAllString(directive, -1) {
		if part != "*" {
			index, _ := strconv.Atoi(strings.Trim(part, "[]")) // Package fmt reports one that is too large.
			s.next, s.reordered = index-1, true
			continue
		}
		if s.nextPrintsItself() {
			s.args[s.next] = twin.Of(s.args[s.next])
		}
		s.next++
	}
	flags, verb := directive[:len(directive)-1], directive[len(directive)-1]
	if verb == '%' {
		return directive
	}
	replace := s.nextPrintsItself()
	s.next++
	switch {
	case replace && verb == 'T':
		return flags + string(typeVerb)
	case replace && verb == 'p':
		return flags + string(pointerVerb)
	}
	return directive
}

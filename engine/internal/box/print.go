package box

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	directive = regexp.MustCompile(`(?s)%(?:[-+# 0-9.*]|\[\d+\])*.`)
	operand   = regexp.MustCompile(`\*|\[\d+\]`)
)

// Verbs returns format with %T and %p replaced where they apply to a box among args.
func Verbs(format string, args []any) string {
	if !strings.ContainsAny(format, "Tp") || !slices.ContainsFunc(args, isHolder) {
		return format
	}
	next := 0
	return directive.ReplaceAllStringFunc(format, func(d string) string {
		for _, part := range operand.FindAllString(d, -1) {
			if n, err := strconv.Atoi(strings.Trim(part, "[]")); err == nil {
				next = n - 1
			} else {
				next++
			}
		}
		verb, i := d[len(d)-1], next
		if verb != '%' {
			next++
		}
		if other, ok := map[byte]rune{'T': TypeVerb, 'p': PointerVerb}[verb]; ok && 0 <= i && i < len(args) && isHolder(args[i]) {
			return d[:len(d)-1] + string(other)
		}
		return d
	})
}

func isHolder(x any) bool {
	_, ok := x.(Holder)
	return ok
}

// Strings returns args with the boxed strings opened, since fmt.Print puts no space beside a string.
func Strings(args []any) []any {
	args = slices.Clone(args)
	for i, arg := range args {
		if holder, ok := arg.(Holder); ok && reflect.TypeOf(holder.Unbox().Value).Kind() == reflect.String {
			args[i] = fmt.Sprint(arg)
		}
	}
	return args
}

package docs

import (
	"fmt"
	"go/doc"
	"maps"
	"slices"
	"strings"
)

const indent = "    "

// Page returns the documentation of a package or a name, such as "field",
// "field.XY" or "step.Options.Dt". The package and the type may be left off,
// and case matters only between names that differ in nothing else. If several
// names fit, the page lists them; for "" it lists the packages.
func Page(query string) (page string, found bool) {
	if query == "" {
		return overview(), true
	}
	query = strings.TrimPrefix(strings.TrimPrefix(query, library), "stdlib/")
	lower := strings.ToLower(query)
	entries := all()
	for _, fits := range []func(entry) bool{
		func(e entry) bool { return e.fullName() == query },
		func(e entry) bool { return strings.HasSuffix(e.fullName(), "."+query) },
		func(e entry) bool { return strings.HasSuffix("."+strings.ToLower(e.fullName()), "."+lower) },
		func(e entry) bool {
			pkg, name, _ := strings.Cut(lower, ".")
			return e.pkg == pkg && strings.HasSuffix(strings.ToLower(e.name), "."+name)
		},
	} {
		switch matches := slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return !fits(e) }); len(matches) {
		case 0:
		case 1:
			return matches[0].page(), true
		default:
			return "Several names fit:\n\n" + list(matches), true
		}
	}
	return "", false
}

// Names returns every documented name, with its package.
func Names() []string {
	var names []string
	for _, e := range all() {
		names = append(names, e.fullName())
	}
	return names
}

func all() []entry {
	var entries []entry
	for _, pkg := range slices.Sorted(maps.Keys(packages())) {
		entries = append(entries, packages()[pkg]()...)
	}
	return entries
}

func overview() string {
	entries := slices.DeleteFunc(all(), func(e entry) bool { return e.name != "" })
	return "The library's packages:\n\n" + list(entries) + "\nAsk for a package, such as field, or a name, such as field.XY.\n"
}

// list gives each entry's name and first sentence.
func list(entries []entry) string {
	width := 0
	for _, e := range entries {
		width = max(width, len(e.fullName()))
	}
	var b strings.Builder
	for _, e := range entries {
		synopsis := strings.TrimPrefix(new(doc.Package).Synopsis(e.text("")), "Package "+e.pkg+" ")
		if strings.HasSuffix(synopsis, ",") || strings.HasSuffix(synopsis, ":") { // a formula follows
			synopsis = synopsis[:len(synopsis)-1] + "."
		}
		margin := indent + strings.Repeat(" ", width+2)
		wrapped := strings.TrimSpace(entry{comment: synopsis}.text(margin))
		b.WriteString(strings.TrimRight(fmt.Sprintf("%s%-*s  %s", indent, width, e.fullName(), wrapped), " ") + "\n")
	}
	return b.String()
}

func (e entry) page() string {
	var parts []string
	if e.name != "" {
		parts = append(parts, packages()[e.pkg]()[0].declaration)
	}
	parts = append(parts, e.declaration, e.text(indent))
	var members strings.Builder
	for _, m := range packages()[e.pkg]() {
		switch {
		case m.summary == "":
		case m.parent == e.name:
			members.WriteString(m.summary + "\n")
		case e.name == "":
			members.WriteString(indent + m.summary + "\n")
		}
	}
	parts = append(parts, members.String())
	for _, example := range e.examples {
		parts = append(parts, "Example:\n\n"+indent+strings.ReplaceAll(example, "\n", "\n"+indent))
	}
	var b strings.Builder
	for _, part := range parts {
		if part = strings.TrimRight(part, "\n"); part != "" {
			b.WriteString("\n" + strings.ReplaceAll(part, "\t", indent) + "\n")
		}
	}
	return b.String()[1:]
}

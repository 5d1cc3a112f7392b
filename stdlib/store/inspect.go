package store

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// Inspect describes what a file holds, what [ReadWith] would take from it, and the options that change that.
// For a series it describes the first file. If the path cannot be read, the report goes as far as it can, and err tells why.
func Inspect(path string, o Options) (report string, err error) {
	o.check()
	var text strings.Builder
	err = o.inspect(&text, located(path))
	if err != nil {
		err = fmt.Errorf("cannot read %s: %w", path, err)
	}
	return text.String(), err
}

func (o Options) inspect(text *strings.Builder, path string) error {
	series, err := o.listSeries(path)
	if err != nil {
		return err
	}
	first := path
	if series != nil {
		first = series.entries[0].Name
		fmt.Fprintf(text, "%s: a series of %d files, of which the first is\n", printable(path), len(series.entries))
	}
	var c assemble.Contents
	err = o.withDataset(first, func(file *dataset.Dataset) (err error) {
		c, err = assemble.From(file, o.settings())
		fmt.Fprintf(text, "%s: %s\n\n", printable(first), file.Format)
		listVariables(text, file.Variables, c.Roles)
		return err
	})
	others := c.Roles.Others
	if err == nil && series != nil {
		c, err = o.readSeries(series)
	}
	if err == nil {
		_, err = o.source(path, c)
	}
	if err == nil {
		describeContents(text, c)
	}
	if text.Len() > 0 {
		listOptions(text, others)
	}
	return err
}

// printable quotes a name that would otherwise reach the terminal as a control code.
func printable(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(name)
	}
	return name
}

func listVariables(text *strings.Builder, variables []dataset.Variable, r roles.Roles) {
	const most = 200
	table := tabwriter.NewWriter(text, 0, 0, 3, ' ', 0)
	fmt.Fprintln(table, "  name\tshape\tunit\ttaken as")
	for i, v := range variables {
		if role := roleOf(i, r); i < most || role != "" {
			fmt.Fprintf(table, "  %s\t%s\t%s\t%s\n", printable(v.Name), printable(shapeOf(v)), printable(v.Unit), role)
		}
	}
	_ = table.Flush() // Writing to a string cannot fail.
	if len(variables) > most {
		fmt.Fprintf(text, "  … %d in all\n", len(variables))
	}
}

func shapeOf(v dataset.Variable) string {
	var sizes []string
	for k, n := range v.Shape {
		size := strconv.Itoa(n)
		if k < len(v.Dimensions) {
			size = v.Dimensions[k] + ": " + size
		}
		sizes = append(sizes, size)
	}
	return "(" + strings.Join(sizes, ", ") + ")"
}

func roleOf(variable int, r roles.Roles) string {
	numbered := func(role string, of []int) string {
		if len(of) == 1 {
			return role
		}
		return fmt.Sprint(role, " ", slices.Index(of, variable)+1)
	}
	switch {
	case slices.Contains(r.Coordinates, variable):
		return numbered("coordinate", r.Coordinates)
	case slices.Contains(r.Components, variable) && len(r.Components) == 1:
		return "the values"
	case slices.Contains(r.Components, variable):
		return numbered("component", r.Components)
	case slices.Contains(r.Time, variable):
		return "time"
	case slices.Contains(r.Indices, variable):
		return numbered("index", r.Indices)
	case slices.Contains(r.Masks, variable):
		return "mask"
	}
	return ""
}

func describeContents(text *strings.Builder, c assemble.Contents) {
	fmt.Fprintln(text, "\nIt is read as")
	span := func(name string, x []float64, count string) {
		fmt.Fprintf(text, "  %s from %.6g to %.6g%s\n", name, slices.Min(x), slices.Max(x), count)
	}
	for k, a := range c.Axes {
		name, x, count := fmt.Sprint("axis ", k+1), a.Nodes, fmt.Sprintf(", %d points", len(a.Nodes))
		if c.Mesh[0] != nil {
			name, x, count = coordinateKeys[k:k+1], c.Mesh[k], fmt.Sprintf(", curvilinear, %d points along %c", len(a.Nodes), "ij"[k])
		}
		span(name, x, count)
	}
	when := ""
	if len(c.Frames) > 1 {
		span("t", c.Time.Nodes, fmt.Sprintf(", %d times", len(c.Frames)))
		when = ", at the first time"
	}
	for k, values := range c.Frames[0] {
		span(fmt.Sprint("component ", k+1), values, when)
	}
	for _, warning := range warningsOf(c) {
		fmt.Fprintln(text, "  warning:", printable(warning))
	}
}

func listOptions(text *strings.Builder, otherVectors []string) {
	fmt.Fprintln(text, "\nIn store.Options")
	for _, vector := range otherVectors[:min(len(otherVectors), 20)] {
		fmt.Fprintf(text, "  Components: []string%s takes that vector\n", vector)
	}
	text.WriteString(`  Coordinates, Components and Time choose by name; Indices gives the order of a bare array
  Fill fills gaps and masked points; Mask chooses the mask; Resample takes the points as scattered
  Interval is the time between frames; Grid places arrays that have no coordinates
`)
}

// Package roles tells from their names which of a file's columns or arrays are the coordinates, the
// time and the components. These are the rules for every format.
package roles

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Choice is the user's word on the columns: names, or numbers from 1.
// What it leaves empty is worked out.
type Choice struct {
	Coordinates, Components []string
	Time                    string
}

// Roles tell which column is what, counting from 0.
type Roles struct {
	Coordinates, Components []int
	Time                    []int // none or one
	Indices                 []int // none, or i and j
	MaybeTime               bool  // the time column is called T, as a temperature may be
	// Slots, for coordinates of a cylinder or a sphere, tells which of the three each is.
	Slots []int
	// Masks mark the points at which the components are not to be trusted.
	Masks []int
	Doubt string
}

// All returns the columns that have a role: time, indices, coordinates, components and masks.
func (r Roles) All() []int {
	return slices.Concat(r.Time, r.Indices, r.Coordinates, r.Components, r.Masks)
}

// ErrUnnamed marks names that may be no header at all.
var ErrUnnamed = errors.New("cannot tell which columns are the coordinates")

// Find returns the column that the user calls by a name or a number.
func Find(names []string, name string) (int, error) {
	for _, same := range []func(string) bool{
		func(n string) bool { return n == name },
		func(n string) bool { return strings.EqualFold(n, strings.TrimSpace(name)) },
		func(n string) bool { return n != "" && parseLabel(n).plain == strings.ToLower(name) },
	} {
		if i := slices.IndexFunc(names, same); i >= 0 {
			if j := slices.IndexFunc(names[i+1:], same); j >= 0 {
				return 0, fmt.Errorf("columns %d and %d are both called %q: give a number", i+1, i+j+2, name)
			}
			return i, nil
		}
	}
	if n, err := strconv.Atoi(name); err == nil && n >= 1 && n <= len(names) {
		return n - 1, nil
	}
	if strings.Join(names, "") == "" {
		return 0, fmt.Errorf("there is no column %q: with no header, give a number from 1 to %d", name, len(names))
	}
	return 0, fmt.Errorf("there is no %q among %s", name, List(names))
}

// List quotes names for a message.
func List(names []string) string {
	var quoted []string
	for _, name := range names {
		if len(quoted) == 16 {
			quoted = append(quoted, "…")
			break
		}
		quoted = append(quoted, fmt.Sprintf("%.40q", name))
	}
	return strings.Join(quoted, ", ")
}

// chosen returns the roles that the user has given.
func (c Choice) chosen(names []string) (r Roles, err error) {
	find := func(wanted ...string) (columns []int) {
		for _, name := range wanted {
			if err != nil {
				break
			}
			var i int
			if i, err = Find(names, name); err == nil && slices.Contains(append(r.All(), columns...), i) {
				err = fmt.Errorf("store.Options gives column %d two roles", i+1)
			}
			columns = append(columns, i)
		}
		return columns
	}
	r.Coordinates = find(c.Coordinates...)
	r.Components = find(c.Components...)
	if c.Time != "" {
		r.Time = find(c.Time)
	}
	return r, err
}

// ByPosition gives roles to columns that have no names. Only those listed in
// numeric hold numbers.
func ByPosition(width int, numeric []int, c Choice) (Roles, error) {
	r, err := c.chosen(make([]string, width))
	if err != nil || r.Coordinates != nil && r.Components != nil {
		return r, err
	}
	free := slices.DeleteFunc(slices.Clone(numeric), func(i int) bool { return slices.Contains(r.All(), i) })
	switch n := len(free); {
	case r.Coordinates != nil && (n == 1 || n == len(r.Coordinates)):
		r.Components = free
	case r.Components != nil && n == len(r.Components) && n <= 3:
		r.Coordinates = free
	case r.Coordinates == nil && r.Components == nil && (n == 2 || n == 4 || n == 6):
		r.Coordinates, r.Components = free[:n/2], free[n/2:]
	default:
		return r, fmt.Errorf("cannot tell the %d columns apart without names: add a header such as t x y u v, or give their numbers as Time, Coordinates and Components in store.Options", len(numeric))
	}
	return r, nil
}

// A family is the columns that are named as components of one vector.
type family struct {
	name    string
	columns []int
	err     error // if they are not each there once
}

// ByName gives roles to named columns. With needCoordinates unset, they may be absent.
func ByName(names []string, c Choice, needCoordinates bool) (Roles, error) {
	r, err := c.chosen(names)
	if err != nil {
		return r, err
	}
	labels := make([]label, len(names))
	for i, name := range names {
		if !slices.Contains(r.All(), i) {
			labels[i] = parseLabel(name)
		}
	}
	if r.Coordinates == nil {
		r.findPolar(labels)
	}
	families := findFamilies(names, labels)
	if i := slices.IndexFunc(families, func(f family) bool { return f.name == position }); i >= 0 {
		if r.Coordinates == nil {
			if r.Coordinates, err = families[i].columns, families[i].err; err != nil {
				return r, fmt.Errorf("%w: name the Coordinates in store.Options", err)
			}
		}
		families = slices.Delete(families, i, i+1)
	}
	if r.Coordinates == nil && needCoordinates || len(r.Coordinates) > 3 {
		return r, fmt.Errorf("%w, among %s: call them x, y and z, or r, theta and phi, or name the Coordinates in store.Options", ErrUnnamed, List(names))
	}
	if err := r.findTime(names, labels); err != nil {
		return r, err
	}
	called := func(plain string) int {
		return slices.IndexFunc(labels, func(l label) bool { return l.plain == plain })
	}
	if i, j := called("i"), called("j"); i >= 0 && j >= 0 && len(r.Coordinates) == 2 && r.Slots == nil {
		r.Indices = []int{i, j}
	}
	if r.Components == nil {
		if err := r.findComponents(names, labels, families); err != nil {
			return r, fmt.Errorf("%w: name the Components in store.Options", err)
		}
	}
	r.compareUnits(names)
	return r, nil
}

func findFamilies(names []string, labels []label) (families []family) {
	number := map[string]int{}
	for i, l := range labels {
		if l.family == "" {
			continue
		}
		if _, seen := number[l.family]; !seen {
			number[l.family], families = len(families), append(families, family{name: l.family})
		}
		f := &families[number[l.family]]
		f.columns = append(f.columns, i)
	}
	for i := range families {
		f := &families[i]
		// Beside x and y, an x0 or an x1 is something else.
		if lettered := slices.DeleteFunc(slices.Clone(f.columns), func(i int) bool { return labels[i].digit }); len(lettered) > 1 {
			f.columns = lettered
		}
		slices.SortStableFunc(f.columns, func(a, b int) int { return labels[a].place - labels[b].place })
		first := labels[f.columns[0]]
		base := 0
		if first.digit {
			base = min(first.place, 1)
		}
		for k, column := range f.columns {
			if place := labels[column].place; k > 0 && place == labels[f.columns[k-1]].place {
				f.err = fmt.Errorf("columns %d (%.40q) and %d (%.40q) cannot be told apart", f.columns[k-1]+1, names[f.columns[k-1]], column+1, names[column])
				break
			} else if place != base+k && f.err == nil {
				f.err = fmt.Errorf("there is %.40q, but not all that come before it in the vector", names[column])
			}
		}
	}
	return families
}

func (r *Roles) findTime(names []string, labels []label) error {
	if r.Time != nil {
		return nil
	}
	var capital []int
	for i, l := range labels {
		switch {
		case l.plain == "t" && strings.HasPrefix(strings.TrimLeft(names[i], `"' `), "T"):
			capital = append(capital, i)
		case timeWord.MatchString(l.plain):
			r.Time = append(r.Time, i)
		}
	}
	if r.Time == nil {
		r.Time, r.MaybeTime = capital, true
	}
	if len(r.Time) > 1 {
		return fmt.Errorf("either of columns %d and %d may be the time: name the Time in store.Options", r.Time[0]+1, r.Time[1]+1)
	}
	return nil
}

// findComponents takes the one vector with a usual name, or else the one vector,
// or else the one column that is left.
func (r *Roles) findComponents(names []string, labels []label, families []family) error {
	vectors := slices.DeleteFunc(families, func(f family) bool { return len(f.columns) < 2 })
	if usual := slices.DeleteFunc(slices.Clone(vectors), func(f family) bool { return f.name != uvw && !vectorWord.MatchString(f.name) }); len(usual) > 0 {
		vectors = usual
	} else if slices.ContainsFunc(labels, func(l label) bool { return l.family == uvw || vectorWord.MatchString(l.plain) }) {
		vectors = nil // Part of the vector is there, so another is not meant.
	}
	switch len(vectors) {
	case 0:
	case 1:
		r.Components = vectors[0].columns
		return vectors[0].err
	default:
		return fmt.Errorf("there are several vectors, one with %.40q and one with %.40q", names[vectors[0].columns[0]], names[vectors[1].columns[0]])
	}
	var rest []string
	for i, l := range labels {
		if l.plain != "" && l.family != position && !slices.Contains(r.All(), i) {
			rest, r.Components = append(rest, names[i]), []int{i}
		}
	}
	switch {
	case len(rest) == 0 && r.MaybeTime && r.Time != nil:
		r.Components, r.Time = r.Time, nil
	case len(rest) == 0:
		return errors.New("there are coordinates, but no values")
	case len(rest) > 1:
		return fmt.Errorf("cannot tell which of %s are the components, as it could with u, v and w", List(rest))
	}
	return nil
}

// compareUnits doubts lengths in different units, since nothing is converted.
func (r *Roles) compareUnits(names []string) {
	first := ""
	for _, i := range slices.Concat(r.Coordinates, r.Components) {
		switch length := parseLabel(names[i]).length(); {
		case length == "":
		case first == "":
			first = names[i]
		case length != parseLabel(first).length():
			r.Doubt = fmt.Sprintf("%.40q and %.40q have different units of length, and no unit is converted", first, names[i])
		}
	}
}

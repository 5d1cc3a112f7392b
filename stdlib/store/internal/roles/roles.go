// Package roles tells from their names which of a file's columns or arrays are the coordinates, the
// time, the components and the masks. These are the rules for every format.
package roles

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// An Item is a column or an array.
type Item struct {
	// Name is what the user calls it, and Label what the rules go by. With no label it is taken only by its name.
	Name, Label string
	// Vector tells that it holds several components.
	Vector bool
}

// Roles tell which item is what, counting from 0.
type Roles struct {
	Coordinates, Components []int
	Time                    []int // none or one
	Indices                 []int // none, or i and j
	MaybeTime               bool  // the time column is called T, as a temperature may be
	// Slots, for coordinates of a cylinder or a sphere, tells which of the three each is.
	Slots []int
	// Axes tells which of x, y and z each coordinate is, and Along the same of each
	// component. Either is nil if the names do not tell.
	Axes, Along []int
	// Masks mark the points at which the components are not to be trusted, each in one of the Senses.
	Masks  []int
	Senses []Sense
	// Others name the vectors that were passed over.
	Others []string
	Doubt  string
}

// All returns the items that have a role: time, indices, coordinates, components and masks.
func (r Roles) All() []int {
	return slices.Concat(r.Time, r.Indices, r.Coordinates, r.Components, r.Masks)
}

// ErrUnnamed marks names that may be no header at all.
var ErrUnnamed = errors.New("cannot tell which are the coordinates")

// ByName is [Find] for plain columns.
func ByName(names []string, c Choice, needCoordinates bool) (Roles, error) {
	items := make([]Item, len(names))
	for i, name := range names {
		items[i] = Item{Name: name, Label: name}
	}
	return Find(items, c, needCoordinates)
}

// Find gives roles to items. With needCoordinates unset, those may be absent.
// With an error it still returns the roles that it had found.
func Find(items []Item, c Choice, needCoordinates bool) (Roles, error) {
	r, err := c.chosen(items)
	if err != nil {
		return r, err
	}
	names, labels := namesOf(items), make([]label, len(items))
	for i, item := range items {
		if !slices.Contains(r.All(), i) {
			labels[i] = parseLabel(item.Label)
		}
	}
	if r.Coordinates == nil {
		r.findPolar(labels)
	}
	if r.Coordinates == nil {
		if err := r.findCoordinates(names, labels); err != nil {
			return r, fmt.Errorf("%w: name the Coordinates in store.Options", err)
		}
	}
	if r.Coordinates == nil && needCoordinates || len(r.Coordinates) > 3 {
		return r, fmt.Errorf("%w, among %s: call them x, y and z, or r, theta and phi, or name the Coordinates in store.Options",
			ErrUnnamed, List(names))
	}
	if err := r.findTime(items, labels); err != nil {
		return r, err
	}
	r.findIndices(labels)
	r.findMasks(labels, c)
	if r.Slots == nil {
		r.Axes = directions(items, r.Coordinates)
	}
	if r.Components != nil {
		r.Along = directions(items, r.Components)
	} else if err := r.findComponents(items, labels); err != nil {
		return r, fmt.Errorf("%w: name the Components in store.Options", err)
	}
	r.compareUnits(names)
	return r, nil
}

func namesOf(items []Item) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = item.Name
	}
	return names
}

// findCoordinates takes x, y and z; or two of them that span a plane.
func (r *Roles) findCoordinates(names []string, labels []label) error {
	for _, f := range findFamilies(labels) {
		if f.name == position {
			r.Coordinates = f.columns
			return f.check(names, []int{0, 2}, []int{1, 2})
		}
	}
	return nil
}

func (r *Roles) findIndices(labels []label) {
	called := func(plain string) int {
		return slices.IndexFunc(labels, func(l label) bool { return l.plain == plain })
	}
	if i, j := called("i"), called("j"); i >= 0 && j >= 0 && len(r.Coordinates) == 2 && r.Slots == nil {
		r.Indices = []int{i, j}
	}
}

func (r *Roles) findTime(items []Item, labels []label) error {
	if r.Time != nil {
		return nil
	}
	var capital []int
	for i, l := range labels {
		switch {
		case l.plain == "t" && strings.HasPrefix(strings.TrimLeft(items[i].Label, `"' `), "T"):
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

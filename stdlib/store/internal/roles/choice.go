package roles

import (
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
	// Mask is a name, which "!" may precede, or [NoMask].
	Mask string
}

// find returns the item that the user calls by a name or a number.
func find(items []Item, name string) (int, error) {
	names := namesOf(items)
	for _, same := range []func(Item) bool{
		func(item Item) bool { return item.Name == name },
		func(item Item) bool { return strings.EqualFold(item.Name, strings.TrimSpace(name)) },
		func(item Item) bool { return item.Label != "" && parseLabel(item.Label).plain == strings.ToLower(name) },
	} {
		if i := slices.IndexFunc(items, same); i >= 0 {
			if j := slices.IndexFunc(items[i+1:], same); j >= 0 {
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
		if name == "" {
			continue
		}
		if len(quoted) == 16 {
			quoted = append(quoted, "…")
			break
		}
		quoted = append(quoted, fmt.Sprintf("%.40q", name))
	}
	return strings.Join(quoted, ", ")
}

// chosen returns the roles that the user has given.
func (c Choice) chosen(items []Item) (r Roles, err error) {
	findAll := func(wanted ...string) (columns []int) {
		for _, name := range wanted {
			if err != nil {
				break
			}
			var i int
			if i, err = find(items, name); err == nil && slices.Contains(append(r.All(), columns...), i) {
				err = fmt.Errorf("store.Options gives column %d two roles", i+1)
			}
			columns = append(columns, i)
		}
		return columns
	}
	r.Coordinates = findAll(c.Coordinates...)
	r.Components = findAll(c.Components...)
	if c.Time != "" {
		r.Time = findAll(c.Time)
	}
	if c.Mask != "" && c.Mask != NoMask {
		name, marksGood := strings.CutPrefix(c.Mask, "!")
		r.Masks, r.Senses = findAll(name), []Sense{NonzeroIsBad}
		if marksGood {
			r.Senses[0] = ZeroIsBad
		}
	}
	return r, err
}

// ByPosition gives roles to columns that have no names. Only those listed in
// numeric hold numbers.
func ByPosition(width int, numeric []int, c Choice) (Roles, error) {
	r, err := c.chosen(make([]Item, width))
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

package roles

import (
	"fmt"
	"slices"
)

// A family is the columns that are named as components of one vector.
type family struct {
	name    string
	columns []int
	along   []int // the direction of each: 0 for x
}

func findFamilies(labels []label) (families []family) {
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
		base := 0
		if first := labels[f.columns[0]]; first.digit {
			base = min(first.place, 1)
		}
		for _, column := range f.columns {
			f.along = append(f.along, labels[column].place-base)
		}
	}
	return families
}

// check returns an error unless the family's directions are x, y, … with no gap, or are those of one of some planes.
func (f family) check(names []string, planes ...[]int) error {
	for k := 1; k < len(f.along); k++ {
		if f.along[k] == f.along[k-1] {
			a, b := f.columns[k-1], f.columns[k]
			return fmt.Errorf("columns %d (%.40q) and %d (%.40q) cannot be told apart", a+1, names[a], b+1, names[b])
		}
	}
	if slices.ContainsFunc(planes, func(plane []int) bool { return slices.Equal(f.along, slices.Sorted(slices.Values(plane))) }) {
		return nil
	}
	for k, direction := range f.along {
		if direction != k {
			return fmt.Errorf("there is %.40q, but not all that come before it in the vector", names[f.columns[k]])
		}
	}
	return nil
}

// directions returns that of each chosen item, or nil unless their names give each a direction of its own.
func directions(items []Item, chosen []int) (along []int) {
	countsFromZero := slices.ContainsFunc(items, func(item Item) bool {
		l := parseLabel(item.Label)
		return len(chosen) > 0 && l.digit && l.place == 0 && l.family == parseLabel(items[chosen[0]].Label).family
	})
	for _, i := range chosen {
		l := parseLabel(items[i].Label)
		direction := l.place
		if l.digit && !countsFromZero {
			direction--
		}
		if l.family == "" || direction < 0 || direction > 2 || slices.Contains(along, direction) {
			return nil
		}
		along = append(along, direction)
	}
	return along
}

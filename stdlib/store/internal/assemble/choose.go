package assemble

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

var (
	pointsWord    = regexp.MustCompile(`(?i)^(points|positions|coordinates|coords|xy|xyz)$`)
	componentWord = regexp.MustCompile(`(?i)^n?(c|comp|components?|vec|vector|dim|direction)$`)
)

// choose gives the variables their roles.
func (j *job) choose() (roles.Roles, error) {
	if j.file.Roles != nil {
		return *j.file.Roles, j.file.Uncertain
	}
	variables, choice := j.file.Variables, j.Choice
	if len(variables) == 0 {
		return roles.Roles{}, errors.New("it holds no arrays")
	}
	if len(variables) > dataset.MaxVariables {
		return roles.Roles{}, fmt.Errorf("it holds %d arrays, beyond the limit of %d", len(variables), dataset.MaxVariables)
	}
	if choice.Components == nil && j.own != nil {
		choice.Components = []string{ValuesKey}
	}
	if namesPolarAxes(variables, choice.Coordinates) {
		choice.Coordinates = nil // They are then found by their aliases, with their meaning.
	}
	items := itemsOf(variables)
	if slices.ContainsFunc(variables, func(v dataset.Variable) bool { return v.Dimensions != nil && !v.Aside }) {
		keepOneGrid(items, variables, choice)
	} else {
		choice = j.readShapes(items, choice)
	}
	r, err := roles.Find(items, choice, j.Grid == nil || j.Resample)
	if errors.Is(err, roles.ErrUnnamed) {
		return r, fmt.Errorf("%w; if it has none, give their grid as Options.Grid", err)
	}
	if err == nil && r.MaybeTime && len(r.Time) == 1 && !isList(variables[r.Time[0]].Shape) {
		r.Time = nil
	}
	return r, err
}

// namesPolarAxes reports whether the first of the chosen coordinates is one that the format makes a radius.
func namesPolarAxes(variables []dataset.Variable, chosen []string) bool {
	return len(chosen) > 1 && slices.ContainsFunc(variables, func(v dataset.Variable) bool {
		return v.Alias == "r" && strings.EqualFold(v.Name, chosen[0])
	})
}

// isList reports whether a shape has one index, apart from those that take a single value.
func isList(shape []int) bool { return len(shape) > 0 && slices.Max(shape) == count(shape) }

// count returns the number of values in a shape, or 0 if that is beyond the limit.
func count(shape []int) int {
	n, _ := array.Count(shape...) // Reading the variable reports the error.
	return n
}

// itemsOf returns the variables as the rules for names see them.
func itemsOf(variables []dataset.Variable) []roles.Item {
	items := make([]roles.Item, len(variables))
	for i, v := range variables {
		label := v.Name
		if v.Group {
			label = label[strings.LastIndex(label, "/")+1:]
		}
		if v.Alias != "" {
			label = v.Alias
		}
		// Of the single numbers, which are settings, only a time matters, or the one point of an axis.
		isSetting := count(v.Shape) == 1 && v.Alias == "" && len(v.Dimensions) == 0 && !roles.IsTime(label) &&
			(len(v.Shape) == 0 || !slices.Contains([]string{"x", "y", "z"}, roles.Plain(label)))
		if v.Aside || v.Read == nil || isSetting {
			label = ""
		}
		items[i] = roles.Item{Name: v.Name, Label: label, Vector: componentIndex(v.Dimensions, v.Shape) >= 0}
	}
	return items
}

// componentIndex returns which of some named dimensions runs over components, or −1.
func componentIndex(dimensions []string, shape []int) int {
	for k, name := range dimensions {
		if name == dataset.Component || componentWord.MatchString(name) && shape[k] <= 3 {
			return k
		}
	}
	return -1
}

// keepOneGrid hides the items that do not belong to the grid of the components, as the coordinates
// of the points do not to values in the cells. If the components are not certain, it hides only doubles.
func keepOneGrid(items []roles.Item, variables []dataset.Variable, choice roles.Choice) {
	all, seen, doubled := slices.Clone(items), map[string]bool{}, map[string]bool{}
	for i, v := range variables {
		isCoordinate := v.Alias != "" && !slices.Contains([]string{"u", "v", "w"}, v.Alias) && items[i].Label != ""
		if isCoordinate && seen[v.Alias] {
			items[i].Label, doubled[v.Alias] = "", true
		}
		seen[v.Alias] = seen[v.Alias] || isCoordinate
	}
	r, err := roles.Find(items, choice, false)
	if err != nil {
		return
	}
	copy(items, all)
	grid := variables[r.Components[0]].Dimensions
	for i, v := range variables {
		for k, dimension := range v.Dimensions {
			foreign := !slices.Contains(grid, dimension) && (v.Shape[k] > 1 || doubled[v.Alias])
			if foreign && !items[i].Vector && !slices.Contains(r.Components, i) && !roles.IsVectorPart(items[i].Label) {
				items[i] = roles.Item{}
			}
		}
	}
}

// readShapes learns from the shapes of bare arrays what their names do not tell: which hold all the points or several
// components, and which are no masks for lack of size.
func (j *job) readShapes(items []roles.Item, choice roles.Choice) roles.Choice {
	variables := j.file.Variables
	var tables []string
	for i, v := range variables {
		if len(v.Shape) == 2 && v.Shape[1] <= 3 && pointsWord.MatchString(items[i].Label) {
			tables = append(tables, v.Name)
		}
	}
	if choice.Coordinates == nil && len(tables) == 1 {
		choice.Coordinates = tables
	}
	preferMeshes(items, variables)

	r, _ := roles.Find(items, choice, false) // It finds the coordinates and the time, even if not the components.
	points, times := j.countPoints(r.Coordinates), 1
	if r.Time != nil && isList(variables[r.Time[0]].Shape) {
		times = count(variables[r.Time[0]].Shape)
	}
	inFamily := roles.InFamilies(items)
	for i, v := range variables {
		n := count(v.Shape)
		isScalar := n == points || n == points*times || inFamily[i]
		isStack := slices.ContainsFunc([]int{2, 3}, func(c int) bool { return n == c*points || n == c*points*times })
		items[i].Vector = isStack && !isScalar && len(v.Shape) > 1
		if slices.Contains(r.Masks, i) && choice.Mask == "" && points > 0 && n%points != 0 {
			items[i].Label = ""
		}
	}
	return choice
}

// preferMeshes hides an axis that the file also holds as an array of all the points, whose order of indices is certain.
func preferMeshes(items []roles.Item, variables []dataset.Variable) {
	meshes := map[string]bool{}
	for i, v := range variables {
		if len(v.Shape) > 1 && !isList(v.Shape) {
			meshes[roles.Plain(items[i].Label)] = true
		}
	}
	for i, v := range variables {
		name := roles.Plain(items[i].Label)
		if len(name) == 1 && strings.Contains(axisNames, name) && meshes[name] && isList(v.Shape) {
			items[i].Label = ""
		}
	}
}

// countPoints returns how many points some coordinates give, or the Grid if there are none.
func (j *job) countPoints(coordinates []int) int {
	if len(coordinates) == 0 {
		if j.Grid == nil {
			return 0
		}
		return j.Grid.Len()
	}
	first, largest := j.file.Variables[coordinates[0]].Shape, 0
	if len(coordinates) == 1 && len(first) == 2 && !isList(first) && first[1] <= 3 {
		return first[0]
	}
	var sizes []int
	for _, i := range coordinates {
		if !isList(j.file.Variables[i].Shape) && count(j.file.Variables[i].Shape) > 1 {
			return count(j.file.Variables[i].Shape)
		}
		sizes = append(sizes, count(j.file.Variables[i].Shape))
	}
	for _, v := range j.file.Variables {
		largest = max(largest, count(v.Shape))
	}
	if product := count(sizes); product > 0 && product <= largest {
		return product
	}
	return sizes[0] // They are the columns of a table.
}

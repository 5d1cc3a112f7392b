package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// This file tells the columns of a PIV export that has no header from their values.
// They are x, y, u and v, and then flags and measures of quality.

const (
	pivColumns = 4
	// mostPIVColumns is as many as are looked at.
	mostPIVColumns = 7
)

// mayBePIV reports whether a row with no header, and the user's word on it, allow such an export.
func mayBePIV(row []string, c roles.Choice) bool {
	allows := func(chosen []string, usual ...string) bool { return chosen == nil || slices.Equal(chosen, usual) }
	return len(row) > pivColumns && shapeOf(row[:pivColumns]).numbers == pivColumns &&
		c.Time == "" && allows(c.Coordinates, "1", "2") && allows(c.Components, "3", "4")
}

// settlePIV gives the columns their roles, now that their values are known.
func (t *Table) settlePIV(c roles.Choice) error {
	values := func(i int) []float64 { return t.column(i).values }
	isPlane := fillPlane(values(0), values(1))
	hasZ := t.layout.most == 6 && len(t.roles.Coordinates) == 3
	if hasZ && (!isPlane || isConstant(values(2))) {
		if isPlane && isFlags(values(5)) && !isConstant(values(5)) {
			t.doubts = append(t.doubts, "it has no header, and is taken as x, y, z, u, v, w: if its last column is a mask, add the header x y u v flags mask")
		}
		return nil
	}
	var names []string
	switch {
	case t.origin.program == pivLab:
		names = t.pivLabNames()
	case isPlane && t.layout.most <= mostPIVColumns:
		names = t.flagNames(c)
	}
	if names == nil && hasZ {
		return fmt.Errorf("line %d: its first two columns fill a grid by themselves, so the third is no z: add a header such as x y u v p q, "+
			"or give the numbers of the Coordinates, Components and Mask in store.Options", t.lines[0])
	}
	if names == nil {
		return t.layout.unnamed
	}
	found, err := roles.ByName(names, c, true)
	if err != nil {
		return err
	}
	if t.origin.program != pivLab && (c.Components == nil || c.Mask == "") {
		found.Doubt = "it has no header, and is taken for a PIV export with the columns " + strings.Join(names, ", ")
	}
	t.roles, t.layout.names = found, names
	return nil
}

// pivLabNames are x, y, u, v; w, from two cameras; and the type of the vector, which old releases lack. Derivatives may follow.
func (t *Table) pivLabNames() []string {
	names := []string{"x", "y", "u", "v"}
	switch {
	case t.isVectorType(4):
		return append(names, "Vector type")
	case t.layout.most > 5 && t.isVectorType(5):
		return append(names, "w", "Vector type")
	}
	return names
}

// isVectorType reports whether a column may be PIVlab's, which is 0 only where u is NaN.
func (t *Table) isVectorType(column int) bool {
	types, u := t.column(column).values, t.column(2).values
	for row, v := range types {
		if v == 0 && !math.IsNaN(u[row]) {
			return false
		}
	}
	return isFlags(types)
}

// flagNames returns the names if some of the further columns are flags, and the rest may be ratios of signal to noise.
func (t *Table) flagNames(c roles.Choice) []string {
	names, hasFlags := []string{"x", "y", "u", "v"}, false
	for i := pivColumns; i < t.layout.most; i++ {
		values, name := t.column(i).values, "sig2noise"
		switch {
		case isConstant(values) && values[0] != 0:
			// It marks nothing, and may as well be a w or a density.
		case i == pivColumns && t.isVectorType(i):
			name, hasFlags = "Vector type", true
		case isFlags(values) && hasFlags:
			name = "mask"
		case isFlags(values):
			name, hasFlags = "flags", true
		case slices.ContainsFunc(values, func(v float64) bool { return v < 0 }) && c.Components == nil:
			return nil
		}
		names = append(names, name)
	}
	if !hasFlags {
		return nil
	}
	return names
}

func isFlags(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != 0 && v != 1 && v != 2 && v != 3 })
}

func isConstant(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != values[0] })
}

// fillPlane reports whether the points fill at least half of a grid in x and y, and are too few to lie on it twice.
func fillPlane(x, y []float64) bool {
	xs, ys := map[float64]bool{}, map[float64]bool{}
	for row := range x {
		xs[x[row]], ys[y[row]] = true, true
		if len(xs)*len(ys) > 2*len(x) {
			return false
		}
	}
	return len(xs) > 1 && len(ys) > 1 && len(xs)*len(ys) >= len(x)
}

// nonzeroVectors returns a mask that is 0 where all the components are, as DaVis writes masked and rejected vectors.
func (t *Table) nonzeroVectors() []float64 {
	mask := make([]float64, len(t.lines))
	for _, i := range t.roles.Components {
		for row, v := range t.column(i).values {
			if v != 0 {
				mask[row] = 1
			}
		}
	}
	return mask
}

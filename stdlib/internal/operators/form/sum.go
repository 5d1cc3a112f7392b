package form

import "slices"

// A monomial is a coefficient, times a line on each axis, times an operand.
// Lines on different axes commute, so D_x D_y and D_y D_x are one monomial.
type monomial struct {
	coef    *Coefficient
	lines   [3]*Line
	operand *Operand
}

// A sum is a symbolic scalar. No two of its monomials are alike, and it never changes.
type sum []monomial

// find returns the index of the monomial that differs from m only in its coefficient, or −1.
func (s sum) find(m monomial) int {
	return slices.IndexFunc(s, func(n monomial) bool {
		return n.operand == m.operand && slices.EqualFunc(n.lines[:], m.lines[:], (*Line).Equal)
	})
}

func (s sum) plus(t sum) sum {
	result := slices.Clone(s)
	for _, m := range t {
		i := result.find(m)
		if i < 0 {
			result = append(result, m)
		} else {
			result[i].coef = result[i].coef.AddScaled(1, m.coef)
		}
	}
	return slices.DeleteFunc(result, func(m monomial) bool { return m.coef.IsZero() })
}

func (s sum) times(c *Coefficient) sum {
	var result sum
	for _, m := range s {
		m.coef = m.coef.Times(c)
		if !m.coef.IsZero() {
			result = append(result, m)
		}
	}
	return result
}

// ratio returns the r with s = r·t, or 0 if there is none.
func (s sum) ratio(t sum) (ratio float64) {
	if len(s) != len(t) {
		return 0
	}
	for _, m := range s {
		i := t.find(m)
		if i < 0 {
			return 0
		}
		r := m.coef.Ratio(t[i].coef)
		if r == 0 || ratio != 0 && !nearlyEqual(r, ratio) {
			return 0
		}
		ratio = r
	}
	return ratio
}

// outerAxis returns the axis of the line to apply last. That is a boundary term,
// which is cheap there. On data the boundary term goes first instead, since
// data need not exist away from the face.
func (m monomial) outerAxis() int {
	wantBoundary := m.operand.Data == nil
	axis := slices.IndexFunc(m.lines[:], func(l *Line) bool { return l != nil && l.IsBoundary() == wantBoundary })
	if axis < 0 {
		axis = slices.IndexFunc(m.lines[:], func(l *Line) bool { return l != nil })
	}
	return max(axis, 0)
}

package roles

import (
	"regexp"
	"slices"
)

// NoMask, as the Mask of a [Choice], takes all values as data.
const NoMask = "none"

// A Sense tells which values of a mask mark a bad point.
type Sense int

const (
	// NonzeroIsBad is that of OpenPIV's flags and mask, and of NumPy.
	NonzeroIsBad Sense = iota
	// ZeroIsBad is that of DaVis's isValid.
	ZeroIsBad
	// PositiveIsGood is that of Insight's CHC.
	PositiveIsGood
	// OneIsGood is that of PIVlab's vector type. So is 3, a vector from the second peak of the correlation.
	OneIsGood
	// Unclear is for a name that shows a mask, but not how to read it.
	Unclear
)

// Marks reports whether a value of a mask marks its point as bad. A NaN always does.
func (s Sense) Marks(v float64) bool {
	switch s {
	case ZeroIsBad:
		return !(v < 0 || v > 0)
	case PositiveIsGood:
		return !(v > 0)
	case OneIsGood:
		return v != 1 && v != 3
	}
	return v != 0
}

var maskWords = [...]*regexp.Regexp{
	NonzeroIsBad:   regexp.MustCompile(`^(is[ _]?)?(flags?|flagged|mask|masked|invalid|outliers?|blanked)$`),
	ZeroIsBad:      regexp.MustCompile(`^((is[ _]?)?valid|iblank|vtkvalidpointmask)$`),
	PositiveIsGood: regexp.MustCompile(`^chc$`),
	OneIsGood:      regexp.MustCompile(`^(vector[ _]?type|typevector(_original|_filt(ered)?)?)$`),
	Unclear:        regexp.MustCompile(`mask|flag|valid|typevector|^(status|qc)$`),
}

// IsMask reports whether a name is that of a mask.
func IsMask(name string) bool {
	plain := Plain(name)
	return slices.ContainsFunc(maskWords[:], func(word *regexp.Regexp) bool { return word.MatchString(plain) })
}

// findMasks takes every item that is named as a mask, unless the user has had a word on that.
// In either case such an item is not left to be taken for data.
func (r *Roles) findMasks(labels []label, c Choice) {
	for i, l := range labels {
		sense := slices.IndexFunc(maskWords[:], func(word *regexp.Regexp) bool { return word.MatchString(l.plain) })
		if sense < 0 {
			continue
		}
		labels[i] = label{}
		if c.Mask == "" {
			r.Masks, r.Senses = append(r.Masks, i), append(r.Senses, Sense(sense))
		}
	}
}

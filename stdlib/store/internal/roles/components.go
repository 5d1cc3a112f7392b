package roles

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A kind is what a vector's name says that it is.
type kind int

const (
	flow kind = iota
	magnetic
	// unknown may be the flow under a name of the file's own.
	unknown
	// obscure is named like a flow, with a word that may mean anything. It is never taken, but it is a rival.
	obscure
	// companion goes with a magnetic field, as a current does.
	companion
	// derived is a statistic or a derivative of some other vector.
	derived
)

var (
	magneticWord  = regexp.MustCompile(`^(b|magnetic[ _-]?field)$`)
	companionWord = regexp.MustCompile(`^(a|e|h|j|current.*|electric.*|(vector[ _-]?)?potential)$`)
	derivedWord   = regexp.MustCompile(`rms|std|sdev|sigma|variance|(^|[\W_])(var|sd|rot|err|res)($|[\W_])|error|uncert|fluct|prime|['′]|` +
		`vort|omega|ω|curl|grad|deriv|stress|strain|resid|accel|normals|^d.*d$|d[xyzt]$`)

	// qualified matches a component with a word after or before it, as in Umean, ux_avg and meanU.
	qualified = regexp.MustCompile(`^(?:([uvb])([xyz])|([uvw]))[\s_:.-]*(.+)$|^(mean|avg|ave)[\s_:.-]*([uvw])$`)
	// harmless words leave a vector what it was.
	harmless = regexp.MustCompile(`^(mean|av[ge]?|average|bar|filt(ered)?|smooth(ed)?|orig(inal)?|interp(olated)?)$`)
)

func kindOf(word string) kind {
	switch {
	case magneticWord.MatchString(word):
		return magnetic
	case word == uvw || vectorWord.MatchString(word):
		return flow
	case companionWord.MatchString(word):
		return companion
	case derivedWord.MatchString(word):
		return derived
	}
	return unknown
}

// A candidate is a vector that could be taken: a family of columns, or one stacked array.
type candidate struct {
	family
	kind kind
}

// findCandidates returns all the vectors.
func findCandidates(items []Item, labels []label) (all []candidate) {
	plain, loose := slices.Clone(labels), make([]label, len(labels))
	kinds := map[string]kind{}
	for i, l := range labels {
		if items[i].Vector {
			plain[i] = label{}
			if l.plain != "" {
				all = append(all, candidate{family{name: l.plain, columns: []int{i}}, kindOf(l.plain)})
			}
		} else if m := qualified.FindStringSubmatch(l.plain); m != nil && l.family == "" {
			vector, letter, word := m[1], m[2]+m[3]+m[6], m[4]+m[5]
			loose[i] = label{family: vector + " " + word, place: strings.Index("xyzuvw", letter) % 3}
			kinds[loose[i].family] = kindOfQualified(word)
		}
	}
	for _, f := range findFamilies(plain) {
		if len(f.columns) > 1 && f.name != position {
			all = append(all, candidate{f, kindOf(f.name)})
		}
	}
	for _, f := range findFamilies(loose) {
		if len(f.columns) > 1 {
			all = append(all, candidate{f, kinds[f.name]})
		}
	}
	slices.SortFunc(all, func(a, b candidate) int { return a.columns[0] - b.columns[0] })
	return all
}

func kindOfQualified(word string) kind {
	switch {
	case harmless.MatchString(word):
		return unknown
	case derivedWord.MatchString(word):
		return derived
	}
	return obscure
}

// certain returns the one candidate that must be meant, if there is one. A flow under a usual name yields only
// to another, or to B. B yields to whatever may be the flow. Any other must be alone, but for derived ones.
func certain(all []candidate, partOfFlow bool) (chosen candidate, ok bool) {
	ofKinds := func(kinds ...kind) []candidate {
		return slices.DeleteFunc(slices.Clone(all), func(c candidate) bool { return !slices.Contains(kinds, c.kind) })
	}
	rivals := ofKinds(unknown, obscure, companion)
	switch {
	case len(ofKinds(flow)) > 0:
		rivals = ofKinds(flow, magnetic)
	case len(ofKinds(magnetic)) > 0:
		rivals = ofKinds(magnetic, unknown, obscure)
	case partOfFlow && len(rivals) == 1 && len(rivals[0].columns) > 1:
		return candidate{}, false // Part of the flow is there, so another vector is not meant.
	}
	if len(rivals) != 1 || rivals[0].kind == obscure {
		return candidate{}, false
	}
	return rivals[0], true
}

// findComponents takes the vector that is certain or, if there is no vector, the one column that is left.
func (r *Roles) findComponents(items []Item, labels []label) error {
	names, candidates := namesOf(items), findCandidates(items, labels)
	partOfFlow := slices.ContainsFunc(labels, func(l label) bool { return l.family == uvw || vectorWord.MatchString(l.plain) })
	chosen, ok := certain(candidates, partOfFlow)
	for _, c := range candidates {
		if !ok || c.columns[0] != chosen.columns[0] {
			r.Others = append(r.Others, c.describe(names))
		}
	}
	switch {
	case ok:
		r.Components, r.Along = chosen.columns, chosen.along
		return chosen.check(names, r.Axes)
	case len(candidates) > 1:
		return fmt.Errorf("there are several vectors, and none is certain to be meant: %s", strings.Join(r.Others[:min(len(r.Others), 8)], ", or "))
	case len(candidates) == 1:
		return fmt.Errorf("its one vector, %s, is not certain to be the flow or the field, among %s", r.Others[0], List(names))
	}
	return r.findScalar(names, labels)
}

// describe writes the candidate as the user would in the options.
func (c candidate) describe(names []string) string {
	var own []string
	for _, i := range c.columns {
		own = append(own, names[i])
	}
	return "{" + List(own) + "}"
}

func (r *Roles) findScalar(names []string, labels []label) error {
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

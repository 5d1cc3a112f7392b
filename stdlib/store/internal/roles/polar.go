package roles

import (
	"regexp"
	"slices"
	"strings"
)

var (
	greek          = strings.NewReplacer("θ", "theta", "φ", "phi", `\`, "")
	polarComponent = regexp.MustCompile(`^(.+?)[\s_:.-]*(r|theta|phi|z)$`)
)

// findPolar takes the coordinates of a cylinder or a sphere, if there is an r with
// a theta, a phi or a z, and no x. It then labels the components along them.
func (r *Roles) findPolar(labels []label) {
	column := func(name string) int {
		return slices.IndexFunc(labels, func(l label) bool { return greek.Replace(l.plain) == name })
	}
	names := []string{"r", "theta", "phi"}
	switch {
	case column("theta") < 0:
		names = []string{"r", "phi", "z"}
	case column("z") >= 0:
		names[2] = "z"
	}
	var columns, slots []int
	for slot, name := range names {
		if i := column(name); i >= 0 {
			columns, slots = append(columns, i), append(slots, slot)
		}
	}
	isX := func(l label) bool { return l.family == position && l.place == 0 }
	if column("r") < 0 || len(columns) < 2 || slices.ContainsFunc(labels, isX) {
		return
	}
	r.Coordinates, r.Slots = columns, slots
	for i, l := range labels {
		// A Cartesian component, or a bare u, v or w, is no component along these.
		labels[i].family, labels[i].digit = "", false
		m := polarComponent.FindStringSubmatch(greek.Replace(l.plain))
		if m != nil && slices.Contains(names, m[2]) && !slices.Contains(columns, i) {
			labels[i].family, labels[i].place = m[1], slices.Index(names, m[2])
		}
	}
}

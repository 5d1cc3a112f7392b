package tecplot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/lattice"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// A series is zones that make one flow: frames on the same points, or one frame of several tiles.
type series struct {
	names  []string
	roles  roles.Roles
	frames [][]*zone
	times  []float64 // of the frames, or nil
	prefix string    // as "zone 2/", if the user has picked one
}

// findRoles finds the coordinates and the time. Any fault in the names is reported later, when the flow is chosen.
func (f *file) findRoles(choice roles.Choice) roles.Roles {
	found, _ := roles.ByName(f.names, roles.Choice{Coordinates: choice.Coordinates, Time: choice.Time}, false)
	return found
}

func (f *file) dataset(choice roles.Choice) (*dataset.Dataset, error) {
	s, zones := &series{names: f.names, roles: f.findRoles(choice)}, f.zones
	for i := range f.zones {
		if prefix := fmt.Sprintf("zone %d/", i+1); len(choice.Components) > 0 && strings.HasPrefix(choice.Components[0], prefix) {
			s.prefix, zones = prefix, f.zones[i:i+1]
		}
	}
	if err := s.arrange(zones); err != nil {
		return nil, err
	}
	d := &dataset.Dataset{Format: "Tecplot", Variables: s.variables()}
	for i, name := range f.names {
		if slices.ContainsFunc(zones, func(z *zone) bool { return z.columns[i].numbers == nil }) {
			d.Doubts = append(d.Doubts, fmt.Sprintf("%.40q is passive in a zone, where it counts as zero", name))
		}
	}
	return d, nil
}

// arrange makes frames or tiles of the zones.
func (s *series) arrange(zones []*zone) error {
	timed := slices.SortedFunc(slices.Values(zones), func(a, b *zone) int { return cmp.Compare(a.time, b.time) })
	for _, z := range timed {
		if z.hasTime {
			s.times = append(s.times, z.time)
		}
	}
	s.times = slices.Compact(s.times)
	hasTimeColumn := s.roles.Time != nil && !s.roles.MaybeTime

	switch {
	case len(zones) == 1 || (len(s.times) <= 1 || hasTimeColumn) && s.isLattice(zones):
		s.frames = [][]*zone{zones}
		if hasTimeColumn {
			s.times = nil
		}
	case slices.ContainsFunc(zones[1:], func(z *zone) bool { return !s.samePoints(z, zones[0]) }):
		return s.listZones(zones, "are neither one grid at several times nor tiles that fill one grid")
	case len(s.times) == len(zones):
		s.frames = slices.Collect(slices.Chunk(timed, 1))
	case len(s.times) > 1:
		return s.listZones(zones, "do not each have their own SOLUTIONTIME")
	default: // They are frames only if the user gives their interval.
		s.frames, s.times = slices.Collect(slices.Chunk(zones, 1)), nil
	}
	return nil
}

func (s *series) listZones(zones []*zone, fault string) error {
	var titles []string
	for i, z := range zones {
		titles = append(titles, cmp.Or(z.title, fmt.Sprint("zone ", i+1)))
	}
	return fmt.Errorf("its %d zones (%s) %s: to read one, name the Components in store.Options as in %.50q",
		len(zones), roles.List(titles), fault, "zone 2/"+s.names[len(s.names)-1])
}

// samePoints reports whether two zones have their values at the same places.
func (s *series) samePoints(a, b *zone) bool {
	if !slices.Equal(a.shape(), b.shape()) {
		return false
	}
	for i := range s.names {
		if a.isCentred(i) != b.isCentred(i) || a.count(i) != b.count(i) {
			return false
		}
	}
	for _, i := range s.roles.Coordinates {
		for p := range a.count(i) {
			if a.columns[i].at(p) != b.columns[i].at(p) {
				return false
			}
		}
	}
	return true
}

// isLattice reports whether the points of some zones fill a product of axes, as the rows of a table do.
// I and J, which many programs write the wrong way round, then do not matter.
func (s *series) isLattice(zones []*zone) bool {
	column := func(i int) ([]float64, error) { return gather(zones, i) }
	placing := roles.Roles{Coordinates: s.roles.Coordinates, Time: s.roles.Time}
	return !slices.ContainsFunc(zones, (*zone).hasCells) && fillGrid(placing, column)
}

// fillGrid reports whether some rows have each point of a grid once.
func fillGrid(r roles.Roles, column func(i int) ([]float64, error)) bool {
	valid := len(r.Coordinates) >= 1 && len(r.Coordinates) <= 3
	read := func(indices []int) (columns [][]float64) {
		for _, i := range indices {
			x, err := column(i)
			valid = valid && err == nil && len(x) > 0 && !slices.ContainsFunc(x, float.NotFinite)
			columns = append(columns, x)
		}
		return columns
	}
	rows := lattice.Rows{Coordinates: read(r.Coordinates), Indices: read(r.Indices), Where: func(int) string { return "" }}
	if len(r.Time) == 1 {
		rows.Time = read(r.Time)[0]
	}
	if !valid {
		return false
	}
	rows.Values = rows.Coordinates[:1]
	_, err := lattice.Arrange(rows)
	return err == nil
}

// Package survey looks at data that depends on time before a run steps over it.
//
// The estimate of a step's error knows the data only at the stages, so it cannot see an
// event between them, nor a period that divides the step. A survey samples each formula at
// a few points and very many times, and cuts the run into pieces on which it is smooth, and locates
// its jumps. A table needs no sampling, since it knows its own times.
//
// The result depends on the data and on the two ends of the run alone. So it is the same for
// a run that resumes, and for any number of processes.
package survey

import (
	"math"
	"reflect"
	"slices"
	"sort"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/internal/operators/canon"
)

// A Survey knows how long a step the data allows. The zero Survey allows any.
type Survey struct {
	// Peaks holds, for each formula and region, the time at which it is greatest.
	Peaks []float64

	// ShortestSeen is the length of the shortest event that is found wherever it is, if it is a few cells wide.
	// It is +Inf if the points of the survey are further apart than that.
	ShortestSeen float64

	tables     []table
	partitions [][]piece
	jumps      []float64 // sorted
}

// A table and a wrapper are sources with the methods that [field.Source] describes.
type (
	table   interface{ NextTime(t float64) float64 }
	wrapper interface{ Unwrap() []field.Source }
)

// A piece is an interval of time, with the longest step that may overlap it.
type piece struct{ from, to, longest float64 }

const (
	// A formula is sampled at the ends of fineIntervals. Even with their jitter, all
	// are shorter than a ten-thousandth of the run.
	fineIntervals = leafIntervals << 10
	// For events that cover little of the grid, it is sampled again at so many
	// times fewer times and more points.
	coarsening = 16
	// The coarse pass finds an event that lasts coarseEvent of the run.
	coarseEvent = 1.0 / 600
)

// New surveys the inputs from one time to another. Under MPI all processes call it together.
// Its only error is host.ErrInterrupted, once interrupted returns true.
func New(g *grid.Grid, inputs []canon.Input, from, to float64, interrupted func() bool) (*Survey, error) {
	s := &Survey{}
	var passes []pass
	for _, in := range merged(inputs) {
		if !s.addTables(in.Source) {
			continue
		}
		few := probeCount(g, in)
		points := choosePoints(g, in, coarsening*few)
		if len(points) == 0 {
			continue
		}
		s.ShortestSeen = max(s.ShortestSeen, coarseEvent*(to-from))
		if !isDense(g, in, len(points)) {
			s.ShortestSeen = math.Inf(1)
		}
		passes = addPass(passes, fineIntervals, newProbes(g, in.Source, points[:min(few, len(points))], interrupted))
		if len(points) > few {
			passes = addPass(passes, fineIntervals/coarsening, newProbes(g, in.Source, points, interrupted))
		}
	}
	for _, p := range passes {
		if err := s.take(p, from, to); err != nil {
			return nil, err
		}
	}
	slices.Sort(s.jumps)
	return s, nil
}

// A pass is one sampling of a formula through the run, in one region or several.
type pass struct {
	intervals int
	regions   []*probes
}

// addPass returns the passes with one more region. If that has few points, it joins others of its formula.
func addPass(passes []pass, intervals int, region *probes) []pass {
	for i, p := range passes {
		few := max(region.count, p.regions[0].count) <= edgeProbes
		if few && p.intervals == intervals && sameSource(region.source, p.regions[0].source) {
			passes[i].regions = append(p.regions, region)
			return passes
		}
	}
	return append(passes, pass{intervals, []*probes{region}})
}

// take makes a pass, and notes what it finds in each region.
func (s *Survey) take(p pass, from, to float64) error {
	records, err := newSampler(p.regions...).record(unevenTimes(from, to, p.intervals))
	if err != nil {
		return err
	}
	for k, region := range p.regions {
		c := cutter{probes: region, from: from, to: to}
		if err := c.cutRun(records[k]); err != nil {
			return err
		}
		s.partitions = append(s.partitions, c.pieces)
		s.jumps = append(s.jumps, c.jumps...)
		s.Peaks = append(s.Peaks, c.peak)
	}
	return nil
}

func sameSource(a, b field.Source) bool { return reflect.ValueOf(a).Comparable() && a == b }

// merged returns the inputs with one for each source and region.
func merged(inputs []canon.Input) (distinct []canon.Input) {
	for _, in := range inputs {
		i := slices.IndexFunc(distinct, func(other canon.Input) bool {
			return sameSource(in.Source, other.Source) && other.OnFace == in.OnFace && other.Face == in.Face
		})
		if i < 0 {
			distinct = append(distinct, in)
			continue
		}
		distinct[i].Points = slices.Concat(distinct[i].Points, in.Points)
		slices.Sort(distinct[i].Points)
	}
	return distinct
}

// addTables notes the tables in a source, and reports whether anything else in it depends on time.
func (s *Survey) addTables(source field.Source) (hasFormula bool) {
	if source.Signature().Steady {
		return false
	}
	switch source := source.(type) {
	case table:
		s.tables = append(s.tables, source)
		return false
	case wrapper:
		for _, part := range source.Unwrap() {
			hasFormula = s.addTables(part) || hasFormula
		}
		return hasFormula
	}
	return true
}

// NextStop returns the first time after t at which a step must end, or +Inf: a table's, or one beside a jump.
func (s *Survey) NextStop(t float64) float64 {
	i := sort.Search(len(s.jumps), func(i int) bool { return s.jumps[i] > t })
	if i == len(s.jumps) {
		return s.NextTableTime(t)
	}
	return min(s.jumps[i], s.NextTableTime(t))
}

// NextTableTime returns the first time of any table after t, or +Inf.
func (s *Survey) NextTableTime(t float64) float64 {
	next := math.Inf(1)
	for _, table := range s.tables {
		if own := table.NextTime(t); own > t {
			next = min(next, own)
		}
	}
	return next
}

// Longest returns the longest step from time t that every piece which it overlaps allows.
func (s *Survey) Longest(t float64) float64 {
	longest := math.Inf(1)
	for _, pieces := range s.partitions {
		current := sort.Search(len(pieces), func(i int) bool { return pieces[i].to > t })
		for _, p := range pieces[current:] {
			distance := p.from - t
			if distance >= longest {
				break
			}
			longest = min(longest, max(distance, p.longest))
		}
	}
	return longest
}

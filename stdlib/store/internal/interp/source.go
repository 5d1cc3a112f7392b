// Package interp makes a [field.Source] of values on a grid.
package interp

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

// A Frame holds the values at one time: for each component those at all
// points, the last axis running fastest.
type Frame [][]float64

// Data are values on a grid, at one time or several.
type Data struct {
	Axes []Axis
	// Mesh holds x and y of each point of a curvilinear grid, whose Axes then
	// count 0, 1, 2, …; and Shift how far a period of each axis moves a point.
	Mesh  [2][]float64
	Shift [2][2]float64

	Time   Axis    // with no nodes if the time is unknown
	Frames []Frame // one for each time; nil where Load has to fetch it
	Load   func(frame int) (Frame, error)
}

// Settings choose how to interpolate and extend.
type Settings struct {
	Linear               bool
	Outside, OutsideTime Extension
}

const (
	// maxPlans covers the volume and the faces of a grid, with room to spare.
	maxPlans = 16
	// kept is the number of frames kept for reuse: one more than a stencil
	// needs, since the stages of a step go back and forth in time.
	kept = reach + 1
)

type source struct {
	name      string
	data      Data
	settings  Settings
	signature field.Signature
	lines     []*line
	time      *line
	mesh      *mesh

	mutex   sync.Mutex
	plans   []*plan // the last used first
	loaded  cache
	scratch [2][]float64
}

// New returns the source. Its errors call the data by name. The first frame must be present.
func New(name string, d Data, settings Settings) (field.Source, error) {
	s := &source{name: name, data: d, settings: settings, signature: field.Signature{Dims: len(d.Axes), Components: len(d.Frames[0]), Steady: len(d.Frames) == 1}}
	for k, a := range d.Axes {
		l, err := newLine("xyz"[k:k+1], a, settings.Linear, settings.Outside)
		if err != nil {
			return nil, err
		}
		s.lines = append(s.lines, l)
	}
	var err error
	if d.Mesh[0] != nil {
		if s.mesh, err = newMesh(d, settings.Outside); err != nil {
			return nil, err
		}
	}
	if !s.signature.Steady {
		if s.time, err = newLine("t", d.Time, settings.Linear, settings.OutsideTime); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// TimeOf returns the times and the settings of a source, if it is one of this package's.
func TimeOf(u field.Source) (time Axis, settings Settings, ok bool) {
	s, ok := u.(*source)
	if !ok {
		return Axis{}, Settings{}, false
	}
	return s.data.Time, s.settings, true
}

func (s *source) Signature() field.Signature { return s.signature }

func (s *source) String() string { return fmt.Sprintf("%v, from %s", s.signature, s.name) }

// Eval interpolates each frame in space once for a given set of points, so that
// a later call with the same points only combines a few frames.
func (s *source) Eval(dst [][]float64, at field.Points, t float64) error {
	if len(at.Coordinates) != s.signature.Dims || len(dst) > s.signature.Components {
		return fmt.Errorf("%d components at %d-D points are wanted of a %v", len(dst), len(at.Coordinates), s)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	p, err := s.planFor(at)
	if err != nil || p.size == 0 {
		return err
	}
	if s.time == nil {
		s.resample(dst, s.data.Frames[0], p)
		return nil
	}
	moment := [1]float64{t}
	s.time.unround(moment[:])
	when, ok := s.time.at(moment[0])
	if !ok {
		return s.refuse("t", t, s.time, "OutsideTime or TimePeriod")
	}
	return s.blend(dst, &when, p)
}

// blend sets dst to the values at the points of a plan, at the time that has this stencil.
func (s *source) blend(dst [][]float64, when *stencil, p *plan) (err error) {
	var frames [reach]Frame // The caches hold more than these, so none is overwritten.
	for a := range when.n {
		frames[a], err = s.resampled(when.index[a], p)
		if err != nil {
			return err
		}
	}
	for c, values := range dst {
		values = values[:p.size]
		if when.n == 0 {
			clear(values)
		}
		var runs [reach][]float64
		for a := range when.n {
			runs[a] = frames[a][c]
			if a == 0 {
				floats.ScaleTo(values, when.weight[a], runs[a])
			} else {
				floats.AddScaled(values, when.weight[a], runs[a])
			}
		}
		when.limitAll(values, &runs)
	}
	return nil
}

// NextTime returns the table's first time after t, or +Inf: see [field.Source].
func (s *source) NextTime(t float64) float64 {
	if s.time == nil {
		return math.Inf(1)
	}
	return s.time.nextNode(t)
}

func (s *source) refuse(name string, x float64, l *line, options string) error {
	return fmt.Errorf("%s = %.10g is outside %s, where %s runs from %.10g to %.10g: to extend the data, read them with %s in store.Options",
		name, x, s.name, name, l.Nodes[0], l.Nodes[len(l.Nodes)-1], options)
}

// frame returns frame i on the data's own grid.
func (s *source) frame(i int) (Frame, error) {
	if f := s.data.Frames[i]; f != nil {
		return f, nil
	}
	slot, found := s.loaded.find(i)
	if !found {
		f, err := s.data.Load(i)
		if err != nil {
			return nil, err
		}
		slot.values, slot.key = f, i+1
	}
	return slot.values, nil
}

// resampled returns frame i at the points of a plan.
func (s *source) resampled(i int, p *plan) (Frame, error) {
	if p.identity {
		return s.frame(i)
	}
	if err := p.frames.reserve(min(kept, len(s.data.Frames)), s.signature.Components, p.size); err != nil {
		return nil, err
	}
	slot, found := p.frames.find(i)
	if !found {
		f, err := s.frame(i)
		if err != nil {
			return nil, err
		}
		s.resample(slot.values, f, p)
		slot.key = i + 1
	}
	return slot.values, nil
}

// A cache keeps the frames that were used last.
type cache struct {
	slots [kept]slot // the last used first
	count int        // of slots in use; 0 means all
	size  int        // of each reserved component
}

type slot struct {
	key    int // the frame's number plus 1; 0 if the slot is empty
	values Frame
}

// find returns the slot of frame i, or else an emptied one.
func (c *cache) find(i int) (s *slot, found bool) {
	slots := c.slots[:]
	if c.count > 0 {
		slots = slots[:c.count]
	}
	at := slices.IndexFunc(slots, func(s slot) bool { return s.key == i+1 })
	if found = at >= 0; !found {
		at = len(slots) - 1
		slots[at].key = 0
	}
	toFront(slots, at)
	return &slots[0], found
}

func (c *cache) reserve(count, components, size int) error {
	if c.size == size {
		return nil
	}
	if size > c.size {
		if err := memory.Check("interpolating in time", 8*float64(count*components)*float64(size)); err != nil {
			return err
		}
	}
	c.count, c.size = count, size
	for i := range c.slots[:count] {
		values := resize(c.slots[i].values, components)
		for k := range values {
			values[k] = resize(values[k], size)
		}
		c.slots[i] = slot{values: values}
	}
	return nil
}

func toFront[T any](list []T, i int) {
	item := list[i]
	copy(list[1:], list[:i])
	list[0] = item
}

// resize returns a slice of length n, in the old storage if that is large enough.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

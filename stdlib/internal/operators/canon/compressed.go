package canon

import "github.com/alfven-go/alfven/stdlib/internal/machine/team"

// A compressed matrix holds the rows of another, each column once.
type compressed struct {
	Sparse
	points int
	rows   [][]entry
}

type entry struct {
	component, point int32
	value            float64
}

// Compress returns m with its rows worked out once, as they are now. That pays
// if they are read several times and are sparse products, as those of a chain are.
func Compress(m *Matrix) Sparse {
	points := m.Grid.Len()
	c := &compressed{Sparse: m, points: points, rows: make([][]entry, m.Len())}
	threads := make([]rowSummer, team.Size(8*m.Len()))
	team.For(len(threads), len(c.rows), func(thread, i int) {
		c.rows[i] = threads[thread].sum(m, i/points, i%points)
	})
	return c
}

func (c *compressed) Row(component, point int, visit Visitor) {
	for _, e := range c.rows[component*c.points+point] {
		visit(int(e.component), int(e.point), e.value)
	}
}

type rowSummer struct {
	places  []int32 // of each column among the entries, plus 1
	entries []entry
	_       [64]byte // Keeps threads off each other's cache lines.
}

func (s *rowSummer) sum(m *Matrix, component, point int) []entry {
	points := m.Grid.Len()
	if s.places == nil {
		s.places = make([]int32, m.Len())
	}
	s.entries = s.entries[:0]
	m.Row(component, point, func(c, p int, v float64) {
		place := &s.places[c*points+p]
		if *place == 0 {
			s.entries = append(s.entries, entry{component: int32(c), point: int32(p)})
			*place = int32(len(s.entries))
		}
		s.entries[*place-1].value += v
	})
	for _, e := range s.entries {
		s.places[int(e.component)*points+int(e.point)] = 0
	}
	return append([]entry(nil), s.entries...)
}

package field

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/internal/geometry"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// Under MPI each process samples a source by itself, but a field's values at its points may depend on those that
// others hold. So before a source is sampled, the processes work out together what each will need of its fields.

// fetched holds that, while the source is sampled.
var fetched = map[*Field]sampling{}

// A sampling has each component at some points.
type sampling struct {
	at     Points
	values [][]float64
}

// fetchFields prepares the fields in a source for this process's points. All processes call it, and later release.
func fetchFields(source Source, at Points) (release func()) {
	fields := fieldsIn(source)
	for _, f := range fields {
		if values := f.fetch(at); values != nil {
			fetched[f] = sampling{at, values}
		}
	}
	return func() {
		for _, f := range fields {
			delete(fetched, f)
		}
	}
}

// fetch returns each component at the points, or nil if [Field.Eval] needs no help to give or to refuse them.
func (f *Field) fetch(at Points) [][]float64 {
	if len(at.Coordinates) != f.grid.Dims() {
		return nil
	}
	plan, err := f.plan(at)
	needsOthers := err == nil && !plan.IsWithin(f.block())
	if !agree.Any(needsOthers) {
		return nil
	}
	if geometry.IsFolded(f.grid) {
		whole := f.unfolded()
		if !needsOthers {
			return nil
		}
		_, values := f.storage(at.Len())
		plan.Apply(values, whole)
		return values
	}
	var values [][]float64
	if needsOthers {
		values = f.ask(at)
	}
	agree.Serve(f.share)
	return values
}

// ask returns each component at the points. It puts to the other processes those pieces that this one cannot give alone.
func (f *Field) ask(at Points) [][]float64 {
	_, values := f.storage(at.Len())
	block, first := f.block(), 0
	for _, piece := range piecesOf(at) {
		dst := make([][]float64, f.components)
		for c := range dst {
			dst[c] = values[c][first:][:piece.Len()]
		}
		first += piece.Len()
		plan, _ := f.plan(piece) // It has succeeded for all the points.
		if plan.IsWithin(block) {
			plan.Apply(dst, block)
			continue
		}
		answer := agree.Ask(encode(piece), f.share)
		for c := range dst {
			copy(dst[c], answer[c*piece.Len():])
		}
	}
	return values
}

// piecesOf cuts a product of points into planes, so that messages are short. Other points stay together.
func piecesOf(at Points) (pieces []Points) {
	if !at.Product {
		return []Points{at}
	}
	for x := range slices.Chunk(at.Coordinates[0], 1) {
		pieces = append(pieces, Points{append([][]float64{x}, at.Coordinates[1:]...), true})
	}
	return pieces
}

// share returns what this process's values add to each component at the encoded points.
func (f *Field) share(question []float64) []float64 {
	at := decode(question, f.grid.Dims())
	all, values := f.storage(at.Len())
	plan, _ := f.plan(at) // It has succeeded on the process that asks.
	plan.Apply(values, f.block())
	return all
}

// storage returns room for all components at so many points: in one piece, and cut into those.
func (f *Field) storage(points int) (all []float64, components [][]float64) {
	all = make([]float64, f.components*points)
	return all, slices.Collect(slices.Chunk(all, points))
}

// copyFetched fills dst if the field has been fetched at these points.
func (f *Field) copyFetched(dst [][]float64, at Points) bool {
	s, found := fetched[f]
	if !found || s.at.Product != at.Product || !slices.EqualFunc(s.at.Coordinates, at.Coordinates, slices.Equal) {
		return false
	}
	for c := range dst {
		copy(dst[c], s.values[c])
	}
	return true
}

// encode lists 1 for a product or else 0, and then for each axis the number of coordinates and those.
func encode(at Points) []float64 {
	list := []float64{0}
	if at.Product {
		list[0] = 1
	}
	for _, coordinates := range at.Coordinates {
		list = append(list, float64(len(coordinates)))
		list = append(list, coordinates...)
	}
	return list
}

func decode(list []float64, dims int) Points {
	at := Points{Product: list[0] == 1}
	list = list[1:]
	for range dims {
		n := int(list[0])
		at.Coordinates = append(at.Coordinates, list[1:1+n])
		list = list[1+n:]
	}
	return at
}

package assemble

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// orient returns the components in a, each indexed by time, x, y and z. It goes
// by the given order of indices, or else by the one usual order that fits the shape.
func orient(a part, sizes map[byte]int, given string, meshed bool) ([]array.Array, error) {
	space := ""
	for _, letter := range []byte(axisNames) {
		if sizes[letter] > 0 {
			space += string(letter)
		}
	}
	orders := []string{strings.ToLower(given)}
	if given == "" {
		orders = usualOrders(space, meshed)
	}
	var fitting, distinct []string
	for _, order := range orders {
		if !fits(order, a.Shape, sizes, space, given != "") {
			continue
		}
		// Indices that take one value can stand anywhere.
		essence := ""
		for k := range order {
			if a.Shape[k] > 1 {
				essence += order[k : k+1]
			}
		}
		if !slices.Contains(distinct, essence) {
			fitting, distinct = append(fitting, order), append(distinct, essence)
		}
	}
	if len(fitting) == 0 {
		var counts []string
		for _, letter := range []byte("t" + space) {
			if sizes[letter] > 0 {
				counts = append(counts, fmt.Sprintf("%d of %c", sizes[letter], letter))
			}
		}
		return nil, fmt.Errorf("array %q has the shape %v, which does not fit its coordinates (%s): check them, and Indices in store.Options. Frames without times need a t there, and an Interval", a.name, a.Shape, strings.Join(counts, ", "))
	}
	if len(fitting) > 1 {
		return nil, fmt.Errorf("array %q has the shape %v, so its indices may be any of %s: set Indices in store.Options (numpy.meshgrid puts y first, unless told indexing=\"ij\")",
			a.name, a.Shape, roles.List(fitting))
	}
	order, shape := fitting[0], slices.Clone(a.Shape)
	var transposed []int
	for _, letter := range "ct" + space {
		if !strings.ContainsRune(order, letter) {
			order, shape = order+string(letter), append(shape, 1)
		}
		transposed = append(transposed, strings.IndexRune(order, letter))
	}
	whole := array.Array{Shape: shape, Data: a.Data}.Transpose(transposed...)
	components := make([]array.Array, whole.Shape[0])
	for c := range components {
		components[c] = whole.Part(c)
	}
	return components, nil
}

// orientMask is orient for a mask, which has no components and may hold for all times.
func orientMask(a part, sizes map[byte]int, given string, meshed bool) ([]array.Array, error) {
	without := func(letters ...string) string {
		order := strings.ToLower(given)
		for _, letter := range letters {
			order = strings.ReplaceAll(order, letter, "")
		}
		return order
	}
	masks, err := orient(a, sizes, without("c"), meshed)
	if err != nil && sizes['t'] > 1 {
		steady := maps.Clone(sizes)
		delete(steady, 't')
		if masks, err = orient(a, steady, without("c", "t"), meshed); err == nil {
			masks[0].Shape[0], masks[0].Data = sizes['t'], slices.Repeat(masks[0].Data, sizes['t'])
		}
	}
	if err == nil && len(masks) != 1 {
		err = fmt.Errorf("array %q has the shape %v, and not one value at each point", a.name, a.Shape)
	}
	if err != nil {
		return nil, fmt.Errorf("%w. If it is no mask, set Mask to %q", err, roles.NoMask)
	}
	return masks, nil
}

func usualOrders(space string, meshed bool) (orders []string) {
	spaces := []string{space}
	if !meshed {
		spaces = append(spaces, map[string][]string{"xy": {"yx"}, "xyz": {"zyx", "yxz"}}[space]...)
	}
	for _, pattern := range []string{"_", "c_", "_c", "t_", "_t", "tc_", "t_c", "ct_", "c_t", "_tc", "_ct"} {
		for _, s := range spaces {
			orders = append(orders, strings.Replace(pattern, "_", s, 1))
		}
	}
	return orders
}

func fits(order string, shape []int, sizes map[byte]int, space string, given bool) bool {
	needed := space
	if sizes['t'] > 1 {
		needed += "t"
	}
	if len(order) != len(shape) || strings.ContainsFunc(needed, func(r rune) bool { return !strings.ContainsRune(order, r) }) {
		return false
	}
	for k, n := range shape {
		if letter := order[k]; strings.IndexByte(order, letter) != k || n != sizes[letter] && (letter != 'c' || n > 3 && !given) {
			return false
		}
	}
	return true
}

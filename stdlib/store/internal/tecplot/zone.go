package tecplot

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

var errSize = errors.New("the file is cut short, or its header is wrong")

// A zone is a grid, or a mesh of finite elements, with the values on it.
type zone struct {
	title      string
	size       [3]int // I, J and K; or the nodes and the elements of a mesh. 0 if not given
	time       float64
	hasTime    bool
	block      bool // whether each variable comes whole, rather than each point
	hasPacking bool // whether the zone says so
	listsFaces bool // after its values

	finiteElement  bool
	corners        int  // of each element, or 0 if they differ
	sharesElements bool // with another zone, so that it does not list them

	// By the index of a variable:
	centred []bool
	passive []bool // it has no values, and counts as zero
	shared  []int  // the number of the zone that holds its values, or 0
	columns []column
}

// A column is every stride-th of some numbers. With none, it is zeros.
type column struct {
	numbers []float64
	stride  int
}

func (c column) at(p int) float64 {
	if c.numbers == nil {
		return 0
	}
	return c.numbers[p*c.stride]
}

var corners = map[string]int{"LINESEG": 2, "TRIANGLE": 3, "QUADRILATERAL": 4, "TETRAHEDRON": 4, "BRICK": 8}

// shape returns K, J and I, or the number of nodes of a mesh.
func (z *zone) shape() []int {
	if z.finiteElement {
		return []int{z.size[0]}
	}
	return []int{max(z.size[2], 1), max(z.size[1], 1), z.size[0]}
}

func (z *zone) nodes() int {
	n, _ := array.Count(z.shape()...) // Too many count as none, which is refused.
	return n
}

func (z *zone) hasCells() bool { return slices.Contains(z.centred, true) }

func (z *zone) isCentred(variable int) bool { return z.centred != nil && z.centred[variable] }

// count returns the number of values of a variable.
func (z *zone) count(variable int) int {
	if z.isCentred(variable) && z.finiteElement {
		return z.size[1]
	}
	count := 1
	for _, n := range z.shape() {
		if z.isCentred(variable) {
			n = max(n-1, 1)
		}
		count *= n
	}
	return count
}

func (f *file) readZone() error {
	z := &zone{}
	f.zones = append(f.zones, z)
	if err := f.readSettings(z); err != nil {
		return err
	}
	if len(f.names) == 0 {
		return errors.New("a ZONE comes before any VARIABLES are named")
	}
	if len(f.zones)*len(f.names) > maxColumns {
		return fmt.Errorf("its zones times its variables go beyond the limit of %d", maxColumns)
	}
	numbers, lines, err := f.readNumbers()
	if err != nil {
		return err
	}
	return f.distribute(z, numbers, lines)
}

// readSettings reads on after a bad one, since the packing tells whether the file may yet be a table.
func (f *file) readSettings(z *zone) (err error) {
	for {
		if strings.EqualFold(string(f.peek()), "AUXDATA") {
			f.next()
			f.setting()
			continue
		}
		if f.atRecord() || !f.atSetting() {
			return err
		}
		name, value := f.setting()
		if name == "T" {
			z.title = value
		} else if problem := f.set(z, name, strings.ToUpper(value)); problem != nil && err == nil {
			err = fmt.Errorf("%s: %w", name, problem)
		}
	}
}

// set applies one setting of a zone, old or new. Those that only affect a plot are passed over.
func (f *file) set(z *zone, name, value string) (err error) {
	switch name {
	case "I", "N", "NODES":
		z.size[0], err = parseCount(value)
	case "J", "E", "ELEMENTS":
		z.size[1], err = parseCount(value)
	case "K":
		z.size[2], err = parseCount(value)
	case "F", "DATAPACKING":
		z.block, z.hasPacking = z.block || strings.HasSuffix(value, "BLOCK"), true
		z.finiteElement = z.finiteElement || strings.HasPrefix(value, "FE")
	case "ET", "ZONETYPE":
		z.finiteElement = value != "ORDERED"
		z.corners = corners[strings.TrimPrefix(value, "FE")]
	case "FACENEIGHBORCONNECTIONS":
		z.listsFaces = value != "0"
	case "SOLUTIONTIME":
		if z.time, err = parseNumber(value); math.IsNaN(z.time) {
			err = errors.New("it is NaN")
		}
		z.hasTime = true
	case "VARLOCATION":
		z.centred = make([]bool, len(f.names))
		if !strings.Contains(value, "[") { // A word for each variable in turn.
			for i, word := range location.FindAllString(value, len(f.names)) {
				z.centred[i] = word == "CELLCENTERED"
			}
		}
		err = f.eachListed(value, func(i int, where string) { z.centred[i] = where == "CELLCENTERED" })
		z.block = z.block || z.hasCells()
	case "PASSIVEVARLIST":
		z.passive = make([]bool, len(f.names))
		err = f.eachListed(value, func(i int, _ string) { z.passive[i] = true })
	case "CONNECTIVITYSHAREZONE":
		z.sharesElements = true
	case "D": // The older way to share, with the zone before.
		z.sharesElements = strings.Contains(value, "FECONNECT")
		return f.set(z, "VARSHARELIST", "["+value+"]")
	case "VARSHARELIST":
		z.shared = make([]int, len(f.names))
		err = f.eachListed(value, func(i int, from string) {
			if z.shared[i], _ = strconv.Atoi(from); z.shared[i] == 0 {
				z.shared[i] = max(1, len(f.zones)-1) // The zone before.
			}
		})
	}
	return err
}

func parseCount(text string) (int, error) {
	n, err := parseNumber(text)
	if err != nil || !(n >= 0 && n <= array.MaxValues) || n != float64(int(n)) {
		return 0, fmt.Errorf("%.30q is no count within the limit of %d", text, array.MaxValues)
	}
	return int(n), nil
}

var (
	location = regexp.MustCompile(`NODAL|CELLCENTERED`)
	listing  = regexp.MustCompile(`\[([^\]]*)\]\s*(?:=\s*(\w+))?`)
	span     = regexp.MustCompile(`(\d+)(?:\s*-\s*(\d+))?`)
)

// eachListed calls visit with each variable in a list such as ([1-3,5]=2, [4]), and with what follows its equals sign.
func (f *file) eachListed(list string, visit func(variable int, value string)) error {
	for _, item := range listing.FindAllStringSubmatch(list, maxVariables) {
		for _, ends := range span.FindAllStringSubmatch(item[1], maxVariables) {
			first, _ := strconv.Atoi(ends[1])
			last, _ := strconv.Atoi(ends[2])
			if last = max(first, last); first < 1 || last > len(f.names) {
				return fmt.Errorf("%.30q is not among the %d variables", ends[0], len(f.names))
			}
			for i := first; i <= last; i++ {
				visit(i-1, item[2])
			}
		}
	}
	return nil
}

// distribute gives each variable its part of the numbers of a zone.
func (f *file) distribute(z *zone, numbers []float64, lines int) error {
	var stored []int
	for i := range f.names {
		if (z.passive == nil || !z.passive[i]) && (z.shared == nil || z.shared[i] == 0) {
			stored = append(stored, i)
		}
	}
	if z.size[0] == 0 && !z.block && !z.finiteElement {
		z.size[0] = lines / (max(z.size[1], 1) * max(z.size[2], 1)) // A point to a line.
	}
	if z.nodes() == 0 {
		return fmt.Errorf("the zone has no points, or more than the limit of %d: %w", array.MaxValues, errSize)
	}
	needed := 0
	if !z.sharesElements {
		needed = z.corners * z.size[1]
	}
	for _, i := range stored {
		needed += z.count(i)
	}
	mayHaveMore := z.listsFaces || z.finiteElement && z.corners == 0
	if len(numbers) < needed || len(numbers) > needed && !mayHaveMore {
		return fmt.Errorf("the zone has %d numbers, and needs %d: %w", len(numbers), needed, errSize)
	}
	// The default was once POINT and is now BLOCK. Points each start a line.
	if !z.hasPacking && !z.finiteElement && lines%z.nodes() != 0 {
		z.block = true
	}

	z.columns = make([]column, len(f.names))
	for _, i := range stored {
		if z.block {
			z.columns[i], numbers = column{numbers, 1}, numbers[z.count(i):]
		} else {
			z.columns[i], numbers = column{numbers, len(stored)}, numbers[1:]
		}
	}
	for i, name := range f.names {
		if z.columns[i].numbers != nil {
			continue
		}
		if z.shared != nil && z.shared[i] != 0 {
			if z.shared[i] >= len(f.zones) {
				return fmt.Errorf("%.40q is shared with zone %d, which is no earlier one", name, z.shared[i])
			}
			from := f.zones[z.shared[i]-1]
			if from.count(i) != z.count(i) {
				return fmt.Errorf("%.40q is shared with zone %d, which has another size", name, z.shared[i])
			}
			z.columns[i] = from.columns[i]
		}
		if err := f.reserve(z.count(i)); err != nil {
			return err
		}
	}
	return nil
}

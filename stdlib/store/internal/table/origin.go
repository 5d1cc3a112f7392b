package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A program is one whose tables have conventions of their own.
type program string

const (
	daVis  program = "DaVis"
	pivLab program = "PIVlab"
	dantec program = "DynamicStudio"
)

// An origin is what the first lines of a file tell of where it comes from.
type origin struct {
	program program // "" if it is not known
	// lines counts those at the top that are neither a header nor data.
	lines int
	// points is the number of rows that the file claims, or 0.
	points int
	// Only DaVis's first line gives these.
	components               int
	lengthUnit, velocityUnit string
}

var (
	// As in: #DaVis 8.1.6 2D-vector 32 64 48 "position" "mm" "position" "mm" "velocity" "m/s"
	// The numbers are the spacing in pixels, and the points along each axis.
	daVisLine  = regexp.MustCompile(`^#DaVis\s+\S+\s+([23])D-vector\s+\d+((?:\s+\d{1,6}){2,3})\s+"[^"]*"\s+"([^"]*)".*"([^"]*)"`)
	dantecGrid = regexp.MustCompile(`^GridSize:\s*\{Width=(\d{1,6}), Height=(\d{1,6})\}`)
)

// findOrigin looks for a program's own first line, above which the user may have put a title.
func findOrigin(sample []line) origin {
	const titleLines = 20
	for i := range min(titleLines, len(sample)-1) {
		switch text := strings.TrimSpace(sample[i].text); {
		case strings.HasPrefix(text, "#DaVis "):
			return daVisOrigin(text, i+1)
		case strings.HasPrefix(text, "PIVlab") && strings.HasPrefix(sample[i+1].text, "FRAME:"):
			return origin{program: pivLab, lines: i + 2}
		case strings.HasPrefix(text, ">>*HEADER*<<"):
			return dantecOrigin(sample)
		}
	}
	return origin{}
}

func daVisOrigin(text string, lines int) origin {
	m := daVisLine.FindStringSubmatch(text)
	if m == nil {
		return origin{program: daVis}
	}
	return origin{
		program: daVis, lines: lines, points: product(strings.Fields(m[2])),
		components: int(m[1][0] - '0'), lengthUnit: m[3], velocityUnit: m[4],
	}
}

func dantecOrigin(sample []line) origin {
	o := origin{program: dantec}
	o.lines = 1 + slices.IndexFunc(sample, func(l line) bool { return strings.HasPrefix(l.text, ">>*DATA*<<") })
	for _, l := range sample[:o.lines] {
		if m := dantecGrid.FindStringSubmatch(l.text); m != nil {
			o.points = product(m[1:])
		}
	}
	return o
}

func product(numbers []string) int {
	p := 1
	for _, text := range numbers {
		n, _ := strconv.Atoi(text) // It has matched a few digits.
		p *= n
	}
	return p
}

// names returns those of so many columns if the origin makes them certain, and otherwise nil.
func (o origin) names(width int) (names []string) {
	coordinates := width - o.components
	if o.components == 0 || coordinates < 2 || coordinates > o.components {
		return nil
	}
	for _, name := range []string{"x", "y", "z"}[:coordinates] {
		names = append(names, name+" ["+o.lengthUnit+"]")
	}
	for _, name := range []string{"u", "v", "w"}[:o.components] {
		names = append(names, name+" ["+o.velocityUnit+"]")
	}
	return names
}

// isDaVisHeader reports whether the names are those that DaVis 10 gives, which has no first line of its own.
func isDaVisHeader(names []string) bool {
	has := func(name string) bool {
		return slices.ContainsFunc(names, func(own string) bool { return strings.EqualFold(own, name) })
	}
	return has("x [mm]") && has("Velocity u [m/s]")
}

var dantecLength = regexp.MustCompile(`(?i)^x \(m?m\)`)

// dantecLabel returns what the rules are to go by, for a column of DynamicStudio. That gives each
// point by its indices x and y, in pixels, and as a length; and a Status that is 0 for a valid vector.
func dantecLabel(name string, isCalibrated bool) string {
	switch lower := strings.ToLower(name); {
	case strings.HasPrefix(lower, "status"):
		return "flags"
	case isCalibrated && (lower == "x" || lower == "y" || strings.Contains(lower, "pix")):
		return ""
	}
	return name
}

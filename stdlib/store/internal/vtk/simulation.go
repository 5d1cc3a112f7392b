package vtk

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// Athena, PLUTO and Idefix write a cylinder or a sphere with little or nothing to show it.
// This file finds their geometry and their time.

var (
	athenaTitle = regexp.MustCompile(`(?i)Athena\+\+ data|vars at time=|cool Athena data`)
	plutoTitle  = regexp.MustCompile(`(PLUTO|Idefix) .*VTK Data`)
	titleTime   = regexp.MustCompile(`(?i)(?:^|[,;:(]|\bat|\s\s)\s*time\s*[=:]\s*([-+]?[\d.]+(?:[ed][-+]?\d+)?)(?:$|[\s,;)])`)

	plutoGeometry = regexp.MustCompile(`GEOMETRY:\s*(\w+)`)
	plutoNumber   = regexp.MustCompile(`\.(\d+)\.vtk$`)
)

// adaptToSimulation adds what the title of a legacy file tells, or the program that it names.
func (f *file) adaptToSimulation(in dataset.Input) error {
	if m := titleTime.FindStringSubmatch(f.title); m != nil {
		f.addTime(m[1])
	}
	switch {
	case len(f.pieces) == 0 || !f.kind.isGrid():
		return nil
	case plutoTitle.MatchString(f.title):
		f.addTime(plutoTime(in))
		return f.adaptToPLUTO(in)
	case athenaTitle.MatchString(f.title) && f.kind != Structured:
		return f.adaptToAthena(in.Choice.Coordinates)
	}
	return nil
}

// addTime gives the file a time, unless it has one or the text is no number.
func (f *file) addTime(text string) {
	if t, err := numbers("", text, 1); err == nil && f.timeNote() < 0 {
		f.notes = append(f.notes, list("time", t...))
	}
}

// plutoTime looks up data.0003.vtk in vtk.out, whose lines start with the number of a file and its time.
func plutoTime(in dataset.Input) string {
	m := plutoNumber.FindStringSubmatch(filepath.Base(in.Path))
	if m == nil {
		return ""
	}
	number, _ := strconv.Atoi(m[1])
	log, _ := loadBeside(in, "vtk.out") // It need not be there.
	for line := range strings.Lines(string(log)) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == strconv.Itoa(number) {
			return words[1]
		}
	}
	return ""
}

// adaptToPLUTO follows Src/write_vtk.c, which Idefix follows too. Polar and spherical grids have Cartesian points.
// One in r and z is written like a box: only the file grid.out tells, or Idefix's field GEOMETRY.
func (f *file) adaptToPLUTO(in dataset.Input) error {
	if f.kind == Structured {
		return f.recoverCurvedAxes()
	}
	geometry := ""
	if c, found := find(f.notes, "GEOMETRY"); found && c.tuples == 1 {
		code, err := c.read(1)
		if err != nil {
			return err
		}
		geometry = map[float64]string{0: "CARTESIAN", 1: "POLAR", 2: "SPHERICAL", 3: "CYLINDRICAL"}[code[0]]
	} else if description, err := loadBeside(in, "grid.out"); err == nil {
		if m := plutoGeometry.FindSubmatch(description); m != nil {
			geometry = string(m[1])
		}
	}
	switch {
	case geometry == "CARTESIAN":
	case geometry == "CYLINDRICAL", geometry == "" && startsWith(meridional, in.Choice.Coordinates):
		f.setCurved(meridional)
	case geometry != "":
		return fmt.Errorf("its geometry is %.30s, but its grid is a box: have PLUTO write a structured grid", geometry)
	case in.Choice.Coordinates == nil && f.whole().size(2) == 1:
		x, err := f.coordinate(0)
		if err != nil {
			return err
		}
		if x[0] >= 0 {
			f.doubts = append(f.doubts, "it is taken as Cartesian, though PLUTO writes r and z in the same way: "+
				"keep grid.out beside it, or set Coordinates in store.Options to x, y, z or to r, z")
		}
	}
	return nil
}

// adaptToAthena follows the user's word, since Athena and Athena++ write any coordinates as x, y and z.
// Without it, what looks curved is refused, and what may be curved is doubted.
func (f *file) adaptToAthena(chosen []string) error {
	for _, name := range []string{"mom", "momentum"} {
		if _, found := find(f.pieces[0].values[inCells], name); found {
			f.doubts = append(f.doubts, fmt.Sprintf("%q is the velocity times the density: for a flow, save the primitive variables", name))
		}
	}
	for _, names := range [][3]string{cylindrical, spherical} {
		if startsWith(names, chosen) {
			f.setCurved(names)
			return nil
		}
	}
	// AthenaK, which gives its number of ranks, has no other geometry.
	if chosen != nil || strings.Contains(f.title, "nranks=") {
		return nil
	}
	var low, high [3]float64
	var isAngle [3]bool
	for k := range 3 {
		x, err := f.coordinate(k)
		if err != nil {
			return err
		}
		low[k], high[k] = x[0], x[len(x)-1]
		isAngle[k] = dividesCircle(high[k]-low[k]) || dividesCircle((low[k]+high[k])/2)
	}
	const advice = "set Coordinates in store.Options to x, y, z, to r, phi, z or to r, theta, phi"
	switch {
	// Ghost cells may take a radius somewhat below 0, and an angle somewhat beyond 2π.
	case low[0] < -high[0]/2 || high[1]-low[1] > 3*math.Pi:
	case !isAngle[0] && (isAngle[1] || isAngle[2]):
		return errors.New("its axes look like a radius and an angle, but Athena does not record its geometry: " + advice)
	default:
		f.doubts = append(f.doubts, "it is taken as Cartesian, though Athena writes a cylinder or a sphere in the same way: "+advice)
	}
	return nil
}

// startsWith reports whether the user has chosen the first two or three of these coordinates.
func startsWith(names [3]string, chosen []string) bool {
	return len(chosen) >= 2 && slices.EqualFunc(chosen, names[:min(len(chosen), 3)], strings.EqualFold)
}

// dividesCircle reports whether an angle is 2π/n for some small n, to the digits that people type.
func dividesCircle(angle float64) bool {
	n := 2 * math.Pi / angle
	return n > 0.5 && n < 16.5 && math.Abs(n/math.Round(n)-1) < 1e-4
}

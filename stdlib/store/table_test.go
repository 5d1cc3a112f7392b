package store

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
)

// tabulated is the flow in testdata/tables, on the points of box.
var tabulated = field.XY(func(x, y float64) (float64, float64) { return -y + x*y/4, x - y/2 })

func save(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func wantValues(t *testing.T, got, want field.Source, g *grid.Grid, time, tolerance float64) {
	t.Helper()
	if a, b := got.Signature(), want.Signature(); a.Dims != b.Dims || a.Components != b.Components {
		t.Fatalf("got a %v, want a %v", a, b)
	}
	if e := field.Max(field.Difference(field.Sample(g, got, time), field.Sample(g, want, time))); !(e <= tolerance) {
		t.Errorf("at t = %g on a %v the error is %g, want at most %g", time, g, e, tolerance)
	}
}

// listener keeps warnings.
type listener struct {
	host.Terminal
	warnings []string
}

func (l *listener) Warn(message string) { l.warnings = append(l.warnings, message) }

func listen(t testing.TB) *listener {
	l := &listener{}
	t.Cleanup(host.Use(l))
	return l
}

// rows writes the table, with X, Y, U and V in a template replaced by numbers.
func rows(template, format string) (text string) {
	b := field.Sample(box, tabulated, 0)
	for p := range box.Len() {
		x, y, _ := box.Position(p)
		text += strings.NewReplacer("X", fmt.Sprintf(format, x), "Y", fmt.Sprintf(format, y),
			"U", fmt.Sprintf(format, b.Values(0)[p]), "V", fmt.Sprintf(format, b.Values(1)[p])).Replace(template) + "\n"
	}
	return text
}

var (
	commas = rows("X,Y,U,V", "%g")
	spaces = rows("X Y U V", "%g")
	clean  = "x,y,u,v\n" + commas
)

func replace(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func encoded(e encoding.Encoding) string {
	text, err := e.NewEncoder().String("Süd\n" + clean)
	if err != nil {
		panic(err)
	}
	return text
}

func shuffled(text string) string {
	lines := strings.SplitAfter(text, "\n")
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return strings.Join(lines, "")
}

var spellings = map[string]string{
	"BOM":                   "\ufeff" + clean,
	"UTF-16 BE":             encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	"UTF-16 LE, no BOM":     encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
	"UTF-32":                encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
	"code page":             "x [\xb5m],y [\xb5m],u,v\n" + commas,
	"CR":                    replace(clean, "\n", "\r"),
	"CR CR LF, Ctrl-Z":      replace(clean, "\n", "\r\r\n") + "\x1a",
	"no last line end":      strings.TrimSpace(clean),
	"padded":                replace(clean, ",", " , "),
	"semicolons":            "sep=;\n" + replace(clean, ",", ";"),
	"decimal commas":        replace(clean, ",", "\t", ".", ","),
	"commas among blanks":   replace(clean, ",", " ", ".", ","),
	"quoted commas":         "x,y,u,v\n" + replace(rows(`"X";"Y";"U";"V"`, "%g"), ".", ",", ";", ","),
	"quoted rows":           "\"x,y,u,v\"\n" + rows(`"X,Y,U,V"`, "%g"),
	"Markdown":              "| x | y | u | v |\n|---|---|---|---|\n" + rows("| X | Y | U | V |", "%g"),
	"aligning tabs":         "x\ty\tu\tv\n" + rows("X\t\tY\t\tU\t\tV", "%g"),
	"tabs and spaces":       "x y u v\n" + rows("X Y\tU  V", "%g"),
	"shuffled":              "V,X,U,Y\n" + shuffled(rows("V,X,U,Y", "%g")),
	"units":                 "x [m] y (m) u [m / s] v / m/s\n" + spaces,
	"units in words":        "x in m;y_m;u_m/s;\"v, m/s\"\n" + replace(commas, ",", ";"),
	"row of units":          "x,y,u,v\nm,m,m/s,m/s\n" + commas,
	"units on a new line":   "\"x\n[m]\",\"y\n[m]\",u,v\n" + commas,
	"Fluent":                "nodenumber, x-coordinate, y-coordinate, pressure, x-velocity, y-velocity\n" + rows("7, X, Y, 1, U, V", "%g"),
	"STAR-CCM+":             "\"Velocity[i] (m/s)\",\"Velocity[j] (m/s)\",\"X (m)\",\"Y (m)\"\n" + rows("U,V,X,Y", "%g"),
	"numbered":              "x1 x2 u1 u2\n" + spaces,
	"subscripts":            "pos_y,pos_x,B_y,B_x,error_x,error_y\n" + rows("Y,X,V,U,0.1,0.2", "%g"),
	"Tecplot":               "TITLE = \"run 3\"\nVARIABLES = \"X\", \"Y\", \"U\", \"V\"\nZONE I=4, J=5, F=POINT\n" + spaces,
	"savetxt":               "# y x v u\n" + rows("Y,X,V,U", "%.18e"),
	"quoted comment":        "\"# x\",y,u,v\n" + commas,
	"legend":                "# column 1: y\n# column 2: x\n# column 3: v [m/s]\n# column 4: u [m/s]\n" + rows("Y X V U", "%g"),
	"a name to a line":      "VARIABLES = \"Y\"\n\"X\"\n\"V\"\n\"U\"\nZONE I=4, J=5\n" + rows("Y X V U", "%g"),
	"R":                     "\"y\" \"x\" \"u\" \"v\"\n" + rows(`"1" Y X U V`, "%g"),
	"primes":                "u',v','x','y',VelocityU,VelocityV\n" + rows("1,2,X,Y,U,V", "%g"),
	"TeX":                   "$x$,$y$,$u_{x}$,$u_{y}$\n" + commas,
	"time of day":           "time,x,y,u,v\n" + rows("12:00:01,X,Y,U,V", "%g"),
	"pandas":                ",x,y,u,v\n" + rows("3,X,Y,U,V", "%g"),
	"numbered rows":         "#,x,y,u,v\n" + rows("3,X,Y,U,V", "%g"),
	"title with numbers":    "Re,100,dt,0.1\nmade on 2024-01-05, at 10:30\n\n" + clean + "\n,,,\nEnd of data\n20 rows\n",
	"sizes, then no header": "a flow\n5 4\n" + spaces,
	"comments":              "% one\n! two\nx y u v\n// three\n" + rows("X Y U V  # good, 1", "%g"),
	"text column":           "note,x,y,u,v,remark\n" + rows("\"a, b\",X,Y,U,V,\"two\nlines, \"\"5\"\"\"", "%g"),
	"text among tabs":       "run\tx\ty\tu\tv\n" + rows("run 1\tX\tY\tU\tV", "%g"),
	"NaN in an extra":       "x,y,u,v,du/dx,p\n" + rows("X,Y,U,V,NaN,", "%g"),
	"temperature":           "x,y,u,v,T\n" + rows("X,Y,U,V,U", "%g"),
	"one time":              "time,x,y,u,v\n" + rows("2,X,Y,U,V", "%g"),
	"plane":                 "x,y,z,u,v,w\n" + rows("X,Y,0,U,V,0", "%g"),
	"trailing separators":   replace(clean, "\n", ",,\n"),
	"repeated header":       replace(clean, "\n0,0,", "\nx,y,u,v\n0,0,"),
	"typeset minus":         replace(clean, "-", "−"),
	"Fortran, touching":     replace(rows("XYUV", "% .6E"), "E", "d"),
	"Fortran, no letter":    regexp.MustCompile(`E([-+])`).ReplaceAllString(rows("X Y U V", "%+.6E"), "${1}0"),
	"noise in a coordinate": replace(clean, "\n0,0.25,", "\n1e-17,0.2500000001,"),
}

func TestSpellingsOfOneTable(t *testing.T) {
	paths, _ := filepath.Glob("testdata/tables/[^b]*")
	if len(paths) != 6 {
		t.Fatalf("found %v", paths)
	}
	named := map[string]string{}
	for _, path := range paths {
		named[filepath.Base(path)] = path
	}
	for name, text := range spellings {
		named[name] = save(t, "u.txt", text)
	}
	for name, path := range named {
		t.Run(name, func(t *testing.T) {
			l := listen(t)
			u, err := Read(path)
			must(t, err)
			wantValues(t, u, tabulated, box, 0, 0)
			wantValues(t, u, tabulated, grid.New(grid.Interval(-1, 1, 8), grid.Interval(0, 0.75, 11)), 0, 1e-14)
			if l.warnings != nil || !u.Signature().Steady {
				t.Errorf("got a %v with the warnings %q", u, l.warnings)
			}
		})
	}
}

func TestBrokenTables(t *testing.T) {
	_, err := Read("testdata/tables/bad_nan.csv")
	wantError(t, err, "bad_nan.csv", "line 8", "NaN", `"u"`)
	_, err = Read("testdata/tables/bad_missing_point.csv")
	wantError(t, err, "(x, y) = (0, 0.25) is missing", "line 10")
	_, err = Read("absent.csv")
	wantError(t, err, "cannot read absent.csv")

	row := func(text string) string { return replace(clean, "\n0,0.25,-0.25,-0.125\n", "\n"+text+"\n") }
	scattered := "x,y,u,v\n"
	for i := range 50 {
		scattered += fmt.Sprintf("%g,%g,0,0\n", math.Sin(float64(i)), math.Cos(float64(3*i)))
	}
	for _, c := range [][]string{
		{"", "empty"},
		{"x,y,u,v\n", "no rows"},
		{clean + "0,0.25,1,1\n", "line 22 repeats the point (x, y) = (0, 0.25) of line 11"},
		{row("0,0.25,,1"), "line 11", "column 3", "empty"},
		{row("0,0.25,n/a,n/a"), "line 11", `"n/a"`},
		{row("#DIV/0!,0.25,1,1"), "line 11", "#DIV/0!"},
		{row("0,0.25,0x10,1"), "line 11", "no number"},
		{row("0,0.25,1e999,1"), "line 11", "finite"},
		{row("0,0.25,-inf,1"), "line 11", "finite"},
		{row("0,0.25,1"), "line 11", "3 cells"},
		{row("0,0.25,-0,25,1"), "line 11", "5 cells"},
		{row("0,0.35,1,1"), "line 11 is the only one with y = 0.35"},
		{row("0,0.25,\"1,125\",1"), "line 11", "1,125", "Decimal"},
		{strings.Replace(spaces, " -1\n", " *****\n", 1), "line 1:", "*****"},
		{replace(clean, "\n0,0,", "\nx,y,v,u\n0,0,"), "line 10", "another order"},
		{"x,u\n0,1\n0.5.1,2\n1,3\n", "line 3"},
		{"x,y,u,u\n" + commas, "line 1", "columns 3", "told apart"},
		{"x,y,a,b\n" + commas, "line 1", `"a", "b"`, "Components"},
		{"lon,lat,east,north\n" + commas, "line 1", "Coordinates"},
		{"x,y,u,v,Bx,By\n" + rows("X,Y,U,V,1,2", "%g"), "several vectors"},
		{"x,y,u,err_x,err_y\n" + rows("X,Y,U,1,2", "%g"), "Components"},
		{"x y u v\n" + rows("1 X Y U V", "%g"), "line 1 names 4 columns", "5"},
		{rows("X Y U V 1", "%g"), "line 1", "5 columns"},
		{"x,y,z,u,v,w\n0,0,0,1,2,3\n0,1,0,1,2,3\n0,2,0,1,2,3\n", "one point along x"},
		{"i,j,x,y,u\n0,0,0,0,1\n0,1,0,1,1\n1,0,2,0,1\n1,1,3,1,1\n2,0,1,0,1\n2,1,1.5,1,1\n", "folds at (x, y) = (2, 0)"},
		{scattered, "50 points", "no grid"},
		{"PK\x03\x04", "workbook"},
		{"\x7fELF\x02\x01\x01\x00\x00\x05", "not text"},
		{"x,y\n" + strings.Repeat("1", 2<<20), "line 2", "limit"},
		{strings.Repeat("1,", 2000) + "1\n", "limit of 1000 columns"},
	} {
		_, err := Read(save(t, "u.csv", c[0]))
		t.Run(c[1], func(t *testing.T) { wantError(t, err, c[1:]...) })
	}
}

func TestNamingColumns(t *testing.T) {
	for text, o := range map[string]Options{
		"lat [°],lon [°],north,east\n" + rows("Y,X,V,U", "%g"): {Coordinates: []string{"lon", "LAT"}, Components: []string{"east", "north"}},
		"x,y,Bx,By,u,v\n" + rows("X,Y,U,V,1,2", "%g"):          {Components: []string{"Bx", "By"}},
		rows("V 9 U Y X", "%g"):                                {Coordinates: []string{"5", "4"}, Components: []string{"3", "1"}},
		rows("X Y 9 U V", "%g"):                                {Time: "3"},
		"x y u v\n" + rows("9 X Y U V", "%g"):                  {Coordinates: []string{"2", "3"}, Components: []string{"4", "5"}},
	} {
		u, err := ReadWith(save(t, "u.dat", text), o)
		must(t, err)
		wantValues(t, u, tabulated, box, 0, 0)
	}
	_, err := ReadWith(save(t, "u.csv", clean), Options{Components: []string{"u", "w"}})
	wantError(t, err, `no "w" among "x", "y", "u", "v"`)
}

func TestThousands(t *testing.T) {
	for _, c := range []struct {
		a, b    string
		decimal rune
		want    []float64
	}{
		{"1.125", "2.500", 0, []float64{1.125, 2.5}},
		{"1,125", "2,5", 0, []float64{1.125, 2.5}},
		{"1.125", "2.000,5", 0, []float64{1125, 2000.5}},
		{"1,125", "2,000.5", 0, []float64{1125, 2000.5}},
		{"1\u00a0125", "2'000.5", 0, []float64{1125, 2000.5}},
		{"1.125", "2,5", 0, nil},
		{"1,125", "2,500", 0, nil},
		{"1,125", "2,500", '.', []float64{1125, 2500}},
		{"1,125", "2,500", ',', []float64{1.125, 2.5}},
	} {
		u, err := ReadWith(save(t, "u.txt", "x\tu\n0\t"+c.a+"\n1\t"+c.b), Options{Decimal: c.decimal})
		if c.want == nil {
			wantError(t, err, "line 2", "Decimal")
			continue
		}
		must(t, err)
		if got := field.Sample(grid.New(grid.Interval(0, 1, 2)), u, 0).Local(); !slices.Equal(got, c.want) {
			t.Errorf("%s and %s gave %v, want %v", c.a, c.b, got, c.want)
		}
	}
}

func TestDoubtsAreVoiced(t *testing.T) {
	for text, want := range map[string]string{
		"x [mm],y [mm],u [m/s],v [m/s]\n" + commas:                  "different units",
		"# lon lat east north\n" + spaces:                           "line 1 does not name",
		"# first y, then the rest\n" + spaces:                       "line 1 does not name",
		"t,x,y,u,v\n" + rows("U,X,Y,U,V", "%g"):                     "times are ignored",
		clean + "Mean,,1,2\n":                                       "line 22 is left out",
		regexp.MustCompile(`(?m)^0,.*`).ReplaceAllString(clean, ""): "rows for 0 missing",
	} {
		l := listen(t)
		_, err := Read(save(t, "u.csv", text))
		must(t, err)
		if len(l.warnings) != 1 || !strings.Contains(l.warnings[0], want) {
			t.Errorf("got the warnings %q, want one with %q", l.warnings, want)
		}
	}
}

// With its coordinates rounded, a table gives what it gives with exact ones.
func TestRoundedCoordinates(t *testing.T) {
	wave := field.X(func(x float64) float64 { return math.Sin(3 * x) })
	for _, axis := range []grid.Axis{
		grid.Interval(0, 1, 4), grid.Interval(0, 1, 64), grid.Interval(-0.35, 1.2, 30), grid.Periodic(0, 1, 30), grid.Interval(1.0/24, 23.0/24, 12),
		grid.Interval(0, 2*math.Pi, 33), grid.Periodic(0, 2*math.Pi, 48), grid.Interval(-math.Pi, math.Pi, 20),
	} {
		read := func(print func(x float64) string) field.Source {
			text := "x,u\n"
			for _, x := range axis.Points() {
				text += fmt.Sprintf("%s,%v\n", print(x), math.Sin(3*x))
			}
			u, err := Read(save(t, "u.csv", text))
			must(t, err)
			return u
		}
		exact := read(func(x float64) string { return fmt.Sprint(x) })
		for _, format := range []string{"%.3f", "%.4g", "%.6f", "%.5e", "float32"} {
			u := read(func(x float64) string {
				if format == "float32" {
					return fmt.Sprint(float64(float32(x)))
				}
				return fmt.Sprintf(format, x)
			})
			t.Run(format, func(t *testing.T) {
				wantValues(t, u, wave, grid.New(axis), 0, 0)
				wantValues(t, u, exact, grid.New(grid.Interval(axis.At(0), axis.At(axis.Len()-1), 101)), 0, 1e-13)
			})
		}
	}
	// The points as printed are still the table's own, and a coarse uneven axis stays uneven.
	for text, x := range map[string][]float64{"0,5\n0.333,7\n0.667,2\n1,3": {0, 0.333, 0.667, 1}, "0,5\n0.3,7\n0.7,2\n1,3": {0, 0.3, 0.7, 1}} {
		u, err := Read(save(t, "u.csv", text))
		must(t, err)
		if got := field.Sample(grid.New(grid.Points(x)), u, 0).Local(); !slices.Equal(got, []float64{5, 7, 2, 3}) {
			t.Errorf("at %v got %v", x, got)
		}
		if third := field.Sample(grid.New(grid.Interval(0, 1, 4)), u, 0).At(0, 1); (third == 7) != (x[1] == 0.333) {
			t.Errorf("with the points %v, the value at 1/3 is %g", x, third)
		}
	}
}

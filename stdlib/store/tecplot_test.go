package store

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const tecplotNames = "TITLE = \"a \\\"ZONE\\\"\"\nVARIABLES = \"X\", \"Y\", \"U\", \"V\"\n"

// place gives the point at two indices.
type place func(a, b float64) (x, y float64)

func upright(a, b float64) (x, y float64) { return a, b }

// leaning covers 0 ≤ x ≤ 4 with the first index from −2 to 4.
func leaning(a, b float64) (x, y float64) { return a + b/2, b }

// zoneText writes 7 × 4 points, with X, Y, U and V in each template standing for their values. U grows with time.
func zoneText(at place, time float64, templates ...string) (text string) {
	for _, template := range templates {
		text += atEach(-2, 4, 0, 3, func(a, b float64) string {
			x, y := at(a, b)
			return replace(template, "X", fmt.Sprint(x), "Y", fmt.Sprint(y), "U", fmt.Sprint(linearU(x, y)+time), "V", fmt.Sprint(linearV(x, y)))
		})
	}
	return text
}

func TestSpellingsOfOneTecplotFile(t *testing.T) {
	points, blocks := zoneText(leaning, 0, "X Y U V"), zoneText(leaning, 0, "X", "Y", "U", "V")
	rows := zoneText(upright, 0, "X Y U V")
	corners := atEach(-2.5, 4.5, -0.5, 3.5, func(a, b float64) string { return fmt.Sprint(a + b/2) }) +
		atEach(-2.5, 4.5, -0.5, 3.5, func(_, b float64) string { return fmt.Sprint(b) })
	tile := func(b0, b1 float64) string {
		return "ZONE I=5, J=2\n" + atEach(0, 4, b0, b1, func(a, b float64) string { return fmt.Sprint(a, b, linearU(a, b), linearV(a, b)) })
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(tecplotNames + "ZONE I=7 J=4 F=BLOCK\n" + blocks)
	for name, content := range map[string]string{
		"curvilinear": tecplotNames + "ZONE I=7, J=4, F=POINT\n" + points,
		"block":       tecplotNames + "ZONE I=7, J=4, F=BLOCK\n" + replace(blocks, "\n", ","),
		"no packing":  tecplotNames + "ZONE I=7, J=4\n" + replace(blocks, "\n", " "),
		"UTF-16":      utf16,
		"lower case":  "# made by hand\rvariables = x y u v\rzone i= 7 j= 4 f=block # a remark\r" + replace(blocks, "\n", "\r"),
		"Tecplot 360": "TITLE = \"\"\nFILETYPE = FULL\nVARIABLES = \"X\"\n\"Y\"\n\"U\"\n\"V\"\nDATASETAUXDATA Common.Re=\"100\"\nVARAUXDATA 3 unit=\"m/s\"\n" +
			"ZONE T=\"ZONE 001\"\n STRANDID=0, SOLUTIONTIME=0\n I=7, J=4, K=1, ZONETYPE=Ordered\n DATAPACKING=BLOCK\n AUXDATA K=\"9\"\n DT=(SINGLE SINGLE SINGLE SINGLE )\n" +
			blocks + "TEXT X=10, Y=20, T=\"a label\"\nGEOMETRY T=LINE\n1\n2\n0 0\n1 1\n",
		"Insight": `TITLE="D:\runs\" ` + "\n" + `VARIABLES="X mm", "Y mm", "U mm/s", "V mm/s", "CHC", DATASETAUXDATA Application="PIV" ZONE I=7, J=4, F=POINT` + "\n" +
			zoneText(leaning, 0, "X, Y, U, V, 1"),
		"DaVis": "TITLE = \"B0001\"\nVARIABLES = \"x [\xb5m]\", \"y [\xb5m]\", \"Velocity u [\xb5m/s]\", \"Velocity v [\xb5m/s]\", \"isValid\"\n" +
			"ZONE T=\"Frame 0\", I=7, J=4, F=POINT\nSTRANDID=1, SOLUTIONTIME=0.4\n" + zoneText(leaning, 0, "X Y U V 1"),
		"repeats":  tecplotNames + "ZONE I=7 J=4 F=BLOCK\n" + zoneText(leaning, 0, "X") + "7*0.0, 7*1.0D+00 7*0.2+001 7*3\n" + zoneText(leaning, 0, "U", "V"),
		"cells":    tecplotNames + "ZONE I=8 J=5 DATAPACKING=BLOCK VARLOCATION=([3-4]=CELLCENTERED)\n" + corners + zoneText(leaning, 0, "U", "V"),
		"cells, 2": tecplotNames + "ZONE I=8 J=5 VARLOCATION=(NODAL,NODAL,CELLCENTERED,CELLCENTERED)\n" + corners + zoneText(leaning, 0, "U", "V"),
		"elements": tecplotNames + "ZONE N=28, E=2, F=FEPOINT, ET=TRIANGLE\n" + rows + "1 2 8\n2 9 8\n",
		"tiles":    tecplotNames + tile(2, 3) + tile(0, 1),

		"I and J swapped": tecplotNames + "ZONE I=4, J=7, F=BLOCK\n" + zoneText(upright, 0, "X", "Y", "U", "V"),
		"no sizes":        tecplotNames + "ZONE T=\"all\"\n" + rows,
		"no zone":         tecplotNames + rows,
		"no names":        "ZONE I=7, J=4\n" + rows,
		"odd names":       "VARIABLES = a, b, c, d\nZONE I=7, J=4\n" + rows,
		"i and j":         "VARIABLES = i j x y u v\nZONE I=28\n" + atEach(-2, 4, 0, 3, func(a, b float64) string { return fmt.Sprint(a, b, a+b/2, b, linearU(a+b/2, b), linearV(a+b/2, b)) }),
		"decimal commas":  tecplotNames + "ZONE I=7, J=4\n" + zoneText(upright, 0, "X,0 Y,0 U,0 V,0"),
		"a footer":        tecplotNames + "ZONE I=7, J=4\n" + rows + "End of data\n",
	} {
		t.Run(name, func(t *testing.T) {
			listen(t)
			wantLinear(t, save(t, "u.dat", content))
		})
	}
}

func TestTecplotZonesInTime(t *testing.T) {
	for _, at := range []place{upright, leaning} {
		first := tecplotNames + "ZONE I=7 J=4 SOLUTIONTIME=3\n" + zoneText(at, 3, "X Y U V")
		for _, second := range []string{
			tecplotNames + "ZONE I=7 J=4 SOLUTIONTIME=1\n" + zoneText(at, 1, "X Y U V"),
			"ZONE I=7 J=4 SOLUTIONTIME=1 VARSHARELIST=([1,2]=1, [4])\n" + zoneText(at, 1, "U"),
			"ZONE I=7 J=4 SOLUTIONTIME=1 F=BLOCK D=(1,2)\n" + zoneText(at, 1, "U", "V"),
		} {
			wantFlow(t, save(t, "u.dat", first+second), Options{}, 1.5, 14.5, 7)
		}

		untimed := save(t, "u.dat", tecplotNames+"ZONE I=7 J=4\n"+zoneText(at, 0, "X Y U V")+"ZONE I=7 J=4\n"+zoneText(at, 2, "X Y U V"))
		_, err := Read(untimed)
		wantError(t, err, "zone", "Interval")
		wantFlow(t, untimed, Options{Interval: 2}, 0.5, 13.5, 7)
	}
	column := "VARIABLES = x y t u v\nZONE I=7 J=4\n" + zoneText(upright, 0, "X Y 0 U V") + "ZONE I=7 J=4\n" + zoneText(upright, 2, "X Y 2 U V")
	wantFlow(t, save(t, "u.dat", column), Options{}, 0.5, 13.5, 7)
}

func TestTecplotZonesThatAreNoTimes(t *testing.T) {
	path := save(t, "u.dat", tecplotNames+"ZONE T=\"wall\" I=7 J=4\n"+zoneText(upright, 5, "X Y U V")+"ZONE T=\"fluid\" I=7 J=4\n"+zoneText(leaning, 0, "X Y U V"))
	_, err := Read(path)
	wantError(t, err, `"wall", "fluid"`, "zone 2/")
	wantFlow(t, path, Options{Components: []string{"zone 2/U", "zone 2/V"}}, 0, 13, 7)
}

func TestTecplotWarnings(t *testing.T) {
	for want, content := range map[string]string{
		"header is wrong": tecplotNames + "ZONE I=7, J=9\n" + zoneText(upright, 0, "X Y U V"),
		"passive":         "VARIABLES = x y p u v\nZONE I=7, J=4 PASSIVEVARLIST=[3]\n" + zoneText(upright, 0, "X Y U V"),
	} {
		l := listen(t)
		wantLinear(t, save(t, "u.dat", content))
		if len(l.warnings) != 1 || !strings.Contains(l.warnings[0], want) {
			t.Errorf("got the warnings %q, want one with %q", l.warnings, want)
		}
	}
}

func TestBadTecplotFiles(t *testing.T) {
	blocks := zoneText(upright, 0, "X", "Y", "U", "V")
	good := "ZONE I=7 J=4 F=BLOCK SOLUTIONTIME=0\n" + blocks
	for _, c := range []struct{ zones, want string }{
		{good[:100], "cut short"},
		{"ZONE I=7 J=4\n" + strings.TrimSuffix(zoneText(upright, 0, "X Y U V"), "4 3 35 11\n"), "cut short"},
		{good + "1\n", "needs 112"},
		{replace(good, "J=4", "J=40000000"), "cut short"},
		{replace(good, "J=4", "J=40000 K=40000"), "limit"},
		{replace(good, "J=4", "J=-4"), "no count"},
		{replace(good, "\n13\n", "\n*****\n"), "line 71"},
		{"ZONE I=20000 J=20000 F=BLOCK\n1600000000*0", "limit"},
		{"ZONE I=20000 J=20000 PASSIVEVARLIST=[1-4]\n", "limit"},
		{"ZONE I=7 J=4 VARSHARELIST=([1]=1)\n" + zoneText(upright, 0, "Y U V"), "no earlier"},
		{good + "ZONE I=7 J=4 VARSHARELIST=([9])\n", "4 variables"},
		{good + "ZONE I=7 J=5 VARSHARELIST=([1-4])\n", "another size"},
		{good + good + replace(good, "TIME=0", "TIME=1"), "own SOLUTIONTIME"},
		{good + "ZONE I=7 J=4 SOLUTIONTIME=1\n" + zoneText(leaning, 0, "X Y U V"), "one grid"},
		{"ZONE N=3 E=1 ZONETYPE=FETRIANGLE VARLOCATION=([3,4]=CELLCENTERED)\n0 1 0 0 0 1 5 6\n1 2 3", "finite elements"},
	} {
		_, err := Read(save(t, "u.dat", tecplotNames+c.zones))
		wantError(t, err, c.want)
	}
	_, err := Read(save(t, "u.plt", "#!TDV112\x01\x00\x00\x00"))
	wantError(t, err, "binary", "ASCII")
}

package store

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// atEach joins what f writes for each of a box of whole numbers, the first running fastest.
func atEach(a0, a1, b0, b1 float64, f func(a, b float64) string) (text string) {
	for b := b0; b <= b1; b++ {
		for a := a0; a <= a1; a++ {
			text += f(a, b) + "\n"
		}
	}
	return text
}

func flowTuple(a, b float64) string { return fmt.Sprint(linearU(a, b), linearV(a, b), 0) }

func xmlArray(name string, components int, numbers string) string {
	return fmt.Sprintf(`<DataArray type="Float64" Name=%q NumberOfComponents="%d" format="ascii">%s</DataArray>`, name, components, numbers)
}

func xmlPiece(extent, section string, arrays ...string) string {
	return fmt.Sprintf(`<Piece Extent=%q><%s>%s</%[2]s></Piece>`, extent, section, strings.Join(arrays, ""))
}

func xmlImage(attributes string, pieces ...string) string {
	return `<VTKFile type="ImageData"><ImageData Spacing="1 1 1" ` + attributes + ">" + strings.Join(pieces, "") + "</ImageData></VTKFile>"
}

var (
	flowTuples  = atEach(0, 4, 0, 3, flowTuple)
	flowArray   = xmlArray("velocity", 3, flowTuples)
	plainImage  = xmlImage("", xmlPiece("0 4 0 3 0 0", "PointData", flowArray))
	legacyStart = "# vtk DataFile Version 3.0\na title\nASCII\n"
	legacyImage = legacyStart + "DATASET STRUCTURED_POINTS\nDIMENSIONS 5 4 1\nORIGIN 0 0 0\nSPACING 1 1 1\nPOINT_DATA 20\n"
	legacyFlow  = "VECTORS velocity float\n" + flowTuples
)

// strip is a piece from a0 to a1, whose values are wrong outside of own0 to own1.
func strip(a0, a1, own0, own1 float64, flagGhosts bool) string {
	values := atEach(a0, a1, 0, 3, func(a, b float64) string {
		return map[bool]string{true: flowTuple(a, b), false: "99 99 99"}[own0 <= a && a <= own1]
	})
	ghosts := ""
	if flagGhosts {
		ghosts = xmlArray("vtkGhostType", 1, atEach(a0, a1, 0, 3, func(a, _ float64) string {
			return map[bool]string{true: "0", false: "1"}[own0 <= a && a <= own1]
		}))
	}
	return xmlPiece(fmt.Sprint(a0, a1, 0, 3, 0, 0), "PointData", xmlArray("velocity", 3, values), ghosts)
}

// cloud is a piece of 10 loose points.
func cloud(b0, b1 float64) string {
	points := xmlArray("", 3, atEach(0, 4, b0, b1, func(a, b float64) string { return fmt.Sprint(a, b, 0) }))
	values := xmlArray("velocity", 3, atEach(0, 4, b0, b1, flowTuple))
	return `<Piece NumberOfPoints="10"><Points>` + points + "</Points><PointData>" + values + "</PointData></Piece>"
}

func wantLinear(t *testing.T, path string) {
	t.Helper()
	u, err := Read(path)
	must(t, err)
	linear := field.XY(func(x, y float64) (float64, float64) { return linearU(x, y), linearV(x, y) })
	wantValues(t, u, linear, grid.New(grid.Interval(0, 4, 9), grid.Interval(0, 3, 7)), 0, 1e-11)
}

func TestSpellingsOfOneVTKFile(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + plainImage)
	scalars := func(name string, f func(a, b float64) float64) string {
		return "SCALARS " + name + " double\nLOOKUP_TABLE default\n" + atEach(0, 4, 0, 3, func(a, b float64) string { return fmt.Sprint(f(a, b)) })
	}
	sheared := atEach(-2, 4, 0, 3, func(a, b float64) string { return fmt.Sprint(a+b/2, b, 0) })
	for name, content := range map[string]string{
		"no origin":      plainImage,
		"UTF-16":         utf16,
		"Latin-1":        `<?xml version="1.0" encoding="ISO-8859-1"?><!-- ` + "\xb5m -->" + plainImage,
		"cells":          xmlImage(`Origin="-0.5 -0.5 7"`, xmlPiece("0 5 0 4 0 1", "CellData", flowArray)),
		"shared points":  xmlImage("", strip(2, 4, 2, 4, false), xmlPiece("0 -1 0 -1 0 -1", "PointData"), strip(0, 2, 0, 2, false)),
		"flagged ghosts": xmlImage("", strip(0, 4, 0, 0, true), strip(1, 4, 1, 4, true)),
		"bare ghosts":    xmlImage("", strip(0, 3, 0, 2, false), strip(1, 4, 2, 4, false)),
		"rows in pieces": `<VTKFile type="UnstructuredGrid"><UnstructuredGrid>` + cloud(2, 3) + cloud(0, 1) + `</UnstructuredGrid></VTKFile>`,
		"an array y":     replace(plainImage, "<PointData>", "<PointData>"+xmlArray("pos_y", 1, strings.Repeat("5 ", 20))),
		"cells too":      replace(plainImage, "</Piece>", "<CellData>"+xmlArray("velocity", 3, strings.Repeat("5 ", 36))+"</CellData></Piece>"),
		"cells beside a curl": xmlImage(`Origin="-0.5 -0.5 0"`, replace(xmlPiece("0 5 0 4 0 0", "CellData", flowArray),
			"</Piece>", "<PointData>"+xmlArray("vorticity", 3, strings.Repeat("5 ", 90))+"</PointData></Piece>")),

		"legacy":             legacyImage + legacyFlow,
		"legacy, CR LF":      replace(legacyImage+legacyFlow, "\n", "\r\n"),
		"legacy, lower case": strings.ToLower(legacyImage + legacyFlow),
		"legacy, no title":   replace(legacyImage+legacyFlow, "a title", "", "SPACING", "ASPECT_RATIO"),
		"legacy scalars":     legacyImage + scalars("u", linearU) + replace(scalars("v", linearV), "double\nLOOKUP_TABLE default", "double 1"),
		"legacy extras": legacyImage + "TENSORS s float\n" + strings.Repeat("1 ", 180) + "\nMETADATA\nCOMPONENT_NAMES\nxx" + strings.Repeat("\n", 10) +
			"LOOKUP_TABLE grey 1\n0 0 0 1\nFIELD FieldData 2\nlabel 1 20 string\n" + strings.Repeat("a%20b\n", 20) + "Velocity 3 20 float\n" + flowTuples,
		"legacy, sheared": legacyStart + "DATASET STRUCTURED_GRID\nDIMENSIONS 7 4 1\nPOINTS 28 float\n" + sheared + "POINT_DATA 28\nVECTORS u float\n" +
			atEach(-2, 4, 0, 3, func(a, b float64) string { return flowTuple(a+b/2, b) }),
		"legacy points": legacyStart + "DATASET POLYDATA\nPOINTS 20 float\n" + atEach(0, 4, 0, 3, func(a, b float64) string { return fmt.Sprint(a, b, 0) }) +
			"VERTICES 1 2\n1 0\nPOINT_DATA 20\n" + legacyFlow,
	} {
		t.Run(name, func(t *testing.T) { wantLinear(t, save(t, "u.vtk", content)) })
	}
}

func saveBeside(t *testing.T, path, name, content string) {
	t.Helper()
	must(t, os.WriteFile(filepath.Join(filepath.Dir(path), name), []byte(content), 0o666))
}

func TestPiecesInFilesOfTheirOwn(t *testing.T) {
	const list = `<VTKFile type="PImageData"><PImageData WholeExtent="0 4 0 3 0 0" Origin="0 0 0" Spacing="1 1 1">
<Piece Extent="0 1 0 3 0 0" Source="a.vti"/><Piece Extent="2 4 0 3 0 0" Source=".\b.vti"/></PImageData></VTKFile>`
	write := func(list string) string {
		path := save(t, "u.pvti", list)
		saveBeside(t, path, "a.vti", xmlImage("", strip(-1, 4, 0, 1, false)))
		saveBeside(t, path, "b.vti", xmlImage("", strip(1, 5, 2, 4, false)))
		return path
	}
	wantLinear(t, write(list))
	for _, c := range []struct{ old, new, want string }{
		{"b.vti", "c.vti", `piece "c.vti"`},
		{"b.vti", "a.vti", "twice"},
		{"b.vti", "u.pvti", "no plain ImageData"},
		{"2 4 0 3", "3 4 0 3", "gaps"},
		{"2 4 0 3", "2 9 0 3", "extent"},
	} {
		_, err := Read(write(replace(list, c.old, c.new)))
		wantError(t, err, c.want)
	}
}

func TestBlankedPointsAreGaps(t *testing.T) {
	for _, c := range []struct{ section, extent, origin, array, good, bad string }{
		{"PointData", "0 4 0 3 0 0", "0 0 0", "vtkValidPointMask", "1", "0"},
		{"PointData", "0 4 0 3 0 0", "0 0 0", "vtkGhostType", "1", "2"},
		{"CellData", "0 5 0 4 0 0", "-0.5 -0.5 0", "vtkGhostType", "2", "32"},
	} {
		flags := strings.Repeat(c.good+" ", 7) + c.bad + strings.Repeat(" "+c.good, 12)
		piece := xmlPiece(c.extent, c.section, replace(flowArray, "13 7 0", "0 0 0"), xmlArray(c.array, 1, flags))
		path := save(t, "u.vti", xmlImage(`Origin="`+c.origin+`"`, piece))
		_, err := Read(path)
		wantError(t, err, "Fill")
		listen(t)
		wantFlow(t, path, Options{Fill: true}, 0, 13, 7)
	}
}

func TestBadVTKFiles(t *testing.T) {
	for _, c := range []struct{ content, want string }{
		{replace(plainImage, "0 4 0 3", "0 599999999 0 0"), "needs"},
		{replace(plainImage, "0 4 0 3", "0 4.5 0 3"), "whole numbers"},
		{replace(plainImage, `format="ascii"`, `format="binary"`, `type="ImageData"`, `type="ImageData" compressor="vtkLZMADataCompressor"`), "LZMA"},
		{xmlImage("", strip(0, 1, 0, 1, false), strip(3, 4, 3, 4, false), strip(3, 4, 3, 4, false)), "gaps"},
		{xmlImage("", strip(0, 2, 0, 2, false), replace(strip(2, 4, 2, 4, false), "velocity", "B")), "lacks"},
		{`<VTKFile type="vtkMultiBlockDataSet"><vtkMultiBlockDataSet/></VTKFile>`, "merge its blocks"},
		{legacyImage, "no values"},
		{legacyImage + legacyFlow[:60], "cut short"},
		{legacyImage + legacyFlow + "1 2 3", "size that it claims"},
		{replace(legacyImage, "5 4 1", "4 4 1") + legacyFlow, "DIMENSIONS need 16"},
		{replace(legacyImage, "5 4 1", "99999 99999 99999") + legacyFlow, "limit"},
		{replace(legacyImage, "5 4 1", "20000 20000 1", "DATA 20", "DATA 400000000", "ASCII", "BINARY") + legacyFlow, "cut short"},
		{legacyStart + "DATASET UNSTRUCTURED_GRID\nPOINTS 1 float\n0 0 0\nCELL_DATA 20\n" + legacyFlow, "Cell Centers"},
	} {
		_, err := Read(save(t, "u.vtk", c.content))
		wantError(t, err, c.want)
	}
}

func bigEndian(values ...float64) string {
	var raw []byte
	for _, v := range values {
		raw = binary.BigEndian.AppendUint32(raw, math.Float32bits(float32(v)))
	}
	return string(raw)
}

// faces are those of a simulation's cells along each of its own axes. One alone stands for no extent.
type faces [3][]float64

func evenFaces(low, high float64, cells int) []float64 {
	return grid.Interval(low, high, cells+1).Points()
}

// each returns the numbers that f gives at each corner or, with an offset of ½, at each centre.
func (x faces) each(offset float64, f func(q [3]float64) []float64) (values []float64) {
	var along [3][]float64
	for k, axis := range x {
		along[k] = axis
		if offset > 0 && len(axis) > 1 {
			shift := offset * (axis[1] - axis[0])
			along[k] = grid.Interval(axis[0]+shift, axis[len(axis)-1]-shift, len(axis)-1).Points()
		}
	}
	for _, c := range along[2] {
		for _, b := range along[1] {
			for _, a := range along[0] {
				values = append(values, f([3]float64{a, b, c})...)
			}
		}
	}
	return values
}

// nativeFlow has its components along the simulation's own axes.
func nativeFlow(q [3]float64) []float64 {
	return []float64{linearU(q[0], q[1]), linearV(q[0], q[1]), 5 + q[0] + 2*q[2]}
}

// simulated writes nativeFlow as Athena++ or PLUTO does. With toSpace it is a structured grid.
func (x faces) simulated(title string, toSpace func(q [3]float64) []float64) string {
	text := fmt.Sprintf("# vtk DataFile Version 2.0\n%s\nBINARY\nDATASET RECTILINEAR_GRID\nDIMENSIONS %d %d %d\n", title, len(x[0]), len(x[1]), len(x[2]))
	if toSpace != nil {
		points := x.each(0, toSpace)
		text = replace(text, "RECTILINEAR", "STRUCTURED") + fmt.Sprintf("POINTS %d float\n%s\n", len(points)/3, bigEndian(points...))
	} else {
		for k, axis := range x {
			text += fmt.Sprintf("%c_COORDINATES %d float\n%s\n", 'X'+k, len(axis), bigEndian(axis...))
		}
	}
	vectors := x.each(0.5, nativeFlow)
	text += fmt.Sprintf("CELL_DATA %d", len(vectors)/3)
	if strings.Contains(title, "Athena") {
		return text + "\nVECTORS vel float\n" + bigEndian(vectors...)
	}
	for c := range 3 {
		values := x.each(0.5, func(q [3]float64) []float64 { return nativeFlow(q)[c : c+1] })
		text += fmt.Sprintf("\nSCALARS vx%d float\nLOOKUP_TABLE default\n%s", c+1, bigEndian(values...))
	}
	return text
}

const (
	athenaTitle = "# Athena++ data at time=2.500000e+00  cycle=7  variables=prim "
	idefixField = "FIELD FieldData 1\nGEOMETRY 1 1 int\n\x00\x00\x00\x03\nDIMENSIONS"
	plutoTitle  = "PLUTO 4.4 VTK Data"
)

func TestCurvedSimulations(t *testing.T) {
	r, theta, circle, z, none := evenFaces(1, 3, 5), evenFaces(0, math.Pi, 6), evenFaces(0, 2*math.Pi, 8), evenFaces(0, 7, 4), []float64{0}
	cylinder := func(q [3]float64) []float64 { return []float64{q[0] * math.Cos(q[1]), q[0] * math.Sin(q[1]), q[2]} }
	meridian := func(q [3]float64) []float64 { return []float64{q[0] * math.Sin(q[1]), q[0] * math.Cos(q[1]), 0} }
	sphere := func(q [3]float64) []float64 {
		return []float64{q[0] * math.Sin(q[1]) * math.Cos(q[2]), q[0] * math.Sin(q[1]) * math.Sin(q[2]), q[0] * math.Cos(q[1])}
	}
	// At (2, 1, 4) in the source's coordinates.
	whole, symmetric, meridional := []float64{13, 7, 15}, []float64{13, 7, 7}, []float64{linearU(2, 4), 7, linearV(2, 4)}
	for name, c := range map[string]struct {
		content, gridOut, coordinates, second string
		want                                  []float64
	}{
		"PLUTO, cylinder":  {faces{r, circle, z}.simulated(plutoTitle, cylinder), "", "", "phi", whole},
		"PLUTO, disc":      {faces{r, circle, none}.simulated(plutoTitle, cylinder), "", "", "phi", symmetric},
		"PLUTO, sphere":    {faces{r, theta, circle}.simulated(plutoTitle, sphere), "", "", "theta", whole},
		"PLUTO, meridian":  {faces{r, theta, none}.simulated(plutoTitle, meridian), "", "", "theta", symmetric},
		"PLUTO, r and z":   {faces{r, z, none}.simulated(plutoTitle, nil), "# GEOMETRY:   CYLINDRICAL\n", "", "phi", meridional},
		"Idefix, r and z":  {replace(faces{r, z, none}.simulated("Idefix 2.1 VTK Data", nil), "DIMENSIONS", idefixField), "", "", "phi", meridional},
		"PLUTO, told":      {faces{r, z, none}.simulated(plutoTitle, nil), "", "r z", "phi", meridional},
		"Athena, sphere":   {faces{r, theta, circle}.simulated(athenaTitle, nil), "", "r theta phi", "theta", whole},
		"Athena, cylinder": {faces{r, circle, none}.simulated(athenaTitle, nil), "", "r phi z", "phi", symmetric},
	} {
		t.Run(name, func(t *testing.T) {
			path := save(t, "data.0001.vtk", c.content)
			saveBeside(t, path, "grid.out", c.gridOut)
			o := Options{Coordinates: strings.Fields(c.coordinates)}
			u, err := ReadWith(path, o)
			must(t, err)
			got := field.Sample(grid.New(grid.Interval(2, 2.5, 2), grid.Interval(1, 2, 2), grid.Interval(4, 5, 2)), u, 0)
			for k, want := range c.want {
				if math.Abs(got.At(k, 0, 0, 0)-want) > 1e-4 {
					t.Errorf("component %d is %v, want %v", k, got.At(k, 0, 0, 0), want)
				}
			}
			if report, err := Inspect(path, o); err != nil || !strings.Contains(report, "_"+c.second) {
				t.Errorf("no component is along %s (%v):\n%v", c.second, err, report)
			}
		})
	}

	_, err := Read(save(t, "u.vtk", faces{r, circle, none}.simulated(athenaTitle, nil)))
	wantError(t, err, "radius", "Coordinates")
	_, err = Read(save(t, "u.vtk", faces{r, z, none}.simulated(plutoTitle, func(q [3]float64) []float64 { return q[:] })))
	wantError(t, err, "polar or spherical")
}

func TestABoxThatMayBeCurvedIsDoubted(t *testing.T) {
	positive, centred := faces{evenFaces(0, 4, 4), evenFaces(0, 4, 4), {0}}, faces{evenFaces(-4, 4, 8), evenFaces(0, 4, 4), {0}}
	for _, title := range []string{athenaTitle, plutoTitle} {
		for _, c := range []struct {
			faces
			coordinates []string
			warnings    int
		}{{positive, nil, 1}, {positive, []string{"x", "y", "z"}, 0}, {centred, nil, 0}} {
			l := listen(t)
			wantFlow(t, save(t, "u.vtk", c.simulated(title, nil)), Options{Coordinates: c.coordinates}, 0, 13, 7, 7)
			if len(l.warnings) != c.warnings {
				t.Errorf("%s, %v: got the warnings %q", title, c, l.warnings)
			}
		}
	}
}

func TestTimesOfLegacyFiles(t *testing.T) {
	const later = "VECTORS velocity float\n"
	for name, timed := range map[string]func(time string) string{
		"Athena": func(time string) string {
			return replace(legacyImage, "a title", "PRIMITIVE vars at time= "+time+", level= 0, domain= 0")
		},
		"FIELD": func(time string) string {
			return replace(legacyImage, "DIMENSIONS", "FIELD FieldData 1\nTIME 1 1 double\n"+time+"\nDIMENSIONS", "a title", "time = 9")
		},
		"vtk.out": func(string) string { return replace(legacyImage, "a title", plutoTitle) },
	} {
		t.Run(name, func(t *testing.T) {
			listen(t)
			path := save(t, "data.0009.vtk", timed("1.0e+00")+later+strings.Repeat("1 1 0\n", 20))
			saveBeside(t, path, "data.0010.vtk", timed("3.0e+00")+legacyFlow)
			if name == "vtk.out" {
				saveBeside(t, path, name, "9 1.0e+00 1e-3 40 single_file little vx1\n10 3.0e+00 1e-3 80 single_file little vx1\n")
			}
			wantFlow(t, filepath.Join(filepath.Dir(path), "data.*.vtk"), Options{}, 2, 7, 4)
		})
	}
}

package vtk

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset/datasettest"
)

func FuzzXML(f *testing.F) {
	var own, deflated bytes.Buffer
	axis := List("x", 0, 1)
	d := Dataset{Kind: Rectilinear, Shape: [3]int{2, 1, 1}, Values: axis, Geometry: []Column{axis, List("y", 0), List("z", 0)}, Notes: []Column{List("TimeValue", 1)}}
	if err := Write(&own, d); err != nil {
		f.Fatal(err)
	}
	w := zlib.NewWriter(&deflated)
	_, _ = w.Write([]byte{1, 2}) // A buffer does not fail.
	_ = w.Close()
	compressed := func(compressor, block string) string {
		sizes := []byte{1, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, byte(len(block)), 0, 0, 0}
		return `<VTKFile type="ImageData" compressor="` + compressor + `"><ImageData><Piece Extent="0 1 0 0 0 0"><PointData>` +
			`<DataArray type="UInt8" Name="u" format="binary">` + base64.StdEncoding.EncodeToString(append(sizes, block...)) +
			`</DataArray></PointData></Piece></ImageData></VTKFile>`
	}
	const piece = `<Piece Extent="0 1 0 0 0 0" NumberOfPoints="2"><Points><DataArray NumberOfComponents="3" format="ascii">0 0 0 1 0 0</DataArray></Points>
<PointData><DataArray Name="vtkGhostType" format="ascii">1 2</DataArray></PointData><CellData><DataArray Name="u" format="ascii">1</DataArray></CellData></Piece>`
	pieces := `<VTKFile type="KIND"><KIND Origin="0 0 0">` + piece + strings.Replace(piece, "0 1", "1 2", 1) + `</KIND></VTKFile>`
	datasettest.Fuzz(f, Reader{}, own.String(),
		compressed("vtkZLibDataCompressor", deflated.String()), compressed("vtkLZ4DataCompressor", "\x20\x01\x02"),
		strings.ReplaceAll(pieces, "KIND", "ImageData"), strings.ReplaceAll(pieces, "KIND", "StructuredGrid"), strings.ReplaceAll(pieces, "KIND", "PolyData"),
		`<VTKFile type="PRectilinearGrid"><PRectilinearGrid><Piece Extent="0 1 0 0 0 0" Source="a.vtr"/></PRectilinearGrid></VTKFile>`,
	)
}

func FuzzLegacy(f *testing.F) {
	const start = "# vtk DataFile Version 5.1\n"
	datasettest.Fuzz(f, Reader{},
		start+"vars at time= 1\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 3 2 1\nORIGIN 0 0 0\nSPACING 1 1 1\nCELL_DATA 2\nVECTORS v float\n1 2 3 4 5 6\n"+
			"METADATA\nCOMPONENT_NAMES\na\n\nc\n\nSCALARS a%20b int 1\nLOOKUP_TABLE t\n1 2\nLOOKUP_TABLE t 1\n0 0 0 1\n",
		start+"PLUTO 4 VTK Data\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS 2 2 1\nPOINTS 4 float\n1 0 0 2 0 0 0 1 0 0 2 0\nBLANKING 4 char\n1 1 0 1\n"+
			"CELL_DATA 1\nSCALARS vx1 float\n1\nVECTORS v float\n1 2 3",
		start+"Idefix 2 VTK Data\nBINARY\nDATASET RECTILINEAR_GRID\nFIELD f 3\nGEOMETRY 1 1 char\n\x03\nNULL_ARRAY\ns 1 1 string\n\xc2ab\nEXTENT 0 1 0 0 0 0\n"+
			"X_COORDINATES 2 char\n\x00\x01\nY_COORDINATES 1 short\n\x00\x00\nZ_COORDINATES 1 char\n\x00\nPOINT_DATA 2\nSCALARS b bit\n\x01\nSCALARS u char\n\x01\x02",
		start+"\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 1 float\n0 0 0\nCELLS 2 1\nOFFSETS int\n0 1\nCONNECTIVITY int\n0\nCELL_TYPES 1\n1\n"+
			"POINT_DATA 1\nTEXTURE_COORDINATES t 1 float\n0\nFIELD f 1\nu 2 1 float\n1 2\n",
	)
}

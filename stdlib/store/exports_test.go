package store

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// export is linearTable in the separator of the header's program. The rows are written with spaces.
func export(header, separator, row string, special ...string) string {
	for i := range special {
		special[i] = replace(special[i], " ", separator)
	}
	return linearTable(header, replace(row, " ", separator), special...)
}

const (
	daVisTop  = `#DaVis 8.1.6 2D-vector 16 4 5 "position" "mm" "position" "mm" "velocity" "mm/s"`
	daVisTen  = "x [mm];y [mm];Velocity u [m/s];Velocity v [m/s];Velocity |V| [m/s];du/dx [1/s];Vorticity w_z (dv/dx - du/dy) [1/s]"
	pivLabTop = "PIVlab, ASCII chart output - 04-May-2024\n" +
		"FRAME: 1, filenames: A: a.tif & B: b.tif, conversion factor xy (px -> m): 0.5, conversion factor uv (px/frame -> m/s): 15"
	dantecTop = ">>*HEADER*<<\nFileID:DSExport.CSV\nVersion:2\nGridSize:{Width=5, Height=4}\nTimeStamp:#1, 0 s\n>>*DATA*<<\n"
)

// In each of these the vector at (2, 1) is bad.
var pivExports = map[string]string{
	"OpenPIV":                    export("# x\ty\tu\tv\tsig2noise\tmask", "\t", "A B U V 1.7 0.0000", "A B 90 -90 1.1 1.0000"),
	"OpenPIV, 5 bare":            export("", "\t", "A B U V 0.0000", "A B 90 -90 1.0000"),
	"OpenPIV, flags and mask":    export("", "\t", "A B U V 0 0", "A B 0 0 0 1"),
	"OpenPIV, ratio and mask":    export("", "\t", "A B U V 1.A5 0", "A B 90 -90 1.01 1"),
	"OpenPIV, mask and ratio":    export("", " ", "A B U V 0 1.A5", "A B 90 -90 1 1.01"),
	"OpenPIV, 7 bare":            export("", " ", "A B U V 1.A5 0 0", "A B 90 -90 1.01 2 0"),
	"True and False":             export("x,y,u,v,mask", ",", "A B U V False", "A B 90 -90 True"),
	"True and False, bare":       export("", ",", "A B U V False", "A B 90 -90 True"),
	"valid is true":              export("x;y;u;v;valid", ";", "A B U V true", "A B 90 -90 false"),
	"a word for a flag":          export("x,y,u,v,flag", ",", "A B U V ok", "A B 90 -90 spurious"),
	"a flag or nothing":          export("x,y,u,v,flag", ",", "A B U V ", "A B 90 -90 x"),
	"empty cells":                export("x,y,u,v", ",", "A B U V", "A B  "),
	"NA":                         replace(export("x,y,u,v", ",", "A B U V", "A B ? ?"), "?", "NA"),
	"PIVlab":                     export(pivLabTop+"\nx [m],y [m],u [m/s],v [m/s],Vector type [-]", ",", "A B U V 1", "A B 90 -90 2"),
	"PIVlab, second peak":        export("x [m],y [m],u [m/s],v [m/s],Vector type [-]", ",", "A B U V 3", "A B NaN NaN 0"),
	"PIVlab, old":                export(pivLabTop+"\nx [px],y [px],u [px/frame],v [px/frame],vorticity [1/frame]", ",", "A B U V 7", "A B NaN NaN NaN"),
	"PIVlab, spaces":             export(pivLabTop+"\nx [m] y [m] u [m/s] v [m/s] Vector type [-] simple shear [1/s]", " ", "A B U V 1 13", "A B 90 -90 2 0"),
	"PIVlab, no names":           export(pivLabTop, ",", "A B U V", "A B NaN NaN"),
	"PIVlab, no names, derived":  export(pivLabTop, ",", "A B U V 1 -7 0.5 0.5 0.5 0.5 0.5 0.5", "A B 90 -90 2 -7 0.5 0.5 0.5 0.5 0.5 0.5"),
	"PIVlab, bare":               export("", ",", "A B U V 1", "A B 90 -90 2"),
	"PIVlab, bare, masked":       export("", ",", "A B U V 1", "A B NaN NaN 0"),
	"DaVis":                      export(daVisTop, "\t", "A,0 B,0 U,0 V,0", "A B 0 -0"),
	"DaVis, under a title":       export("run 3\n"+daVisTop, "\t", "A B U V", "A B 0 -0"),
	"DaVis, as Tecplot":          export("TITLE = \"B00001\"\nVARIABLES = \"x\", \"y\", \"Vx\", \"Vy\"\nZONE T=\"Frame 0\", I=5, J=4", " ", "A B U V", "A B 0 -0"),
	"DaVis 10":                   export(daVisTen, ";", "A B U V 5 1 -7", "A B 0 0 0 0 0"),
	"DaVis 10, isValid":          export(daVisTen+";isValid", ";", "A B U V 5 1 -7 1", "A B 90 -90 0 0 0 0"),
	"Insight, one line":          export(`TITLE="a.vec" VARIABLES="X mm", "Y mm", "U m/s", "V m/s", "CHC", DATASETAUXDATA Application="PIV" ZONE I=5, J=4, F=POINT`, ", ", "A B U V 1", "A B 0 0 -1"),
	"DynamicStudio":              export(dantecTop+"x;y;x (pix)[pix];y (pix)[pix];x (mm)[mm];y (mm)[mm];U pix[pix];V pix[pix];U[m/s];V[m/s];Status", ";", "1A 1B 2A 2B A B 3 4 U V 0", "1A 1B 2A 2B A B 3 4 90 -90 16"),
	"ParaView, resampled":        export(`"U:0","U:1","U:2","vtkValidPointMask","Points:0","Points:1","Points:2"`, ",", "U V 0 1 A B 0", "0 0 0 0 A B 0"),
	"Pandas, with an index, NaN": export(",x,y,u,v", ",", "7 A B U V", "7 A B  "),
}

func TestBadVectorsOfPIVAreNeverData(t *testing.T) {
	for name, text := range pivExports {
		t.Run(name, func(t *testing.T) {
			path, l := save(t, "u.txt", text), listen(t)
			_, err := Read(path)
			wantError(t, err, "Fill")
			wantFlow(t, path, Options{Fill: true}, 0, 13, 7)
			if !strings.Contains(strings.Join(l.warnings, "\n"), "filled 1 of 20") {
				t.Errorf("got the warnings %q", l.warnings)
			}
		})
	}
}

func TestStereoPIV(t *testing.T) {
	listen(t)
	stereo := replace(daVisTop, "2D", "3D")
	for _, text := range []string{
		export(stereo, "\t", "A B U V 0,5", "A B 0 0 0"),
		export(stereo, "\t", "A B 0 U V 0.5", "A B 0 0 0 0"),
		export(pivLabTop, ",", "A B U V 0.5 1", "A B 9 9 9 2"),
		export("x [mm];y [mm];z [mm];Velocity u [m/s];Velocity v [m/s];Velocity w [m/s]", ";", "A B 0 U V 0.5", "A B 0 0 0 0"),
		export(`TITLE="a.v3d" VARIABLES="X mm", "Y mm", "Z mm", "U m/s", "V m/s", "W m/s", "CHC", "Residual pixels", ZONE T="3D Velocity" I=5, J=4, K=1, F=POINT`,
			", ", "A B 0 U V 0.5 1 0.1", "A B 0 9.99e+009 9.99e+009 9.99e+009 -1 0"),
	} {
		wantFlow(t, save(t, "u.txt", text), Options{Fill: true}, 0, 13, 7, 0.5)
	}
}

func TestOptionsOverrideWhatPIVSuggests(t *testing.T) {
	listen(t)
	wantFlow(t, save(t, "u.txt", pivExports["DaVis"]), Options{Mask: "none"}, 0, 0, 0)
	bare := save(t, "u.txt", pivExports["OpenPIV, 5 bare"])
	wantFlow(t, bare, Options{Mask: "none"}, 0, 90, -90)
	_, err := ReadWith(bare, Options{Coordinates: []string{"1", "2"}, Components: []string{"3", "4"}})
	wantError(t, err, "Fill")
	wantFlow(t, bare, Options{Coordinates: []string{"1", "2"}, Components: []string{"3", "4", "5"}}, 0, 90, -90, 1)

	reversed := save(t, "u.txt", linearTable("", "A B U V 1", "A B 90 -90 0"))
	_, err = ReadWith(reversed, Options{Fill: true})
	wantError(t, err, `"!flags"`)
	wantFlow(t, reversed, Options{Fill: true, Mask: "!flags"}, 0, 13, 7)
}

func TestBareColumnsThatAreNoPIV(t *testing.T) {
	l := listen(t)
	wantFlow(t, save(t, "u.txt", linearTable("", "A B 7 U V 0")), Options{}, 0, 13, 7)
	u, err := Read(save(t, "u.txt", linearTable("", "A B 0 U V 0")+linearTable("", "A B 1 U V 1")))
	must(t, err)
	wantAt(t, u, 13, 0, 0, 2, 1, 1)
	if l.warnings != nil {
		t.Errorf("got the warnings %q", l.warnings)
	}
	_, err = ReadWith(save(t, "u.txt", linearTable("", "A B U V 1.A5 0.B5")), Options{Resample: true, Fill: true})
	wantError(t, err, "the third is no z")
	_, err = Read(save(t, "u.txt", linearTable("", "A B U V 0.A5")))
	wantError(t, err, "5 columns")
}

func TestResamplingAMeridionalPlane(t *testing.T) {
	u, err := ReadWith(save(t, "u.txt", linearTable("r phi z u_r u_phi u_z", "A 0 B U 0 V")), Options{Resample: true})
	must(t, err)
	wantAt(t, u, 13, 1e-9, 0, 2, 0.7, 1)
}

func TestAnExportCutShortWarns(t *testing.T) {
	l, text := listen(t), export(daVisTop, "\t", "A B U V")
	wantFlow(t, save(t, "u.txt", text[:strings.Index(text, "\n0\t3\t")]), Options{}, 0, 13, 7)
	if len(l.warnings) != 1 || !strings.Contains(l.warnings[0], "15 rows, and its header claims 20") {
		t.Errorf("got the warnings %q", l.warnings)
	}
}

var simulations = map[string]string{
	"BATS-R-US":         linearTable("normalized units\n 7 0.5 2 2 3\n 5 4\n 1.4 3.0\nx y rho ux uy gamma radius", "A B 1.0 U V"),
	"BATS-R-US, 1":      linearTable(" 7 0.5 2 1 3\n 5 4\n 1.4\nx y rho ux uy g", "A B 1.0 U V"),
	"Opera":             linearTable("5 4 1\n1 X [MM]\n2 Y [MM]\n3 BX [TESLA]\n4 BY [TESLA]\n5 POT [V]\n0", "A B U V 1"),
	"Opera, 4 columns":  linearTable("5 4 1 2\n 1 Y [LENGU]\n 2 X [LENGU]\n 3 BX [FLUXU]\n 4 BY [FLUXU]\n 0 [METRE]", "B A U V"),
	"Athena++":          linearTable("# Athena++ data at time=1.0e-01  cycle=3  variables=prim\n# i x1v j x2v rho vel1 vel2 vel3", "0A A 0B B 1.0 U V 0"),
	"Athena":            linearTable("# Nx1 = 5\n# x1-size = 4\n# Time = 0.1\n# [1]=i-zone [2]=x1 [3]=j-zone [4]=x2 [5]=d [6]=V1 [7]=V2", "A A B B 1 U V"),
	"COMSOL, steady":    linearTable("% Dimension: 2\n% X     Y     u (m/s)     v (m/s)     spf.U (m/s)", "A B U V 9"),
	"COMSOL, one time":  linearTable("% x y u (m/s) @ t=2 v (m/s) @ t=2", "A B U V"),
	"OpenFOAM, surface": linearTable("# U  POINT_DATA 20\n#  x  y  z  U_x  U_y  U_z", "A B 0.05 U V 0"),
	"OpenFOAM, set":     linearTable("x,y,z,p,U_0,U_1,U_2", "A,B,0,3,U,V,0"),
	"ParaView 5.10":     linearTable("Point ID,Points_0,Points_1,Points_2,Points_Magnitude,U_0,U_1,U_2,U_Magnitude", "7,A,B,0,3,U,V,0,9"),
	"CFX":               linearTable("[Name]\nPlane 1\n\n[Data]\nX [ m ], Y [ m ], Z [ m ], Velocity u [ m s^-1 ], Velocity v [ m s^-1 ]", "A, B, 0, U, V"),
	"FLASH, through yt": linearTable("# x y dens velx vely", "A B 1 U V"),
	"Pencil":            linearTable("x y lnrho ux uy", "A B 0 U V"),
	"a status in words": linearTable("x,y,u,v,status", "A,B,U,V,done"),
}

func TestTablesOfSimulations(t *testing.T) {
	for name, text := range simulations {
		t.Run(name, func(t *testing.T) {
			l := listen(t)
			wantFlow(t, save(t, "u.txt", text), Options{}, 0, 13, 7)
			if l.warnings != nil {
				t.Errorf("got the warnings %q", l.warnings)
			}
		})
	}
}

var timesInNames = []string{
	linearTable("% x    y    u (m/s) @ t=0    v (m/s) @ t=0    u (m/s) @ t=0.5    v (m/s) @ t=0.5", "A B U V U0 V0"),
	linearTable("% x y u (m/s) @ t=5E-1 v (m/s) @ t=5E-1 p (Pa) @ t=5E-1 u (m/s) @ t=0 v (m/s) @ t=0 p (Pa) @ t=0", "A B U0 V0 1 U V 1"),
	linearTable("% X,Y,u (m/s) @ t=0,u (m/s) @ t=0.5,v (m/s) @ t=0,v (m/s) @ t=0.5", "A,B,U,U0,V,V0"),
	linearTable("% x y u @ t=0, Re=9 v @ t=0, Re=9 u @ t=0.5, Re=9 v @ t=0.5, Re=9", "A B U V U0 V0"),
}

// In these tables a 0 after a value makes it ten times as large.
func TestTimesInNamesAndNotes(t *testing.T) {
	blocks := linearTable("x y u v\n# t = 0", "A B U V") + linearTable("# t = 0.5", "A B U0 V0")
	for _, text := range append([]string{blocks}, timesInNames...) {
		path := save(t, "u.txt", text)
		wantFlow(t, path, Options{}, 0, 13, 7)
		wantFlow(t, path, Options{Components: []string{"v", "u"}}, 0.5, 70, 130)
	}
	path := save(t, "u.txt", timesInNames[0])
	wantFlow(t, path, Options{Components: []string{"5", "6"}}, 0, 130, 70)
	wantFlow(t, path, Options{Components: []string{"u (m/s) @ t=0.5", "v (m/s) @ t=0.5"}}, 0, 130, 70)

	_, err := Read(save(t, "u.txt", linearTable("% x y u @ t=0 v @ t=0 u @ t=1 v @ t=2", "A B U V U V")))
	wantError(t, err, "not given at the same times")
	_, err = Read(save(t, "u.txt", linearTable("% x y u @ Re=1 v @ Re=1 u @ Re=2 v @ Re=2", "A B U V U V")))
	wantError(t, err, "told apart")
}

func TestFilesWithATimeInANoteAreASeries(t *testing.T) {
	series := func(header string) string {
		folder := t.TempDir()
		for i, row := range []string{"A B U V", "A B U0 V0"} {
			must(t, os.WriteFile(filepath.Join(folder, fmt.Sprint("u", 9-i)), []byte(linearTable(fmt.Sprintf(header, 0.25*float64(i)), row)), 0o666))
		}
		return filepath.Join(folder, "u*")
	}
	for _, header := range []string{"# data at time=%e  cycle=3\n# x1v x2v vel1 vel2", "# Time: %g s\nx y u v", " 7 %f 2 1 2\n 5 4\n 1.4\nx y ux uy g"} {
		wantFlow(t, series(header), Options{}, 0.25, 130, 70)
	}
	for _, header := range []string{"# exposure time = %g", "# dt = %g", "# T = %g", "# Time: 10:30, %g", "# time = %g ms"} {
		_, err := Read(series(header + "\nx y u v"))
		wantError(t, err, "holds no time")
	}
}

func TestRemarksAndTotalsAreNoData(t *testing.T) {
	l := listen(t)
	wantFlow(t, save(t, "u.csv", linearTable("x,y,B,remark", "A,B,U,ok")), Options{}, 0, 13)
	wantFlow(t, save(t, "u.csv", linearTable("x,y,B,remark", "A,B,U,", "A,B,U,check")), Options{}, 0, 13)
	wantFlow(t, save(t, "u.csv", linearTable("kind,x,y,u,v", "mean,A,B,U,V")), Options{}, 0, 13, 7)
	wantFlow(t, save(t, "u.csv", linearTable("probe,x,y,u,v", "hot wire,A,B,U,V")+"Total,40,30,360,130\n"), Options{}, 0, 13, 7)
	if len(l.warnings) != 1 || !strings.Contains(l.warnings[0], "line 22 is left out") {
		t.Errorf("got the warnings %q", l.warnings)
	}
}

func TestFormatsThatAreNotReadAreNamed(t *testing.T) {
	binary := "\x04\x00\x00\x00\x01\x00\x00\x00" + strings.Repeat("\x00", 600)
	for name, c := range map[string][]string{
		"u.bin":    {"\x7fELF\x02\x01\x01\x00\x00\x05", "NumPy, VTK, Tecplot (ASCII), NetCDF, MATLAB and HDF5"},
		"B1.VC7":   {binary, "DaVis", ".txt"},
		"B1.im7":   {binary, "DaVis"},
		"u.plt":    {binary, "Tecplot", "ASCII"},
		"u.xlsx":   {"PK\x03\x04" + binary, ".csv"},
		"u.csv.gz": {"\x1f\x8b\x08" + binary, "gunzip"},
		"u.fits":   {"SIMPLE  =                    T" + strings.Repeat(" ", 2850), "FITS", "astropy"},
		"a.tif":    {"II*\x00" + binary, "image"},
	} {
		_, err := Read(save(t, name, c[0]))
		wantError(t, err, c[1:]...)
	}
}

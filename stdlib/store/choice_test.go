package store

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// These tests hold the flow u = 1 + a + 10b, v = 2 + 3a − b, which is (13, 7) at (a, b) = (2, 1).
func linearU(a, b float64) float64 { return 1 + a + 10*b }
func linearV(a, b float64) float64 { return 2 + 3*a - b }

// linearTable has a row for each of 5 × 4 points, in which A, B, U and V stand for their values. That of (2, 1) may differ.
func linearTable(header, row string, special ...string) string {
	text := header + "\n"
	for b := 0.0; b < 4; b++ {
		for a := 0.0; a < 5; a++ {
			template := row
			if a == 2 && b == 1 && special != nil {
				template = special[0]
			}
			text += replace(template, "A", fmt.Sprint(a), "B", fmt.Sprint(b), "U", fmt.Sprint(linearU(a, b)), "V", fmt.Sprint(linearV(a, b))) + "\n"
		}
	}
	return text
}

// wantFlow checks all the components at (2, 1).
func wantFlow(t *testing.T, path string, o Options, time float64, want ...float64) {
	t.Helper()
	u, err := ReadWith(path, o)
	if err != nil {
		t.Fatal(err)
	}
	got := field.Sample(grid.New(grid.Interval(2, 3, 2), grid.Interval(1, 2, 2)), u, time)
	if got.Components() != len(want) {
		t.Fatalf("got a %v, want %v", u, want)
	}
	for c := range want {
		if !(math.Abs(got.At(c, 0, 0)-want[c]) < 1e-8) {
			t.Errorf("component %d is %v, want %v", c, got.At(c, 0, 0), want[c])
		}
	}
}

func TestTheVectorThatIsCertainIsTaken(t *testing.T) {
	for _, names := range []string{
		"Umean,Vmean,u_rms,v_rms", "Uavg,Vavg,dUdx,dUdy", "u,v,Umean,Vmean", "u,v,vorticity_x,vorticity_y", "ux_mean,uy_mean,ux_std,uy_std",
		"Bx,By,Jx,Jy", "wind_x,wind_y,omega_x,omega_y", "u,v,uw,vw", "meanU,meanV,u',v'", "u/U0,v/U0,du/dx,du/dy",
	} {
		t.Run(names, func(t *testing.T) {
			wantFlow(t, save(t, "u.csv", linearTable("x/D,y/D,"+names, "A,B,U,V,-1,-2")), Options{}, 0, 13, 7)
		})
	}
}

func TestAVectorThatIsNotCertainIsListed(t *testing.T) {
	for _, names := range []string{
		"u,v,Bx,By", "wind_x,wind_y,Bx,By", "Umean,Vmean,Bx,By", "Uodd,Vodd,drift_x,drift_y", "u_rms,v_rms,vort_x,vort_y",
		"u_original,v_original,u_filtered,v_filtered", "u_rms,v_rms,p,q",
	} {
		path, list := save(t, "u.csv", linearTable("x,y,"+names, "A,B,U,V,-1,-2")), strings.Split(names, ",")
		_, err := Read(path)
		wantError(t, err, fmt.Sprintf("{%q, %q}", list[0], list[1]), "Components")
		wantFlow(t, path, Options{Components: list[:2]}, 0, 13, 7)
	}
}

// mesh returns f on nb × na points, as numpy.meshgrid orders them.
func mesh(na, nb int, f func(a, b float64) float64) (data []float64) {
	for b := range nb {
		for a := range na {
			data = append(data, f(float64(a), float64(b)))
		}
	}
	return data
}

func TestBareArrays(t *testing.T) {
	square := func(f func(a, b float64) float64) string { return doubles("4, 4", mesh(4, 4, f)...) }
	xs, ys := square(func(a, _ float64) float64 { return a }), square(func(_, b float64) float64 { return b })
	axis, u, v := doubles("4,", 0, 1, 2, 3), square(linearU), square(linearV)
	file := func(arrays map[string]string) string { return save(t, "u.npz", npzFile(t, arrays)) }

	for _, indices := range []string{"", "xy", "yx"} {
		wantFlow(t, file(map[string]string{"x": xs, "y": ys, "u": u, "v": v}), Options{Indices: indices}, 0, 13, 7)
	}
	wantFlow(t, file(map[string]string{"x": axis, "y": axis, "X": xs, "Y": ys, "u": u, "v": v}), Options{}, 0, 13, 7)

	stack := doubles("2, 4, 4", slices.Concat(mesh(4, 4, linearU), mesh(4, 4, linearV))...)
	wantFlow(t, file(map[string]string{"x": xs, "y": ys, "velocity": stack, "vort_x": v, "vort_y": u}), Options{}, 0, 13, 7)
	_, err := Read(file(map[string]string{"x": xs, "y": ys, "velocity": stack, "Bx": v, "By": u}))
	wantError(t, err, `{"velocity"}`, `{"Bx", "By"}`)
	_, err = Read(file(map[string]string{"u": u, "v": v}))
	wantError(t, err, "Options.Grid")

	// Two frames without times, and a mask for both.
	listen(t)
	spoilt := slices.Concat(mesh(4, 4, linearU), mesh(4, 4, func(a, b float64) float64 { return 2 * linearU(a, b) }))
	spoilt[16+6] = 500
	mask := square(func(a, b float64) float64 { return map[bool]float64{true: 1}[a == 2 && b == 1] })
	frames := file(map[string]string{"x": axis, "y": axis, "u": doubles("2, 4, 4", spoilt...), "v": doubles("2, 4, 4", spoilt...), "mask": mask})
	wantFlow(t, frames, Options{Indices: "tyx", Interval: 0.5, Fill: true}, 0.5, 26, 26)
}

// The normal of the plane is its first axis × its second.
func TestAPlaneKeepsItsHand(t *testing.T) {
	for _, c := range []struct {
		header, row string
		named       []string
		want        []float64
	}{
		{"x,y,z,u,v,w", "A,0.5,B,U,5,V", nil, []float64{13, 7, -5}},
		{"x,y,z,u,v,w", "A,0.5,B,U,5,V", []string{"x", "z"}, []float64{13, 7, -5}},
		{"x,y,z,u,v,w", "B,0.5,A,V,5,U", []string{"z", "x"}, []float64{13, 7, 5}},
		{"x,y,z,u,v,w", "0.5,A,B,5,U,V", nil, []float64{13, 7, 5}},
		{"x,y,z,u,v,w", "A,0.5,B,U,0,V", nil, []float64{13, 7}},
		{"x,z,u,w", "A,B,U,V", nil, []float64{13, 7}},
		{"x,y,u,v", "B,A,V,U", []string{"y", "x"}, []float64{13, 7}},
		{"x1,x2,x3,vel1,vel2,vel3", "A,0.5,B,U,5,V", nil, []float64{13, 7, -5}},
	} {
		t.Run(c.header+" "+c.row, func(t *testing.T) {
			heard := listen(t)
			wantFlow(t, save(t, "u.csv", linearTable(c.header, c.row)), Options{Coordinates: c.named}, 0, c.want...)
			if (c.named == nil) != (len(heard.warnings) == 1) {
				t.Errorf("it said %q", heard.warnings)
			}
		})
	}
	_, err := Read(save(t, "u.csv", linearTable("x,z,u,v", "A,B,U,V")))
	wantError(t, err, "plane of x and z", "Components")
}

func TestBadPointsAreRefusedOrFilled(t *testing.T) {
	for name, c := range map[string][3]string{
		"OpenPIV":     {"x,y,u,v,flags,mask", "A,B,U,V,0,0", "A,B,9,-9,1,0"},
		"Insight":     {"x,y,u,v,CHC", "A,B,U,V,1", "A,B,0,0,-1"},
		"PIVlab":      {"x,y,u,v,Vector type [-]", "A,B,U,V,1", "A,B,0,0,2"},
		"DaVis":       {"x,y,u,v,isValid", "A,B,U,V,1", "A,B,0,0,0"},
		"NaN":         {"x,y,u,v", "A,B,U,V", "A,B,U,nan"},
		"empty cells": {"x,y,u,v,p", "A,B,U,V,1", "A,B,,,1"},
		"no row":      {"x,y,u,v", "A,B,U,V", ""},
		"9.99e9":      {"x,y,u,v", "A,B,U,V", "A,B,9.99e9,9.99e9"},
		"-999":        {"x,y,u,v", "A,B,U,V", "A,B,U,-999"},
		"1e30":        {"x,y,u,v", "A,B,U,V", "A,B,1e30,-1e30"},
	} {
		t.Run(name, func(t *testing.T) {
			heard, path := listen(t), save(t, "u.csv", linearTable(c[0], c[1], c[2]))
			_, err := Read(path)
			wantError(t, err, "Fill")
			wantFlow(t, path, Options{Fill: true}, 0, 13, 7)
			if len(heard.warnings) != 1 || !strings.Contains(heard.warnings[0], "filled 1 of 20 points") {
				t.Errorf("it said %q", heard.warnings)
			}
		})
	}
}

func TestAMaskOfUnknownSenseIsNotGuessed(t *testing.T) {
	listen(t)
	for _, name := range []string{"mask", "land_mask"} {
		path := save(t, "u.csv", linearTable("x,y,u,v,"+name, "A,B,U,V,1", "A,B,-999,0,0"))
		_, err := ReadWith(path, Options{Fill: true})
		wantError(t, err, `"!`+name+`"`, `"none"`)
		wantFlow(t, path, Options{Fill: true, Mask: "!" + name}, 0, 13, 7)
		wantFlow(t, path, Options{Mask: "none"}, 0, -999, 0)
	}
}

func TestLargeValuesAreData(t *testing.T) {
	wantFlow(t, save(t, "u.csv", linearTable("x,y,u,v", "A,B,U00,V", "A,B,9999,V")), Options{}, 0, 9999, 7)
	wantFlow(t, save(t, "u.csv", linearTable("x,y,u,v", "A,B,999,0")), Options{}, 0, 999, 0)
}

func TestNumberedFrames(t *testing.T) {
	heard, folder := listen(t), t.TempDir()
	for _, n := range []int{8, 10, 12, 16} {
		name := fmt.Sprintf("run7_%d_%d.txt", n, n+1)
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(linearTable("x y u v", fmt.Sprintf("A B U %d", n))), 0o666))
	}
	pattern := filepath.Join(folder, "run*.txt")
	_, err := Read(pattern)
	wantError(t, err, "Interval")
	for time, number := range map[float64]float64{0: 8, 0.25: 10, 0.75: 14, 1: 16} {
		wantFlow(t, pattern, Options{Interval: 0.25}, time, 13, number)
	}
	if !strings.Contains(heard.warnings[0], "16 follows 12") {
		t.Errorf("it said %q", heard.warnings)
	}
	must(t, os.WriteFile(filepath.Join(folder, "run8_8_9.txt"), []byte(linearTable("x y u v", "A B U V")), 0o666))
	_, err = ReadWith(pattern, Options{Interval: 0.25})
	wantError(t, err, "two numbers vary")
}

func TestScatteredPointsAreResampledOnRequest(t *testing.T) {
	heard, random, text := listen(t), rand.New(rand.NewPCG(1, 2)), "t,x,y,z,u,v,flag\n"
	for row := range 600 {
		time, a, b, flag := float64(row%2), 4*random.Float64(), 3*random.Float64(), 0.0
		if row%31 == 0 {
			flag = 1
		}
		text += fmt.Sprintf("%v,%v,%v,0,%v,%v,%v\n", time, a, b, linearU(a, b)+time+100*flag, linearV(a, b), flag)
	}
	path := save(t, "u.csv", text)
	_, err := Read(path)
	wantError(t, err, "Resample")
	inside := grid.New(grid.Interval(0.5, 3.5, 9), grid.Interval(0.5, 2.5, 7))
	_, err = ReadWith(path, Options{Resample: true, Grid: inside})
	wantError(t, err, `"flag" marks 20 of 600`, "Fill")
	wantFlow(t, path, Options{Resample: true, Fill: true, Grid: inside}, 1, 14, 7)
	wantFlow(t, path, Options{Resample: true, Fill: true}, 0, 13, 7)
	if len(heard.warnings) != 3 || !strings.Contains(heard.warnings[0], "20 of its 600 rows") {
		t.Errorf("it said %q", heard.warnings)
	}
	_, err = ReadWith(path, Options{Resample: true, Mask: "none", Grid: grid.New(grid.Interval(0, 9, 9), grid.Interval(0, 3, 7))})
	wantError(t, err, "beyond the data")
}

func TestAFileThatHidesASeriesWarns(t *testing.T) {
	heard, path := listen(t), filepath.Join(t.TempDir(), "b.npz")
	b := field.New(grid.New(grid.Interval(0, 1, 4)), 1)
	series, err := NewSeries(path)
	must(t, err)
	must(t, series.Add(Snapshot{B: b}))
	must(t, Write(path, b))
	_, err = Read(path)
	if err != nil || len(heard.warnings) != 1 || !strings.Contains(heard.warnings[0], "b.npz.series") {
		t.Errorf("got %v; it said %q", err, heard.warnings)
	}
}

func TestInspect(t *testing.T) {
	squeezed := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	report, err := Inspect(save(t, "u.csv", linearTable("x,y,u,v,u_rms,v_rms,flags,a\x1b[2J", "A,B,U,V,1,1,0,0")), Options{})
	must(t, err)
	for _, want := range []string{
		"text table", "y (row: 20) coordinate 2", "v (row: 20) component 2", "flags (row: 20) mask", `"a\x1b[2J"`,
		"axis 1 from 0 to 4, 5 points", "component 1 from 1 to 35", `Components: []string{"u_rms", "v_rms"} takes that vector`,
	} {
		if !strings.Contains(squeezed(report), want) {
			t.Errorf("the report lacks %q:\n%s", want, report)
		}
	}
	report, err = Inspect(save(t, "u.csv", linearTable("x,y,u,v,Bx,By", "A,B,U,V,1,1")), Options{})
	wantError(t, err, "several vectors")
	if !strings.Contains(squeezed(report), "By ()") || !strings.Contains(report, `[]string{"Bx", "By"}`) {
		t.Errorf("the report of an uncertain file is:\n%s", report)
	}
}

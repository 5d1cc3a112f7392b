package store

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// tilted is the uniform field (1, 2, 0) plus (0, 0, x), in the components of a grid. Its azimuthal number is 1.
func tilted(g *grid.Grid) field.Source {
	return field.XYZ(func(a, b, c float64) (float64, float64, float64) {
		x, _, _ := g.Cartesian(a, b, c)
		u := g.UnitVectors(a, b, c)
		return u[0][0] + 2*u[0][1] + x*u[0][2], u[1][0] + 2*u[1][1] + x*u[1][2], u[2][0] + 2*u[2][1] + x*u[2][2]
	})
}

func shapedGrids() map[string]*grid.Grid {
	return map[string]*grid.Grid{
		"ball":    grid.Spherical(grid.Radius(2, 9), grid.Colatitude(24), grid.Mode(1)),
		"rod":     grid.Cylindrical(grid.Radius(2, 9), grid.Mode(-1), grid.Mode(0)),
		"pipe":    grid.Cylindrical(grid.Interval(1, 2, 5), grid.Periodic(0, 2*math.Pi, 24), grid.Interval(0, 1, 3)),
		"surface": grid.Spherical(grid.Surface(2), grid.Colatitude(24), grid.Periodic(0, 2*math.Pi, 24)),
	}
}

func TestShapedFilesReadBack(t *testing.T) {
	grids := shapedGrids()
	grids["waves"] = grid.New(grid.Mode(2), grid.Stretched(0, 1, 5, sinh), grid.Mode(0))
	for name, g := range grids {
		b := field.Sample(g, tilted(g), 0)
		for _, ext := range []string{".npz", ".vts", ".csv"} {
			if name == "waves" && ext == ".csv" { // Nothing in it tells a mode from a plane.
				continue
			}
			if got := field.Sample(g, through(t, name+ext, b, Options{}), 0); !slices.Equal(got.Local(), b.Local()) && (ext != ".csv" || field.RelativeError(got, b) > 1e-14) {
				t.Errorf("%s%s comes back off by %g", name, ext, field.RelativeError(got, b))
			}
		}
	}
}

// A file knows its waves and its poles, so it serves a finer grid, or one with a periodic azimuth.
func TestShapedFilesServeOtherGrids(t *testing.T) {
	ball := shapedGrids()["ball"]
	wedge := grid.Spherical(grid.Interval(0.5, 2, 4), grid.Interval(0.1, 3, 7), grid.Periodic(0, 2*math.Pi, 5))
	for _, ext := range []string{".npz", ".pvd"} {
		path := filepath.Join(t.TempDir(), "b"+ext)
		series, err := NewSeries(path)
		must(t, err)
		for _, at := range []float64{0, 1} {
			must(t, series.Add(Snapshot{B: field.Sample(ball, tilted(ball), 0), Time: at}))
		}
		source, err := Read(path)
		must(t, err)
		for _, g := range []*grid.Grid{ball.Refined(3), wedge} {
			wantValues(t, source, tilted(g), g, 0.5, 5e-4)
		}
	}
}

func TestTablesInPolarCoordinates(t *testing.T) {
	meridian := grid.Spherical(grid.Interval(1, 2, 2), grid.Interval(1, 2, 2), grid.Mode(1))
	want := field.XYZ(func(r, theta, _ float64) (float64, float64, float64) { return 0, theta, r })
	u, err := Read(save(t, "u.csv", "θ,u_φ,r,u_r,u_θ\n1,1,1,0,1\n2,1,1,0,2\n1,2,2,0,1\n2,2,2,0,2\n"))
	must(t, err)
	wantValues(t, u, want, meridian, 0, 0)

	pipe := grid.Cylindrical(grid.Interval(1, 2, 2), grid.Mode(0), grid.Interval(3, 4, 2))
	eta, err := Read(save(t, "eta.csv", "r z eta\n1 3 3\n1 4 4\n2 3 6\n2 4 8\n"))
	must(t, err)
	wantValues(t, eta, field.ScalarXYZ(func(r, _, z float64) float64 { return r * z }), pipe, 0, 0)

	// Components that are not along the coordinates, or not all there, are never guessed.
	for _, header := range []string{"r,theta,u,v", "r,theta,ux,uy", "r,theta,u_r,u_phi"} {
		_, err := Read(save(t, "u.csv", header+"\n1,1,0,0\n1,2,0,0\n2,1,0,0\n2,2,0,0\n"))
		if err == nil || !strings.Contains(err.Error(), "name the Components") {
			t.Errorf("%s: got the error %v", header, err)
		}
	}
}

package plot

import (
	"image"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/plot/vg"
)

// noise returns a curve that fills the band |y| < 1, but for one spike up to 3 and one down to −2.
func noise(n int) (x, y []float64) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		x, y = append(x, float64(i)/float64(n)), append(y, 2*random.Float64()-1)
	}
	y[n/4], y[n/2] = 3, -2
	return x, y
}

// wantEnvelope looks in a picture of noise for ink just inside its envelope, and for none just outside.
func wantEnvelope(t *testing.T, picture image.Image, f frame) {
	t.Helper()
	inked := func(x, y float64) bool {
		at := f.place(x, y)
		red, _, _, _ := picture.At(int(at.X.Dots(f.dpi)), picture.Bounds().Dy()-1-int(at.Y.Dots(f.dpi))).RGBA()
		return red < 0x8000
	}
	for x := 0.013; x < 1; x += 0.05 { // These miss the spikes.
		if !inked(x, 0.95) || !inked(x, 0) || !inked(x, -0.95) || inked(x, 1.06) || inked(x, -1.06) {
			t.Errorf("the band is not whole at x = %.3f", x)
		}
	}
	if !inked(0.25, 2.97) || inked(0.25, 3.06) || !inked(0.5, -1.97) || inked(0.5, -2.06) {
		t.Error("a spike has not its height")
	}
}

func TestLongCurveKeepsItsEnvelope(t *testing.T) {
	x, y := noise(200000)
	figure := Line("", x, y)
	picture, frames := shown(figure)
	wantEnvelope(t, picture, frames[0])
	for _, name := range []string{"a.svg", "a.pdf"} {
		path := filepath.Join(t.TempDir(), name)
		if err := figure.Save(path); err != nil {
			t.Fatal(err)
		}
		if size := must(os.Stat(path)).Size(); size > int64(len(x)) {
			t.Errorf("%s has %d bytes for %d points", name, size, len(x))
		}
	}
}

// An orbit that goes round many times, joined or as marks, is drawn about once, and nothing of it is lost.
func TestOrbitIsThinned(t *testing.T) {
	var x, y []float64
	for i := range 100000 {
		sin, cos := math.Sincos(0.05 * float64(i))
		x, y = append(x, cos), append(y, sin)
	}
	for _, figure := range []*Figure{Line("", x, y), new(Figure).Points("", x, y)} {
		f := must(newLayout([]*Figure{figure}, screenDPI)).frames[0]
		lines, marks := figure.panels[0].curves()[0].trace(&f)
		var kept [][2]vg.Point
		for _, line := range lines {
			for i := range line[1:] {
				kept = append(kept, [2]vg.Point(line[i:]))
			}
		}
		for _, p := range marks {
			kept = append(kept, [2]vg.Point{p, p})
		}
		if len(kept) > len(x)/10 {
			t.Errorf("%d of %d points are kept", len(kept), len(x))
		}
		for i := range 126 { // One turn.
			nearest := vg.Length(math.Inf(1))
			for _, segment := range kept {
				p, along := f.place(x[i], y[i]).Sub(segment[0]), segment[1].Sub(segment[0])
				part := min(max(p.Dot(along)/max(along.Dot(along), 1e-12), 0), 1)
				nearest = min(nearest, norm(p.Sub(along.Scale(part))))
			}
			if nearest > 0.5 {
				t.Fatalf("point %d is %.2f pt from what is drawn", i, nearest)
			}
		}
	}
}

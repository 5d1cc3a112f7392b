//go:build peers

package plot

import (
	"bytes"
	"image/png"
	"os/exec"
	"strconv"
	"strings"
	"testing"
)

func runPeer(t *testing.T, name string, args ...string) []byte {
	t.Helper()
	out, err := exec.Command(name, args...).Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out)
	}
	return out
}

func saved(t *testing.T, f *Figure, name string) []frame {
	t.Helper()
	if err := f.Save(name); err != nil {
		t.Fatal(err)
	}
	return must(newLayout([]*Figure{f}, fileDPI)).frames
}

func TestPeersReadPDF(t *testing.T) {
	t.Chdir(t.TempDir())
	frames := saved(t, Panels(2, Heat(ramp(1)), Heat(ramp(1))).Title(`Alfvén (a\b) $\alpha \nabla$`), "a.pdf")
	runPeer(t, "qpdf", "--check", "a.pdf")
	if text := string(runPeer(t, "pdftotext", "a.pdf", "-")); !strings.Contains(text, "Alfvén") || !strings.Contains(text, "α") {
		t.Errorf("the text is %q", text)
	}
	fonts := strings.Split(strings.TrimSpace(string(runPeer(t, "pdffonts", "a.pdf"))), "\n")
	for _, font := range fonts[2:] {
		if columns := strings.Fields(font); columns[len(columns)-5] != "yes" {
			t.Errorf("a font is not embedded: %s", font)
		}
	}
	picture := must(png.Decode(bytes.NewReader(runPeer(t, "pdftoppm", "-png", "-r", strconv.Itoa(fileDPI), "a.pdf"))))
	wantShades(t, picture, frames[1], func(u, _ float64) float64 { return u })
}

func TestPeersShowTheEnvelope(t *testing.T) {
	t.Chdir(t.TempDir())
	x, y := noise(1000000)
	dpi := strconv.Itoa(fileDPI)
	for name, command := range map[string][]string{
		"a.pdf": {"pdftoppm", "-png", "-r", dpi, "a.pdf"},
		"a.svg": {"rsvg-convert", "-b", "white", "-d", dpi, "-p", dpi, "a.svg"},
	} {
		frames := saved(t, Line("", x, y), name)
		wantEnvelope(t, must(png.Decode(bytes.NewReader(runPeer(t, command[0], command[1:]...)))), frames[0])
	}
}

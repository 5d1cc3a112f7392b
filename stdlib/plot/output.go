package plot

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"image/png"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/output"
	"github.com/alfven-go/alfven/stdlib/plot/internal/pdf"
)

// Dots to the inch.
const (
	fileDPI   = 200
	screenDPI = 110
)

// Save writes the figure as PNG, at 200 dots to the inch, or as SVG or PDF, by the
// extension of path. If it fails, an older file stays whole.
func (f *Figure) Save(path string) error {
	encode := (*layout).writePNG
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
	case ".svg":
		encode = (*layout).writeSVG
	case ".pdf":
		encode = (*layout).writePDF
	default:
		return fmt.Errorf("cannot write %s: a figure's name must end in .png, .svg or .pdf", path)
	}
	f = f.clone()
	l, err := newLayout([]*Figure{f}, fileDPI)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return output.Write(path, func(w io.Writer) error { return encode(l, w, f) })
}

// Show displays the figure: in a notebook below the cell, at the prompt in a terminal
// that can show pictures, and elsewhere as a new file in the current folder.
func (f *Figure) Show() error { return host.Show(f) }

// Display returns the figure as a PNG for the screen.
func (f *Figure) Display() (host.Content, error) {
	f = f.clone()
	l, err := newLayout([]*Figure{f}, screenDPI)
	if err != nil {
		return nil, err
	}
	var picture bytes.Buffer
	err = l.writePNG(&picture, f)
	return host.Content{"text/plain": []byte(f.String()), "image/png": picture.Bytes()}, err
}

func (l *layout) writePNG(w io.Writer, f *Figure) error { return png.Encode(w, l.raster(f)) }

func (l *layout) writePDF(w io.Writer, f *Figure) error {
	c := pdf.New(l.size)
	l.draw(c, f)
	return c.Write(w)
}

func (l *layout) writeSVG(w io.Writer, f *Figure) error {
	c := vgsvg.New(l.size.X, l.size.Y)
	l.draw(c, f)
	var svg strings.Builder
	if _, err := c.WriteTo(&svg); err != nil {
		return err
	}
	// vgsvg calls its PNG data JPEG, does not stretch them to their rectangle,
	// names no font to fall back on, and leaves the mitres that put spikes on a jagged curve.
	_, err := strings.NewReplacer(
		`xlink:href="data:image/jpg;`, `preserveAspectRatio="none" xlink:href="data:image/png;`,
		`"font-family:Liberation Serif;`, `"font-family:Liberation Serif,Times New Roman,Times,serif;`,
		`"font-family:Latin Modern Math;`, `"font-family:Latin Modern Math,STIX Two Math,Cambria Math,serif;`,
		`<g transform="scale(1, -1) `, `<g stroke-linejoin="round" transform="scale(1, -1) `,
	).WriteString(w, svg.String())
	return err
}

// Live is a place on the display whose picture is replaced, to watch a run as
// it goes. The zero value is ready to use.
type Live struct{ id string }

// Show displays the figure in place of the last one. It skips a figure with
// nothing to draw yet, such as zeros on a logarithmic axis.
func (l *Live) Show(f *Figure) error {
	content, err := f.Display()
	if _, empty := errors.AsType[nothingToDraw](err); empty {
		return nil
	}
	if err != nil {
		return err
	}
	if l.id == "" {
		l.id = rand.Text()
	}
	return host.Current().Display(l.id, content)
}

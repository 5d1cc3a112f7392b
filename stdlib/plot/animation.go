package plot

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/output"
	"github.com/alfven-go/alfven/stdlib/internal/task"
	"github.com/alfven-go/alfven/stdlib/plot/internal/scale"
)

// An Animation is a sequence of figures, shown as a GIF. Its axes, colour
// scales, contour levels and arrow lengths are the same in all frames: wide
// enough for all, unless the first frame fixes them. The zero value is ready to use.
type Animation struct {
	// Rate is the number of frames a second, up to 50. Zero means 10.
	Rate float64

	frames []*Figure
}

// Add appends a frame.
func (a *Animation) Add(frame *Figure) {
	frame = frame.clone()
	if len(a.frames) > 0 && len(frame.panels) != len(a.frames[0].panels) {
		panic(host.Misusef("frame %d has %d panels, but the first has %d", len(a.frames), len(frame.panels), len(a.frames[0].panels)))
	}
	a.frames = append(a.frames, frame)
}

// Save writes the animation to a file whose name ends in .gif.
func (a Animation) Save(path string) error {
	if !strings.EqualFold(filepath.Ext(path), ".gif") {
		return fmt.Errorf("cannot write %s: an animation's name must end in .gif", path)
	}
	return output.Write(path, a.encode)
}

// Show displays the animation, as [Figure.Show] does a figure.
func (a Animation) Show() error { return host.Show(a) }

// Display returns the animation as a GIF.
func (a Animation) Display() (host.Content, error) {
	var movie bytes.Buffer
	if err := a.encode(&movie); err != nil {
		return nil, err
	}
	return host.Content{"text/plain": []byte(a.String()), "image/gif": movie.Bytes()}, nil
}

// String gives the number of frames.
func (a Animation) String() string { return fmt.Sprintf("animation of %d frames", len(a.frames)) }

func (a Animation) encode(w io.Writer) error {
	rate := cmp.Or(a.Rate, 10)
	if !(rate >= 0.01 && rate <= 50) {
		return fmt.Errorf("an animation's Rate is 0.01 to 50 frames a second, got %g", rate)
	}
	if len(a.frames) == 0 {
		return errors.New("the animation has no frames: call Add first")
	}
	l, err := newLayout(a.frames, screenDPI)
	if err != nil {
		return err
	}
	work := task.Begin(context.Background(), "animation")
	defer work.End()
	return l.writeGIF(work, w, a.frames, rate)
}

// writeGIF draws the frames, to be shown at so many a second. Under MPI one process may be doing so alone.
func (l *layout) writeGIF(work *task.Task, w io.Writer, frames []*Figure, rate float64) error {
	var movie gif.GIF
	var previous *image.RGBA
	q := quantizer{l.palette(), map[color.RGBA]uint8{}}
	for i, f := range frames {
		if work.InterruptedHere() {
			return host.ErrInterrupted
		}
		picture := l.raster(f)
		movie.Image = append(movie.Image, q.changes(picture, previous))
		movie.Delay = append(movie.Delay, int(math.Round(100/rate)))
		movie.Disposal = append(movie.Disposal, gif.DisposalNone)
		previous = picture
		work.Progress(float64(i+1) / float64(len(frames)))
	}
	movie.Config = image.Config{ColorModel: q.palette, Width: previous.Rect.Dx(), Height: previous.Rect.Dy()}
	return gif.EncodeAll(w, &movie)
}

// palette returns the 256 colours of all frames: first the transparent one,
// then greys, the curves' colours, and the maps with the tints that lines leave on them.
func (l *layout) palette() color.Palette {
	palette := color.Palette{color.RGBA{}}
	for i := range 16 {
		palette = append(palette, color.Gray{uint8(17 * i)})
	}
	blend := func(c, ink color.RGBA) color.RGBA {
		return color.RGBA{c.R/2 + ink.R/2, c.G/2 + ink.G/2, c.B/2 + ink.B/2, 255}
	}
	for _, c := range curveColors {
		palette = append(palette, scale.RGB(c), blend(scale.RGB(c), scale.RGB(0xffffff)))
	}
	var used []*scale.Map
	for _, f := range l.frames {
		if f.bar && !slices.Contains(used, f.colors.Map) {
			used = append(used, f.colors.Map)
		}
	}
	share := (256 - len(palette)) / max(len(used), 1)
	tints := min(12, share/4)
	shades := share - tints - 2
	for _, m := range used {
		palette = append(palette, m.Missing, m.Ink)
		for i := range shades {
			palette = append(palette, m.Shades[i*(len(m.Shades)-1)/(shades-1)])
		}
		for i := range tints {
			palette = append(palette, blend(m.Shades[i*(len(m.Shades)-1)/(tints-1)], m.Ink))
		}
	}
	return palette
}

type quantizer struct {
	palette color.Palette
	nearest map[color.RGBA]uint8
}

// changes returns the picture in the palette's colours, transparent where it
// equals the previous one, which keeps the file small.
func (q quantizer) changes(picture, previous *image.RGBA) *image.Paletted {
	out := image.NewPaletted(picture.Rect, q.palette)
	for i := range out.Pix {
		pixel := picture.Pix[4*i : 4*i+4]
		if previous != nil && bytes.Equal(pixel, previous.Pix[4*i:4*i+4]) {
			continue
		}
		c := color.RGBA{pixel[0], pixel[1], pixel[2], 255}
		index, known := q.nearest[c]
		if !known {
			index = uint8(1 + q.palette[1:].Index(c))
			q.nearest[c] = index
		}
		out.Pix[i] = index
	}
	return out
}

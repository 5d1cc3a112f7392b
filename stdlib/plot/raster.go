package plot

import (
	"image"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

func (l *layout) raster(f *Figure) *image.RGBA {
	c := &rasterCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(l.size.X, l.size.Y), vgimg.UseDPI(int(l.dpi)))}
	l.draw(c, f)
	return c.Image().(*image.RGBA)
}

// A rasterCanvas strokes a long line in short stretches. The time for one stroke grows as
// the square of the number of times that it crosses a row of pixels.
type rasterCanvas struct {
	*vgimg.Canvas
	dashes []vg.Length
}

func (c *rasterCanvas) SetLineDash(dashes []vg.Length, offset vg.Length) {
	c.dashes = dashes
	c.Canvas.SetLineDash(dashes, offset)
}

func (c *rasterCanvas) Stroke(path vg.Path) {
	const longest = 1000 // in points
	var drawn, length vg.Length
	for i := 1; i < len(path)-1 && path[i].Type == vg.LineComp && path[len(path)-1].Type == vg.LineComp; i++ {
		length += norm(path[i].Pos.Sub(path[i-1].Pos))
		if length > drawn+longest {
			c.Canvas.Stroke(path[:i+1])
			c.Canvas.SetLineDash(c.dashes, length)
			path, drawn, i = path[i:], length, 0
			path[0].Type = vg.MoveComp
		}
	}
	c.Canvas.Stroke(path)
}

// Package pdf is a canvas that writes one page of PDF. It differs from gonum's in that text may be
// any Unicode, and that only the glyphs in use are embedded.
package pdf

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// A Canvas is a [vg.Canvas]. Its y runs upward, and that of fpdf downward.
type Canvas struct {
	page   *fpdf.Fpdf
	height float64
	alpha  float64
	// embedded tells of each font that has been used whether it could be embedded.
	embedded map[string]bool
}

// New returns an empty page.
func New(size vg.Point) *Canvas {
	page := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: size.X.Points(), Ht: size.Y.Points()}})
	page.SetAutoPageBreak(false, 0)
	page.SetCatalogSort(true)
	page.AddPage()
	page.SetLineJoinStyle("round")
	return &Canvas{page: page, height: size.Y.Points(), alpha: 1, embedded: map[string]bool{}}
}

// Write ends the page and writes the document. It returns the first error of any drawing too.
func (c *Canvas) Write(w io.Writer) error { return c.page.Output(w) }

func (c *Canvas) xy(p vg.Point) (x, y float64) { return p.X.Points(), c.height - p.Y.Points() }

func (c *Canvas) SetLineWidth(width vg.Length) { c.page.SetLineWidth(width.Points()) }

func (c *Canvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	var dashes []float64
	for _, d := range pattern {
		dashes = append(dashes, d.Points())
	}
	c.page.SetDashPattern(dashes, offset.Points())
}

func (c *Canvas) SetColor(to color.Color) {
	n := color.NRGBAModel.Convert(to).(color.NRGBA)
	r, g, b, alpha := int(n.R), int(n.G), int(n.B), float64(n.A)/255
	c.page.SetDrawColor(r, g, b)
	c.page.SetFillColor(r, g, b)
	c.page.SetTextColor(r, g, b)
	if alpha != c.alpha {
		c.page.SetAlpha(alpha, "Normal")
		c.alpha = alpha
	}
}

func (c *Canvas) Push() { c.page.TransformBegin() }
func (c *Canvas) Pop()  { c.page.TransformEnd() }

func (c *Canvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.page.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

func (c *Canvas) Translate(by vg.Point) {
	c.page.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: by.X.Points(), F: by.Y.Points()})
}

func (c *Canvas) Scale(x, y float64) { c.page.Transform(fpdf.TransformMatrix{A: x, D: y}) }

func (c *Canvas) Stroke(path vg.Path) { c.paint(path, "D") }
func (c *Canvas) Fill(path vg.Path)   { c.paint(path, "F") }

func (c *Canvas) paint(path vg.Path, style string) {
	for _, part := range path {
		x, y := c.xy(part.Pos)
		switch part.Type {
		case vg.MoveComp:
			c.page.MoveTo(x, y)
		case vg.LineComp:
			c.page.LineTo(x, y)
		case vg.ArcComp:
			const degrees = 180 / math.Pi
			radius := part.Radius.Points()
			c.page.ArcTo(x, y, radius, radius, 0, degrees*part.Start, degrees*(part.Start+part.Angle))
		case vg.CurveComp:
			x1, y1 := c.xy(part.Control[0])
			x2, y2 := c.xy(part.Control[len(part.Control)-1])
			if len(part.Control) == 1 { // A parabola, as a cubic.
				x0, y0 := c.page.GetXY()
				x1, y1, x2, y2 = (x0+2*x1)/3, (y0+2*y1)/3, (x+2*x2)/3, (y+2*y2)/3
			}
			c.page.CurveBezierCubicTo(x1, y1, x2, y2, x, y)
		case vg.CloseComp:
			c.page.ClosePath()
		}
	}
	if len(path) > 0 {
		c.page.DrawPath(style)
	}
}

func (c *Canvas) DrawImage(r vg.Rectangle, picture image.Image) {
	var data bytes.Buffer
	c.page.SetError(png.Encode(&data, picture))
	name := fmt.Sprintf("%x", sha256.Sum256(data.Bytes())) // Equal pictures under two names would make an invalid file.
	options := fpdf.ImageOptions{ImageType: "png"}
	c.page.RegisterImageOptionsReader(name, options, &data)
	left, top := c.xy(vg.Point{X: r.Min.X, Y: r.Max.Y})
	c.page.ImageOptions(name, left, top, r.Size().X.Points(), r.Size().Y.Points(), false, options, 0, "")
}

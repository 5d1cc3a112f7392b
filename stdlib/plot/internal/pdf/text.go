package pdf

import (
	"bytes"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// FillString embeds a TrueType font. Others, which fpdf cannot embed, are drawn as outlines.
func (c *Canvas) FillString(face font.Face, at vg.Point, text string) {
	name, err := face.Face.Name(nil, sfnt.NameIDPostScript)
	c.page.SetError(err)
	embedded, seen := c.embedded[name]
	if !seen {
		var file bytes.Buffer
		_, err := face.Face.WriteSourceTo(nil, &file)
		c.page.SetError(err)
		embedded = !bytes.HasPrefix(file.Bytes(), []byte("OTTO")) // The mark of PostScript outlines.
		if embedded {
			c.page.AddUTF8FontFromBytes(name, "", file.Bytes())
		}
		c.embedded[name] = embedded
	}
	if embedded {
		c.page.SetFont(name, "", face.Font.Size.Points())
		x, y := c.xy(at)
		c.page.Text(x, y, text)
		return
	}
	for _, r := range text {
		path, err := outline(face, r, at)
		c.page.SetError(err)
		c.Fill(path)
		at.X += face.Width(string(r))
	}
}

func outline(face font.Face, r rune, at vg.Point) (path vg.Path, err error) {
	const em = 1 << 16
	glyph, err := face.Face.GlyphIndex(nil, r)
	if err != nil {
		return nil, err
	}
	segments, err := face.Face.LoadGlyph(nil, glyph, em, nil)
	onPage := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(face.Font.Size / em))
	}
	for _, s := range segments {
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(onPage(s.Args[0]))
		case sfnt.SegmentOpLineTo:
			path.Line(onPage(s.Args[0]))
		case sfnt.SegmentOpCubeTo: // PostScript has no other curves.
			path.CubeTo(onPage(s.Args[0]), onPage(s.Args[1]), onPage(s.Args[2]))
		}
	}
	return path, err
}

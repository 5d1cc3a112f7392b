package screen

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/ansi/iterm2"
	"github.com/charmbracelet/x/ansi/kitty"
	"github.com/charmbracelet/x/ansi/sixel"
	"golang.org/x/image/draw"
)

const (
	// tallestCell is the height of a line of text, in pixels, beyond which a screen is dense and pictures are enlarged.
	tallestCell = 24
	// largestSixel is the side, in pixels, at which xterm cuts a picture off.
	largestSixel = 1000
)

// fit returns the picture on a white ground of whole cells, at least and at most as many as given.
func fit(picture image.Image, cell, least, most image.Point) (ground *image.RGBA, cells image.Point) {
	width, height := float64(picture.Bounds().Dx()), float64(picture.Bounds().Dy())
	zoom := max(1, float64(cell.Y)/tallestCell)
	zoom = min(zoom, float64(most.X*cell.X)/width, float64(most.Y*cell.Y)/height)
	size := image.Pt(max(int(zoom*width), 1), max(int(zoom*height), 1))
	cells.X = max((size.X+cell.X-1)/cell.X, least.X)
	cells.Y = max((size.Y+cell.Y-1)/cell.Y, least.Y)

	ground = image.NewRGBA(image.Rect(0, 0, cells.X*cell.X, cells.Y*cell.Y))
	draw.Draw(ground, ground.Rect, image.White, image.Point{}, draw.Src)
	if zoom == 1 {
		draw.Draw(ground, ground.Rect, picture, picture.Bounds().Min, draw.Over)
	} else {
		draw.CatmullRom.Scale(ground, image.Rectangle{Max: size}, picture, picture.Bounds(), draw.Over, nil)
	}
	return ground, cells
}

// encode returns the escape codes that draw a picture at a place, which begins at the cursor.
// Terminals differ in where they leave the cursor.
func (p Protocol) encode(picture image.Image, at place) (string, error) {
	var data bytes.Buffer
	switch p {
	case Kitty:
		const noAnswer = 2
		err := kitty.EncodeGraphics(&data, picture, &kitty.Options{
			Action: kitty.TransmitAndPut, Transmission: kitty.Direct, Format: kitty.PNG, Chunk: true, Quiet: noAnswer,
			ID: at.number, Columns: at.cells.X, Rows: at.cells.Y, DoNotMoveCursor: true,
		})
		return data.String(), err
	case ITerm2:
		err := png.Encode(&data, picture)
		return ansi.ITerm2(iterm2.File{
			Inline: true, Width: iterm2.Cells(at.cells.X), Height: iterm2.Cells(at.cells.Y),
			Size: int64(data.Len()), Content: base64.StdEncoding.AppendEncode(nil, data.Bytes()),
		}), err
	default:
		const keepBackground = 1
		err := new(sixel.Encoder).Encode(&data, picture)
		bands := bytes.TrimSuffix(data.Bytes(), []byte{sixel.LineBreak}) // A last break could scroll the screen.
		return ansi.SixelGraphics(0, keepBackground, 0, bands), err
	}
}

package screen

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/engine/repl/internal/sixeltest"
	"github.com/alfven-go/alfven/stdlib/host"
)

var (
	red, green, blue = color.RGBA{255, 0, 0, 255}, color.RGBA{0, 255, 0, 255}, color.RGBA{0, 0, 255, 255}
	mockCell         = image.Pt(4, 6)
	mockWindow       = image.Pt(20, 10)
)

// A mock is a terminal that keeps its whole scroll. It paints each cell of a picture as the initial of its colour.
type mock struct {
	t             *testing.T
	lines         [][]byte
	cursor, saved image.Point
	chunks        string // of a picture for kitty
}

var code = regexp.MustCompile(`(?s)\x1b[P_].*?\x1b\\|\x1b\].*?\a|\x1b\[\d*[A-Z]|\x1b[78]|.`)

func (m *mock) Write(p []byte) (int, error) {
	for _, c := range code.FindAllString(string(p), -1) {
		switch {
		case c == "\n":
			m.cursor = image.Pt(0, m.cursor.Y+1)
		case c == "\r":
			m.cursor.X = 0
		case c == "\x1b7":
			m.saved = m.cursor
		case c == "\x1b8":
			m.cursor = m.saved
		case c == "\x1b[K":
			m.put(m.cursor, ' ')
			m.lines[m.cursor.Y] = m.lines[m.cursor.Y][:m.cursor.X]
		case strings.HasPrefix(c, "\x1b[") && strings.HasSuffix(c, "A"):
			m.cursor.Y -= min(max(number(c[2:len(c)-1]), 1), mockWindow.Y-1)
		case len(c) > 1:
			m.decode(c)
		default:
			if m.cursor.X == mockWindow.X {
				m.cursor = image.Pt(0, m.cursor.Y+1)
			}
			m.put(m.cursor, c[0])
			m.cursor.X++
		}
	}
	return len(p), nil
}

func (m *mock) decode(c string) {
	var picture image.Image
	var err error
	switch c[:2] {
	case "\x1bP":
		_, data, _ := strings.Cut(c[:len(c)-2], "q")
		picture, err = sixeltest.Decode(data)
	case "\x1b]":
		_, data, _ := strings.Cut(c[:len(c)-1], "inline=1:")
		picture, err = png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(data)))
	default:
		keys, data, _ := strings.Cut(c[:len(c)-2], ";")
		if !strings.Contains(keys, "q=2") {
			m.t.Errorf("kitty would answer %q, as if the user typed", keys)
		}
		m.chunks += data
		if strings.Contains(keys, "m=1") {
			return
		}
		picture, err = png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(m.chunks)))
		m.chunks = ""
	}
	if err != nil {
		m.t.Fatal(err)
	}
	for y := range picture.Bounds().Dy() / mockCell.Y {
		for x := range picture.Bounds().Dx() / mockCell.X {
			centre := color.RGBAModel.Convert(picture.At(x*mockCell.X+mockCell.X/2, y*mockCell.Y+mockCell.Y/2))
			m.put(m.cursor.Add(image.Pt(x, y)), "RGB."[color.Palette{red, green, blue, color.White}.Index(centre)])
		}
	}
	m.cursor = m.cursor.Add(image.Pt(3, 1)) // Nothing may depend on where a picture leaves it.
}

func (m *mock) put(at image.Point, c byte) {
	for len(m.lines) <= at.Y {
		m.lines = append(m.lines, nil)
	}
	for len(m.lines[at.Y]) <= at.X {
		m.lines[at.Y] = append(m.lines[at.Y], ' ')
	}
	m.lines[at.Y][at.X] = c
}

// show displays a picture of one colour and of so many cells.
func show(t *testing.T, s *Screen, id string, c color.Color, columns, rows int) {
	picture := image.NewRGBA(image.Rect(0, 0, columns*mockCell.X, rows*mockCell.Y))
	draw.Draw(picture, picture.Rect, image.NewUniform(c), image.Point{}, draw.Src)
	var data bytes.Buffer
	if err := png.Encode(&data, picture); err != nil {
		t.Fatal(err)
	}
	if err := s.Display(id, host.Content{"image/png": data.Bytes()}); err != nil {
		t.Fatal(err)
	}
}

func mockSize() (cells, pixels image.Point) {
	return mockWindow, image.Pt(mockWindow.X*mockCell.X, mockWindow.Y*mockCell.Y)
}

func TestPicturesStandAmongText(t *testing.T) {
	long := strings.Repeat("x", mockWindow.X)
	for want, act := range map[string]func(s *Screen){
		"a|RR|RR|GGG|>": func(s *Screen) {
			fmt.Fprint(s.Stdout, "a")
			show(t, s, "", red, 2, 2)
			show(t, s, "", green, 3, 1)
		},
		"B.|B.|G|" + long + "|" + long + "|y|z>": func(s *Screen) { // Two live pictures, above text that wraps.
			show(t, s, "1", red, 2, 2)
			show(t, s, "2", red, 1, 1)
			fmt.Fprint(s.Stdout, long+"\n"+long+"y\nz")
			show(t, s, "1", blue, 1, 2)
			show(t, s, "2", green, 1, 1)
		},
		"GG|>": func(s *Screen) { // A larger one does not grow over the text.
			show(t, s, "1", red, 1, 1)
			show(t, s, "1", green, 4, 2)
		},
		"G|||||||||B|>": func(s *Screen) { // It is replaced at the top of the window, but not after a prompt.
			show(t, s, "1", red, 1, 1)
			fmt.Fprint(s.Stdout, strings.Repeat("\n", mockWindow.Y-2))
			show(t, s, "1", green, 1, 1)
			s.NewLine()
			show(t, s, "1", blue, 1, 1)
		},
		"R||||||||||G|>": func(s *Screen) { // It has left the window.
			show(t, s, "1", red, 1, 1)
			fmt.Fprint(s.Stdout, strings.Repeat("\n", mockWindow.Y-1))
			show(t, s, "1", green, 1, 1)
		},
		strings.Repeat("RR|", mockWindow.Y-3) + ">": func(s *Screen) { show(t, s, "", red, 4, 2*(mockWindow.Y-3)) },
		"text|>": func(s *Screen) {
			if err := s.Display("", host.Content{"text/plain": []byte("text")}); err != nil {
				t.Error(err)
			}
		},
	} {
		for _, protocol := range []Protocol{Sixel, Kitty, ITerm2} {
			m := &mock{t: t}
			s := newScreen(Abilities{Protocol: protocol}, m, mockSize)
			act(s)
			fmt.Fprint(s.Stdout, ">")
			if got := string(bytes.Join(m.lines, []byte("|"))); got != want {
				t.Errorf("%s shows %s, want %s", protocol, got, want)
			}
		}
	}
}

func TestAnimationsGoToAFile(t *testing.T) {
	t.Chdir(t.TempDir())
	var out bytes.Buffer
	err := newScreen(Abilities{Protocol: Sixel}, &out, mockSize).Display("", host.Content{"image/gif": []byte("GIF89a")})
	if saved, _ := os.ReadFile("alfven-1.gif"); err != nil || string(saved) != "GIF89a" || out.Len() > 0 {
		t.Errorf("got %q and %q, %v", saved, &out, err)
	}
}

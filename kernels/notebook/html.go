package notebook

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/alfven-go/alfven/kernels/internal/cell"
	"github.com/alfven-go/alfven/kernels/notebook/internal/markup"
)

//go:embed page.html
var pageTemplate string

// A part of the page is preformatted text of a class, a picture, or HTML.
type part struct {
	Count, Class, Text string
	Picture            template.URL
	HTML               template.HTML
}

var pictureTypes = []struct{ media, extension string }{
	{"image/gif", ".gif"}, {"image/png", ".png"}, {"image/jpeg", ".jpg"}, {"image/jpeg", ".jpeg"}, {"image/svg+xml", ".svg"},
}

func (n *Notebook) writeHTML(w io.Writer) error {
	page, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	var parts []part
	for _, b := range n.cells {
		p := part{Class: "raw", Text: b.source}
		switch b.kind {
		case markdown:
			if p, err = n.markdownPart(b, b.source); err != nil {
				return err
			}
		case code:
			if p.Class = "source"; b.count > 0 {
				p.Count = cell.Name(b.count)
			}
		}
		parts = append(parts, p)
		for _, output := range b.outputs {
			if data := get[object](output, "data"); data[cell.WidgetType] != nil && pictureIn(data) != "" {
				// Its text has the values at which the picture was drawn, and any warnings.
				parts = append(parts, part{Class: "text", Text: string(get[lines](data, "text/plain"))})
			}
			if p, err = n.outputPart(b, output); err != nil {
				return err
			}
			parts = append(parts, p)
		}
	}
	return page.Execute(w, struct {
		Title string
		Parts []part
	}{n.title(), parts})
}

// title returns the first heading, or else the file's name.
func (n *Notebook) title() string {
	for _, b := range n.cells {
		if heading, ok := strings.CutPrefix(b.source, "# "); ok && b.kind == markdown {
			heading, _, _ = strings.Cut(heading, "\n")
			return heading
		}
	}
	return filepath.Base(n.path)
}

var terminalColor = regexp.MustCompile("\x1b\\[[0-9;]*m")

func (n *Notebook) outputPart(b *block, output object) (part, error) {
	data := get[object](output, "data")
	form := func(media string) string { return string(get[lines](data, media)) }
	text := part{Class: "text", Text: form("text/plain")}
	switch kind, picture := get[string](output, "output_type"), pictureIn(data); {
	case kind == cell.Stream:
		text.Class, text.Text = get[string](output, "name"), string(get[lines](output, "text"))
	case kind == "error":
		text.Class, text.Text = "error", strings.Join(get[[]string](output, "traceback"), "\n")
	case picture != "":
		return part{Picture: template.URL(picture), Text: text.Text}, nil
	case data["text/html"] != nil: // It is meant as HTML. The page's policy lets it run and fetch nothing.
		return part{HTML: template.HTML(form("text/html"))}, nil
	case data["text/markdown"] != nil:
		return n.markdownPart(b, form("text/markdown"))
	case data["text/latex"] != nil:
		return n.markdownPart(b, strings.NewReplacer(`\[`, "$$", `\]`, "$$").Replace(form("text/latex")))
	}
	text.Text = terminalColor.ReplaceAllString(text.Text, "")
	return text, nil
}

// pictureIn returns the picture of a bundle as a data URL, or "" if it has none.
func pictureIn(bundle object) string {
	for _, t := range pictureTypes {
		if data := string(get[lines](bundle, t.media)); data != "" {
			if !cell.IsBinary(t.media) && strings.Contains(data, "<") { // Attachments hold even SVG in base 64.
				data = base64.StdEncoding.EncodeToString([]byte(data))
			}
			return dataURL(t.media, strings.Join(strings.Fields(data), ""))
		}
	}
	return ""
}

func dataURL(media, encoded string) string { return "data:" + media + ";base64," + encoded }

func (n *Notebook) markdownPart(b *block, source string) (part, error) {
	html, err := markup.Markdown(source, func(address string) string { return n.embed(b, address) })
	return part{HTML: template.HTML(html)}, err
}

// embed finds a picture among the cell's attachments, or by a path from the notebook's folder.
func (n *Notebook) embed(b *block, address string) string {
	if strings.HasPrefix(address, "data:image/") {
		return address
	}
	if plain, err := url.PathUnescape(address); err == nil {
		address = plain
	}
	if name, ok := strings.CutPrefix(address, "attachment:"); ok {
		return pictureIn(get[object](get[object](b.rest, "attachments"), name))
	}
	for _, t := range pictureTypes {
		if extension(address) == t.extension {
			if data, err := os.ReadFile(filepath.Join(filepath.Dir(n.path), address)); err == nil {
				return dataURL(t.media, base64.StdEncoding.EncodeToString(data))
			}
		}
	}
	return ""
}

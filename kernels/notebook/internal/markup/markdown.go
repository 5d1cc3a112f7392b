// Package markup turns a notebook's Markdown and TeX into HTML that needs
// nothing from outside the page.
package markup

import (
	"bytes"
	"fmt"
	"html"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Markdown renders source, with $…$ and $$…$$ as mathematics. HTML in it stays
// text. For each picture, embed returns a data URL, or "" to have it named instead.
func Markdown(source string, embed func(address string) string) (string, error) {
	var page strings.Builder
	err := goldmark.New(
		goldmark.WithExtensions(extension.GFM),
		goldmark.WithParser(parser.NewParser(
			parser.WithBlockParsers(append(parser.DefaultBlockParsers(), util.Prioritized(equationParser{}, 50))...),
			parser.WithInlineParsers(append(parser.DefaultInlineParsers(), util.Prioritized(formulaParser{}, 150))...),
			parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...),
		)),
		goldmark.WithRendererOptions(renderer.WithNodeRenderers(util.Prioritized(nodeRenderer{embed}, 100))),
	).Convert([]byte(source), &page)
	return page.String(), err
}

var formulaKind, equationKind = ast.NewNodeKind("Formula"), ast.NewNodeKind("Equation")

// A formula is mathematics within a paragraph.
type formula struct {
	ast.BaseInline
	tex     string
	display bool
}

func (*formula) Kind() ast.NodeKind              { return formulaKind }
func (f *formula) Dump(source []byte, level int) { ast.DumpHelper(f, source, level, nil, nil) }

type formulaParser struct{}

func (formulaParser) Trigger() []byte { return []byte{'$'} }

func (formulaParser) Parse(_ ast.Node, block text.Reader, _ parser.Context) ast.Node {
	line, _ := block.PeekLine()
	mark := []byte("$")
	if bytes.HasPrefix(line, []byte("$$")) {
		mark = []byte("$$")
	}
	block.Advance(len(mark))
	for tex := []byte(nil); ; block.AdvanceLine() {
		if line, _ = block.PeekLine(); line == nil {
			return nil
		}
		before, after, closed := bytes.Cut(line, mark)
		tex = append(tex, before...)
		if !closed {
			continue
		}
		// Prices and code are not formulas.
		if len(mark) == 1 && len(after) > 0 && util.IsNumeric(after[0]) || bytes.ContainsRune(tex, '`') {
			return nil
		}
		block.Advance(len(before) + len(mark))
		return &formula{tex: string(tex), display: len(mark) == 2}
	}
}

// An equation is the lines between two lines of $$, which may look like lists or headings.
type equation struct {
	ast.BaseBlock
	tex strings.Builder
}

func (*equation) Kind() ast.NodeKind              { return equationKind }
func (e *equation) Dump(source []byte, level int) { ast.DumpHelper(e, source, level, nil, nil) }

type equationParser struct{}

func (equationParser) Trigger() []byte                             { return []byte{'$'} }
func (equationParser) Close(ast.Node, text.Reader, parser.Context) {}
func (equationParser) CanInterruptParagraph() bool                 { return false }
func (equationParser) CanAcceptIndentedLine() bool                 { return false }

func (equationParser) Open(_ ast.Node, reader text.Reader, _ parser.Context) (ast.Node, parser.State) {
	if line, _ := reader.PeekLine(); string(bytes.TrimSpace(line)) != "$$" {
		return nil, parser.NoChildren
	}
	reader.AdvanceToEOL()
	return new(equation), parser.NoChildren
}

func (equationParser) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	line, _ := reader.PeekLine()
	before, _, closed := bytes.Cut(line, []byte("$$"))
	node.(*equation).tex.Write(before)
	if closed {
		reader.Advance(len(before) + 2)
		return parser.Close
	}
	reader.AdvanceToEOL()
	return parser.Continue | parser.NoChildren
}

type nodeRenderer struct{ embed func(string) string }

func (r nodeRenderer) RegisterFuncs(register renderer.NodeRendererFuncRegisterer) {
	for _, kind := range []ast.NodeKind{formulaKind, equationKind, ast.KindRawHTML, ast.KindHTMLBlock, ast.KindImage} {
		register.Register(kind, func(w util.BufWriter, source []byte, node ast.Node, entering bool) (status ast.WalkStatus, err error) {
			if entering {
				_, err = w.WriteString(r.render(source, node))
			}
			return ast.WalkSkipChildren, err
		})
	}
}

func (r nodeRenderer) render(source []byte, node ast.Node) string {
	switch n := node.(type) {
	case *formula:
		return Math(n.tex, n.display)
	case *equation:
		return Math(n.tex.String(), true)
	case *ast.RawHTML:
		return html.EscapeString(string(n.Segments.Value(source)))
	case *ast.HTMLBlock:
		lines := string(n.Lines().Value(source))
		if n.HasClosure() {
			lines += string(n.ClosureLine.Value(source))
		}
		return tag("pre", html.EscapeString(lines))
	case *ast.Image:
		var alt []byte
		for child := n.FirstChild(); child != nil; child = child.NextSibling() {
			if t, ok := child.(*ast.Text); ok {
				alt = append(alt, t.Value(source)...)
			}
		}
		if url := r.embed(string(n.Destination)); url != "" {
			return fmt.Sprintf(`<img src="%s" alt="%s">`, html.EscapeString(url), html.EscapeString(string(alt)))
		}
		return tag("em", html.EscapeString(fmt.Sprintf("[picture: %s (%s)]", alt, n.Destination)))
	}
	return ""
}

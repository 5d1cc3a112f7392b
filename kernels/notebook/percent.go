package notebook

import (
	"fmt"
	"go/scanner"
	"go/token"
	"io"
	"regexp"
	"slices"
	"strings"
)

// The percent format is jupytext's. A script may open with a header, a marker starts
// each cell, and cells that are not to run in the script are comments.

var (
	// A line of a cell that looks like a marker gets one more "// " before it.
	escapedMarker = regexp.MustCompile(`^(// )*` + markerPattern)
	// So does a line of code that jupytext takes for a magic command, as it does "!ok".
	escapedMagic = regexp.MustCompile(`^(// |//)*(!\*?|%{1,3})[a-zA-Z]`)
	// Of those, "%d is a verb" and "!note: slow" cannot be Go. A comment that holds one stays a comment.
	notGo = regexp.MustCompile(`^(%|!\w+:?\s+\w)`)
)

var newlines = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func (n *Notebook) readScript(text string) error {
	n.ours = true
	all := strings.Split(newlines.Replace(text), "\n")
	first, err := n.readHeader(all)
	if err != nil {
		return err
	}
	all = all[first:]
	quoted := quotedLines(strings.Join(all, "\n"))
	var starts []int
	for i, line := range all {
		if marker.MatchString(line) && !quoted[i] {
			starts = append(starts, i)
		}
	}
	starts = append(starts, len(all))

	opening := &block{kind: code, metadata: object{}, line: first + 1}
	if err := n.readBody(opening, all[:starts[0]]); err != nil {
		return err
	}
	if opening.source != "" {
		n.cells = append(n.cells, opening)
	}
	for k, start := range starts[:len(starts)-1] {
		b, err := readMarker(all[start])
		if err != nil {
			return fmt.Errorf("%s:%d: %w", n.path, first+start+1, err)
		}
		b.line = first + start + 2
		if err := n.readBody(b, all[start+1:starts[k+1]]); err != nil {
			return err
		}
		n.cells = append(n.cells, b)
	}
	return nil
}

// readBody sets a cell's source from the lines that follow its marker.
func (n *Notebook) readBody(b *block, body []string) error {
	stray := slices.IndexFunc(body, func(line string) bool { return !isBlank(line) && !isComment(line) })
	if b.kind != code && stray >= 0 {
		return fmt.Errorf("%s:%d: this line of a %s cell is not a comment: put // before it, or a line // %%%% to start code",
			n.path, b.line+stray, b.kind)
	}
	commented := !b.isLive() && stray < 0
	quoted, magics := quotedLines(strings.Join(body, "\n")), n.escapesMagics()
	for i, line := range body {
		if quoted[i] {
			continue
		}
		if escapedMarker.MatchString(line) {
			line = strings.TrimPrefix(line, "// ")
		}
		if commented || magics && escapedMagic.MatchString(line) && !notGo.MatchString(uncomment(line)) {
			line = uncomment(line)
		}
		body[i] = line
	}
	for len(body) > 0 && isBlank(body[0]) {
		body, b.line = body[1:], b.line+1
	}
	b.source = strings.TrimRight(strings.Join(body, "\n"), " \t\n")
	if b.kind == code && !b.activeIn("ipynb") {
		b.kind = raw
	}
	return nil
}

// activeTag lists the kinds of file in which a cell is code. Other tags, such as "active-region", are the user's own.
var activeTag = regexp.MustCompile(`^active(-(ipynb|go|py|jl|R|md|Rmd|qmd))+$`)

// activeIn reports whether a cell is code in files of an extension, by jupytext's rules.
func (b *block) activeIn(extension string) bool {
	if get[bool](get[object](b.metadata, "run_control"), "frozen") {
		return extension == "ipynb"
	}
	for _, tag := range get[[]string](b.metadata, "tags") {
		if activeTag.MatchString(tag) {
			return slices.Contains(strings.Split(tag, "-"), extension)
		}
	}
	if list := get[*string](b.metadata, "active"); list != nil {
		return slices.Contains(strings.Split(strings.ReplaceAll(*list, ".", ","), ","), extension)
	}
	return b.kind == code
}

// isLive reports whether a cell stands in a script as code, and not as a comment.
func (b *block) isLive() bool { return b.kind == code && b.activeIn("go") }

func (n *Notebook) escapesMagics() bool {
	return string(get[object](n.metadata, "jupytext")["comment_magics"]) != "false"
}

func isBlank(line string) bool { return strings.TrimSpace(line) == "" }

func isComment(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), "//") }

func uncomment(line string) string {
	return strings.TrimPrefix(strings.TrimPrefix(strings.TrimLeft(line, " \t"), "//"), " ")
}

func comment(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if lines[i] = "// " + line; line == "" {
			lines[i] = "//"
		}
	}
	return strings.Join(lines, "\n")
}

// tokens calls visit with each token of Go source, comments included, and its line from 0.
func tokens(source string, visit func(line int, t token.Token, text string)) {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(source))
	s.Init(file, []byte(source), nil, scanner.ScanComments)
	for pos, t, text := s.Scan(); t != token.EOF; pos, t, text = s.Scan() {
		visit(file.PositionFor(pos, false).Line-1, t, text)
	}
}

// quotedLines returns the lines that start inside a raw string or a /* comment */.
func quotedLines(source string) map[int]bool {
	quoted := map[int]bool{}
	tokens(source, func(line int, t token.Token, text string) {
		if t == token.STRING || t == token.COMMENT {
			for i := range strings.Count(text, "\n") {
				quoted[line+1+i] = true
			}
		}
	})
	return quoted
}

func (n *Notebook) writeScript(w io.Writer) error {
	if language := n.language(); language != "go" {
		return fmt.Errorf("%s is a %s notebook, not Go", n.path, language)
	}
	header, cells, err := n.header()
	if err != nil {
		return err
	}
	var parts []string
	if header != "" {
		parts = append(parts, header)
	}
	for _, b := range cells {
		text, closed := b.script(n.escapesMagics())
		if !closed {
			number := 1 + slices.Index(n.cells, b)
			return fmt.Errorf("cell %d leaves a string or comment open, which would swallow the cells after it", number)
		}
		parts = append(parts, text)
	}
	_, err = io.WriteString(w, strings.Join(parts, "\n\n")+"\n")
	return err
}

// script returns a cell's marker and body, and whether all its strings and comments are closed.
func (b block) script(escapeMagics bool) (text string, closed bool) {
	if b.kind == raw && b.activeIn("go") && !b.activeIn("ipynb") {
		b.kind = code
	}
	source := strings.TrimRight(newlines.Replace(b.source), " \t\n")
	live := b.isLive()
	if !live {
		source = comment(source)
	}
	lines, quoted := strings.Split(source, "\n"), quotedLines(source+"\n")
	for i, line := range lines {
		magic := live && escapeMagics && escapedMagic.MatchString(line) && !notGo.MatchString(line)
		if !quoted[i] && (magic || escapedMarker.MatchString(line)) {
			lines[i] = "// " + line
		}
	}
	return strings.TrimSuffix(b.marker()+"\n"+strings.Join(lines, "\n"), "\n"), !quoted[len(lines)]
}

package notebook

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/scanner"
	"go/token"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// The percent format is jupytext's: a line
//
//	// %% optional title [markdown] key=JSON
//
// starts each cell, and Markdown and raw cells are comments.
var (
	marker = regexp.MustCompile(`^\s*//\s*%%+(\s.*)?$`)
	// A line of a cell that looks like a marker gets one more "// " before it.
	escapable  = regexp.MustCompile(`^(// )*\s*//\s*%%+(\s.*)?$`)
	cellKind   = regexp.MustCompile(`\[(markdown|md|raw)\]`)
	optionName = regexp.MustCompile(`(?:^|\s)([A-Za-z_][\w.-]*)=`)
)

const headerRule = "// ---"

func (n *Notebook) readScript(text string) error {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	all, quoted := strings.Split(text, "\n"), quotedLines(text)
	first, err := n.readHeader(all)
	if err != nil {
		return err
	}
	b, explicit := &block{kind: code, metadata: object{}, line: first + 1}, false
	var body []string
	finish := func() {
		for len(body) > 0 && strings.TrimSpace(body[0]) == "" {
			body, b.line = body[1:], b.line+1
		}
		if b.source = strings.TrimRight(strings.Join(body, "\n"), " \t\n"); explicit || b.source != "" {
			n.cells = append(n.cells, b)
		}
	}
	for i := first; i < len(all); i++ {
		line := all[i]
		if m := marker.FindStringSubmatch(line); m != nil && !quoted[i] {
			finish()
			if b, err = readMarker(m[1]); err != nil {
				return fmt.Errorf("%s:%d: %w", n.path, i+1, err)
			}
			b.line, explicit, body = i+2, true, nil
			continue
		}
		if escapable.MatchString(line) && !quoted[i] {
			line = strings.TrimPrefix(line, "// ")
		}
		if b.kind != code {
			if trimmed := strings.TrimSpace(line); trimmed != "" && !strings.HasPrefix(trimmed, "//") {
				return fmt.Errorf("%s:%d: this line of a %s cell is not a comment: put // before it, or a line // %%%% to start code", n.path, i+1, b.kind)
			}
			line = uncomment(line)
		}
		body = append(body, line)
	}
	finish()
	return nil
}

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

// readHeader reads the notebook's metadata, if the script opens with them in
// YAML, and returns the number of lines that they take.
func (n *Notebook) readHeader(all []string) (int, error) {
	isRule := func(line string) bool { return strings.TrimSpace(line) == headerRule }
	end := 1 + slices.IndexFunc(all[1:], isRule)
	if !isRule(all[0]) || !slices.ContainsFunc(all[:end], func(line string) bool { return strings.HasPrefix(line, "// jupyter:") }) {
		return 0, nil
	}
	var text strings.Builder
	for _, line := range all[1:end] {
		text.WriteString("\n" + uncomment(line))
	}
	var header struct{ Jupyter map[string]any }
	if err := yaml.Unmarshal([]byte(text.String()), &header); err != nil {
		return 0, fmt.Errorf("%s: in the header: %w", n.path, err)
	}
	for key, value := range header.Jupyter {
		var err error
		if n.metadata[key], err = json.Marshal(value); err != nil {
			return 0, fmt.Errorf("%s: in the header: %s has no JSON form", n.path, key)
		}
	}
	return end + 1, nil
}

func readMarker(rest string) (*block, error) {
	b := &block{kind: code, metadata: object{}, rest: object{}}
	title, options := rest, ""
	if at := optionName.FindStringIndex(rest); at != nil {
		title, options = rest[:at[0]], rest[at[0]:]
	}
	if at := strings.Index(title, `{"`); at >= 0 && json.Unmarshal([]byte(rest[at:]), &b.metadata) == nil {
		title, options = rest[:at], ""
	}
	for options != "" {
		var value json.RawMessage
		at := optionName.FindStringSubmatchIndex(options)
		if at == nil {
			title += options
			break
		}
		title += options[:at[0]]
		name, decoder := options[at[2]:at[3]], json.NewDecoder(strings.NewReader(options[at[1]:]))
		if decoder.Decode(&value) == nil {
			b.metadata[name] = value
		} else if name != "tags" { // Part of a title, such as "at t=π".
			title += options[at[0]:at[1]]
		}
		options = options[at[1]+int(decoder.InputOffset()):]
		if name == "tags" && get[[]string](b.metadata, name) == nil {
			return nil, fmt.Errorf(`tags must be a list in double quotes, as in tags=["%s"]`, parametersTag)
		}
	}
	if m := cellKind.FindStringSubmatch(title); m != nil {
		if b.kind, title = markdown, strings.Replace(title, m[0], "", 1); m[1] == raw {
			b.kind = raw
		}
	}
	if title = strings.TrimSpace(title); title != "" {
		b.metadata.set("title", title)
	}
	if attachments, ok := b.metadata["attachments"]; ok && b.kind != code {
		b.rest["attachments"] = attachments
		delete(b.metadata, "attachments")
	}
	return b, nil
}

func (b *block) marker() string {
	line, metadata := "// %%", maps.Clone(b.metadata)
	if title := get[string](metadata, "title"); title != "" && !strings.ContainsAny(title, "=[{\r\n") {
		line += " " + title
		delete(metadata, "title")
	}
	if b.kind == markdown {
		line += " [markdown]"
	} else if b.kind != code {
		line += " [raw]"
	}
	if attachments, ok := b.rest["attachments"]; ok {
		metadata["attachments"] = attachments
	}
	options := ""
	for _, key := range slices.Sorted(maps.Keys(metadata)) {
		if m := optionName.FindStringSubmatch(key + "="); m == nil || m[1] != key {
			return line + " " + string(object{}.set("", metadata)[""])
		}
		var value bytes.Buffer
		_ = json.Compact(&value, metadata[key]) // It was read as JSON.
		options += " " + key + "=" + value.String()
	}
	return line + options
}

func (n *Notebook) writeScript(w io.Writer) error {
	if language := n.language(); language != "go" {
		return fmt.Errorf("%s is a %s notebook, not Go", n.path, language)
	}
	var parts []string
	metadata := maps.Clone(n.metadata)
	delete(metadata, "language_info")
	if len(metadata) > 1 || len(metadata) == 1 && metadata["kernelspec"] == nil {
		var header any // JSON is YAML, and reading it so keeps large integers whole.
		if err := yaml.Unmarshal(object{}.set("", object{}.set("jupyter", metadata))[""], &header); err != nil {
			return err
		}
		text, err := yaml.Marshal(header)
		if err != nil {
			return err
		}
		parts = append(parts, comment("---\n"+string(text)+"---"))
	}
	for i, b := range n.cells {
		source := strings.TrimRight(strings.ReplaceAll(b.source, "\r\n", "\n"), " \t\n")
		if b.kind != code {
			source = comment(source)
		}
		lines, quoted := strings.Split(source, "\n"), quotedLines(source+"\n")
		if quoted[len(lines)] {
			return fmt.Errorf("cell %d leaves a string or comment open, which would swallow the cells after it", i+1)
		}
		for k, line := range lines {
			if escapable.MatchString(line) && !quoted[k] {
				lines[k] = "// " + line
			}
		}
		parts = append(parts, strings.TrimSuffix(b.marker()+"\n"+strings.Join(lines, "\n"), "\n"))
	}
	_, err := io.WriteString(w, strings.Join(parts, "\n\n")+"\n")
	return err
}

package notebook

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// A script may open with these lines. As in jupytext, the first two are kept in the metadata, the
// section "jupyter" is the metadata, and the rest between the rules is a raw cell: the front matter.
//
//	#!/usr/bin/env alfven
//	// -*- coding: utf-8 -*-
//	// ---
//	// title: A flow
//	// jupyter:
//	//   kernelspec: …
//	// ---
const rule = "---"

var (
	codingLine     = regexp.MustCompile(`^\s*//.*coding[:=]\s*(?i:utf-?8)\b.*$`)
	jupyterSection = regexp.MustCompile(`^jupyter\s*:`)
)

// readHeader returns the number of lines that the header takes.
func (n *Notebook) readHeader(all []string) (int, error) {
	opening, used := object{}, 0
	if executable, ok := strings.CutPrefix(all[0], "#!"); ok {
		opening.set("executable", executable)
		used++
	}
	if used < len(all) && codingLine.MatchString(all[used]) && !marker.MatchString(all[used]) {
		opening.set("encoding", all[used])
		used++
	}
	inside, length := betweenRules(all[used:])
	jupyter, front := splitHeader(inside)
	if err := n.readMetadata(jupyter); err != nil {
		return 0, fmt.Errorf("%s: in the header: %w", n.path, err)
	}
	if len(opening) > 0 {
		settings := object{}
		maps.Copy(settings, get[object](n.metadata, "jupytext"))
		maps.Copy(settings, opening)
		n.metadata.set("jupytext", settings)
	}
	if len(front) > 0 {
		n.cells = append(n.cells, &block{kind: raw, metadata: object{}, source: withinRules(front)})
	}
	return used + length, nil
}

// betweenRules returns the text of a comment that opens and closes with a rule, and the number of its lines.
func betweenRules(lines []string) (inside []string, length int) {
	opened := false
	for i, line := range lines {
		text := uncomment(line)
		isRule := strings.TrimRight(text, " \t") == rule
		indented := strings.HasPrefix(text, " ") // as a line of a string in YAML is
		switch {
		case marker.MatchString(line) && !indented, !isComment(line) && !isBlank(line):
			return nil, 0
		case isRule && opened:
			return inside, i + 1
		case isRule:
			opened = true
		case opened:
			inside = append(inside, text)
		case !isBlank(text):
			return nil, 0
		}
	}
	return nil, 0
}

func withinRules(lines []string) string {
	return rule + "\n" + strings.Join(lines, "\n") + "\n" + rule
}

func splitHeader(lines []string) (jupyter, front []string) {
	inJupyter := false
	for _, line := range lines {
		if line != "" && line[0] != ' ' && line[0] != '\t' && line[0] != '#' { // A key starts a section.
			inJupyter = jupyterSection.MatchString(line)
		}
		if inJupyter {
			jupyter = append(jupyter, line)
		} else {
			front = append(front, line)
		}
	}
	return jupyter, front
}

func (n *Notebook) readMetadata(lines []string) error {
	var header struct{ Jupyter map[string]any }
	if err := yaml.Unmarshal([]byte(strings.Join(lines, "\n")+"\n"), &header); err != nil {
		return err
	}
	for key, value := range header.Jupyter {
		encoded, err := json.Marshal(value)
		if err != nil {
			return fmt.Errorf("%s has no JSON form", key)
		}
		n.metadata[key] = encoded
	}
	return nil
}

// header returns the lines that open a script, and the cells that they do not hold.
func (n *Notebook) header() (text string, cells []*block, err error) {
	metadata := maps.Clone(n.metadata)
	delete(metadata, "language_info")
	lines := takeOpening(metadata)

	var inside []string
	cells = n.cells
	if len(cells) > 0 {
		inside = cells[0].frontMatter()
	}
	if len(inside) > 0 {
		cells = cells[1:]
	}
	if len(metadata) > 0 {
		var header any // JSON is YAML, and reading it so keeps large integers whole.
		if err := yaml.Unmarshal(object{}.set("", object{}.set("jupyter", metadata))[""], &header); err != nil {
			return "", nil, err
		}
		section, err := yaml.Marshal(header)
		if err != nil {
			return "", nil, err
		}
		inside = append(inside, strings.TrimSuffix(string(section), "\n"))
	}
	if len(inside) > 0 {
		lines = append(lines, comment(withinRules(inside)))
	}
	return strings.Join(lines, "\n"), cells, nil
}

// takeOpening removes the #! line and the coding line from metadata, and returns them.
func takeOpening(metadata object) (lines []string) {
	settings := get[object](metadata, "jupytext")
	if line := get[string](settings, "executable"); line != "" && !strings.ContainsAny(line, "\r\n") {
		lines = append(lines, "#!"+line)
		delete(settings, "executable")
	}
	if line := get[string](settings, "encoding"); codingLine.MatchString(line) && !strings.ContainsAny(line, "\r\n") {
		lines = append(lines, line)
		delete(settings, "encoding")
	}
	if len(settings) > 0 {
		metadata.set("jupytext", settings)
	} else if len(lines) > 0 {
		delete(metadata, "jupytext")
	}
	return lines
}

// frontMatter returns the lines within a cell's rules, if a header would give them back as this cell.
func (b *block) frontMatter() []string {
	if b.kind != raw || len(b.metadata) > 0 || b.rest["attachments"] != nil {
		return nil
	}
	source := strings.TrimSpace(newlines.Replace(b.source))
	inside, _ := betweenRules(strings.Split(comment(source), "\n"))
	if withinRules(inside) != source || slices.ContainsFunc(inside, jupyterSection.MatchString) {
		return nil
	}
	return inside
}

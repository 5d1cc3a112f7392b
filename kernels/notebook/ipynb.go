package notebook

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/kernels/internal/cell"
)

// An object is a JSON object whose values stay as they were read.
type object map[string]json.RawMessage

// get returns the zero value if the key is missing or of another type.
func get[T any](o object, key string) T {
	var v, zero T
	if json.Unmarshal(o[key], &v) != nil {
		return zero
	}
	return v
}

func (o object) set(key string, value any) object {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err) // All values are our own, or were read as JSON.
	}
	o[key] = bytes.TrimSpace(b.Bytes())
	return o
}

// lines is text that a notebook may hold as one string, or as a list of lines.
type lines string

func (l *lines) UnmarshalJSON(data []byte) error {
	var list []string
	if json.Unmarshal(data, &list) == nil {
		*l = lines(strings.Join(list, ""))
		return nil
	}
	if json.Unmarshal(data, (*string)(l)) != nil {
		return errors.New("text must be a string or a list of strings")
	}
	return nil
}

func split(text string) []string { return slices.AppendSeq([]string{}, strings.Lines(text)) }

func (n *Notebook) readJSON(text string) error {
	var file struct {
		Major    int      `json:"nbformat"`
		Minor    int      `json:"nbformat_minor"`
		Metadata object   `json:"metadata"`
		Cells    []object `json:"cells"`
	}
	err := json.Unmarshal([]byte(text), &file)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + strings.Count(text[:syntax.Offset], "\n")
		return fmt.Errorf("%s:%d: not a notebook: %w (a script's name must end in .go)", n.path, line, err)
	}
	switch {
	case err != nil || file.Major == 0 || file.Major == 4 && file.Cells == nil:
		return fmt.Errorf(`%s is not a notebook: it needs a number "nbformat" and a list "cells"`, n.path)
	case file.Major != 4:
		return fmt.Errorf("%s has notebook format %d: save it as format 4, with jupyter nbconvert --to notebook", n.path, file.Major)
	}
	n.minor = file.Minor
	maps.Copy(n.metadata, file.Metadata)
	for i, o := range file.Cells {
		b := &block{kind: get[string](o, "cell_type"), id: get[string](o, "id"), metadata: object{}, rest: o}
		var source lines
		if b.kind == "" || json.Unmarshal(o["source"], &source) != nil && b.isKnown() {
			return fmt.Errorf(`%s: cell %d needs a "cell_type" and a "source" that are text`, n.path, i+1)
		}
		b.source, b.count, b.outputs = string(source), get[int](o, "execution_count"), get[[]object](o, "outputs")
		maps.Copy(b.metadata, get[object](o, "metadata"))
		n.cells = append(n.cells, b)
	}
	return json.Unmarshal([]byte(text), &n.rest)
}

func (b *block) isKnown() bool { return b.kind == code || b.kind == markdown || b.kind == raw }

func (n *Notebook) writeJSON(w io.Writer) error {
	n.settleIDs()
	cells := make([]object, len(n.cells))
	for i, b := range n.cells {
		o := object{}
		maps.Copy(o, b.rest)
		cells[i] = o.set("cell_type", b.kind).set("metadata", b.metadata)
		if delete(o, "id"); n.minor >= 5 {
			o.set("id", b.id)
		}
		if !b.isKnown() {
			continue
		}
		o.set("source", split(b.source))
		delete(o, "outputs")
		delete(o, "execution_count")
		if b.kind == code {
			if o.set("outputs", append([]object{}, b.outputs...)).set("execution_count", nil); b.count > 0 {
				o.set("execution_count", b.count)
			}
		}
	}
	metadata := maps.Clone(n.metadata)
	if n.ours && n.language() == cell.Go.Name {
		nameKernel(metadata)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(maps.Clone(n.rest).set("cells", cells).set("metadata", metadata).set("nbformat", 4).set("nbformat_minor", n.minor))
}

// nameKernel fills in what Jupyter needs to find our kernel.
func nameKernel(metadata object) {
	if metadata["kernelspec"] == nil {
		spec := map[string]string{"name": cell.KernelName, "display_name": cell.DisplayName, "language": cell.Go.Name}
		metadata.set("kernelspec", spec)
	}
	if metadata["language_info"] == nil {
		metadata.set("language_info", cell.Go)
	}
}

// language returns the language that the metadata declare, or else Go.
func (n *Notebook) language() string {
	field := func(section, key string) string { return get[string](get[object](n.metadata, section), key) }
	if field("kernelspec", "name") == cell.KernelName {
		return cell.Go.Name
	}
	return strings.ToLower(cmp.Or(
		field("kernelspec", "language"), field("language_info", "name"), field("jupytext", "main_language"), cell.Go.Name,
	))
}

// settleIDs gives a new id to each cell whose own is missing, invalid or taken.
func (n *Notebook) settleIDs() {
	valid, taken := regexp.MustCompile(`^[A-Za-z0-9_-]{1,64}$`), map[string]bool{}
	for _, b := range n.cells {
		if !valid.MatchString(b.id) || taken[b.id] {
			b.id = ""
		}
		taken[b.id] = true
	}
	k := 0
	for i, b := range n.cells {
		for k = max(k, i+1); b.id == ""; k++ {
			if id := fmt.Sprintf("cell-%d", k); !taken[id] {
				b.id, taken[id] = id, true
			}
		}
	}
}

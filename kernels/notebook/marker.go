package notebook

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A marker starts a cell of a script. Each % beyond two makes it one level deeper, as in Spyder.
//
//	// %% optional title [markdown] key=value
//
// "// In[1]:" and "// <codecell>" are markers too, as nbconvert writes them.
const markerPattern = `\s*//\s*(?:%%(%*\s.*)?|<codecell>\s*|In\[[0-9 ]*\]:?\s*)$`

var (
	marker     = regexp.MustCompile(`^` + markerPattern)
	cellKind   = regexp.MustCompile(`\[(markdown|md|raw)\]`)
	optionName = regexp.MustCompile(`(?:^|\s)([A-Za-z_][\w.@/-]*)\s*=`)
)

func readMarker(line string) (*block, error) {
	b := &block{kind: code, metadata: object{}, rest: object{}}
	options := marker.FindStringSubmatch(line)[1]
	if depth := len(options) - len(strings.TrimLeft(options, "%")); depth > 0 {
		b.metadata.set("cell_depth", depth)
		options = options[depth:]
	}
	title, err := readOptions(options, b.metadata)
	if err != nil {
		return nil, err
	}
	if m := cellKind.FindStringSubmatch(title); m != nil {
		b.kind, title = markdown, strings.Replace(title, m[0], "", 1)
		if m[1] == raw {
			b.kind = raw
		}
	}
	if !isBlank(title) {
		b.metadata.set("title", strings.TrimSpace(title))
	}
	if attachments, ok := b.metadata["attachments"]; ok && b.kind != code {
		b.rest["attachments"] = attachments
		delete(b.metadata, "attachments")
	}
	return b, nil
}

// readOptions puts a marker's pairs key=value, or its one {object}, in metadata. All else is the title.
func readOptions(text string, metadata object) (title string, err error) {
	if at := strings.IndexAny(text, "{="); at >= 0 && text[at] == '{' {
		value, rest := cutLiteral(text[at:])
		if isBlank(rest) && json.Unmarshal(value, &metadata) == nil {
			return text[:at], nil
		}
	}
	var words strings.Builder
	for at := optionName.FindStringSubmatchIndex(text); at != nil; at = optionName.FindStringSubmatchIndex(text) {
		name := text[at[2]:at[3]]
		value, rest := cutLiteral(text[at[1]:])
		if value == nil { // It is a part of the title, such as "at t=π".
			words.WriteString(text[:at[1]])
		} else {
			words.WriteString(text[:at[0]])
			metadata[name] = value
		}
		if name == "tags" && get[[]string](metadata, name) == nil {
			return "", fmt.Errorf(`tags must be a list of names in quotes, as in tags=["%s"]`, parametersTag)
		}
		text = rest
	}
	return words.String() + text, nil
}

var (
	literalToken = regexp.MustCompile(`^\s*("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w.+-]+|[][(){},:])`)
	pythonToJSON = map[string]string{"True": "true", "False": "false", "None": "null", "(": "[", ")": "]"}
	requote      = strings.NewReplacer(`\\`, `\\`, `\'`, `'`, `\"`, `\"`, `"`, `\"`)
)

// cutLiteral reads a value, written in JSON or in Python, from the start of text.
// If there is none, it returns nil and all of text.
func cutLiteral(text string) (value json.RawMessage, rest string) {
	rest = text
	for depth := 0; value == nil || depth > 0; {
		m := literalToken.FindStringSubmatch(rest)
		if m == nil {
			return nil, text
		}
		token := m[1]
		rest = rest[len(m[0]):]
		if translated, ok := pythonToJSON[token]; ok {
			token = translated
		}
		switch token[0] {
		case '\'':
			token = `"` + requote.Replace(token[1:len(token)-1]) + `"`
		case '[', '{':
			depth++
		case ']', '}':
			depth--
			value = bytes.TrimSuffix(value, []byte(" ,"))
		}
		value = append(value, " "+token...)
	}
	var compact bytes.Buffer
	if json.Compact(&compact, value) != nil {
		return nil, text
	}
	return compact.Bytes(), rest
}

func (b *block) marker() string {
	metadata := maps.Clone(b.metadata)
	if attachments, ok := b.rest["attachments"]; ok {
		metadata["attachments"] = attachments
	}
	signs, words := "// %%", ""
	if title := get[string](metadata, "title"); !isBlank(title) && !strings.ContainsAny(title, "=[{\r\n") {
		words = " " + title
		delete(metadata, "title")
	}
	if b.kind == markdown {
		words += " [markdown]"
	} else if b.kind != code {
		words += " [raw]"
	}
	// With nothing after them, three signs or more are only a comment.
	if depth := get[uint8](metadata, "cell_depth"); depth > 0 && words != "" {
		signs += strings.Repeat("%", int(depth))
		delete(metadata, "cell_depth")
	}
	return signs + words + formatOptions(metadata)
}

func formatOptions(metadata object) string {
	var options bytes.Buffer
	for _, key := range slices.Sorted(maps.Keys(metadata)) {
		if m := optionName.FindStringSubmatch(key + "="); m == nil || m[1] != key {
			return " " + string(object{}.set("", metadata)[""])
		}
		options.WriteString(" " + key + "=")
		_ = json.Compact(&options, metadata[key]) // It was read as JSON.
	}
	return options.String()
}

package store

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// indexSuffix ends the index of .npz or .csv snapshots, which is in the JSON
// form that ParaView has for a series of files of any type.
const indexSuffix = ".series"

const maxSnapshots = 1_000_000

// An entry is one line of the index of a series.
type entry struct {
	Time float64 `json:"time"`
	Name string  `json:"name"` // relative to the folder of the index
}

// An indexFormat spells an index as head, entries with joints between them, and tail.
type indexFormat struct {
	head, joint, tail string
	encode            func(entry) []byte
}

var pvdFormat = indexFormat{
	head: xml.Header + "<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n", joint: "\n", tail: "\n</Collection>\n</VTKFile>\n",
	encode: func(e entry) []byte {
		var name bytes.Buffer
		_ = xml.EscapeText(&name, []byte(e.Name)) // A buffer cannot fail.
		return fmt.Appendf(nil, `<DataSet timestep="%v" part="0" file="%s"/>`, e.Time, &name)
	},
}

var jsonFormat = indexFormat{
	head: "{\"file-series-version\": \"1.0\", \"files\": [\n", joint: ",\n", tail: "\n]}\n",
	encode: func(e entry) []byte {
		line, _ := json.Marshal(e) // Only a time that is not finite could fail.
		return line
	},
}

// parseIndex returns the entries of a .pvd or .series file, in its order.
func parseIndex(path string, content []byte) ([]entry, error) {
	type file struct {
		Time *float64 `json:"time" xml:"timestep,attr"`
		Name string   `json:"name" xml:"file,attr"`
	}
	var index struct {
		Type    string `json:"-" xml:"type,attr"`
		Version string `json:"file-series-version" xml:"-"`
		Files   []file `json:"files" xml:"Collection>DataSet"`
	}
	text := transform.NewReader(bytes.NewReader(content), unicode.BOMOverride(transform.Nop))
	decode := json.NewDecoder(text).Decode
	if extension(path) == ".pvd" {
		d := xml.NewDecoder(text)
		d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // The byte-order mark has decided.
		decode = d.Decode
	}
	if err := decode(&index); err != nil {
		return nil, fmt.Errorf("it is damaged or is no index of a series (%w)", err)
	}
	if index.Type != "Collection" && index.Version == "" {
		return nil, errors.New("it is no index of a series")
	}
	if len(index.Files) > maxSnapshots {
		return nil, fmt.Errorf("it lists %d snapshots, beyond the limit of %d", len(index.Files), maxSnapshots)
	}
	entries := make([]entry, len(index.Files))
	for i, f := range index.Files {
		if f.Name == "" || f.Time == nil || math.IsNaN(*f.Time) || math.IsInf(*f.Time, 0) {
			return nil, fmt.Errorf("entry %d needs both a file and a finite time", i+1)
		}
		entries[i] = entry{*f.Time, f.Name}
	}
	return entries, nil
}

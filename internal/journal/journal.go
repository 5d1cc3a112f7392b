// Package journal is how a script that runs as a case of a sweep tells the sweep
// what it has found and which files it has read. Outside a sweep it does nothing.
package journal

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
)

// The environment variables of a case.
const (
	// FileVariable holds the path of the journal: one JSON [Entry] to a line.
	FileVariable = "ALFVEN_SWEEP_JOURNAL"
	// OriginVariable holds the folder in which the sweep was started.
	OriginVariable = "ALFVEN_SWEEP_ORIGIN"
)

// An Entry is a recorded value, or a file that was read.
type Entry struct {
	Name  string `json:"name,omitempty"`
	Value string `json:"value,omitempty"` // as text, since JSON has no NaN
	Input string `json:"input,omitempty"`
	Stamp string `json:"stamp,omitempty"`
}

// Value notes a value.
func Value(name string, v float64) error {
	return add(Entry{Name: name, Value: strconv.FormatFloat(v, 'g', -1, 64)})
}

// Input notes that the results depend on a file. One with a relative path lies
// in the case's folder, and is the case's own work.
func Input(path string) error {
	if !filepath.IsAbs(path) {
		return nil
	}
	return add(Entry{Input: path, Stamp: Stamp(path)})
}

// Stamp returns a text that changes when the file does, or "" if it is gone.
func Stamp(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%d bytes at %d", info.Size(), info.ModTime().UnixNano())
}

// Origin returns where a relative path leads from the folder in which the sweep
// was started, or "" outside a sweep.
func Origin(path string) string {
	origin := os.Getenv(OriginVariable)
	if origin == "" || filepath.IsAbs(path) {
		return ""
	}
	return origin + string(filepath.Separator) + path
}

func add(e Entry) error {
	path := os.Getenv(FileVariable)
	if path == "" {
		return nil
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(json.NewEncoder(f).Encode(e), f.Close())
}

// Read returns the entries of a journal in the order in which they first came,
// each name with its last value. A line that a kill has cut short is left out.
func Read(path string) ([]Entry, error) {
	content, err := os.ReadFile(path)
	var entries []Entry
	place := map[[2]string]int{}
	for line := range bytes.Lines(content) {
		var e Entry
		if json.Unmarshal(line, &e) != nil {
			continue
		}
		key := [2]string{e.Name, e.Input}
		if i, seen := place[key]; seen {
			entries[i].Value = e.Value
		} else {
			place[key], entries = len(entries), append(entries, e)
		}
	}
	return entries, err
}

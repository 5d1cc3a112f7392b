package store

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/alfven-go/alfven/internal/testenv"
)

var indexFormats = map[string]indexFormat{"b.pvd": pvdFormat, "b.npz.series": jsonFormat}

func numberedEntries(n int) (entries []entry) {
	for i := range n {
		entries = append(entries, entry{0.1 * float64(i), fmt.Sprintf("b_%06d.vti", i)})
	}
	return entries
}

// wantListed returns the content of an index, which must list the entries.
func wantListed(t *testing.T, path string, want []entry) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	got, err := parseIndex(path, content)
	must(t, err)
	if !slices.Equal(got, want) {
		t.Fatalf("%s lists %d entries that are not the %d wanted", path, len(got), len(want))
	}
	return content
}

// Each entry either replaces the file or changes one sector, so no kill can tear it.
func TestIndexCostsBytesInProportionToItsLength(t *testing.T) {
	testenv.Long(t)
	const first, last = 100, 400
	entries := numberedEntries(last)
	for name, format := range indexFormats {
		f := indexFile{path: filepath.Join(t.TempDir(), name), format: format}
		must(t, f.write(entries[:first]))
		before, written := wantListed(t, f.path, entries[:first]), 0
		for n := first; n < last; n++ {
			older, err := os.Stat(f.path)
			must(t, err)
			must(t, f.add(entries[:n], entries[n]))
			newer, err := os.Stat(f.path)
			must(t, err)
			after := wantListed(t, f.path, entries[:n+1])
			if !os.SameFile(older, newer) {
				written += len(after)
			} else if changed := changedSectors(before, after); changed != 1 || len(after) != len(before) {
				t.Fatalf("%s: entry %d changes %d sectors in place", name, n, changed)
			}
			before = after
		}
		// Lengths that grow by a fifth or more sum to at most six times the last.
		if written > 6*len(before) {
			t.Errorf("%s: whole files of %d bytes were written for an index of %d", name, written, len(before))
		}
	}
}

func changedSectors(before, after []byte) (count int) {
	for start := 0; start < min(len(before), len(after)); start += sector {
		if !bytes.Equal(before[start:min(start+sector, len(before))], after[start:min(start+sector, len(after))]) {
			count++
		}
	}
	return count
}

func TestIndexThatWasChangedMeanwhileIsWrittenAnew(t *testing.T) {
	entries := numberedEntries(201)
	for name, format := range indexFormats {
		ours := indexFile{path: filepath.Join(t.TempDir(), name), format: format}
		must(t, ours.write(entries[:200]))
		theirs := ours
		must(t, theirs.write(entries[:190]))
		must(t, ours.add(entries[:200], entries[200]))
		wantListed(t, ours.path, entries)
	}
}

// Whatever index is accepted can be continued.
func FuzzIndex(f *testing.F) {
	folder := f.TempDir()
	for name, format := range indexFormats {
		line := string(format.encode(entry{0.5, "a & b.vti"}))
		for _, body := range []string{"", line, line + format.joint + line + fmt.Sprintf("%200s", "")} {
			f.Add(name == "b.pvd", []byte(format.head+body+format.tail))
		}
	}
	f.Fuzz(func(t *testing.T, pvd bool, content []byte) {
		name := "b.npz.series"
		if pvd {
			name = "b.pvd"
		}
		entries, err := parseIndex(name, content)
		if err != nil {
			return
		}
		file := indexFile{path: filepath.Join(folder, name), format: indexFormats[name]}
		must(t, os.WriteFile(file.path, content, 0o666))
		file.findRoom(content)
		added := entry{7, "new.vti"}
		must(t, file.add(entries, added))
		wantListed(t, file.path, append(entries, added))
	})
}

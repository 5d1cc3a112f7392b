package sweep

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/alfven-go/alfven/internal/journal"
)

// Whatever a sweep's folder holds, a case has a known status and a whole row in the table.
func FuzzRecords(f *testing.F) {
	f.Add([]byte(`{"script": "d", "status": "done", "seconds": 1.5, "entries": [{"name": "a", "value": "NaN"}, {"name": "cause", "value": "2"}]}`))
	f.Add([]byte(`{"script": "d", "status": "failed", "cause": "no\nroom", "entries": [{"input": "u.csv", "stamp": "1"}]}`))
	f.Add([]byte("{\"name\": \"status\", \"value\": \"1\"}\n{\"name\": \"status\", \"value\": \"2\"}\n{\"na"))
	f.Add([]byte(`[{"id": "12", "cluster": "c", "script": "d", "folders": ["a=1"]}]`))
	at, c := site{folder: f.TempDir(), script: script{digest: "d"}}, combination{{"a", "1"}}
	f.Fuzz(func(t *testing.T, content []byte) {
		must(t, os.MkdirAll(at.path(c), 0o777))
		write(t, at.path(c, recordFile), string(content))
		r := at.look(c)
		if !slices.Contains([]status{missing, unfinished, interrupted, failed, done}, r.Status) {
			t.Errorf("the status is %q", r.Status)
		}
		entries, err := journal.Read(at.path(c, recordFile))
		must(t, err)
		table := newTable([]combination{c, c}, []record{r, {Status: done, Entries: entries}})
		must(t, table.print(io.Discard))
		must(t, table.save(filepath.Join(at.folder, tableFile)))

		jobs, _ := parseJobs(content) // An error leaves none.
		if slices.ContainsFunc(jobs, func(j job) bool { return j.ID == "" }) {
			t.Error("squeue would be asked about all jobs")
		}
	})
}

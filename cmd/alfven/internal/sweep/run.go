package sweep

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/alfven-go/alfven/internal/atomicfile"
	"github.com/alfven-go/alfven/internal/journal"
)

// The sweep's own files in a case's folder.
const (
	logFile     = "log.txt"
	recordFile  = "case.json"
	journalFile = ".journal"
)

// previousFolder keeps the last folder of each case that has been replaced.
const previousFolder = "previous"

// A status says how far a case has come.
type status string

const (
	missing     status = "missing"
	queued      status = "queued"     // Slurm has it, waiting or running
	unfinished  status = "unfinished" // it is running, or was killed
	interrupted status = "interrupted"
	failed      status = "failed"
	done        status = "done"
)

// A record is what a case's folder says of the last attempt.
type record struct {
	Script  string          `json:"script"` // its digest
	Command []string        `json:"command"`
	Status  status          `json:"status"`
	Cause   string          `json:"cause,omitempty"`
	Seconds float64         `json:"seconds"`
	Entries []journal.Entry `json:"entries"`
}

// A site is all that a process needs to run cases.
type site struct {
	program string // alfven itself
	origin  string // the user's working folder
	folder  string // of the sweep; all three are absolute
	script  script
}

func (s site) path(c combination, file ...string) string {
	return filepath.Join(s.folder, c.folder(), filepath.Join(file...))
}

// look returns the record of a case. One that is damaged, that another script made, or that was
// made from files that have changed since, is as good as missing.
func (s site) look(c combination) record {
	var r record
	content, err := os.ReadFile(s.path(c, recordFile))
	if err != nil || json.Unmarshal(content, &r) != nil || r.Script != s.script.digest ||
		!slices.Contains([]status{unfinished, interrupted, failed, done}, r.Status) ||
		r.Status == done && slices.ContainsFunc(r.Entries, func(e journal.Entry) bool { return e.Input != "" && journal.Stamp(e.Input) != e.Stamp }) {
		return record{Status: missing}
	}
	return r
}

func (s site) keep(c combination, r record) error {
	content, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(s.path(c, recordFile), append(content, '\n'))
}

// setAside moves a case's folder away, lest a new run resume from its checkpoints.
func (s site) setAside(c combination) error {
	if _, err := os.Lstat(s.path(c)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	aside := filepath.Join(s.folder, previousFolder, c.folder())
	if err := errors.Join(os.RemoveAll(aside), os.MkdirAll(filepath.Dir(aside), 0o777)); err != nil {
		return err
	}
	return os.Rename(s.path(c), aside)
}

// run runs a case that is not done, in the folder of an earlier attempt if there
// is one. The error is the sweep's own: that of the script is in the record.
func (s site) run(ctx context.Context, c combination, threads string) (record, error) {
	switch r := s.look(c); r.Status {
	case done:
		return r, nil
	case missing:
		if err := s.setAside(c); err != nil {
			return r, err
		}
	}
	r := record{Script: s.script.digest, Command: s.script.arguments(c), Status: unfinished}
	if err := os.MkdirAll(s.path(c), 0o777); err != nil {
		return r, err
	}
	if err := errors.Join(s.keep(c, r), os.WriteFile(s.path(c, s.script.name()), s.script.content, 0o666), os.WriteFile(s.path(c, journalFile), nil, 0o666)); err != nil {
		return r, err
	}
	log, err := os.OpenFile(s.path(c, logFile), os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return r, err
	}
	defer log.Close()
	start := time.Now()
	if _, err := fmt.Fprintf(log, "# %s: alfven %s\n", start.Format(time.DateTime), printable(strings.Join(r.Command, " "))); err != nil {
		return r, err
	}
	offset, err := log.Seek(0, io.SeekEnd)
	if err != nil {
		return r, err
	}

	cmd := exec.CommandContext(ctx, s.program, r.Command...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = s.path(c), log, log
	cmd.Env = append(cmd.Environ(), journal.FileVariable+"="+s.path(c, journalFile), journal.OriginVariable+"="+s.origin, "GOMAXPROCS="+threads)
	if runtime.GOOS != "windows" {
		cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	} else {
		cmd.Cancel = nil // Ctrl-C reaches every process of the console.
	}
	cmd.WaitDelay = patience
	outcome := runTied(cmd)

	r.Seconds = time.Since(start).Round(time.Millisecond).Seconds()
	if outcome != nil {
		// A signal to the whole job may end the case before it is noticed here.
		select {
		case <-ctx.Done():
		case <-time.After(5 * pollInterval):
		}
	}
	switch {
	case ctx.Err() != nil, cmd.ProcessState.ExitCode() == exitInterrupted:
		r.Status = interrupted // Even after a clean exit: the script may have dropped the error.
	case outcome == nil:
		r.Status = done
	case cmd.ProcessState.ExitCode() < 0:
		r.Status, r.Cause = failed, outcome.Error()
	default:
		r.Status, r.Cause = failed, cause(log, offset, outcome)
	}
	if r.Entries, err = journal.Read(s.path(c, journalFile)); err != nil {
		return r, err
	}
	return r, s.keep(c, r)
}

const (
	exitInterrupted = 130
	// patience is how long an interrupted case may take to save its checkpoint.
	patience = 2 * time.Minute
)

var diagnosis = regexp.MustCompile(`(?m)^(flag provided but not defined|invalid (boolean )?value|panic:|fatal error:|alfven:|.*(\.go|\]):\d+:\d+: ).*`)

// cause returns the line of the log, from an offset on, that best says why a case failed.
func cause(log *os.File, offset int64, outcome error) string {
	tail := make([]byte, 1<<14)
	if info, err := log.Stat(); err == nil {
		offset = max(offset, info.Size()-int64(len(tail)))
	}
	n, _ := log.ReadAt(tail, offset) // What cannot be read leaves the exit status to go by.
	text := strings.TrimSpace(string(tail[:n]))
	if line := diagnosis.FindString(text); line != "" {
		return strings.TrimSpace(strings.TrimPrefix(line, "alfven:"))
	}
	if text == "" {
		return outcome.Error()
	}
	return fmt.Sprintf("%v, after: %s", outcome, text[strings.LastIndexByte(text, '\n')+1:])
}

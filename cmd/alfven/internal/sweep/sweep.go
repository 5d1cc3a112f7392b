// Package sweep runs a script or a notebook for every combination of some
// parameters, as local processes or as a Slurm job array, and gathers the
// values that the cases record in one table. It is the alfven sweep command.
package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gofrs/flock"

	"github.com/alfven-go/alfven/stdlib/host"
)

// A Sweep says what to run, and where. Only File and Parameters are needed.
type Sweep struct {
	File       string   // a script or a notebook
	Parameters []string // each as "name=value1,value2"; `\,` is a comma within a value
	Folder     string   // for the cases and the table; by default NAME.sweep, after File
	Jobs       int      // the most cases at a time; by default GOMAXPROCS, or on Slurm all
	Force      bool     // run every case afresh
	Gather     bool     // run nothing, and show the table so far
	DryRun     bool     // change nothing, and show the commands or Slurm's batch file

	Slurm  bool     // submit a job array
	Sbatch []string // further options for sbatch
	NoWait bool     // return once it is submitted

	Program        string    // the alfven binary; by default this process's own
	Stdout, Stderr io.Writer // for the table and for notes; by default the process's own
}

// Run runs the cases that are not done yet, prints the table, and saves it as
// results.csv in the folder. The error tells if any case has failed or is left.
// Progress and warnings go to the host of ctx.
func (s Sweep) Run(ctx context.Context) error {
	s.Stdout, s.Stderr = cmp.Or[io.Writer](s.Stdout, os.Stdout), cmp.Or[io.Writer](s.Stderr, os.Stderr)
	if err := s.check(); err != nil {
		return err
	}
	cases, err := combinations(s.Parameters)
	if err != nil {
		return err
	}
	name := filepath.Base(s.File)
	s.Folder = cmp.Or(s.Folder, strings.TrimSuffix(name, filepath.Ext(name))+".sweep")
	at, err := s.site()
	if err != nil {
		return err
	}
	switch {
	case s.Gather:
		if _, err := os.Stat(at.folder); err != nil {
			return fmt.Errorf("there is no sweep to gather: %w", err)
		}
		return s.report(ctx, at, cases)
	case s.DryRun:
		return s.rehearse(at, cases)
	}
	at.script.warnOfIgnored(host.From(ctx))
	err = s.start(ctx, at, cases)
	if errors.Is(err, host.ErrInterrupted) {
		fmt.Fprintln(s.Stderr)       // The terminal has echoed ^C.
		_ = s.report(ctx, at, cases) // It would only say that cases are left.
		return fmt.Errorf("%w: the same command goes on from here", err)
	} else if err != nil {
		return err
	}
	if s.NoWait {
		fmt.Fprintln(s.Stderr, "for the table, give the same command with --gather")
		return nil
	}
	if s.Slurm {
		if err := at.wait(ctx, cases); err != nil {
			return fmt.Errorf("%w: the jobs go on; the same command waits again, and with --gather it shows the table so far", err)
		}
	}
	return s.report(ctx, at, cases)
}

func (s Sweep) check() error {
	switch {
	case s.Jobs < 0:
		return fmt.Errorf("--jobs must be positive, got %d", s.Jobs)
	case !s.Slurm && (s.NoWait || len(s.Sbatch) > 0):
		return errors.New("--no-wait and options after -- are for Slurm: add --slurm, or give a flag of the script as -p name=value")
	case s.Gather && (s.Force || s.DryRun):
		return errors.New("--gather runs nothing, so it does not go with --force or --dry-run")
	}
	return checkSbatchOptions(s.Sbatch)
}

func (s Sweep) site() (at site, err error) {
	if at.script, err = readScript(s.File); err != nil {
		return at, err
	}
	if at.origin, err = os.Getwd(); err != nil {
		return at, err
	}
	if at.folder, err = filepath.Abs(s.Folder); err != nil {
		return at, err
	}
	if s.Program == "" {
		at.program, err = os.Executable()
	} else {
		at.program, err = filepath.Abs(s.Program)
	}
	return at, err
}

// remaining returns the cases to start, and the jobs that Slurm still has.
func (s Sweep) remaining(at site, cases []combination) (todo []combination, q queue, err error) {
	if q, err = at.queue(); err != nil {
		return nil, q, err
	}
	for _, c := range cases {
		switch j := q.holders[c.folder()]; {
		case j != nil && (s.Force || j.Script != at.script.digest):
			return nil, q, fmt.Errorf("job %s still has the case %s of an earlier sweep: wait for it, or end it with scancel %[1]s", j.ID, c.folder())
		case j == nil && (s.Force || at.look(c).Status != done):
			todo = append(todo, c)
		}
	}
	return todo, q, nil
}

func (s Sweep) rehearse(at site, cases []combination) error {
	todo, _, err := s.remaining(at, cases)
	switch {
	case err != nil:
	case len(todo) == 0:
		fmt.Fprintln(s.Stderr, "no case is left to run")
	case s.Slurm:
		if limit := largestArray(); len(todo) > limit {
			fmt.Fprintf(s.Stderr, "an array holds at most %s, so this file has only the first of the %d\n", count(limit), len(todo))
			todo = todo[:limit]
		}
		_, err = io.WriteString(s.Stdout, at.batchFile(todo, s.Jobs, s.Sbatch))
	default:
		for _, c := range todo {
			_, err = fmt.Fprintf(s.Stdout, "%s: alfven %s\n", c.folder(), shellWords(at.script.arguments(c)...))
		}
	}
	return err
}

// start runs or submits what remains, and meanwhile keeps other sweeps out of the folder.
func (s Sweep) start(ctx context.Context, at site, cases []combination) error {
	if s.Slurm {
		if err := at.checkForSlurm(); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(at.folder, 0o777); err != nil {
		return err
	}
	lock := flock.New(filepath.Join(at.folder, ".lock"), flock.SetPermissions(0o666))
	if locked, err := lock.TryLock(); err != nil { // Some clusters have file systems without locks.
		host.From(ctx).Warn(fmt.Sprintf("%s cannot be locked (%v): see that no other sweep uses it", s.Folder, err))
	} else if !locked {
		return fmt.Errorf("another sweep is at work in %s: wait for it, or choose another folder with -o", s.Folder)
	}
	defer lock.Close()
	todo, q, err := s.remaining(at, cases)
	if err != nil {
		return err
	}
	fmt.Fprintf(s.Stderr, "%s in %s, %d to run\n", count(len(cases)), s.Folder, len(todo))
	for _, c := range todo {
		if s.Force {
			if err := at.setAside(c); err != nil {
				return err
			}
		}
	}
	if s.Slurm && len(todo) > 0 {
		return s.submit(at, todo, q.jobs)
	}
	if err := at.keepJobs(q.jobs); err != nil || s.Slurm || len(todo) == 0 {
		return err
	}
	return at.runHere(ctx, todo, s.Jobs)
}

func (s Sweep) report(ctx context.Context, at site, cases []combination) error {
	q, err := at.queue()
	if err != nil {
		host.From(ctx).Warn(err.Error())
	}
	records, tally := make([]record, len(cases)), map[status]int{}
	for i, c := range cases {
		if records[i] = at.look(c); q.holders[c.folder()] != nil && records[i].Status != done {
			records[i] = record{Status: queued}
		}
		tally[records[i].Status]++
	}
	t, path := newTable(cases, records), filepath.Join(s.Folder, tableFile)
	if err := errors.Join(t.save(path), t.print(s.Stdout)); err != nil {
		return err
	}
	fmt.Fprintln(s.Stderr, "wrote", path)
	if tally[done] == len(cases) {
		return nil
	}
	var parts []string
	for _, state := range []status{failed, interrupted, unfinished, queued, missing} {
		if tally[state] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", tally[state], state))
		}
	}
	hint := ""
	if i := slices.IndexFunc(records, func(r record) bool { return r.Status == failed }); i >= 0 {
		hint = ": see " + filepath.Join(s.Folder, cases[i].folder(), logFile)
	} else if s.Slurm && tally[done]+tally[queued] < len(cases) {
		hint = ": Slurm's messages are in " + filepath.Join(s.Folder, slurmFolder)
	}
	return fmt.Errorf("of %s, %s%s", count(len(cases)), strings.Join(parts, ", "), hint)
}

package sweep

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/alfven-go/alfven/internal/atomicfile"
)

// A job is an array that has been submitted.
type job struct {
	ID      string   `json:"id"`
	Cluster string   `json:"cluster,omitempty"`
	Script  string   `json:"script"`  // its digest
	Folders []string `json:"folders"` // of the tasks' cases
}

// A queue is what Slurm has yet to finish of a sweep.
type queue struct {
	jobs    []*job
	holders map[string]*job // by the case's folder
}

func (s site) jobsFile() string { return filepath.Join(s.folder, slurmFolder, "jobs.json") }

// checkForSlurm finds out now what every task would fail on after its wait.
func (s site) checkForSlurm() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on the PATH: use --slurm on a cluster's login node, or leave it out to run the cases here")
	}
	if s.script.isNotebook() {
		return nil
	}
	if out, err := exec.Command(s.program, "check", s.script.path).CombinedOutput(); err != nil {
		return fmt.Errorf("nothing is submitted, for the script cannot run (%w):\n%s", err, bytes.TrimSpace(out))
	}
	return nil
}

func (s site) keepJobs(jobs []*job) error {
	if len(jobs) == 0 {
		return os.RemoveAll(s.jobsFile())
	}
	content, err := json.Marshal(jobs)
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(s.jobsFile(), content)
}

var jobID = regexp.MustCompile(`^\d+$`)

func parseJobs(content []byte) (jobs []job, err error) {
	if err := json.Unmarshal(content, &jobs); err != nil {
		return nil, err
	}
	for _, j := range jobs {
		if !jobID.MatchString(j.ID) {
			return nil, fmt.Errorf("%q is not the number of a job", j.ID)
		}
	}
	return jobs, nil
}

// queue asks Slurm about the sweep's jobs, if it has any.
func (s site) queue() (queue, error) {
	q := queue{holders: map[string]*job{}}
	content, err := os.ReadFile(s.jobsFile())
	if errors.Is(err, fs.ErrNotExist) {
		return q, nil
	}
	var jobs []job
	if err == nil {
		jobs, err = parseJobs(content)
	}
	for i := 0; i < len(jobs) && err == nil; i++ {
		var folders []string
		if folders, err = jobs[i].active(); len(folders) > 0 {
			q.jobs = append(q.jobs, &jobs[i])
		}
		for _, folder := range folders {
			q.holders[folder] = &jobs[i]
		}
	}
	if err != nil {
		err = fmt.Errorf("cannot tell which jobs Slurm still has (if none, remove %s): %w", s.jobsFile(), err)
	}
	return q, err
}

// active returns the folders of the tasks that are waiting or running.
func (j job) active() (folders []string, err error) {
	squeue := exec.Command("squeue", "--noheader", "--array", "--format=%K", "--jobs="+j.ID)
	if j.Cluster != "" {
		squeue.Args = append(squeue.Args, "--clusters="+j.Cluster)
	}
	// The user's own filters would hide tasks.
	squeue.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SQUEUE_") })
	var complaint strings.Builder
	squeue.Stderr = &complaint
	out, err := squeue.Output()
	switch {
	case strings.Contains(complaint.String(), "Invalid job id"): // It ended long enough ago to be forgotten.
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("squeue: %w %s", err, strings.TrimSpace(complaint.String()))
	}
	for line := range strings.Lines(string(out)) {
		var task uint
		if _, err := fmt.Sscan(line, &task); err == nil && task < uint(len(j.Folders)) {
			folders = append(folders, j.Folders[task])
		}
	}
	return folders, nil
}

// wait returns when Slurm has none of the cases. It asks less and less often,
// since all users of a cluster share its controller, and outlasts a short outage.
func (s site) wait(ctx context.Context, cases []combination) error {
	const longestPause, mostFailures = 30 * time.Second, 20
	return watch(ctx, len(cases), func(ctx context.Context, ended *atomic.Int64) error {
		failures := 0
		for pause := time.Second; ; pause = min(pause*6/5, longestPause) {
			if q, err := s.queue(); err == nil {
				left := slices.DeleteFunc(slices.Clone(cases), func(c combination) bool { return q.holders[c.folder()] == nil })
				if len(left) == 0 {
					return nil
				}
				failures = 0
				ended.Store(int64(len(cases) - len(left)))
			} else if failures++; failures == mostFailures {
				return err
			}
			select {
			case <-ctx.Done():
				return ctx.Err()
			case <-time.After(pause):
			}
		}
	})
}

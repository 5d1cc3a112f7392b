package sweep

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/internal/atomicfile"
)

// submit gives the cases to Slurm, in as many arrays as it takes. Each is added to
// the known jobs at once, so that none is lost if the next is refused.
func (s Sweep) submit(at site, cases []combination, known []*job) error {
	if err := os.MkdirAll(filepath.Dir(at.submitted()), 0o777); err != nil {
		return err
	}
	if err := atomicfile.WriteBytes(at.submitted(), at.script.content); err != nil {
		return err
	}
	var last *job
	for part := range slices.Chunk(cases, largestArray()) {
		j, err := s.submitArray(at, part, last)
		if err != nil && last != nil {
			return fmt.Errorf("%w: the earlier arrays go on, and the same command submits the rest", err)
		}
		if err != nil {
			return err
		}
		fmt.Fprintln(s.Stderr, "submitted job", j.ID)
		known, last = append(known, j), j
		if err := at.keepJobs(known); err != nil {
			return err
		}
	}
	return nil
}

var jobLine = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?\s*$`)

// submitArray submits the array that comes after another, or after nil.
func (s Sweep) submitArray(at site, cases []combination, after *job) (*job, error) {
	folder := filepath.Join(at.folder, slurmFolder)
	if err := atomicfile.WriteBytes(filepath.Join(folder, "batch.sh"), []byte(at.batchFile(cases, s.Jobs, s.Sbatch))); err != nil {
		return nil, err
	}
	// The options are in the file too, but only here do they outrank SBATCH_* variables.
	options := append(slices.Clone(s.Sbatch), "--parsable", arrayOption(len(cases), s.Jobs))
	if after != nil && s.Jobs > 0 { // Slurm limits the running tasks of each array, and not their sum.
		options = append(options, "--dependency=afterany:"+after.ID)
	}
	sbatch := exec.Command("sbatch", append(options, "batch.sh")...)
	sbatch.Dir, sbatch.Stderr = folder, s.Stderr
	sbatch.Env = slices.DeleteFunc(sbatch.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "SBATCH_ARRAY_INX=") || strings.HasPrefix(v, "SBATCH_WAIT=")
	})
	out, err := sbatch.Output()
	if err != nil {
		return nil, fmt.Errorf("sbatch has refused the array of %s (%w)", count(len(cases)), err)
	}
	m := jobLine.FindSubmatch(out)
	if m == nil {
		return nil, fmt.Errorf("sbatch gave no job number, but %q: look for the job with squeue before you try again", out)
	}
	j := &job{ID: string(m[1]), Cluster: string(m[2]), Script: at.script.digest}
	for _, c := range cases {
		j.Folders = append(j.Folders, c.folder())
	}
	return j, nil
}

// defaultMaxArraySize is Slurm's own default, from slurm.conf(5).
const defaultMaxArraySize = 1001

var arrayLimit = regexp.MustCompile(`(?:MaxArraySize\s*= |max_array_tasks=)([1-9]\d*)`)

// largestArray returns the most tasks that the cluster takes in one array.
func largestArray() int {
	config, _ := exec.Command("scontrol", "show", "config").Output() // If it fails, the default is the best guess.
	var limits []int
	for _, m := range arrayLimit.FindAllSubmatch(config, -1) {
		if n, err := strconv.Atoi(string(m[1])); err == nil {
			limits = append(limits, n)
		}
	}
	if len(limits) == 0 {
		return defaultMaxArraySize
	}
	return slices.Min(limits)
}

package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"unicode"
)

// TaskCommand is the subcommand of alfven by which a batch file calls [RunTask].
const TaskCommand = "sweep-task"

// slurmFolder holds the batch file, Slurm's own logs, and the script as it was submitted.
const slurmFolder = "slurm"

// submitted returns the path of the script's copy, which editing does not reach
// while the job waits.
func (s site) submitted() string {
	return filepath.Join(s.folder, slurmFolder, s.script.digest, filepath.Base(s.script.path))
}

// batchFile returns a job array with a task for each case. The user's text is
// all in quotes and, but for the options of sbatch, below the first command,
// where sbatch stops looking for directives.
func (s site) batchFile(cases []combination, jobs int, options []string) string {
	var b strings.Builder
	// Slurm takes % and \ for a pattern even in the name of the working folder,
	// and fails the task. In such a folder the shell opens the log.
	output, redirect := "slurm-%A_%a.log", ""
	if strings.ContainsAny(s.origin+s.folder, `%\`) {
		output, redirect = "/dev/null", `exec >>"slurm-${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID.log" 2>&1`+"\n"
	}
	fmt.Fprintf(&b, "#!/bin/sh\n#SBATCH --job-name=%s\n#SBATCH %s\n#SBATCH --requeue\n#SBATCH --open-mode=append\n#SBATCH --output=%s",
		unsafeInName.ReplaceAllString(s.script.name(), "_"), arrayOption(len(cases), jobs), output)
	for _, option := range options {
		if strings.HasPrefix(option, "-") {
			b.WriteString("\n#SBATCH")
		}
		if !plainWord.MatchString(option) {
			option = `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, `'`, `\'`).Replace(option) + `"`
		}
		b.WriteString(" " + option)
	}
	b.WriteString("\n\n" + redirect + "case $SLURM_ARRAY_TASK_ID in\n")
	for i, c := range cases {
		fmt.Fprintf(&b, "%d) set --", i)
		for _, setting := range c {
			b.WriteString(" " + shellWords(setting.String()))
		}
		b.WriteString(" ;;\n")
	}
	fmt.Fprintf(&b, "*) echo \"there is no case $SLURM_ARRAY_TASK_ID\" >&2; exit 1 ;;\nesac\nexec %s \"$@\"\n",
		shellWords(s.program, TaskCommand, s.script.path, s.script.digest, s.origin, s.folder))
	return b.String()
}

// arrayOption returns the option of sbatch for so many tasks, of which so many run at a time, or all for 0.
func arrayOption(tasks, jobs int) string {
	if jobs > 0 {
		return fmt.Sprintf("--array=0-%d%%%d", tasks-1, jobs)
	}
	return fmt.Sprintf("--array=0-%d", tasks-1)
}

var plainWord = regexp.MustCompile(`^[A-Za-z0-9_=+.,:/%@-]+$`)

// shellWords quotes words for sh. It parts CR from LF, a pair that sbatch refuses.
func shellWords(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plainWord.MatchString(word) {
			quoted[i] = "'" + strings.NewReplacer("'", `'\''`, "\r", "\r''").Replace(word) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// isOption reports whether sbatch would take a word for an option with this long name or letter.
// A long name may be cut short, and a letter may follow others that take no value.
func isOption(word, long, letter string) bool {
	if name, isLong := strings.CutPrefix(word, "--"); isLong {
		name, _, _ = strings.Cut(name, "=")
		return strings.HasPrefix(long, name)
	}
	letters, isShort := strings.CutPrefix(word, "-")
	return isShort && letter != "" && strings.HasPrefix(strings.TrimLeft(letters, "HOsv"), letter)
}

func checkSbatchOptions(options []string) error {
	for i, option := range options {
		switch {
		case strings.ContainsFunc(option, unicode.IsControl):
			return fmt.Errorf("the option %q for sbatch holds a control character", option)
		case isOption(option, "quiet", "Q"):
			return fmt.Errorf("%s would keep sbatch from telling the job's number, by which the sweep follows it: leave it out", option)
		case isOption(option, "array", "a"), isOption(option, "wait", "W"), isOption(option, "wrap", ""):
			return fmt.Errorf("the sweep itself makes the array and waits for it, so %s cannot be passed to sbatch: --jobs limits the cases at a time", option)
		case !strings.HasPrefix(option, "-") && (i == 0 || !strings.HasPrefix(options[i-1], "-") || strings.Contains(options[i-1], "=")):
			return fmt.Errorf("%q is no option of sbatch: write options as --name=value", option)
		}
	}
	return nil
}

// RunTask runs one task of a job array, with the arguments that its batch file gives.
func RunTask(ctx context.Context, args []string) error {
	if len(args) < 5 {
		return errors.New(TaskCommand + " is for the batch file of alfven sweep --slurm")
	}
	s := site{script: script{path: args[0], digest: args[1]}, origin: args[2], folder: args[3]}
	var c combination
	for _, arg := range args[4:] {
		name, value, _ := strings.Cut(arg, "=")
		c = append(c, setting{name, value})
	}
	found, err := readScript(s.submitted())
	if err != nil { // The user has submitted the batch file of a dry run.
		if found, err = readScript(s.script.path); err != nil {
			return err
		}
	}
	if found.digest != s.script.digest {
		return fmt.Errorf("%s has changed since the batch file was made: run alfven sweep again", found.path)
	}
	s.script = found
	if s.program, err = os.Executable(); err != nil {
		return err
	}
	return watch(ctx, 1, func(ctx context.Context, _ *atomic.Int64) error {
		r, err := s.run(ctx, c, cmp.Or(os.Getenv("GOMAXPROCS"), os.Getenv("SLURM_CPUS_ON_NODE")))
		if err == nil && r.Status != done {
			err = fmt.Errorf("%s: see %s", r.Status, s.path(c, logFile))
		}
		return err
	})
}

//go:build slurm

package sweep

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// These tests run the real alfven on the cluster that .ci/checks/slurm starts.

func onCluster(t *testing.T) {
	if conf, _ := os.ReadFile(os.Getenv("SLURM_CONF")); !strings.Contains(string(conf), "ClusterName=alfven-check\n") {
		t.Fatal("run these tests with .ci/checks/slurm, which gives them a cluster of their own")
	}
	source := read(t, "testdata/hump.go")
	t.Chdir(t.TempDir())
	write(t, "flow.go", source)
}

func command(t *testing.T, status int, name string, args ...string) string {
	t.Helper()
	cmd := exec.Command(name, args...)
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status {
		t.Fatalf("%q: %v, want status %d\n%s", cmd.Args, err, status, out)
	}
	return string(out)
}

func sweep(t *testing.T, status int, args ...string) string {
	t.Helper()
	return command(t, status, "alfven", append([]string{"sweep", "flow.go"}, args...)...)
}

func jobNumber(t *testing.T, out string) string {
	t.Helper()
	m := regexp.MustCompile(`submitted job (\d+)`).FindStringSubmatch(out)
	if m == nil {
		t.Fatalf("no job was submitted:\n%s", out)
	}
	return m[1]
}

func TestSlurmGivesWhatLocalProcessesDo(t *testing.T) {
	onCluster(t)
	sweep(t, 1, "-p", "n=20,3,24", "-o", "here")
	out := sweep(t, 1, "-p", "n=20,3,24", "--slurm", "--", "--time=7", `--comment=it's "a" #1 \ $x`)
	contains(t, out, "1 failed", "at least 8 points")
	contains(t, command(t, 0, "scontrol", "show", "job", jobNumber(t, out)), "TimeLimit=00:07:00", `Comment=it's "a" #1 \ $x`, "JobState=FAILED", "JobState=COMPLETED")
	wantColumn(t, "status", "done", "failed", "done")
	wantColumn(t, "centre", column(t, "here", "centre")...)
	contains(t, sweep(t, 0, "-p", "n=20,24", "--slurm"), "0 to run")

	contains(t, sweep(t, 1, "-p", "n=30", "--slurm", "--", "--partition=absent"), "invalid partition", "refused")
	write(t, "flow.go", "x := flag.Parse(")
	contains(t, sweep(t, 1, "-p", "n=30", "--slurm"), "nothing is submitted", "flow.go:")
}

func TestSlurmKeepsValuesAndPathsAsText(t *testing.T) {
	onCluster(t)
	const folder = "it's 100%j \\ $(touch made)"
	sweep(t, 0, "-p", awkwardParameter(), "-o", folder, "--slurm")
	wantAwkwardLabels(t, folder)
}

func TestSlurmGathersLater(t *testing.T) {
	onCluster(t)
	id := jobNumber(t, sweep(t, 0, "-p", "n=20,24", "--slurm", "--no-wait", "--", "--hold"))
	contains(t, sweep(t, 1, "-p", "n=20,24", "--gather"), "2 queued")
	contains(t, sweep(t, 0, "-p", "n=20,24", "--slurm", "--no-wait"), "0 to run")

	// The job runs the script as it was submitted.
	source := read(t, "flow.go")
	write(t, "flow.go", source+"// changed\n")
	contains(t, sweep(t, 1, "-p", "n=20,24", "--slurm"), "scancel "+id)
	command(t, 0, "scancel", id+"_1")
	command(t, 0, "scontrol", "release", id+"_0")
	eventually(t, func() bool { return command(t, 0, "squeue", "--noheader") == "" })
	write(t, "flow.go", source)
	sweep(t, 1, "-p", "n=20,24", "--gather")
	wantColumn(t, "status", "done", "missing")

	// The file of a dry run can be submitted as it is.
	write(t, "job.sh", sweep(t, 0, "-p", "n=20,24", "--slurm", "--dry-run", "--", `--comment=it's "a" #1`))
	id = strings.TrimSpace(command(t, 0, "sbatch", "--parsable", "job.sh"))
	contains(t, command(t, 0, "scontrol", "show", "job", id), `Comment=it's "a" #1`)
	eventually(t, func() bool { return command(t, 0, "squeue", "--noheader") == "" })
	sweep(t, 0, "-p", "n=20,24", "--gather")
}

func TestSlurmRequeuedCaseResumes(t *testing.T) {
	onCluster(t)
	id := jobNumber(t, sweep(t, 0, "-p", "slow=false,true", "-p", "until=10", "--slurm", "--no-wait"))
	eventually(t, func() bool {
		_, err := os.Stat("flow.sweep/slow=true,until=10/crawling")
		return err == nil
	})
	command(t, 0, "scontrol", "requeue", id+"_1")
	contains(t, sweep(t, 0, "-p", "slow=false,true", "-p", "until=10", "--slurm"), "0 to run")
	if centre := column(t, "flow.sweep", "centre"); len(slices.Compact(centre)) != 1 {
		t.Errorf("the unbroken and the requeued case give %v", centre)
	}
	if first, _ := strconv.ParseFloat(column(t, "flow.sweep", "first")[1], 64); first < 0.5 {
		t.Errorf("the requeued case went on from t = %g:\n%s", first, read(t, "flow.sweep/slow=true,until=10/log.txt"))
	}
}

func TestSlurmTakesMoreCasesThanAnArrayHolds(t *testing.T) {
	onCluster(t)
	t.Setenv("SBATCH_ARRAY_INX", "0-1")
	values := "n=20"
	for n := 21; n < 60; n++ {
		values += "," + strconv.Itoa(n)
	}
	cases := []string{"-p", values, "-p", "until=" + strings.Join(strings.Split("abcdefghijklmnopqrstuvwxyz", ""), ",")}
	contains(t, sweep(t, 1, append(cases, "--slurm", "--", "--quiet")...), "leave it out")
	out := sweep(t, 0, append(cases, "--slurm", "--no-wait", "-j", "2", "--", "--hold")...)
	defer command(t, 0, "scancel", "--name=flow.go")
	if arrays, tasks := strings.Count(out, "submitted job"), strings.Count(command(t, 0, "squeue", "--noheader", "--array"), "\n"); arrays != 2 || tasks != 1040 {
		t.Errorf("Slurm has %d tasks in %d arrays", tasks, arrays)
	}
	contains(t, sweep(t, 0, append(cases, "--slurm", "--no-wait")...), "1040 cases", " 0 to run")
}

func TestSlurmShellIsOneProcess(t *testing.T) {
	onCluster(t)
	write(t, "shell.sh", `[ -t 0 ] || exit 0
		alfven run -e '"alone " + os.Getenv("SLURM_STEP_NUM_TASKS")'
		srun --overlap -n 2 sh -c 'alfven run -e 1000+1; true'
		alfven sweep flow.go -p n=20 --slurm --no-wait`)
	for _, plugin := range []string{"none", "pmi2"} {
		// The program script gives srun a terminal.
		out := command(t, 0, "script", "--quiet", "--command", "srun --mpi="+plugin+" -n 4 --pty sh shell.sh", "/dev/null")
		contains(t, out, "alone 4", "started as 2 ranks")
		if strings.Contains(out, "1001") {
			t.Errorf("a task of the inner srun ran alone:\n%s", out)
		}
		eventually(t, func() bool { return command(t, 0, "squeue", "--noheader") == "" })
		sweep(t, 0, "-p", "n=20", "--gather")
	}
}

func eventually(t *testing.T, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(100 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatalf("gave up waiting:\n%s", command(t, 0, "squeue"))
		}
	}
}

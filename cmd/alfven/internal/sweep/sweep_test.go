package sweep

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/store"
	"github.com/alfven-go/alfven/stdlib/study"
)

// The test binary stands in for alfven, with standIn as every script.
// slurm_test.go and the tests of cmd/alfven use the real one.
func TestMain(m *testing.M) {
	switch os.Args[min(1, len(os.Args)-1)] {
	case "run":
		standIn(os.Args[3:])
	case TaskCommand:
		if err := RunTask(context.Background(), os.Args[2:]); err != nil {
			log.Fatal(err)
		}
	default:
		m.Run()
	}
}

func standIn(args []string) {
	log.SetFlags(0)
	flags := flag.NewFlagSet("script", flag.ExitOnError)
	a, b := flags.Float64("a", 1, ""), flags.Float64("b", 1, "")
	label, data, slow := flags.String("label", "", ""), flags.String("data", "", ""), flags.Bool("slow", false, "")
	_ = flags.Parse(args) // It exits on an error.

	// The file stands for a checkpoint.
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	earlier, _ := os.ReadFile("attempts")
	if err := errors.Join(os.WriteFile("label", []byte(*label), 0o666), os.WriteFile("attempts", append(earlier, 'x'), 0o666)); err != nil {
		log.Fatal(err)
	}
	for start := time.Now(); *slow && earlier == nil && ctx.Err() == nil && time.Since(start) < time.Minute; {
		time.Sleep(time.Millisecond)
	}
	if *b == 0 {
		log.Fatal("b is zero")
	}
	if *data != "" {
		u, err := store.Read(*data)
		if err != nil {
			log.Fatal(err)
		}
		*a *= field.Sample(grid.New(grid.Interval(0, 1, 2)), u, 0).At(0, 1)
	}
	study.Record("ratio", -1)
	study.Record("ratio", *a / *b)
	study.Record("attempts", float64(len(earlier)+1))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.WriteFile(path, []byte(content), 0o666))
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

func contains(t *testing.T, got any, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(got), part) {
			t.Errorf("%q is not in:\n%v", part, got)
		}
	}
}

func enter(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "flow.go", "flag.Parse()")
}

func run(s Sweep, parameters ...string) (string, error) {
	return runWith(context.Background(), s, parameters...)
}

func runWith(ctx context.Context, s Sweep, parameters ...string) (string, error) {
	var out, notes strings.Builder
	s.File, s.Parameters, s.Stdout, s.Stderr = cmp.Or(s.File, "flow.go"), parameters, &out, &notes
	err := s.Run(ctx)
	return out.String(), err
}

func column(t *testing.T, folder, name string) (cells []string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(read(t, filepath.Join(folder, tableFile)))).ReadAll()
	must(t, err)
	k := slices.Index(rows[0], name)
	if k < 0 {
		t.Fatalf("there is no column %q in %q", name, rows)
	}
	for _, row := range rows[1:] {
		cells = append(cells, row[k])
	}
	return cells
}

func wantColumn(t *testing.T, name string, want ...string) {
	t.Helper()
	if got := column(t, "flow.sweep", name); !slices.Equal(got, want) {
		t.Errorf("column %s is %q, want %q", name, got, want)
	}
}

func TestEveryCombinationRunsAndAFailureStopsNoOther(t *testing.T) {
	enter(t)
	out, err := run(Sweep{}, "a=1, -2", "b=0,3")
	contains(t, err, "of 4 cases, 2 failed", filepath.Join("flow.sweep", "a=1,b=0", "log.txt"))
	contains(t, out, "a   b  ratio", "-2  3  -0.66666667", "b is zero")
	contains(t, read(t, "flow.sweep/a=1,b=3/log.txt"), "alfven run flow.go -a=1 -b=3", "ratio = 0.33333333")
	wantColumn(t, "a", "1", "1", "-2", "-2")
	wantColumn(t, "ratio", "", "0.3333333333333333", "", "-0.6666666666666666")
	wantColumn(t, "status", "failed", "done", "failed", "done")

	_, err = run(Sweep{}, "c=1")
	contains(t, err, "1 failed")
	wantColumn(t, "cause", "flag provided but not defined: -c")
}

func TestOnlyWhatIsMissingRunsAgain(t *testing.T) {
	enter(t)
	_, _ = run(Sweep{}, "a=1", "b=0,2") // One fails.
	_, _ = run(Sweep{}, "b=0,2,4", "a=1")
	wantColumn(t, "attempts", "", "1", "1")
	if got := read(t, "flow.sweep/a=1,b=0/attempts"); got != "xx" {
		t.Errorf("the failed case made the attempts %q in its folder, want two", got)
	}

	// Another script, or Force, must not find the older checkpoint; and that is not lost.
	write(t, "flow.go", "flag.Parse() // changed")
	_, err := run(Sweep{Gather: true}, "a=1", "b=2")
	contains(t, err, "1 missing")
	for _, s := range []Sweep{{}, {Force: true}} {
		write(t, "flow.sweep/a=1,b=2/attempts", "older")
		_, err = run(s, "a=1", "b=2")
		must(t, err)
		wantColumn(t, "attempts", "1")
		contains(t, read(t, "flow.sweep/a=1,b=2/attempts"), "x")
		contains(t, read(t, "flow.sweep/previous/a=1,b=2/attempts"), "older")
	}
}

func TestDataAreFoundAndWatched(t *testing.T) {
	enter(t)
	for _, value := range []string{"5", "70"} {
		write(t, "u.csv", "x,u\n0,0\n1,"+value)
		_, err := run(Sweep{}, "data=u.csv")
		must(t, err)
		wantColumn(t, "ratio", value)
	}
}

func TestNotebookIsJudgedByItsCode(t *testing.T) {
	notebook := func(source, rest string) string {
		return string(notebookCode([]byte(`{"cells": [{"cell_type": "code", "source": ` + source + rest + `}]}`)))
	}
	plain := notebook(`"a := 1\nb := 2"`, "")
	if notebook(`["a := 1\n", "b := 2"]`, `, "outputs": [1]}, {"cell_type": "markdown", "source": "prose"`) != plain {
		t.Error("outputs or prose make another notebook")
	}
	if notebook(`"a := 1\nb := 3"`, "") == plain || notebook(`"a := 1\nb := 2"`, `, "metadata": {"tags": ["parameters"]}`) == plain {
		t.Error("code or tags do not make another notebook")
	}
}

// impatient interrupts once a file exists.
type impatient struct {
	host.Terminal
	path string
}

func (h impatient) Begin(string) host.Task { return h }
func (impatient) Progress(float64)         {}
func (impatient) End()                     {}
func (h impatient) Interrupted() bool {
	_, err := os.Stat(h.path)
	if err == nil {
		// Meanwhile the folder is taken.
		_, err := run(Sweep{}, "a=9")
		return strings.Contains(fmt.Sprint(err), "another sweep")
	}
	return false
}

func TestInterruptedCaseGoesOnInItsFolder(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no SIGTERM")
	}
	enter(t)
	ctx := host.NewContext(t.Context(), impatient{path: "flow.sweep/slow=true/attempts"})
	_, err := runWith(ctx, Sweep{Jobs: 1}, "slow=0,true,false")
	if !errors.Is(err, host.ErrInterrupted) {
		t.Fatalf("got %v", err)
	}
	wantColumn(t, "status", "done", "interrupted", "missing")
	_, err = run(Sweep{}, "slow=0,true,false")
	must(t, err)
	wantColumn(t, "attempts", "1", "2", "1")
}

// awkward are values that a shell, a file system, Slurm or a spreadsheet might act on.
var awkward = []string{
	"$(touch made)", "`touch made`", "'; touch made; '", `"\"x`, "a\n#SBATCH --hold", "a\r\nb", "../../up", "=1+1", "-x", "a,b",
	"%j *", "A", "a", "η", "007", strings.Repeat("long", 100),
}

func awkwardParameter() string {
	return "label=" + strings.ReplaceAll(strings.ReplaceAll(strings.Join(awkward, "\x00"), ",", `\,`), "\x00", ",")
}

func wantAwkwardLabels(t *testing.T, folder string) {
	t.Helper()
	for _, value := range awkward {
		name := combination{{"label", value}}.folder()
		if got := read(t, filepath.Join(folder, name, "label")); got != value || !filepath.IsLocal(name) || filepath.Base(name) != name {
			t.Errorf("the script in %s got %q, want %q", name, got, value)
		}
	}
	for _, pattern := range []string{"made", "*/made", "*/*/made", "*/*/*/made"} {
		if made, _ := filepath.Glob(pattern); made != nil {
			t.Errorf("a value was run as a command: %v", made)
		}
	}
}

func TestValuesStayText(t *testing.T) {
	enter(t)
	out, err := run(Sweep{}, awkwardParameter())
	must(t, err)
	wantAwkwardLabels(t, "flow.sweep")
	if n := strings.Count(out, "\n"); n != len(awkward)+1 {
		t.Errorf("the table has %d lines:\n%s", n, out)
	}
	contains(t, column(t, "flow.sweep", "label"), " '=1+1 '-x a,b ", " 007 ")
}

func TestBatchFileOfADryRunWorks(t *testing.T) {
	pretendSlurm(t, map[string]string{"scontrol": "exit 1"})
	enter(t)
	const folder = "it's $HOME `touch made`\n"
	batch, err := run(Sweep{Slurm: true, DryRun: true, Folder: folder, Jobs: 3, Sbatch: []string{"-p", "short", "--comment=a b"}}, awkwardParameter())
	must(t, err)
	contains(t, batch, fmt.Sprintf("#SBATCH --array=0-%d%%3\n", len(awkward)-1), "#SBATCH -p short\n#SBATCH \"--comment=a b\"\n\ncase")
	if files, _ := os.ReadDir("."); len(files) != 1 {
		t.Errorf("the dry run left %v", files)
	}
	task := func(i int) (string, error) {
		sh := exec.Command("sh", "-c", batch)
		sh.Env = append(os.Environ(), fmt.Sprint("SLURM_ARRAY_TASK_ID=", i))
		out, err := sh.CombinedOutput()
		return string(out), err
	}
	for i := range awkward {
		if out, err := task(i); err != nil {
			t.Fatal(err, out)
		}
	}
	wantAwkwardLabels(t, folder)
	write(t, "flow.go", "changed")
	out, _ := task(0)
	contains(t, out, "has changed")
}

func TestBadRequests(t *testing.T) {
	enter(t)
	hundred := "=0"
	for i := 1; i < 100; i++ {
		hundred += fmt.Sprint(",", i)
	}
	for want, parameters := range map[string][]string{
		"needs a parameter": nil, "name=value1": {"eta"}, `-p "-a=1"`: {"-a=1"}, "empty": {"a=1,,2"}, `"1" comes twice`: {"a=1,2,1"},
		"given twice": {"a=1", "a=2"}, "limit": {"a" + hundred, "b" + hundred, "c" + hundred},
	} {
		_, err := run(Sweep{}, parameters...)
		contains(t, err, want)
	}
	t.Setenv("PATH", "")
	for want, s := range map[string]Sweep{
		"absent.go": {File: "absent.go"}, "positive": {Jobs: -1}, "add --slurm": {NoWait: true}, "no sweep to gather": {Gather: true},
		"not on the PATH":   {Slurm: true},
		"makes the array":   {Slurm: true, Sbatch: []string{"--array=1-5"}},
		"is no option":      {Slurm: true, Sbatch: []string{"--time=5", "other.sh"}},
		"control character": {Slurm: true, Sbatch: []string{"--comment=a\nb"}},
	} {
		_, err := run(s, "a=1")
		contains(t, err, want)
	}
	if files, _ := os.ReadDir("."); len(files) != 1 {
		t.Errorf("they left %v", files)
	}
}

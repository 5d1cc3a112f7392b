package scripts_test

import (
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/scripts"
)

var thorough = flag.Bool("thorough", false, "compile every script, and not only a few")

var alwaysCompiled = []string{"custom_flow", "from_primitives", "rotating_hump"}

// Each script runs at a small size, and gives its known answers. Compiled, it prints the same.
// The interpreter gets it from `alfven example`, and has no Go on its PATH.
func TestScriptsPrintTheSameCompiledAndInterpreted(t *testing.T) {
	paths, _ := filepath.Glob("*.go")
	if names := scripts.Names(); len(names) != len(paths)-3 {
		t.Fatalf("of %v, only %v start with //go:build ignore", paths, names)
	}
	alfven := build(t, "../cmd/alfven")
	for _, name := range scripts.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			source, _ := run(t, alfven, "example", name)
			script := filepath.Join(t.TempDir(), "script.go")
			if err := os.WriteFile(script, []byte(source), 0o666); err != nil {
				t.Fatal(err)
			}
			args := strings.Fields(trials[name].flags)
			got, gotFiles := run(t, alfven, append([]string{"run", script}, args...)...)
			checkAnswers(t, got, trials[name].answers)
			if !*thorough && !slices.Contains(alwaysCompiled, name) {
				return
			}
			want, wantFiles := run(t, build(t, name+".go"), args...)
			if got != want {
				t.Errorf("interpreted:\n%s\ncompiled:\n%s", got, want)
			}
			if !slices.Equal(gotFiles, wantFiles) {
				t.Errorf("interpreted it leaves %v, compiled %v", gotFiles, wantFiles)
			}
		})
	}
}

func build(t *testing.T, target string) string {
	t.Helper()
	program := filepath.Join(t.TempDir(), "program.exe")
	if out, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", program, target).CombinedOutput(); err != nil {
		t.Fatalf("go build %s: %v\n%s", target, err, out)
	}
	return program
}

// run runs a program in a folder of its own, and returns its output and the files there.
func run(t *testing.T, program string, args ...string) (output string, files []string) {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = t.TempDir(), append(os.Environ(), "PATH=", "GOROOT=nowhere"), &stderr
	if err := os.CopyFS(filepath.Join(cmd.Dir, "testdata"), os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd.Args, err, &stderr)
	}
	err = fs.WalkDir(os.DirFS(cmd.Dir), ".", func(path string, _ fs.DirEntry, err error) error {
		files = append(files, path)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return string(out), files
}

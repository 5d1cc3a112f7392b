package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// asCommand, in the environment, makes the test binary act as alfven.
const asCommand = "ALFVEN_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

func command(t *testing.T, args ...string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(self, args...)
	cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), asCommand+"=1", "PATH=")
	return cmd
}

func TestScriptCommands(t *testing.T) {
	files := map[string]string{
		"flags.go": "n := flag.Int(`n`, 1, `points`); flag.Parse(); fmt.Println(*n, flag.Args())",
		"bad.go":   "x := 1\nfmt.Println(x + `a`)\ny",
		"empty.go": "",
		"slip.go":  "fmt.Println(1/2 * math.Pi)",
	}
	for _, c := range []struct {
		args           []string
		stdout, stderr string // the start of each
		status         int
	}{
		{[]string{"run", "flags.go", "-n", "4", "-", "x"}, "4 [- x]\n", "", 0},
		{[]string{"run", "flags.go", "-h"}, "", "Usage of flags.go:\n  -n int", 0},
		{[]string{"run", "flags.go", "-m"}, "", "flag provided but not defined: -m", 2},
		{[]string{"run", "-"}, "42\n", "", 0},
		{[]string{"run", "-e", files["flags.go"], "--", "-n=3"}, "3 []\n", "", 0},
		{[]string{"run", "-e", "os.Exit(7)"}, "", "", 7},
		{[]string{"run", "-e", "panic(1)"}, "", "-e:1:1: panic: 1\n", 2},
		{[]string{"run", "bad.go"}, "", "bad.go:2:13: ", 1},
		{[]string{"run", "none.go"}, "", "alfven: cannot read none.go: ", 1},
		{[]string{"run", "empty.go"}, "", "alfven: empty.go is empty", 1},
		{[]string{"run"}, "", "alfven: run needs a file", 1},
		{[]string{"run", "slip.go"}, "0\n", "warning: slip.go:1:13: 1 / 2 is integer division", 0},
		{[]string{"check", "slip.go"}, "", "warning: slip.go:1:13: ", 0},
		{[]string{"check", "bad.go", "flags.go"}, "", "bad.go:2:13: ", 1},
		{[]string{"example"}, "abc_dynamo  ", "", 0},
		{[]string{"example", "embed"}, "", `alfven: there is no example "embed"; choose from abc_dynamo, `, 1},
		{[]string{"version"}, "alfven ", "", 0},
	} {
		var stdout, stderr strings.Builder
		cmd := command(t, c.args...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader("6 * 7"), &stdout, &stderr
		for name, text := range files {
			if err := os.WriteFile(filepath.Join(cmd.Dir, name), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		err := cmd.Run()
		starts := func(got, want string) bool { return strings.HasPrefix(got, want) && (want != "" || got == "") }
		if cmd.ProcessState.ExitCode() != c.status || !starts(stdout.String(), c.stdout) || !starts(stderr.String(), c.stderr) {
			t.Errorf("alfven %q: %v\nstdout: %s\nstderr: %s", c.args, err, &stdout, &stderr)
		}
	}
}

func TestCtrlCStopsALoop(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("one process cannot send Ctrl-C to another")
	}
	var stderr strings.Builder
	cmd := command(t, "run", "-e", "fmt.Println(); for {}")
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := bufio.NewReader(stdout).ReadByte(); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 || !strings.HasSuffix(stderr.String(), ": interrupted\n") {
		t.Errorf("%v, stderr %q", err, &stderr)
	}
}

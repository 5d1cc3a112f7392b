//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// endless solves until it is stopped, and only then saves a checkpoint. It makes the file "solving" once under way.
const endless = `// %%
n := flag.Int("n", 9, "points")
flag.Parse()
flow := field.XY(func(x, y float64) (float64, float64) { return -y, x })
side := grid.Interval(-1, 1, *n)
p := induction.Problem{Grid: grid.New(side, side), Order: 2, Velocity: flow, Initial: flow}
announce := step.Observer{Do: func(s step.State) error {
	if s.Steps == 2 {
		return os.WriteFile("solving", nil, 0o666)
	}
	return nil
}}
o := step.Options{Until: 1e6, Steps: 1e8, Checkpoint: "saved", CheckpointEvery: time.Hour}
o.Observers = []step.Observer{announce}
run := p.Solve(o)
fmt.Println("the next input")
`

func TestASignalSavesTheCheckpoint(t *testing.T) {
	for _, c := range []struct {
		args   []string
		folder string // where the script runs
	}{
		{[]string{"run", "endless.go"}, "."},
		{[]string{"repl"}, "."},
		{[]string{"notebook", "run", "endless.go"}, "."},
		{[]string{"sweep", "endless.go", "-p", "n=9"}, "endless.sweep/n=9"},
	} {
		for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
			t.Run(c.args[0]+" "+signal.String(), func(t *testing.T) {
				var said strings.Builder
				cmd := command(t, c.args...)
				cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(endless), &said, &said
				if err := os.WriteFile(filepath.Join(cmd.Dir, "endless.go"), []byte(endless), 0o666); err != nil {
					t.Fatal(err)
				}
				folder := filepath.Join(cmd.Dir, c.folder)
				signalOnceThere(t, cmd, filepath.Join(folder, "solving"), signal)

				goesOn := c.args[0] == "repl" && signal == syscall.SIGINT
				status := 130
				if goesOn {
					status = 1 // as after any piped input that fails
				}
				if cmd.ProcessState.ExitCode() != status || strings.Contains(said.String(), "next input") != goesOn {
					t.Errorf("%v, want status %d; it said:\n%s", cmd.ProcessState, status, &said)
				}
				if _, err := os.Stat(filepath.Join(folder, "saved")); err != nil {
					t.Errorf("there is no checkpoint: %v", err)
				}
			})
		}
	}
}

// signalOnceThere runs a command to its end, and signals it when a file has appeared.
func signalOnceThere(t *testing.T, cmd *exec.Cmd, path string, signal os.Signal) {
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	const patience = time.Minute
	deadline := time.Now().Add(patience)
	watchdog := time.AfterFunc(patience, func() { _ = cmd.Process.Kill() })
	defer watchdog.Stop()
	for time.Now().Before(deadline) {
		if _, err := os.Stat(path); err == nil {
			break
		}
		time.Sleep(10 * time.Millisecond)
	}
	if err := cmd.Process.Signal(signal); err != nil {
		t.Error(err)
	}
	_ = cmd.Wait() // The caller judges the exit status.
}

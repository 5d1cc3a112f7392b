package sweep

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// pretendSlurm puts shell scripts in the place of Slurm's commands.
func pretendSlurm(t *testing.T, commands map[string]string) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no sh")
	}
	folder := t.TempDir()
	for name, script := range commands {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+script), 0o777))
	}
	t.Setenv("PATH", folder+":"+os.Getenv("PATH"))
}

func TestArraysAreKnownEvenIfALaterOneIsRefused(t *testing.T) {
	enter(t)
	write(t, "flow.ipynb", `{"cells": []}`)
	pretendSlurm(t, map[string]string{
		"scontrol": "echo 'MaxArraySize = 1001'; echo 'SchedulerParameters = max_array_tasks=2'",
		"squeue":   "echo 0; echo 1",
		"sbatch":   `echo "$SBATCH_ARRAY_INX$*" >>calls; n=$(grep -c . calls); [ $n != 3 ] && echo $n`,
	})
	t.Setenv("SBATCH_ARRAY_INX", "7-9")
	s := Sweep{File: "flow.ipynb", Slurm: true, NoWait: true, Jobs: 1}
	_, err := run(s, "a=1,2,3,4,5")
	contains(t, err, "submits the rest")
	_, err = run(s, "a=1,2,3,4,5")
	must(t, err)
	want := []string{"0-1%1", "0-1%1 --dependency=afterany:1", "0-0%1 --dependency=afterany:2", "0-0%1"}
	if got := read(t, "flow.sweep/slurm/calls"); got != "--parsable --array="+strings.Join(want, " batch.sh\n--parsable --array=")+" batch.sh\n" {
		t.Errorf("sbatch got\n%s", got)
	}
}

func TestOptionsThatWouldLoseTheJobAreRefused(t *testing.T) {
	for _, option := range []string{"--quiet", "--qui", "-Q", "-HQ", "--arr=1-5", "-a1", "-va1", "--wait", "-W", "--wrap=x"} {
		if checkSbatchOptions([]string{option}) == nil {
			t.Errorf("%s is taken", option)
		}
	}
	must(t, checkSbatchOptions([]string{"--qos=a", "-qa", "-JQ", "--wait-all-nodes=1", "--account", "a", "-H"}))
}

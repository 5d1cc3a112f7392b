// Kernel times the round trip of a trivial cell through Alfven's kernel and
// through ipykernel, in turn, with the same client. Run it from the repository's
// root. It needs Debian's python3-jupyter-client and python3-ipykernel.
package main

import (
	_ "embed"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
)

//go:embed round_trip.py
var client string

func main() {
	cells := flag.Int("cells", 1000, "cells in each session, at least 20")
	rounds := flag.Int("rounds", 5, "sessions of each kernel")
	python := flag.String("python", "/usr/bin/python3", "the Python that has Jupyter")
	flag.Parse()
	if err := run(*python, max(*cells, 20), max(*rounds, 1)); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(python string, cells, rounds int) error {
	scratch, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	for _, args := range [][]string{
		{"go", "run", "./cmd/alfven", "kernel", "install"},
		{python, "-c", client, strconv.Itoa(cells), strconv.Itoa(rounds)},
	} {
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Env = append(os.Environ(), "JUPYTER_DATA_DIR="+scratch, "PYDEVD_DISABLE_FILE_VALIDATION=1", "IPYTHONDIR="+filepath.Join(scratch, "ipython"))
		if cmd.Stderr = os.Stderr; args[0] == python {
			cmd.Stdout = os.Stdout
		}
		if err := cmd.Run(); err != nil {
			return fmt.Errorf("%s: %w", args[0], err)
		}
	}
	return nil
}

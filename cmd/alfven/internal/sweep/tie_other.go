//go:build !linux

package sweep

import "os/exec"

func runTied(cmd *exec.Cmd) error { return cmd.Run() }

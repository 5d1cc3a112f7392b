package sweep

import (
	"os/exec"
	"runtime"
	"syscall"
)

// runTied runs a command that is told to stop if this process is killed, so
// that the next sweep does not find it still at work in the case's folder.
func runTied(cmd *exec.Cmd) error {
	runtime.LockOSThread() // The signal comes when the thread that started it ends.
	defer runtime.UnlockOSThread()
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM}
	return cmd.Run()
}

//go:build unix

package host_test

import (
	"bufio"
	"fmt"
	"os"
	"syscall"
	"testing"
	"time"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/stdlib/host"
)

// asProgram, in the environment, makes the test binary a program that is busy in the library.
const asProgram = "ALFVEN_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) == "" {
		os.Exit(m.Run())
	}
	task := host.Current().Begin("working")
	defer task.End()
	fmt.Println()
	time.Sleep(10 * time.Second)
}

func TestSIGTERMEndsAProgramInTheMiddleOfATask(t *testing.T) {
	program := testenv.Self(t.Context(), t)
	program.Env = append(os.Environ(), asProgram+"=1")
	stdout, err := program.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := program.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := bufio.NewReader(stdout).ReadByte(); err != nil {
		t.Fatal(err)
	}
	if err := program.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	err = program.Wait()
	status := program.ProcessState.Sys().(syscall.WaitStatus)
	if status.Signal() != syscall.SIGTERM {
		t.Errorf("the program ended with %v, and not by the signal", err)
	}
}

// Package testenv lets the tests of the library and of the engine run under an
// emulator, where they are slow and cannot start their own program directly.
package testenv

import (
	"context"
	"os"
	"os/exec"
	"testing"
)

// emulator is the program that runs this test binary, or "" if the processor does.
// "go test -exec" does not tell a test of it, so the variable must.
var emulator = os.Getenv("ALFVEN_TEST_EMULATOR")

// Long skips the test under "go test -short". It marks tests that take about
// ten seconds or more under an emulator.
func Long(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("too long for -short")
	}
}

// Size returns usual, or under "go test -short" the smaller value short.
func Size[T any](usual, short T) T {
	if testing.Short() {
		return short
	}
	return usual
}

var stderr = os.Stderr

// SeparateStreams undoes what "go test -json" does: it makes os.Stderr the same file as os.Stdout.
func SeparateStreams(t testing.TB) {
	if merged := os.Stderr; merged != stderr {
		os.Stderr = stderr
		t.Cleanup(func() { os.Stderr = merged })
	}
}

// Self returns a command that runs this test binary again, with other arguments.
// It is killed when ctx ends.
func Self(ctx context.Context, t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	if emulator == "" {
		return exec.CommandContext(ctx, self, args...)
	}
	return exec.CommandContext(ctx, emulator, append([]string{self}, args...)...)
}

// GoRun returns the command "go run" with the arguments. It builds for the
// processor that the test was built for, if the test has its GOARCH.
func GoRun(args ...string) *exec.Cmd {
	return exec.Command("go", append([]string{"run", "-exec=" + emulator}, args...)...)
}

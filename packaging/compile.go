package main

import (
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const mainPackage = "./cmd/alfven"

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

// A target is a system and a processor, by Go's names for them.
type target struct{ os, arch string }

// parseTargets reads a list such as "linux/amd64,darwin/arm64".
func parseTargets(list string) ([]target, error) {
	var targets []target
	for name := range strings.SplitSeq(list, ",") {
		if !slices.Contains(allTargets, name) {
			return nil, fmt.Errorf("there is no release for %q: choose among %s", name, strings.Join(allTargets, ", "))
		}
		system, arch, _ := strings.Cut(name, "/")
		if t := (target{system, arch}); !slices.Contains(targets, t) {
			targets = append(targets, t)
		}
	}
	return targets, nil
}

// environment asks for the oldest processors of the target and for no C compiler, whatever the user's own settings are.
// Vector instructions are chosen when the program starts.
func (t target) environment() []string {
	return []string{"GOOS=" + t.os, "GOARCH=" + t.arch, "CGO_ENABLED=0", "GOAMD64=v1", "GOARM64=v8.0"}
}

// A build is the program for one target.
type build struct {
	target
	program file
	version string    // as "alfven version" prints it: the commit's tag, or else its time and hash
	time    time.Time // of the commit. Every packed file bears it, so that one commit always gives the same bytes
}

func compile(t target) (build, error) {
	folder, err := os.MkdirTemp("", "alfven-packaging")
	if err != nil {
		return build{}, err
	}
	defer os.RemoveAll(folder)

	b := build{target: t, program: file{name: "alfven", executable: true}}
	if t.os == "windows" {
		b.program.name += ".exe"
	}
	path := filepath.Join(folder, b.program.name)
	// The flags leave out this machine's paths and the debugger's tables. Tracebacks need neither.
	if _, err := output(t.environment(), "go", "build", "-tags=", "-buildvcs=true", "-trimpath", "-ldflags=-w", "-o", path, mainPackage); err != nil {
		return build{}, err
	}
	if b.version, b.time, err = readStamp(path); err != nil {
		return build{}, err
	}
	b.program.data, err = os.ReadFile(path)
	return b, err
}

// readStamp returns the version and the commit's time, which the go command has written into a program.
func readStamp(path string) (string, time.Time, error) {
	info, err := buildinfo.ReadFile(path)
	if err != nil {
		return "", time.Time{}, err
	}
	for _, s := range info.Settings {
		if s.Key == "vcs.time" {
			committed, err := time.Parse(time.RFC3339, s.Value)
			return info.Main.Version, committed, err
		}
	}
	return "", time.Time{}, fmt.Errorf("the go command found no commit to name the release after: run this in a git clone")
}

// output runs a program with more environment variables, and returns what it prints.
func output(environment []string, program string, args ...string) ([]byte, error) {
	cmd := exec.Command(program, args...)
	cmd.Env = append(os.Environ(), environment...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", program, strings.Join(args, " "), err)
	}
	return out, nil
}

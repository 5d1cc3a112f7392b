package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

var releaseCommit = flag.String("release", "0309989", "the commit that the suite release compares with")

// The final norms of two releases may lie releasesDiffer apart, since the steps that they choose differ.
const releasesDiffer = 1e-4

// release runs the paper's form beside that of the last release, which it builds from git.
func (b *bench) release() {
	const build = `git archive --prefix=source/ "$1" | tar -x -C "$2" && go build -C "$2/source" -o ../released ./cmd/alfven`
	out, err := exec.Command("sh", "-c", build, "sh", *releaseCommit, b.folder).CombinedOutput()
	if err != nil {
		b.err = fmt.Errorf("building the release: %w\n%s", err, out)
		return
	}
	b.printf("%-72s %26s %26s %13s %6s", "work", "now", "release", "release ÷ now", "memory")
	b.besideRelease("cube.go", "-n 48 -steps 8 -euler")
	b.besideRelease("cube.go", "-n 48 -steps 4")
	b.besideRelease("cube.go", "-n 48 -steps 4 -euler -through")
	b.besideRelease("cube.go", "-n 48 -steps 4 -through")
	for _, work := range []string{
		"-n 240 -method Auto",
		"-method RK4 -cells 0.5 -steps 1000",
		"-method RK4 -cells 0.5 -steps 300 -flow unsteady",
		"-method RK4 -n 160",
		"-method BackwardEuler -cells 0.5 -steps 300",
		"-method BackwardEuler -cells 8 -steps 40 -n 240",
		"-method BackwardEuler -cells 8 -steps 10 -n 120 -flow unsteady",
		"-method BackwardEuler -cells 0.5 -steps 100 -n 80 -solver Band",
		"-n 320",
		"-n 160",
		"-n 48",
		"-cells 0.5 -steps 80 -eta 0.001",
		"-cells 0.5 -steps 60 -flow unsteady",
		"-flow layer -eta 0.02 -n 64",
		"-dims 3 -n 48 -cells 0.5 -steps 30",
		"-dims 3 -n 96 -method RK4 -cells 0.25 -steps 60",
	} {
		b.besideRelease("workload.go", work)
	}
}

var unreleased = regexp.MustCompile(`(?m)^.*// after the release$`)

// besideRelease runs a script in both. In place of Auto the release takes its default.
func (b *bench) besideRelease(script, work string) {
	if b.err != nil || !strings.Contains(script+" "+work, *only) {
		return
	}
	released := b.script(script, strings.TrimSuffix(work, " -method Auto"))
	source, err := os.ReadFile(released.words[2])
	if b.err = err; err != nil {
		return
	}
	released.words[0], released.words[2] = filepath.Join(b.folder, "released"), filepath.Join(b.folder, script)
	b.err = os.WriteFile(released.words[2], unreleased.ReplaceAll(source, nil), 0o644)
	r := b.similarWork(releasesDiffer, b.script(script, work), released)
	b.printf("%-72s %26v %26v %13.2f %6.2f", script+" "+work, r[0], r[1], r[1].Seconds/r[0].Seconds, r[1].megabytes/r[0].megabytes)
	if r[0].Error > 0 {
		b.printf("%72s %26.4g %26.4g", "error", r[0].Error, r[1].Error)
	}
}

package main

import (
	"flag"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

var releaseCommit = flag.String("release", "0309989", "the commit that the suite release compares with")

// The final norms of the two forms may lie formsDiffer apart, since their errors in space differ.
// Those of two releases may lie releasesDiffer apart, since the steps that they choose differ.
const formsDiffer, releasesDiffer = 0.02, 1e-4

// forms runs the conservative form beside the paper's.
func (b *bench) forms() {
	b.printf("%-58s %26s %26s %6s %6s", "work", "conservative", "paper's", "time", "memory")
	for _, work := range []string{
		"-method RK4 -steps 500",
		"-method RK4 -steps 500 -walls",
		"-method RK4 -steps 200 -unsteady",
		"-method RK4 -steps 100 -n 1280",
		"-method RK4 -steps 300 -order 8 -cells 0.25",
		"-steps 60",
		"-steps 60 -walls",
		"-steps 60 -unsteady",
		"-steps 40 -cells 2",
		"-steps 20 -cells 8 -n 240",
		"-steps 60 -method ARK4",
		"-steps 200 -method BackwardEuler",
		"-steps 300 -cells 0 -n 128",
		"-dims 3 -n 96 -method RK4 -steps 60",
		"-dims 3 -n 96 -method RK4 -steps 60 -walls",
		"-dims 3 -n 64 -steps 15",
		"-dims 3 -n 64 -steps 15 -walls",
		"-dims 3 -n 64 -steps 8 -cells 2",
		"-dims 3 -n 48 -steps 40 -cells 0",
	} {
		if !strings.Contains(work, *only) {
			continue
		}
		r := b.similarWork(formsDiffer, b.script("cells.go", work), b.script("cells.go", work+" -paper"))
		b.printf("%-58s %26v %26v %6.2f %6.2f", work, r[0], r[1], r[0].Seconds/r[1].Seconds, r[0].megabytes/r[1].megabytes)
	}
}

// release runs the paper's form beside that of the last release, which it builds from git.
func (b *bench) release() {
	const build = `git archive --prefix=source/ "$1" | tar -x -C "$2" && go build -C "$2/source" -o ../released ./cmd/alfven`
	out, err := exec.Command("sh", "-c", build, "sh", *releaseCommit, b.folder).CombinedOutput()
	if err != nil {
		b.err = fmt.Errorf("building the release: %w\n%s", err, out)
		return
	}
	b.printf("%-58s %26s %26s %6s %6s", "work", "now", "release", "time", "memory")
	for _, work := range []string{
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
		if !strings.Contains(work, *only) {
			continue
		}
		released := b.ours("%s", work)
		released.words[0] = filepath.Join(b.folder, "released")
		r := b.similarWork(releasesDiffer, b.ours("%s", work), released)
		b.printf("%-58s %26v %26v %6.2f %6.2f", work, r[0], r[1], r[0].Seconds/r[1].Seconds, r[0].megabytes/r[1].megabytes)
	}
}
